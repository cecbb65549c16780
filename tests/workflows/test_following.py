"""A job leads to its result whether it ends before, while or after its page is drawn."""

import pytest

from workflows import jobs, submissions

REPORT = "/workspace/v/animals/quality/"


@pytest.fixture
def waiting(world):
    """A submitter's client, and the page of the check that they have just started."""
    world.draft()
    client = world.client(world.submitter)
    return client, client.post(REPORT + "check/").url


def result_of(world):
    return world.submitter.jobs.get().next_url


def test_a_job_that_ends_before_its_page_is_drawn(world, waiting):
    client, page = waiting
    world.run_jobs(upkeep=False)
    assert client.get(page).url == result_of(world)
    assert "The job has finished." in client.get(page).text


def test_a_job_that_ends_while_its_page_is_drawn(world, waiting, monkeypatch):
    client, page = waiting
    visible = jobs.visible
    monkeypatch.setattr(jobs, "visible", lambda user: world.run_jobs(upkeep=False) or visible(user))
    assert client.get(page).url == result_of(world)


def test_a_job_that_ends_later_lets_its_user_come_back(world, waiting):
    client, page = waiting
    assert "<progress" in client.get(page).text
    world.run_jobs(upkeep=False)
    assert client.get(page + "progress/", HTTP_HX_REQUEST="true")["HX-Redirect"] == result_of(world)
    assert client.get(page).status_code == 200


def test_a_quick_publication_is_announced_once(world):
    world.decide(world.submit(world.draft()))
    client = world.client(world.authority)
    page = client.post("/workspace/v/animals/publish/").url
    world.run_jobs(upkeep=False)
    arrived = client.get(page, follow=True)
    assert arrived.request["PATH_INFO"] == "/workspace/v/animals/"
    assert [message.level_tag for message in arrived.context["messages"]] == ["success"]


def test_a_page_shows_the_result_of_a_job_that_ends_while_it_is_drawn(world, monkeypatch):
    submission = submissions.submit(world.submitter, world.draft())
    can_steer = submissions.can_steer
    monkeypatch.setattr(submissions, "can_steer", lambda *both: world.run_jobs(False) or can_steer(*both))
    assert "With the experts" in world.client(world.submitter).get(submission.get_absolute_url()).text
