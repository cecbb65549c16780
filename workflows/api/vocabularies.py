"""Registering a vocabulary, and submitting its working copy."""

from typing import Any

from django.db import IntegrityError
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja import Query, Router, Status

from publishing.api.paging import page_of
from publishing.api.schemas import Window
from registry import policies
from registry.actions import vocabularies
from registry.errors import Conflict
from registry.models import State, Vocabulary
from registry.store import revisions
from registry.store.snapshot import Snapshot
from workflows import submissions
from workflows.api import schemas
from workflows.api.access import Call, answers, vocabulary_of
from workflows.api.following import address, findings, job_data
from workflows.models import Submission

router = Router(tags=["Registering and submitting"])
_BLOCKERS_SHOWN = 1000


def _working_copy(request: Call, vocabulary: Vocabulary) -> dict[str, Any]:
    return {
        **{name: getattr(vocabulary, name) for name in ("token", "title", "state", "revision", "withdrawn")},
        "organization": vocabulary.organization.name,
        "release": vocabulary.release_number,
        "incomplete": revisions.unreleased(Snapshot.working(vocabulary), State.INCOMPLETE).count(),
        "page": request.build_absolute_uri(reverse("workspace:vocabulary", args=[vocabulary.token])),
    }


def _submission_of(request: Call, token: str, id: int) -> Submission:
    """By `id`, for which Django checks the range. Its `pk` is a link to the process, and is not checked."""
    return get_object_or_404(vocabulary_of(request, token).submissions, id=id)


def _submission(request: Call, submission: Submission) -> dict[str, Any]:
    run = submission.run if submission.step == Submission.Step.MEND else None
    blockers = run.blockers() if run else []
    return {
        **{name: getattr(submission, name) for name in ("id", "step", "note", "size")},
        "release": submission.release_number,
        "blocker_count": len(blockers),
        "blockers": findings(run.labelled(blockers[:_BLOCKERS_SHOWN])) if run else [],
        "job": submission.job and job_data(request, submission.job),
        "url": address(request, "get_submission", submission.vocabulary.token, submission.pk),
        "page": request.build_absolute_uri(submission.get_absolute_url()),
    }


@router.get("/me", response=answers(schemas.Caller), summary="See whom a token acts for")
def get_caller(request: Call) -> Any:
    return {"name": str(request.auth), "organization": str(request.auth.organization)}


@router.get("/vocabularies", response=answers(schemas.WorkingCopies), summary="List your vocabularies")
def list_working_copies(request: Call, window: Query[Window]) -> Any:
    """Published or not."""
    page = page_of(request, policies.viewable(request.auth).select_related("organization"), window)
    return page | {"results": [_working_copy(request, vocabulary) for vocabulary in page["results"]]}


@router.post(
    "/vocabularies", response=answers(schemas.WorkingCopy, 409, status=201), summary="Register a vocabulary"
)
def register(request: Call, registration: schemas.Registration) -> Any:
    user, values = request.auth, registration.model_dump()
    assert user.organization
    taken = Conflict(_("The token “%(token)s” is taken.") % values)
    if Vocabulary.objects.filter(token__iexact=registration.token).exists():
        raise taken
    values["title"] = registration.title or registration.token
    try:
        vocabulary = vocabularies.register(user, user.organization, **values)
    except IntegrityError as error:
        raise taken from error
    return Status(201, _working_copy(request, vocabulary))


@router.get("/vocabularies/{token}", response=answers(schemas.WorkingCopy), summary="Read its state")
def get_working_copy(request: Call, token: str) -> Any:
    return _working_copy(request, vocabulary_of(request, token))


@router.post(
    "/vocabularies/{token}/submissions",
    response=answers(schemas.Submission, 409, status=202),
    summary="Submit for review",
)
def submit(request: Call, token: str, what: schemas.Submitting | None = None) -> Any:
    """The submission goes to the gate, and on to the experts if nothing blocks it."""
    what = what or schemas.Submitting.model_validate({})
    submission = submissions.submit(request.auth, vocabulary_of(request, token), what.iris, what.note)
    return Status(202, _submission(request, submission))


@router.get(
    "/vocabularies/{token}/submissions/{id}",
    response=answers(schemas.Submission),
    summary="Follow a submission",
)
def get_submission(request: Call, token: str, id: int) -> Any:
    return _submission(request, _submission_of(request, token, id))


@router.post(
    "/vocabularies/{token}/submissions/{id}/withdraw",
    response=answers(schemas.Submission, 409),
    summary="Withdraw a submission",
)
def withdraw_submission(request: Call, token: str, id: int) -> Any:
    submissions.withdraw(request.auth, _submission_of(request, token, id))
    return get_submission(request, token, id)
