"""The screens of a metathesaurus: who may use them, curating, finding trouble, and reports."""

import io

from django.urls import reverse
from openpyxl import load_workbook

from registry.metathesaurus.actions import parts, projects, synonyms
from registry.metathesaurus.merged import Definition
from registry.metathesaurus.reports import REPORTS
from registry.models import Change
from tests.support import EX
from workflows.metathesaurus import rounds
from workflows.screens.metathesaurus import inbox
from workflows.screens.metathesaurus.urls import urlpatterns


def url(m, route, *arguments):
    return reverse(f"workspace:{route}", args=[m.project.pk, *arguments])


def test_every_route_against_every_role(grouped, world):
    m = grouped
    concept, source = m.concept("f-maize").pk, m.source("farming").pk
    pages = {
        **dict.fromkeys(("metathesaurus", "meta-rules", "meta-sources", "meta-terms", "meta-concepts"), ()),
        **dict.fromkeys(
            ("meta-export", "meta-pick", "meta-doubts", "meta-tasks", "meta-findings", "meta-reports"), ()
        ),
        "meta-source": (source,),
        "meta-member": (m.member("f-maize").pk,),
        "meta-concept": (concept,),
        "meta-report": ("sizes",),
    }
    posts = {
        "meta-step": (("merge",), {}),
        "meta-rules": ((), {"language": "de"}),
        "meta-sources": ((), {"vocabulary": m.nature.pk}),
        "meta-source": ((source,), {"form": "mapping"}),
        "meta-source-change": ((source, "rank"), {"rank": 2}),
        "meta-bulk": ((), {"action": "submit", "scope": "all"}),
        "meta-concept-change": ((concept,), {"action": "submit", "part": "synonyms"}),
        "meta-doubts": ((), {"doubt": m.project.doubts.get().pk}),
    }
    general = {"metathesauri", "meta-new", "meta-pick-released"}
    assert {pattern.name for pattern in urlpatterns} == {*pages, *posts, *general}
    changes = Change.objects.count()
    for user, seeing, changing in (
        (m.lead, 200, None),
        (m.expert, 200, 403),
        (world.authority, 200, 403),
        (world.outsider, 404, 404),
        (world.applicant, 403, 403),
        (None, 302, 302),
    ):
        client = world.client(user)
        for route, arguments in pages.items():
            assert client.get(url(m, route, *arguments)).status_code == seeing, (user, route)
        for route, (arguments, data) in posts.items() if changing else ():
            assert client.post(url(m, route, *arguments), data).status_code == changing, (user, route)
    assert Change.objects.count() == changes
    assert "Union" not in world.client(world.outsider).get(reverse("workspace:metathesauri")).text
    assert world.client(m.expert).get(reverse("workspace:meta-new")).status_code == 403


def test_selecting_a_part_of_a_source(picked, world):
    m, client = picked, world.client(picked.lead)
    assert world.client(m.expert).get(url(m, "metathesaurus")).status_code == 404
    offered = client.get(reverse("workspace:meta-pick-released", args=[m.nature.pk, 1]), {"q": "bir"}).json()
    data = {"form": "selection", "release": 1, "branch": offered["results"][0]["iri"], "languages": "zh"}
    address = url(m, "meta-source", m.source("nature").pk)
    assert "Pick a concept" in client.post(address, data | {"branch": "nonsense"}).text
    client.post(address, data)
    client.post(url(m, "meta-sources"), {"vocabulary": m.farming.pk})
    assert "“Farming” is picked twice" in client.get(url(m, "meta-sources")).text
    m.group()
    assert sorted(m.source("nature").terms.values_list("text", flat=True)) == ["鸟类", "鹤"]


def test_curating_each_part(grouped, world):
    m, client = grouped, world.client(grouped.lead)
    classes = world.published(':plants a skos:Concept ; skos:prefLabel "Plants"@en .', "classes")
    projects.configure(m.lead, m.project, translation_language="zh", classification=classes)
    maize = m.concept("f-maize")

    def post(part, seen=None, client=client, **data):
        page = url(m, "meta-concept", maize.pk)
        data |= {"part": part, "seen": seen or client.get(page).context["parts"][part]["seen"]}
        answer = client.post(
            url(m, "meta-concept-change", maize.pk), data, headers={"referer": page}, follow=True
        )
        maize.refresh_from_db()
        return answer.text

    assert "Farming ranks highest" in post("preferred", term=maize.terms.filter(text="Corn")[0].pk)
    post("translation", text="苞谷")
    assert "is not a category of Classes" in post("classification", category=EX + "f-crop")
    post("classification", category=EX + "plants")
    assert "Say where the definition comes from" in post("definition", text="A cereal.", lang="en")
    post("definition", choose=f"{m.member('n-corn').pk}-0")
    assert "Someone changed this part" in post("translation", seen="earlier", text="玉蜀黍")
    assert (maize.label, maize.translation, maize.categories) == ("Corn", "苞谷", [EX + "plants"])
    assert maize.chosen_definitions == [("A grass from Mexico.", "en", m.source("nature").origin.iri)]
    assert "Too regional." in post(
        "translation", client=world.client(m.expert), action="redo", feedback="Too regional."
    )
    assert "Concepts to redo: 1" in [item.detail for item in inbox.items(m.lead)]
    assert "Waiting for your decision: 1" in [item.detail for item in inbox.items(m.expert)]

    other = client.get(url(m, "meta-pick"), {"q": "fun"}).json()["results"][0]["iri"]
    post("synonyms", action="move", term=maize.terms.get(text="Popcorn").pk, other=other)
    assert m.concept("f-fungi").terms.filter(text="Popcorn").exists()
    post("synonyms", action="merge", other=other)
    assert maize.member_count == 3 and not maize.terms.filter(moved=True).exists()
    assert list(client.get(url(m, "meta-concepts"), {"category": EX + "plants"}).context["page"]) == [maize]


def test_filters_and_reports(grouped, world):
    m, client = grouped, world.client(grouped.lead)
    projects.configure(m.lead, m.project, translation_language="zh")
    m.do(rounds.merge_again)
    synonyms.merge(m.lead, m.concept("n-bird"), m.concept("n-crane"))
    parts.choose_preferred(m.lead, m.concept("f-maize"), "Popcorn", "en")
    for name in ("f-fungi", "n-mushroom"):
        parts.translate(m.lead, m.concept(name), "=菌<b>")
        parts.define(m.lead, m.concept(name), Definition("Not a plant.", "en", "A flora"))
    m.do(rounds.run_checks)

    def matching(**conditions):
        return [concept.label for concept in client.get(url(m, "meta-concepts"), conditions).context["page"]]

    assert matching(term_count_min=3, term_count_max=5) == ["Crane", "Crops"]
    assert matching(distinct_count_min=4, distinct_count_max=4) == ["Popcorn"]
    assert matching(form_count_max=1) == ["Mushroom"]
    assert matching(member_count_min=3) == matching(check="merged-hierarchy") == ["Crane"]
    assert matching(shares_form="on") == matching(in_doubt="on") == ["Fungi", "Mushroom"]
    assert matching(shares_term="on") == matching(ambiguous="on") == matching(term_count_min="x") == []
    assert matching(across_fields="on") == ["Crane", "Crops"]
    assert matching(part="translation", state="submitted", source=m.source("nature").pk) == ["Mushroom"]
    assert matching(q="corns") == ["Popcorn"]

    def sheet(address, **conditions):
        answer = client.get(address, {"format": "xlsx", **conditions})
        return list(load_workbook(io.BytesIO(answer.getvalue())).active.iter_rows(min_row=2))

    rows = {
        name: [[cell.value for cell in row] for row in sheet(url(m, "meta-report", name))] for name in REPORTS
    }
    assert [row[3] for row in rows["shared-forms"]] == ["Mushrooms", "Mushroom"]
    assert [row[2] for row in rows["shared-definitions"]] == ["Fungi", "Mushroom"]
    assert rows["parent-and-child"][0][2:] == [f"Nature: Birds <{EX}n-bird>", f"Nature: Cranes <{EX}n-crane>"]
    assert rows["entry-term-preferred"][0][1:3] == ["Popcorn", "Corn\nMaize"]
    assert [row[:2] for row in rows["sizes"]] == [[1, 1], [2, 1], [3, 1], [5, 1], [6, 1]]
    assert rows["categories"][0][:3] == [0, 5, "100.0%"]
    assert rows["completeness"][0] == ["Farming", "Terms", 9, 9, 0]
    address = url(m, "meta-report", "shared-translations")
    assert [(row[0].value, row[0].data_type) for row in sheet(address)] == [("=菌<b>", "s")] * 2
    assert sheet(address, q="Crops") == []
    assert "=菌&lt;b&gt;" in client.get(address).text
    assert client.get(address, {"format": "pdf"}).getvalue().startswith(b"%PDF")
    assert [row[0].value for row in sheet(url(m, "meta-terms"), show="duplicates", q="crop")] == [
        "Crops",
        "crop",
    ]
    assert "玉米,zh,Preferred term" in client.get(url(m, "meta-terms"), {"format": "csv"}).getvalue().decode()

    task = {"action": "assign", "scope": "all", "which": "definition", "assignee": m.lead.pk}
    client.post(url(m, "meta-bulk") + "?no_definition=on", task)
    assert matching(task=m.project.tasks.get().pk) == ["Crane", "Crops"]
    synonyms.split(m.lead, m.concept("f-maize"), [m.member("n-corn").pk])
    assert matching(shares_term="on") == ["Corn", "Popcorn"]
