"""The site's operator takes a file down the same path as people do, step by step, as itself."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from publishing.changes.notes import draft
from publishing.models import Release
from publishing.releases import Blocked, Contents
from qc import actions as quality
from qc.models import CheckRun
from registry.actions import importing, people, vocabularies
from registry.errors import InputError, Refused, TermhouseError
from registry.formats.base import ReadOptions
from registry.models import Organization, State, Upload, User, Vocabulary
from registry.progress import Progress
from registry.rdf.graph import building
from registry.store import revisions
from registry.store.snapshot import loading_once
from workflows import publication, reviewing, submissions
from workflows.models import Submission

DEFAULT_ORGANIZATION = "Site operator"


def import_file(
    path: Path,
    token: str,
    organization: str | None,
    title: str | None,
    namespace: str | None,
    options: ReadOptions,
    progress: Progress,
) -> Upload:
    """A vocabulary that was registered only for a file that then fails is taken back."""
    user = people.operator()
    is_new = not Vocabulary.objects.filter(token=token).exists()
    is_new_owner = not Organization.objects.filter(name=organization or DEFAULT_ORGANIZATION).exists()
    try:
        vocabulary = _registered(user, token, organization, title, namespace)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from error
    with path.open("rb") as stream:
        upload = importing.receive(
            user, vocabulary, File(stream), None if options == ReadOptions() else options
        )
    try:
        importing.import_upload(user, upload, progress)
    except TermhouseError:
        if is_new:
            vocabularies.delete_empty(user, vocabulary)
            if is_new_owner:
                people.delete_unused(user, vocabulary.organization)
        raise
    return upload


@transaction.atomic
def _registered(
    user: User, token: str, owner: str | None, title: str | None, namespace: str | None
) -> Vocabulary:
    values = {"namespace": namespace, "namespace_only": True} if namespace else {}
    vocabulary = Vocabulary.objects.filter(token=token).first()
    if vocabulary is None:
        name = owner or DEFAULT_ORGANIZATION
        organization = Organization.objects.filter(name=name).first() or people.create_organization(
            user, name
        )
        return vocabularies.register(user, organization, token, title=title or token, **values)
    if owner and vocabulary.organization.name != owner:
        message = _("The vocabulary %(token)s belongs to %(organization)s.")
        raise Refused(message % {"token": token, "organization": vocabulary.organization})
    if values or title:
        changes: dict[str, Any] = {"title": title or vocabulary.title, **values}
        vocabularies.update_registration(user, vocabulary, **changes)
    return vocabulary


@building()
@loading_once()
def publish(
    vocabulary: Vocabulary, run_jobs: Callable[[], None], progress: Progress, waiver: str | None, notes: str
) -> Release | None:
    """Submit, qualify and publish. Raises `Blocked` at a closed gate, unless given a reason to waive."""
    user = people.operator()

    def waive(run: CheckRun | None) -> None:
        assert run is not None
        if not waiver or run.passed:
            raise Blocked(run)
        quality.waive_all(user, run, waiver)

    if revisions.unreleased(Contents.of(vocabulary).working, State.INCOMPLETE).exists():
        submission = submissions.submit(user, vocabulary)
        run_jobs()
        submission.refresh_from_db()
        if submission.step == Submission.Step.MEND:
            waive(submission.run)
            submissions.check_again(user, submission)
            run_jobs()
    while waiting := vocabulary.submissions.filter(step=Submission.Step.REVIEW, purpose="submission").last():
        try:
            reviewing.decide(user, waiting, None, reviewing.Decision.QUALIFY, progress=progress)
        except Blocked as blocked:
            waive(blocked.run)
    while Contents.of(vocabulary).has_news:
        publication.request(user, vocabulary, notes or draft(Contents.of(vocabulary)))
        try:
            run_jobs()
            return vocabulary.releases.first()
        except Blocked as blocked:
            waive(blocked.run)
    return None
