"""An expert's decisions, each behind its gate."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any

from django.db import models, transaction
from django.db.models import Count, F, Q, QuerySet, Value
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from publishing.releases import Blocked
from qc.runs import FEW, run_gate
from registry import history, policies
from registry.errors import Conflict, Refused
from registry.models import Approval, Change, Kind, Record, State, User, Vocabulary
from registry.progress import Progress, silent
from registry.rdf.graph import building
from registry.store import revisions, sql, transitions
from registry.store.snapshot import Snapshot
from workflows import deprecating, jobs, notifications, submissions
from workflows.models import Job, Submission


class Decision(models.TextChoices):
    QUALIFY = "qualify", gettext_lazy("Qualify")
    RETURN = "return", gettext_lazy("Return")
    SUPERSEDE = "supersede", gettext_lazy("Supersede")
    RETIRE = "retire", gettext_lazy("Retire")


DEPRECATIONS = {Decision.SUPERSEDE: State.SUPERSEDED, Decision.RETIRE: State.RETIRED}


@dataclass
class Outcome:
    decided: int = 0
    # Kept back by findings at the qualification gate, which `run` holds.
    held_back: int = 0
    run: int | None = None
    # Approved by this expert, and waiting for more approvals.
    waiting: int = 0

    def remarks(self, submission: Submission) -> list[jobs.Remark]:
        """What to tell the expert."""
        counted = [
            ("success", _("Your decision is recorded. Concepts: %(count)s"), self.decided),
            ("success", _("Approved, and waiting for other experts: %(count)s"), self.waiting),
            ("warning", _("Held back by errors at the gate: %(count)s"), self.held_back),
        ]
        told = [entry for entry in counted if entry[2]] or counted[:1]
        remarks = [(level, text % {"count": f"{count:,}"}) for level, text, count in told]
        if submission.step != Submission.Step.REVIEW:
            title = {"title": submission.vocabulary}
            remarks.append(("success", _("The review of “%(title)s” is complete.") % title))
        return remarks


def awaiting(user: User, submission: Submission) -> QuerySet[Record]:
    """The records on which this expert has yet to decide."""
    return _undecided(user, submission.vocabulary, submission.pending())


def workload(user: User, vocabulary: Vocabulary) -> dict[int, int]:
    """How many records await this expert, by submission."""
    reviews = vocabulary.submissions.filter(step=Submission.Step.REVIEW).values("pk")
    pending = Record.objects.filter(Snapshot.working(vocabulary).holds(), review__in=reviews)
    return dict(_undecided(user, vocabulary, pending).order_by().values_list("review").annotate(Count("pk")))


def _undecided(user: User, vocabulary: Vocabulary, pending: QuerySet[Record]) -> QuerySet[Record]:
    """Where fewer approvals are now required than were given, those who gave them may finish the work."""
    records = policies.reviewable(user, Snapshot.working(vocabulary), pending)
    if (required := vocabulary.approvals_required) <= 1:
        return records
    return records.filter(~Q(approvals__user=user) | _approved_by(required, pending))


def _approved_by(least: int, records: QuerySet[Record]) -> Q:
    given = Approval.objects.filter(record__in=records).values("record").annotate(n=Count("pk"))
    return Q(pk__in=given.filter(n__gte=least).values("record"))


def refuse_if_unexplained(decision: str, reason: str, successor: str) -> None:
    if decision == Decision.RETURN and not reason.strip():
        raise Refused(_("Say what the submitter should change."))
    if decision in DEPRECATIONS:
        deprecating.refuse_if_unexplained(DEPRECATIONS[Decision(decision)], reason, successor)


def decide(
    user: User,
    submission: Submission,
    ids: Collection[int] | None,
    decision: str,
    reason: str = "",
    successor: str = "",
    progress: Progress = silent,
) -> Outcome:
    """Decide on these records, or on all that await the user. Those already decided are passed over."""
    policies.require(policies.can_review(user, submission.vocabulary))
    refuse_if_unexplained(decision, reason, successor)
    outcome = Outcome()
    chosen = dict(_chosen(user, submission, ids).values_list("pk", "iri"))
    if decision == Decision.QUALIFY:
        chosen = _through_gate(user, submission, chosen, outcome, progress)
    progress(gettext_noop("Recording the outcome"), 0.9)
    with transaction.atomic():
        submissions.lock(submission, Submission.Step.REVIEW)
        records = _chosen(user, submission, chosen)
        if decision == Decision.QUALIFY:
            _approve(user, submission, records, reason, outcome)
        elif decision == Decision.RETURN:
            outcome.decided = _return(user, submission, records, reason)
        else:
            state = DEPRECATIONS[Decision(decision)]
            outcome.decided = deprecating.apply(user, submission, records, state, reason, successor)
        _take_along(user, submission, decision, reason)
        submissions.settle(submission.vocabulary, user)
        revisions.announce(submission.vocabulary)
    submission.refresh_from_db()
    return outcome


def _chosen(user: User, submission: Submission, ids: Collection[int] | None) -> QuerySet[Record]:
    records = awaiting(user, submission)
    records = records if ids is None else records.filter(pk__among=ids)
    if not records.exists():
        if (
            ids is not None
            and submission.pending().filter(pk__among=ids).exclude(approvals__user=user).exists()
        ):
            raise Refused(_("These concepts are assigned to another expert."))
        raise Conflict(_("Someone has already decided on these concepts, or they have been changed."))
    return records


def _through_gate(
    user: User, submission: Submission, chosen: dict[int, str], outcome: Outcome, progress: Progress
) -> dict[int, str]:
    snapshot = Snapshot.working(submission.vocabulary)
    everything = len(chosen) > FEW and len(chosen) == snapshot.records().count()
    iris = None if everything else list(chosen.values())
    run = run_gate(user, snapshot, State.QUALIFIED, iris=iris, progress=progress)
    if run.passed:
        return chosen
    blocked = run.blocked_iris()
    clear = {} if blocked is None else {pk: iri for pk, iri in chosen.items() if iri not in blocked}
    Submission.objects.filter(pk=submission.pk).update(run=run)
    if not clear:
        raise Blocked(run)
    outcome.held_back, outcome.run = len(chosen) - len(clear), run.pk
    return clear


def _log(user: User, submission: Submission, action: str, summary: str, reason: str) -> Change:
    about: dict[str, Any] = {"vocabulary": submission.vocabulary, "submission": submission.pk}
    return history.log(user, action, summary, {"count": 0}, reason=reason, **about)


def _approve(
    user: User, submission: Submission, records: QuerySet[Record], reason: str, outcome: Outcome
) -> None:
    """The operator's approval stands for all that are required: its commands have nobody else to ask."""
    required = 1 if user.is_operator else submission.vocabulary.approvals_required
    if required > 1:
        summary = gettext_noop("Gave one of the approvals needed. Concepts: %(count)s")
        change = _log(user, submission, "approve", summary, reason)
        approved = transitions.note(change, records, F("state"))
        fresh = approved.exclude(approvals__user=user)
        sql.insert_selected(Approval, fresh, record_id=F("pk"), user_id=Value(user.pk))
        records = Record.objects.filter(_approved_by(required, approved))
        outcome.waiting = transitions.tally(change, approved)
    if records.exists():
        change = _log(user, submission, "qualify", gettext_noop("Qualified. Concepts: %(count)s"), reason)
        done = {"review": None, "reviewed": timezone.now()}
        outcome.decided = transitions.move(change, records, transitions.APPROVED, **done)
        outcome.waiting = max(outcome.waiting - outcome.decided, 0)


def _return(user: User, submission: Submission, records: QuerySet[Record], reason: str) -> int:
    if records.exclude(state__in=transitions.SOURCES[State.INCOMPLETE]).exists():
        raise Refused(_("A qualified concept cannot be returned. Confirm, supersede or retire it."))
    summary = gettext_noop("Returned to the submitter. Concepts: %(count)s")
    count = transitions.move(
        _log(user, submission, "return", summary, reason), records, State.INCOMPLETE, review=None
    )
    vocabulary = submission.vocabulary
    url = reverse("workspace:concepts", args=[vocabulary.token]) + "?state=returned"
    message = gettext_noop("An expert returned work on “%(title)s”, with feedback.")
    notifications.notify(notifications.owners(vocabulary), message, {"title": vocabulary.title}, url)
    return count


def _take_along(user: User, submission: Submission, decision: str, reason: str) -> None:
    """Schemes, collections and the like that nobody decided on go the way of the last concept."""
    pending = submission.pending()
    if not pending.exists() or pending.filter(kind=Kind.CONCEPT).exists():
        return
    changes = Change.objects.filter(submission=submission.pk)
    if not changes.filter(action="candidate", data__count__gt=0).exists():
        return
    if not changes.filter(action__in=[Decision.QUALIFY, *DEPRECATIONS]).exists():
        summary = gettext_noop("Returned the schemes and other resources with their concepts")
        transitions.move(
            _log(user, submission, "return", summary, reason), pending, State.INCOMPLETE, review=None
        )
        return
    others = dict(pending.values_list("pk", "iri"))
    try:
        clear = _through_gate(user, submission, others, Outcome(), silent)
    except Blocked:
        return
    summary = gettext_noop("Qualified the schemes and other resources with their concepts")
    change = _log(user, submission, "qualify", summary, "")
    transitions.move(
        change, pending.filter(pk__among=clear), State.QUALIFIED, review=None, reviewed=timezone.now()
    )


def decide_later(
    user: User,
    submission: Submission,
    ids: Collection[int],
    decision: str,
    reason: str,
    successor: str,
    next_url: str,
) -> Job:
    policies.require(policies.can_review(user, submission.vocabulary))
    refuse_if_unexplained(decision, reason, successor)
    choice = {"ids": list(ids), "decision": decision, "reason": reason, "successor": successor}
    return jobs.start(
        decide_in_bulk, user, submission.vocabulary, next_url, submission=submission.pk, **choice
    )


@jobs.job(gettext_noop("Recording a review"))
@building()
def decide_in_bulk(job: Job, progress: Progress, submission: int, **choice: Any) -> dict[str, Any]:
    reviewed = Submission.objects.get(pk=submission)
    outcome = decide(job.actor, reviewed, progress=progress, **choice)
    return {**asdict(outcome), "remarks": outcome.remarks(reviewed)}
