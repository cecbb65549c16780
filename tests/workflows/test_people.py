"""Signing up, verification, invitations, suspension, tasks and feedback, from their screens."""

import re

from django.core import mail
from django_tasks_db.models import DBTaskResult

from registry import policies
from registry.models import Assignment, Feedback, Organization, User
from tests.support import EX

SECRET = "correct horse battery"


def account(name):
    return {"username": name, "first_name": name.title(), "email": f"{name}@example.org"} | dict.fromkeys(
        ("password1", "password2"), SECRET
    )


def test_an_organization_signs_up_and_is_verified_once(world):
    newcomer, authority = world.client(), world.client(world.authority)
    page = newcomer.post("/sign-up/", {**account("lin"), "organization-name": "Herbarium"}, follow=True)
    assert "Waiting for verification" in page.text
    assert not policies.is_submitter(User.objects.get(username="lin"))
    assert "Herbarium" in authority.get("/workspace/").text
    decide = f"/workspace/organizations/{Organization.objects.get(name='Herbarium').pk}/decide/"
    assert newcomer.post(decide, {"status": "verified"}).status_code == 403
    authority.post(decide, {"status": "verified", "seen": "applied"})
    late = authority.post(decide, {"status": "declined", "seen": "applied"}, follow=True)
    assert "Someone has already decided" in late.text
    assert policies.is_submitter(User.objects.get(username="lin"))


def test_an_expert_applies_and_is_verified(world):
    world.client().post("/sign-up/expert/", {**account("wu"), "expertise": "Soils"})
    applicant = User.objects.get(username="wu")
    assert not policies.is_expert(applicant)
    world.client(world.authority).post(f"/workspace/people/{applicant.pk}/decide/", {"decision": "verified"})
    assert policies.is_expert(User.objects.get(username="wu"))
    assert str(applicant.notifications.get()) == "You have been verified as an expert."


def test_an_invitation_works_once(world):
    url = f"/workspace/organizations/{world.organization.pk}/invitations/"
    assert world.client(world.outsider).post(url, {"invitation-email": "a@example.org"}).status_code == 404
    link = world.client(world.submitter).post(url, {"invitation-email": "a@example.org"}).context["link"]
    assert link.split("/")[-2] not in str(world.organization.invitations.values())
    world.client().post(link, account("first"))
    assert world.client().post(link, account("second")).status_code == 404
    assert {member.username for member in world.organization.members.all()} == {"submitter", "first"}


def test_a_suspended_user_is_out_at_once(world):
    world.draft()
    submitter = world.client(world.submitter)
    assert submitter.get("/workspace/v/animals/").status_code == 200
    decision = {"decision": "suspend", "reason": "Spam"}
    world.client(world.authority).post(f"/workspace/people/{world.submitter.pk}/decide/", decision)
    assert submitter.get("/workspace/v/animals/").url.startswith("/workspace/login/")


def test_a_forgotten_password_is_reset_by_mail_or_by_the_authoritys_link(world):
    world.client().post("/workspace/password_reset/", {"email": "expert@example.org"})
    by_mail = re.search(r"/workspace/password_reset/confirm/\S+", mail.outbox[0].body)[0]
    by_hand = (
        world.client(world.authority)
        .post(f"/workspace/people/{world.submitter.pk}/reset-link/")
        .context["link"]
    )
    for link, user in [(by_mail, world.expert), (by_hand, world.submitter)]:
        client = world.client()
        client.post(client.get(link).url, {"new_password1": SECRET, "new_password2": SECRET})
        assert User.objects.get(pk=user.pk).check_password(SECRET)


def test_sign_in_sign_up_and_feedback_are_rate_limited(world, settings):
    settings.RATE_LIMITS = {"signup": (2, 10**9), "feedback": (1, 10**9)}
    client = world.client()
    assert [client.post("/sign-up/", {"username": "x"}).status_code for _ in range(3)] == [200, 200, 429]
    assert [client.post("/feedback/", {"text": "Hello"}).status_code for _ in range(2)] == [302, 429]
    attempts = [client.post("/workspace/login/", {"username": "expert", "password": "no"}) for _ in range(10)]
    assert [attempt.status_code for attempt in attempts[-2:]] == [200, 429]


def test_a_readers_proposal_is_moderated_and_becomes_a_concept(world):
    vocabulary = world.published()
    proposal = {"text": "<i>Missing</i>", "term": "horse", "language": "en"}
    world.client().post(f"/feedback/?vocabulary=animals&iri={EX}mammal", proposal)
    respond, owner = f"/workspace/feedback/{Feedback.objects.get().pk}/", world.client(world.submitter)
    assert "horse" not in owner.get("/workspace/v/animals/feedback/").text
    assert owner.post(respond, {"decision": "adopt"}).status_code == 404
    world.client(world.authority).post(respond, {"decision": "pass"})
    assert "&lt;i&gt;Missing" in owner.get("/workspace/v/animals/feedback/").text
    assert world.client(world.expert).post(respond, {"decision": "adopt"}).status_code == 403
    owner.post(respond, {"decision": "adopt"})
    children = (
        world.client(world.submitter)
        .get("/workspace/v/animals/concept/", {"iri": EX + "mammal"})
        .context["children"]
    )
    assert [str(child) for child in children] == ["cat", "dog", "horse"]
    assert vocabulary.feedback.get().status == "answered"


def test_readers_cannot_comment_on_what_is_unpublished_and_abuse_is_erased(world):
    world.draft()
    assert world.client().post("/feedback/?vocabulary=animals", {"text": "Hello"}).status_code == 404
    world.client(world.submitter).post(
        f"/workspace/v/animals/concept/feedback/?iri={EX}cat", {"text": "Rude words"}
    )
    world.client(world.authority).post(
        f"/workspace/feedback/{Feedback.objects.get().pk}/", {"decision": "remove"}
    )
    assert Feedback.objects.values_list("status", "text").get() == ("removed", "")


def test_the_authority_assigns_follows_and_reassigns(world, settings):
    settings.EMAIL_ENABLED = True
    submission = world.submit(world.draft())
    authority = world.client(world.authority)
    task = {"work": "review", "assignee": world.expert.pk, "branch": EX + "mammal", "due": "2001-01-01"}
    assert world.client(world.submitter).post("/workspace/v/animals/tasks/new/", task).status_code == 403
    url = authority.post("/workspace/v/animals/tasks/new/", task).url
    assert "Overdue since 2001-01-01" in world.client(world.expert).get("/workspace/").text
    queued = DBTaskResult.objects.filter(task_path__endswith="send_notification").latest("enqueued_at")
    queued.task.call(*queued.args_kwargs["args"])
    assert (mail.outbox[0].to, url in mail.outbox[0].body) == (["expert@example.org"], True)
    world.decide(submission, names=["cat"])
    assert "1 of 3 decided" in authority.get("/workspace/tasks/?show=overdue").text
    assert world.client(world.expert).post(url, {"assignee": world.second_expert.pk}).status_code == 403
    authority.post(url, {"assignee": world.second_expert.pk})
    assert Assignment.objects.get().assignee == world.second_expert


def test_a_withdrawn_vocabulary_leaves_public_view_and_comes_back(world):
    world.published()
    authority = world.client(world.authority)
    authority.post("/workspace/v/animals/visibility/", {"reason": "Not theirs"})
    assert world.client().get("/v/animals/").status_code == 404
    authority.post("/workspace/v/animals/visibility/", {"reason": "It was", "reinstate": ""})
    assert world.client().get("/v/animals/").status_code == 200
