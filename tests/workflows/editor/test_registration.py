"""The six steps, and who may use the routes of registration and editing."""

import pytest
from bs4 import BeautifulSoup
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.urls import reverse

from registry import minting
from registry.actions import concepts, properties
from registry.errors import Refused
from registry.models import Change, Vocabulary
from registry.rdf.namespaces import RDF, RDFS, SKOS
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.editor.forms import fields_of, statements
from tests.world import ANIMALS
from workflows.screens.editor import urls as editor_urls
from workflows.screens.registration import urls as registration_urls

STEPS = "/workspace/v/animals/registration/"


def form_at(client, url):
    return fields_of(BeautifulSoup(client.get(url).content, "html.parser").select_one("form.th-form"))


def test_an_upload_fills_in_the_steps_to_be_confirmed(world):
    client = world.client(world.submitter)
    client.post("/workspace/register/", {"title": "Beasts", "token": "animals"})
    vocabulary = Vocabulary.objects.get()
    world.upload(vocabulary, ANIMALS + ":scheme dcterms:license <https://example.com/by> .")
    assert "The file says: Animals" in client.get(STEPS + "vocabulary/").text
    url = STEPS + "organization/"
    for _step in range(3):
        url = client.post(url, form_at(client, url)).url
    assert url == STEPS + "schemes/"
    vocabulary = Vocabulary.objects.get()
    assert (vocabulary.title, vocabulary.licence) == ("Beasts", "https://example.com/by")
    assert (vocabulary.base_domain, vocabulary.namespace, vocabulary.languages) == (EX, EX, ["en", "zh"])
    assert vocabulary.organization.language == "en"
    assert client.get(STEPS).context["next_step"].number == 4


def test_a_job_sorts_the_lists_in_a_new_main_language(world):
    fish = ':fish a skos:Concept ; skos:prefLabel "an eel"@en, "鳗"@zh .'
    vocabulary, client = world.draft(ANIMALS + fish, language="en"), world.client(world.submitter)

    def order():
        snapshot = Snapshot.working(vocabulary)
        return [r.iri.removeprefix(EX) for r in (*snapshot.roots(), *snapshot.children(EX + "animal"))]

    client.post(STEPS + "schema/", form_at(client, STEPS + "schema/") | {"language": "zh"})
    assert order() == ["fish", "animal", "bird", "mammal"]
    world.run_jobs(upkeep=False)
    assert order() == ["animal", "fish", "mammal", "bird"]


def test_a_taken_name_is_a_warning_that_tells_no_more_than_it_must(world):
    world.published(token="open", user=world.outsider, title="Fauna")
    world.register(
        "secret", world.outsider, title="Plans", abbreviation="ZOO", namespace="https://a.example/z#"
    )
    client, vocabulary = world.client(world.submitter), world.register(title="FAUNA")
    assert "“Fauna” (Museum)" in client.get(STEPS).text
    warnings = client.get(
        STEPS + "namesakes/", {"abbreviation": "zoo", "namespace": "http://a.example/z/"}
    ).text
    assert warnings.count("“Plans” (not published)") == 2
    assert "Museum" not in warnings
    assert "secret" not in warnings
    assert (
        "token" in client.post("/workspace/register/", {"title": "A", "token": "Open"}).context["form"].errors
    )

    vocabulary.namespace = EX
    vocabulary.save()
    with pytest.raises(Refused, match="published in “Fauna”"):
        properties.register(world.submitter, vocabulary, "Cat", "en", RDF.langString, iri=EX + "cat")


@pytest.mark.parametrize(
    "pattern", ["", "c", "{field}", "a b{number}", "{number}{number}", "{numbr}", "{uuid:3}"]
)
def test_a_pattern_must_give_distinct_and_valid_iris(pattern):
    with pytest.raises(ValidationError):
        minting.validate_pattern(pattern)


def test_an_own_pattern_and_a_property_with_a_parent(world):
    vocabulary, client = world.register(), world.client(world.submitter)
    schema = form_at(client, STEPS + "schema/") | {"pattern": "", "namespace": "https://a.example"}
    assert client.post(STEPS + "schema/", schema | {"identifier_pattern": "a b"}).status_code == 200
    client.post(STEPS + "schema/", schema | {"identifier_pattern": "s-{number:03}"})
    concept = concepts.create(world.submitter, vocabulary, {"en": "cat"})
    assert concept == "https://a.example/s-001"

    nickname = {"label": "俗名", "language": "zh", "value_kind": SKOS.Concept, "parent": SKOS.altLabel}
    assert "takes text" in client.post(STEPS + "properties/", nickname).text
    client.post(STEPS + "properties/", nickname | {"value_kind": RDF.langString})
    iri = "https://a.example/suMing"
    assert (iri, RDFS.subPropertyOf, SKOS.altLabel) in statements(vocabulary)

    value = {"concept": concept, "predicate": iri, "value": "猫咪", "lang": "zh", "state": "candidate"}
    assert "language tag" in client.post(STEPS + "values/", value | {"lang": "中文"}).text
    assert "俗名" in client.post(STEPS + "values/", value, follow=True).text
    assert (concept, iri, Literal("猫咪", "zh")) in statements(vocabulary)
    assert vocabulary.submissions.get().iris == [concept]


def test_each_value_has_its_status(world):
    vocabulary, client = world.published(), world.client(world.submitter)
    value = {
        "concept": EX + "bird",
        "predicate": SKOS.altLabel,
        "value": "fowl",
        "lang": "en",
        "state": "incomplete",
    }
    record, values, _more = client.post(STEPS + "values/", value, follow=True).context["rows"][0]
    states = {line.text: state for line, state in values}
    assert (record, states["bird"], states["fowl"]) == (
        world.record(vocabulary, "bird"),
        "published",
        "incomplete",
    )


def test_only_a_registration_with_nothing_stored_can_be_deleted(world):
    client = world.client(world.submitter)
    world.register()
    client.post("/workspace/v/animals/files/", {"file": ContentFile(b"not a vocabulary <", "a.ttl")})
    client.post(STEPS + "confirm/1/")
    assert Vocabulary.objects.get().uploads.exists()
    client.post(STEPS + "delete/")
    assert not Vocabulary.objects.exists()
    world.draft()
    client.post(STEPS + "delete/")
    assert Vocabulary.objects.exists()


def test_every_route_against_every_role(world):
    world.published()
    changes = Change.objects.count()
    readable = {"registration", "registration-schemes", "registration-properties", "registration-values"}
    people = (None, world.applicant, world.outsider, world.expert, world.authority, world.submitter)
    clients = {user: world.client(user) for user in people}
    for route in (*editor_urls.urlpatterns, *registration_urls.urlpatterns):
        arguments = {name: {"token": "animals", "step": 1}[name] for name in route.pattern.converters}
        url = reverse(f"workspace:{route.name}", kwargs=arguments) + f"?iri={EX}cat"
        allowed = {world.submitter} if arguments else {world.submitter, world.outsider}
        readers = {world.expert, world.authority} if route.name in readable else set()
        for user, client in clients.items():
            refusals = (403, 404) if user else (302,)
            assert client.get(url).status_code in ((200, 405) if user in allowed | readers else refusals), url
            if user not in allowed:
                assert client.post(url, {"iri": EX + "cat"}).status_code in (*refusals, 405), (url, user)
    assert Change.objects.count() == changes
