"""Registering a vocabulary, and changing its registration."""

from functools import partial
from typing import Any

from django.db import connection, transaction
from django.db.models import OuterRef, ProtectedError, Subquery
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, minting, policies
from registry.errors import Refused
from registry.models import Organization, Record, Root, User, Vocabulary
from registry.progress import Progress, silent
from registry.rdf.terms import local_name
from registry.store import revisions, sql
from registry.store.forms import order_key

_SORTED_A_STEP = 5000
REVIEW_RULES = {"approvals_required", "review_months"}
_REGISTRATION = {field.name for field in Vocabulary._meta.fields if field.editable} - {
    *("id", "organization", "token"),
    *REVIEW_RULES,
}


@transaction.atomic
def register(user: User, organization: Organization, token: str, **values: Any) -> Vocabulary:
    vocabulary = Vocabulary(organization=organization, token=token)
    policies.require(policies.is_owner(user, vocabulary) and values.keys() <= _REGISTRATION)
    history.assign_fields(vocabulary, values)
    minting.validate_pattern(vocabulary.identifier_pattern)
    vocabulary.save()
    history.log(user, "register", gettext_noop("Registered the vocabulary"), vocabulary=vocabulary)
    return vocabulary


@transaction.atomic
def update_registration(
    user: User, vocabulary: Vocabulary, *, sort_later: bool = False, **values: Any
) -> None:
    """With `sort_later`, the caller has to see to `sort` after a change of the main language."""
    policies.require(policies.can_manage(user, vocabulary) and values.keys() <= _REGISTRATION)
    revisions.open_working_copy(vocabulary)
    if "identifier_pattern" in values:
        minting.validate_pattern(values["identifier_pattern"])
    changed = _update(user, vocabulary, values, gettext_noop("Changed the registration"))
    if "language" in changed and not sort_later:
        sort(vocabulary)


def sort(vocabulary: Vocabulary, progress: Progress = silent) -> None:
    """Put the lists in the order of the main language, in steps short enough for edits to go on."""
    ids = list(vocabulary.records.order_by("pk").values_list("pk", flat=True))
    own_key = Subquery(Record.objects.filter(pk=OuterRef("record")).values("sort_key"))
    for number, batch in enumerate(sql.batches(ids, _SORTED_A_STEP)):
        progress(gettext_noop("Sorting the lists"), number * _SORTED_A_STEP / len(ids))
        with transaction.atomic():
            revisions.lock(vocabulary)
            rows = Record.objects.filter(pk__among=batch)
            keys = [
                (order_key(labels, position, notation or local_name(iri), vocabulary.language.lower()), pk)
                for pk, iri, labels, position, notation in rows.values_list(
                    "pk", "iri", "labels", "position", "notation"
                )
            ]
            with connection.cursor() as cursor:
                cursor.executemany(f"UPDATE {Record._meta.db_table} SET sort_key = %s WHERE id = %s", keys)
            Root.objects.filter(record__among=batch).update(sort_key=own_key)


def confirmed_steps(vocabulary: Vocabulary) -> set[int]:
    return {
        data["step"] for data in vocabulary.changes.filter(action="confirm").values_list("data", flat=True)
    }


@transaction.atomic
def confirm_step(user: User, vocabulary: Vocabulary, step: int) -> None:
    """Note that the owner has gone through one step of the registration."""
    policies.require(policies.can_manage(user, vocabulary))
    if step not in confirmed_steps(vocabulary):
        summary = gettext_noop("Confirmed step %(step)s of the registration")
        history.log(user, "confirm", summary, {"step": step}, vocabulary=vocabulary)


@transaction.atomic
def set_review_rules(user: User, vocabulary: Vocabulary, **values: Any) -> None:
    policies.require(policies.is_authority(user) and values.keys() <= REVIEW_RULES)
    revisions.lock(vocabulary)
    _update(user, vocabulary, values, gettext_noop("Changed the rules for review"))


def _update(user: User, vocabulary: Vocabulary, values: dict[str, Any], summary: str) -> dict[str, list[str]]:
    changed = history.assign_fields(vocabulary, values)
    if changed:
        vocabulary.save()
        history.log(user, "registration", summary, {"fields": changed}, vocabulary=vocabulary)
    return changed


@transaction.atomic
def withdraw(user: User, vocabulary: Vocabulary, reason: str) -> None:
    """Take a false vocabulary out of public view. Its releases are kept, and it can be reinstated."""
    _set_withdrawn(user, vocabulary, True, gettext_noop("Withdrew the vocabulary from public view"), reason)


@transaction.atomic
def reinstate(user: User, vocabulary: Vocabulary, reason: str) -> None:
    _set_withdrawn(user, vocabulary, False, gettext_noop("Reinstated the vocabulary"), reason)


def _set_withdrawn(user: User, vocabulary: Vocabulary, withdrawn: bool, summary: str, reason: str) -> None:
    policies.require(policies.is_authority(user))
    if not reason.strip():
        raise Refused(_("Give a reason."))
    revisions.lock(vocabulary)
    if vocabulary.withdrawn == withdrawn:
        raise Refused(_("That has already been done."))
    vocabulary.withdrawn = withdrawn
    vocabulary.save()
    history.log(user, "withdraw" if withdrawn else "reinstate", summary, reason=reason, vocabulary=vocabulary)
    revisions.announce(vocabulary)


@transaction.atomic
def delete_empty(user: User, vocabulary: Vocabulary) -> None:
    """Take back a registration under which nothing was ever stored, which frees its token."""
    policies.require(policies.can_manage(user, vocabulary))
    revisions.open_working_copy(vocabulary)
    if vocabulary.revision or vocabulary.assignments.exists():
        raise Refused(_("Only a vocabulary that never had concepts can be deleted."))
    for upload in vocabulary.uploads.all():
        transaction.on_commit(partial(upload.file.storage.delete, upload.file.name))
        upload.delete()
    vocabulary.changes.all().delete()
    try:
        vocabulary.delete()
    except ProtectedError as error:
        raise Refused(_("Other work refers to this vocabulary, so it cannot be deleted.")) from error
