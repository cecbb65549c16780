"""Changes to how a vocabulary is judged: its waivers and its settings."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qc import catalogue
from qc.entries import pack
from qc.findings import Finding
from qc.models import CheckRun, CheckSettings, Waiver
from qc.settings import Settings
from registry import history, policies
from registry.errors import Conflict, Refused
from registry.models import User, Vocabulary
from registry.store import revisions
from registry.store.forms import plain

Status = Waiver.Status


def requested_waivers() -> QuerySet[Waiver]:
    return Waiver.objects.filter(status=Status.REQUESTED).select_related("vocabulary", "requester")


def _explained(reason: str) -> str:
    if not reason.strip():
        raise Refused(_("Give a reason."))
    return plain(reason.strip())


def _waiver(vocabulary: Vocabulary, check: str, finding: Finding | None) -> Waiver:
    if finding is None:
        return Waiver(vocabulary=vocabulary, check_name=check)
    return Waiver(vocabulary=vocabulary, check_name=check, key=finding.key(check), content=pack(finding))


@transaction.atomic
def request_waiver(
    user: User, vocabulary: Vocabulary, check: str, finding: Finding | None, reason: str
) -> Waiver:
    """Ask for one finding to be let through or, with none, the whole check."""
    policies.require(policies.can_edit(user, vocabulary))
    catalogue.named([check], catalogue.all_checks())
    revisions.lock(vocabulary)
    waiver = _waiver(vocabulary, check, finding)
    if vocabulary.waivers.filter(check_name=check, key__in=["", waiver.key], status__in=Waiver.OPEN).exists():
        raise Conflict(_("A waiver for this has already been asked for, or granted."))
    waiver.status, waiver.requester, waiver.request = Status.REQUESTED, user, _explained(reason)
    waiver.save()
    _log(user, "request-waiver", gettext_noop("Asked for a waiver of %(check)s"), waiver, waiver.request)
    return waiver


def waive(user: User, vocabulary: Vocabulary, check: str, finding: Finding | None, reason: str) -> None:
    """Grant a waiver, whether or not it was asked for."""
    waive_each(user, vocabulary, [(check, finding)], reason)


def waive_all(user: User, run: CheckRun, reason: str) -> None:
    """Waive each finding that blocks a gate. Later findings of the same checks will block again."""
    assert run.vocabulary
    waive_each(user, run.vocabulary, [(entry.check, entry.finding) for entry in run.blockers()], reason)


def grant(user: User, waiver: Waiver, reason: str = "") -> None:
    """Without a reason of the authority's, the requester's stands."""
    with transaction.atomic():
        _lock(user, waiver, Status.REQUESTED)
        waive(user, waiver.vocabulary, waiver.check_name, waiver.finding, reason.strip() or waiver.request)
    waiver.refresh_from_db()


@transaction.atomic
def waive_each(
    user: User, vocabulary: Vocabulary, waived: Iterable[tuple[str, Finding | None]], reason: str
) -> None:
    """Each item names a check, with one of its findings or with None for all that it will ever find."""
    policies.require(policies.is_authority(user))
    reason = _explained(reason)
    revisions.lock(vocabulary)
    decision = {
        "status": Status.GRANTED,
        "decided_by": str(user),
        "reason": reason,
        "decided": timezone.now(),
    }
    by_check: dict[str, dict[str, Waiver]] = {}
    for name, finding in waived:
        waiver = _waiver(vocabulary, name, finding)
        by_check.setdefault(name, {})[waiver.key] = waiver
    for check in catalogue.named(by_check, catalogue.all_checks()):
        waivers, existing = by_check[check.name], vocabulary.waivers.filter(check_name=check.name)
        # Waiving a whole check also answers the requests for its single findings.
        requests = existing.filter(status=Status.REQUESTED)
        answered = (requests if "" in waivers else requests.filter(key__among=waivers)).update(**decision)
        granted = set(existing.filter(status=Status.GRANTED).values_list("key", flat=True))
        fresh = [waiver for key, waiver in waivers.items() if key not in granted]
        for waiver in fresh:
            waiver.__dict__.update(decision)
        Waiver.objects.bulk_create(fresh, batch_size=2000)
        if fresh or answered:
            whole, some = (
                gettext_noop("Waived all of %(check)s"),
                gettext_noop("Waived findings of %(check)s: %(count)s"),
            )
            data = {"check": check.name, "count": len(fresh) + answered}
            history.log(
                user, "waive", whole if "" in waivers else some, data, reason=reason, vocabulary=vocabulary
            )


@transaction.atomic
def refuse(user: User, waiver: Waiver, reason: str) -> None:
    _lock(user, waiver, Status.REQUESTED)
    _close(user, waiver, Status.REFUSED, reason)
    _log(user, "refuse-waiver", gettext_noop("Refused a waiver of %(check)s"), waiver, waiver.reason)


@transaction.atomic
def revoke(user: User, waiver: Waiver, reason: str) -> None:
    """Releases that used the waiver keep their record of it."""
    _lock(user, waiver, Status.GRANTED)
    _close(user, waiver, Status.REVOKED, reason)
    _log(user, "revoke-waiver", gettext_noop("Revoked a waiver of %(check)s"), waiver, waiver.reason)


@transaction.atomic
def revoke_all(user: User, vocabulary: Vocabulary, check: str, reason: str) -> None:
    """Revoke every waiver of one check."""
    policies.require(policies.is_authority(user))
    catalogue.named([check], catalogue.all_checks())
    reason = _explained(reason)
    revisions.lock(vocabulary)
    granted = vocabulary.waivers.filter(check_name=check, status=Status.GRANTED)
    if count := granted.update(
        status=Status.REVOKED, decided_by=str(user), reason=reason, decided=timezone.now()
    ):
        summary, data = (
            gettext_noop("Revoked waivers of %(check)s: %(count)s"),
            {"check": check, "count": count},
        )
        history.log(user, "revoke-waiver", summary, data, reason=reason, vocabulary=vocabulary)


def _lock(user: User, waiver: Waiver, expected: str) -> None:
    policies.require(policies.is_authority(user))
    revisions.lock(waiver.vocabulary)
    waiver.refresh_from_db()
    if waiver.status != expected:
        raise Conflict(_("Someone has already decided on this waiver."))


def _close(user: User, waiver: Waiver, status: str, reason: str) -> None:
    waiver.status, waiver.reason = status, _explained(reason)
    waiver.decided_by, waiver.decided = str(user), timezone.now()
    waiver.save()


def _log(user: User, action: str, summary: str, waiver: Waiver, reason: str) -> None:
    data = {"check": waiver.check_name, "waiver": waiver.pk}
    history.log(user, action, summary, data, reason=reason, vocabulary=waiver.vocabulary)


@transaction.atomic
def configure(user: User, vocabulary: Vocabulary, settings: Settings) -> None:
    """Replace the vocabulary's settings. Shapes must have come through `qc.shacl.custom.load`."""
    policies.require(policies.is_authority(user))
    if problems := settings.problems():
        raise Refused(" ".join(problems.values()))
    revisions.lock(vocabulary)
    _store(user, vocabulary, settings)


@transaction.atomic
def accept_word(user: User, vocabulary: Vocabulary, word: str) -> None:
    """Tell the spelling check that a word is right. Where that check can block, only the authority may."""
    revisions.lock(vocabulary)
    settings = CheckSettings.of(vocabulary)
    harmless = settings.severities.get("misspelling") != "error"
    policies.require(policies.is_authority(user) or (harmless and policies.can_edit(user, vocabulary)))
    settings.accepted_words = sorted({*settings.accepted_words, word.lower()})
    _store(user, vocabulary, settings)


def _store(user: User, vocabulary: Vocabulary, settings: Settings) -> None:
    current = CheckSettings.of(vocabulary)
    if settings != current:
        before, after = _texts(current, settings), _texts(settings, current)
        changed = {name: [before[name], after[name]] for name in after if before[name] != after[name]}
        CheckSettings.objects.update_or_create(vocabulary=vocabulary, defaults={"values": settings.to_json()})
        summary = gettext_noop("Changed the settings of the checks")
        history.log(user, "check-settings", summary, {"fields": changed}, vocabulary=vocabulary)


def _texts(settings: Settings, other: Settings) -> dict[str, str]:
    """For history. Each check is a setting of its own, and words that `other` accepts too are left out."""
    values = asdict(settings)
    severities, file = values.pop("severities"), values.pop("shapes_name")
    values |= {name: severities.get(name, check.severity) for name, check in catalogue.all_checks().items()}
    digest = hashlib.sha256(settings.shapes.encode()).hexdigest()[:8]
    values["shapes"] = settings.shapes and f"{file} ({digest})"
    values["accepted_words"] = " ".join(sorted({*settings.accepted_words} - {*other.accepted_words}))
    return {name: plain("" if value is None else str(value)) for name, value in values.items()}
