"""What the workspace tells its users, and in which language."""

from django.urls import reverse

from registry.actions import vocabularies
from tests.support import EX
from tests.world import ANIMALS, PASSWORD
from workflows import notifications
from workflows.screens.process_chart import lay_out


def test_a_bulk_review_says_what_it_held_back(world, monkeypatch):
    monkeypatch.setattr("workflows.screens.review.FEW", 1)
    vocabulary = world.draft()
    review = reverse("workspace:review", args=["animals", world.submit(vocabulary).pk])
    world.edit(vocabulary, ':animal a skos:Concept ; skos:prefLabel "animal"@en ; skos:related :cat .')
    expert = world.client(world.expert)
    job = expert.post(review, {"decision": "qualify", "everything": "on"}).url
    world.run_jobs(upkeep=False)
    assert "Held back by errors at the gate: 1" in expert.get(job, follow=True).text
    assert "Held back by errors at the gate: 1" in expert.get(job).text


def test_news_of_a_task_goes_when_it_is_done_and_returned_work_waits_in_the_inbox(world):
    submission = world.submit(world.draft())
    assert world.second_expert.notifications.filter(read=False).count() == 1
    world.decide(submission, "return", reason="Name the species")
    assert not world.second_expert.notifications.filter(read=False).exists()
    (item,) = world.client(world.submitter).get("/workspace/").context["items"]
    assert item.url == "/workspace/v/animals/concepts/?state=returned"


def test_the_chart_has_the_way_to_a_release_in_one_line(world):
    chart = lay_out(world.submit(world.draft()))
    line = [(box.name, box.status) for box in chart.boxes if box.y == chart.boxes[0].y]
    assert line[1:] == [("check", "done"), ("review", "new"), ("publish", "ahead"), ("published", "ahead")]
    assert (len({(box.x, box.y) for box in chart.boxes}), len(chart.arrows)) == (8, 10)


def test_one_switch_sets_the_language_of_the_site_the_workspace_and_mail(world):
    client = world.client()
    client.post("/interface-language", {"language": "zh-hans"})
    assert "127.0.0.1" not in (page := client.get("/workspace/login/", HTTP_HOST="127.0.0.1").text)
    assert "Wagtail</title>" not in page
    client.post("/workspace/login/", {"username": world.expert.username, "password": PASSWORD})
    for language, other in (("zh-hans", "en"), ("en", "zh-hans")):
        world.expert.refresh_from_db()
        assert notifications.language_of(world.expert) == language
        for url in ("/vocabularies/", "/workspace/"):
            assert f'<html lang="{language}"' in client.get(url).text
        client.post(f"/interface-language?language={other}")


def test_an_account_needs_only_one_name(world):
    given = {"name_email-first_name": "林", "name_email-email": "lin@example.org"}
    theme = {"theme-theme": "system", "theme-contrast": "system", "theme-density": "default"}
    world.client(world.expert).post("/workspace/account/", given | theme)
    world.expert.refresh_from_db()
    assert (str(world.expert), world.expert.email) == ("林", "lin@example.org")


def test_a_change_names_fields_and_a_concept_shows_what_names_it_as_related(world):
    vocabulary = world.draft(ANIMALS + ":cat skos:related :bird .")
    vocabularies.set_review_rules(world.authority, vocabulary, approvals_required=2, review_months=None)
    client = world.client(world.submitter)
    page = client.get(reverse("workspace:change", args=["animals", vocabulary.changes.first().pk])).text
    assert "<dt>Approvals" in page and "approvals_required" not in page
    page = client.get("/workspace/v/animals/concept/", {"iri": EX + "bird"})
    assert [record.iri for record in page.context["related"]] == [EX + "cat"]


def test_a_mapped_concept_is_shown_by_its_label(world):
    world.published(title="Beasts")
    pet = ':pet a skos:Concept ; skos:prefLabel "pet"@en ; skos:closeMatch :cat .'
    submission = world.submit(world.draft(pet, token="home"))
    expert = world.client(world.expert)
    for url in (f"{submission.get_absolute_url()}review/", f"/workspace/v/home/concept/?iri={EX}pet"):
        assert "cat (Beasts)" in expert.get(url).text
