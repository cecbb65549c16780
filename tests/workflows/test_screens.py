"""The spine's screens, through Django's test client."""

from django.urls import reverse

from tests.support import EX
from workflows.models import Submission


def test_the_path_from_a_draft_to_a_release(world):
    vocabulary = world.draft()
    submitter, expert, authority = map(world.client, (world.submitter, world.expert, world.authority))
    assert "Next: submit for review" in submitter.get("/workspace/v/animals/").text

    page = submitter.post("/workspace/v/animals/submit/", {"note": "First <b>edition</b>"}, follow=True)
    assert "Checking a submission" in page.text
    assert "First &lt;b&gt;edition" in page.text
    world.run_jobs()
    submission = Submission.objects.get()
    assert 'th-chart__node--new" data-node="review"' in submitter.get(submission.get_absolute_url()).text

    review = reverse("workspace:review", args=["animals", submission.pk])
    assert review in expert.get("/workspace/").text
    assert "A small hunter" in expert.get(review).text
    expert.post(f"{review}?branch={EX}mammal", {"decision": "qualify", "everything": "on"})
    assert {record.iri.removeprefix(EX) for record in submission.pending()} == {"animal", "bird", "scheme"}
    assert "is complete" in expert.post(review, {"decision": "qualify", "everything": "on"}, follow=True).text

    assert "/workspace/v/animals/publish/" in authority.get("/workspace/").text
    assert "Publish the release" in authority.get("/workspace/v/animals/publish/").text
    authority.post("/workspace/v/animals/publish/", {"notes": "The first"})
    world.run_jobs()
    assert vocabulary.releases.get().notes == "The first"
    page = submitter.get("/workspace/v/animals/concept/", {"iri": EX + "cat"}).text
    for step in ("Incomplete → Candidate", "Candidate → Qualified", "Qualified → Published"):
        assert step in page


def test_listings_show_each_role_only_what_is_theirs(world):
    world.draft(title="Secret beasts")
    for user, sees in [
        (world.submitter, True),
        (world.authority, True),
        (world.outsider, False),
        (world.expert, False),
    ]:
        client = world.client(user)
        assert ("Secret beasts" in client.get("/workspace/v/").text) == sees
        assert ("mammal" in client.get("/workspace/concepts/", {"q": "mamm"}).text) == sees
        assert ("Importing" not in client.get("/workspace/jobs/").text) or sees


def test_returned_concepts_are_listed_with_their_feedback(world):
    world.decide(world.submit(world.draft()), "return", ["cat"], reason="Name the species")
    page = world.client(world.submitter).get("/workspace/v/animals/concepts/?state=returned")
    assert [record.iri for record, _feedback in page.context["rows"]] == [EX + "cat"]
    assert "Name the species" in page.text


def test_a_change_shows_its_difference_and_can_be_undone(world):
    vocabulary = world.draft()
    change = world.edit(
        vocabulary, ':bird a skos:Concept ; skos:prefLabel "fowl"@en ; skos:broader :animal .'
    )
    client = world.client(world.submitter)
    page = client.get(f"/workspace/v/animals/history/{change.pk}/")
    marks = {(line.mark, line.text) for line in page.context["rows"][0][1]}
    assert marks == {("removed", "bird"), ("removed", "鸟"), ("removed", "Animals"), ("added", "fowl")}
    client.post(f"/workspace/v/animals/history/{change.pk}/undo/")
    assert world.record(vocabulary, "bird").labels == {"en": "bird", "zh": "鸟"}


def test_a_filter_that_makes_no_sense_decides_nothing(world):
    submission = world.submit(world.draft())
    review = reverse("workspace:review", args=["animals", submission.pk])
    world.client(world.expert).post(review + "?show=nonsense", {"decision": "qualify", "everything": "on"})
    assert submission.pending().count() == 6


def test_the_picker_offers_labels_in_any_language(world):
    world.draft()
    for text, label in [("MAM", "mammal"), ("哺", "mammal"), ("house", "cat")]:
        found = world.client(world.submitter).get("/workspace/v/animals/pick/", {"q": text}).json()["results"]
        assert [result["label"] for result in found] == [label]
