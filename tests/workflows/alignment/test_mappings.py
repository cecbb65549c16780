import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from registry.actions import editing
from registry.alignment import sssom
from registry.alignment.stored import mapping
from registry.errors import InputError, Refused
from registry.models import Assignment, State
from registry.rdf.namespaces import DCTERMS, RDFS, SKOS
from tests.support import EX, PROLOGUE, turtle
from tests.workflows.alignment.zoo import ZOO, mapped, url
from workflows import deprecating


def rows(world, user=None, **query):
    return world.client(user or world.submitter).get(url("mappings", "animals", **query)).context["rows"]


def add(world, vocabulary, source, target, relation=SKOS.exactMatch, user=None):
    mapping.add(user or world.submitter, vocabulary, [EX + source], relation, EX + target)


def test_a_mapping_keeps_its_maker_and_is_published_only_after_review(world, zoo):
    animals = world.published()
    colleague = world.person("colleague", organization=world.organization)
    add(world, animals, "cat", "z-cat", user=colleague)
    add(world, animals, "cat", "z-mammal", SKOS.broadMatch)
    assert [(str(r.concept), r.change.user, r.state) for r in rows(world)] == [
        ("Mammals", world.submitter, State.INCOMPLETE),
        ("Felines", colleague, State.INCOMPLETE),
    ]
    submission = world.submit(animals)
    assert not mapped(animals, released=True)
    world.decide(submission)
    world.release(animals)
    assert len(mapped(animals, released=True)) == 2
    add(world, animals, "cat", "elsewhere", SKOS.closeMatch)
    assert [row.state for row in rows(world, show="published", other="zoo")] == [State.PUBLISHED] * 2
    assert [row.link.target for row in rows(world, show="unpublished", q="hou")] == [EX + "elsewhere"]
    assert not rows(world, q="dog")


def test_what_cannot_be_mapped(world, animals):
    add(world, animals, "cat", "z-cat")
    for relation, target, message in [
        (SKOS.exactMatch, EX + "z-cat", "exists already"),
        (SKOS.broadMatch, EX + "z-cat", "as its exact match"),
        (SKOS.exactMatch, EX + "dog", "in this vocabulary"),
        (SKOS.exactMatch, "Felines", "full IRI"),
        (SKOS.broader, EX + "z-dog", "kind of mapping"),
    ]:
        with pytest.raises(Refused, match=message):
            mapping.add(world.submitter, animals, [EX + "cat"], relation, target)


def test_removing_takes_only_that_statement_even_of_a_sub_property(world):
    animals = world.draft(""":near rdfs:subPropertyOf skos:closeMatch .
        :cat a skos:Concept ; skos:prefLabel "cat"@en ; :near :x, :y ; rdfs:seeAlso :x .""")
    form = {"iri": EX + "cat", "relation": SKOS.closeMatch, "target": EX + "x", "remove": "1"}
    world.client(world.submitter).post(url("mapping-change", "animals"), form)
    assert mapped(animals) == {("cat", "closeMatch", "y")}
    assert len(world.record(animals, "cat").triples) == 4
    editing.undo(world.submitter, animals.changes.first())
    assert len(rows(world)) == 2


def test_use_and_used_for_come_and_go_together(world, animals):
    mapping.link(world.submitter, animals, EX + "cat", DCTERMS.isReplacedBy, EX + "mammal")
    mapping.link(world.submitter, animals, EX + "cat", RDFS.seeAlso, EX + "bird")
    shown = world.client(world.submitter).get(url("links-within", "animals")).context["rows"]
    assert [(str(row.link.record), row.caption, str(row.concept)) for row in shown] == [
        ("cat", "use", "mammal"),
        ("cat", "see also", "bird"),
        ("mammal", "used for", "cat"),
    ]
    with pytest.raises(Refused, match="circle"):
        mapping.link(world.submitter, animals, EX + "cat", DCTERMS.replaces, EX + "mammal")
    mapping.remove(world.submitter, animals, EX + "mammal", DCTERMS.replaces, EX + "cat")
    assert mapped(animals) == {("cat", "seeAlso", "bird")}


def test_a_mapping_is_flagged_once_its_target_is_deprecated_in_a_release(world, animals, zoo):
    add(world, animals, "cat", "z-cat")
    deprecating.deprecate(world.expert, zoo, [EX + "z-cat"], State.SUPERSEDED, "Too fine", EX + "z-mammal")
    assert not rows(world, show="flagged")
    world.release(zoo)
    assert [(row.is_flagged, str(row.successor)) for row in rows(world, show="flagged")] == [
        (True, "Mammals")
    ]
    assert "no longer uses: 1" in str(world.submitter.notifications.first())
    form = {"iri": EX + "cat", "relation": SKOS.exactMatch, "target": EX + "z-cat", "follow": "1"}
    world.client(world.submitter).post(url("mapping-change", "animals"), form)
    assert mapped(animals) == {("cat", "exactMatch", "z-mammal")}


def test_unpublished_work_of_others_stays_unseen(world, animals, zoo):
    world.draft(
        ':secret a skos:Concept ; skos:prefLabel "Secret"@en ; skos:closeMatch :cat .', "own", world.outsider
    )
    world.edit(zoo, ':z-cat a skos:Concept ; skos:prefLabel "Secret"@en ; skos:closeMatch :cat .')
    add(world, animals, "cat", "secret")
    add(world, animals, "cat", "z-cat")
    client = world.client(world.submitter)
    for address in (
        url("mappings", "animals"),
        url("mappings-export", "animals"),
        url("concept-mappings", "animals", iri=EX + "cat", embed=1),
    ):
        content = client.get(address).getvalue().decode()
        assert "Felines" in content
        assert "Secret" not in content
    assert client.get(url("mapping-pick", "animals", other="zoo", q="sec")).json() == {"results": []}
    assert client.get(url("mapping-pick", "animals", other="own", q="sec")).status_code == 404


def test_a_team_maps_only_in_its_branch(world, animals):
    Assignment.objects.create(
        vocabulary=animals,
        work="edit",
        assignee=world.submitter,
        branch=EX + "mammal",
        assigned_by=world.authority,
    )
    add(world, animals, "cat", "z-cat")
    with pytest.raises(Refused, match="outside the branch"):
        add(world, animals, "bird", "z-bird")


def send(world, name, content):
    client = world.client(world.submitter)
    client.post(url("mappings-import", "animals"), {"file": ContentFile(content.encode(), name)})
    world.run_jobs(upkeep=False)
    return client.get(url("mappings-import", "animals")).context["job"].result


def test_files_in_and_out(world, animals):
    table = f"""#curie_map: {{ex: "{EX}"}}
subject_id\tpredicate_id\tobject_id\tauthor_label\tmapping_date
ex:cat\tskos:exactMatch\tex:z-cat\tLi\t2020-02-03
ex:z-mammal\tskos:narrowMatch\tex:dog
ex:x\tskos:exactMatch\tex:y
"""
    result = send(world, "m.sssom.tsv", table)
    assert (result["added"], result["examples"]) == (2, [[5, EX + "x", EX + "y"]])
    result = send(world, "m.ttl", PROLOGUE + ":cat skos:exactMatch :z-cat . :bird skos:relatedMatch :egg .")
    assert (result["added"], result["known"]) == (1, 1)
    with pytest.raises(InputError, match="Line 6"):
        send(world, "m.tsv", table.replace("z-cat", "z-new") + "no:x\tskos:exactMatch\tex:y")
    client = world.client(world.submitter)
    found, _denials = sssom.read(client.get(url("mappings-export", "animals")).getvalue())
    assert [record.author for record in found] == [str(world.submitter), "Li", str(world.submitter)]
    assert str(found[1].made) == "2020-02-03"
    written = client.get(url("mappings-export", "animals", format="turtle", relation="skos:broadMatch"))
    assert list(turtle(written.getvalue().decode())) == [(EX + "dog", SKOS.broadMatch, EX + "z-mammal")]


def test_classifying_many_concepts_at_once(world, animals):
    world.draft(ZOO, "zoo")
    client, address = world.client(world.submitter), url("classify", "animals", other="zoo")
    client.post(address, {"iri": [EX + "cat", EX + "dog"], "target": EX + "z-mammal"})
    assert mapped(animals) == {("cat", "broadMatch", "z-mammal"), ("dog", "broadMatch", "z-mammal")}
    assert [str(row[0]) for row in client.get(address).context["rows"]] == ["animal", "bird", "mammal"]


def test_the_list_takes_no_more_queries_for_more_mappings(world, animals):
    world.draft(ZOO, "zoo")
    client, counts = world.client(world.submitter), []
    for names in (["cat"], ["dog", "mammal", "animal"]):
        for name in names:
            add(world, animals, name, f"z-{name}")
        client.get(url("mappings", "animals"))
        with CaptureQueriesContext(connection) as queries:
            client.get(url("mappings", "animals"))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_each_route_against_each_role(world):
    world.published()
    cat = {"iri": EX + "cat"}
    reading = [url(name, "animals", **cat) for name in ("mappings", "links-within", "concept-mappings")]
    reading.append(url("mappings-export", "animals"))
    editing_pages = [url(name, "animals") for name in ("suggestions", "classify", "mappings-import")]
    editing_pages.append(url("mapping-pick", "animals", other="animals"))
    posts = [
        url(name, "animals", **cat) for name in ("mapping-change", "suggestions-start", "suggestions-accept")
    ]
    posts.append(url("suggestion-decide", "animals", 1))
    for user, statuses in [
        (None, (302, 302, 302)),
        (world.applicant, (404, 404, 404)),
        (world.outsider, (404, 404, 404)),
        (world.expert, (200, 403, 403)),
        (world.authority, (200, 403, 403)),
    ]:
        client = world.client(user)
        found = [{client.get(a).status_code for a in group} for group in (reading, editing_pages)]
        assert [*found, {client.post(a).status_code for a in posts}] == [{status} for status in statuses]
