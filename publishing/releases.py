"""Makes a release from what has been reviewed. Only the submission flow calls this."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from publishing import dumps
from publishing.models import Dump, Release
from qc.models import CheckRun
from qc.runs import run_gate
from registry import history, ownership, policies
from registry.errors import Refused
from registry.memory import reclaimed
from registry.models import REVIEWED, UNREVIEWED, Kind, Record, Root, State, Term, User, Vocabulary
from registry.progress import Progress, portion
from registry.rdf.graph import Graph, building
from registry.store import leases, revisions, roots, sql, transitions
from registry.store.snapshot import Snapshot


class Blocked(Refused):
    """A gate found errors that nobody has waived."""

    def __init__(self, run: CheckRun) -> None:
        heading = _("The gate is closed. Findings that block it: %(count)s.") % {"count": run.blocker_count()}
        super().__init__("\n".join([heading, *run.describe_blockers(10)]))
        self.run = run


@dataclass
class Contents:
    """How the next release would differ from the latest."""

    working: Snapshot
    entering: QuerySet[Record]
    leaving: QuerySet[Record]
    unreviewed: QuerySet[Record]

    @classmethod
    def of(cls, vocabulary: Vocabulary) -> "Contents":
        """A released form gives way to a reviewed one. Only what is not a concept can simply go."""
        working = Snapshot.working(vocabulary)
        entering = revisions.unreleased(working, *REVIEWED)
        outdated = (
            Snapshot.released(vocabulary).records().filter(died__isnull=False, died__lte=working.revision)
        )
        gone = ~Q(kind=Kind.CONCEPT) & ~Q(iri__in=working.records().values("iri"))
        leaving = outdated.filter(Q(iri__in=entering.values("iri")) | gone)
        return cls(working, entering, leaving, revisions.unreleased(working, *UNREVIEWED))

    @property
    def has_news(self) -> bool:
        return self.entering.exists() or self.leaving.exists()

    def refuse_unless_ready(self, leave_out: bool) -> None:
        vocabulary = self.working.vocabulary
        if vocabulary.withdrawn:
            raise Refused(_("A withdrawn vocabulary must be reinstated before it is published."))
        if not self.has_news or not (
            vocabulary.release_number or self.entering.filter(kind=Kind.CONCEPT).exists()
        ):
            raise Refused(
                _("Nothing has been reviewed since the last release, so there is nothing to publish.")
            )
        if not leave_out and (count := self.unreviewed.count()):
            message = _("Resources not yet reviewed: %(count)s. Wait for them, or choose to leave them out.")
            raise Refused(message % {"count": count})


@building()
def publish(
    user: User,
    vocabulary: Vocabulary,
    notes: str,
    *,
    leave_out: bool,
    progress: Progress,
    alongside: Callable[[Release], None],
) -> Release:
    """The release appears whole, in one last transaction, which also runs `alongside`; or nothing changes."""
    policies.require(policies.is_authority(user))
    busy = _("“%(title)s” is being published already.") % {"title": vocabulary}
    with leases.claim(revisions.publication_lease(vocabulary), busy) as claim:
        report = claim.renewing(progress)
        with claim.step():
            revisions.lock(vocabulary)
            contents = Contents.of(vocabulary)
            contents.refuse_unless_ready(leave_out)
            entering = list(contents.entering.values_list("pk", flat=True))
            leaving = list(contents.leaving.values_list("pk", flat=True))
            left_out = contents.unreviewed.count()
        number = vocabulary.release_number + 1
        release = Release(vocabulary=vocabulary, number=number, published_by=user, notes=notes)
        staying = Snapshot.released(vocabulary).records().exclude(pk__among=leaving)
        records = Record.objects.filter(pk__among=[*staying.values_list("pk", flat=True), *entering])
        try:
            differs = bool(left_out) or staying.filter(died__isnull=False).exists()
            files = _check_and_write(release, contents.working, records, differs, report)
            release.statistics["left_out"] = left_out
            report(gettext_noop("Finding the top concepts"), 0.85)
            _list_roots(release.snapshot, None if differs else contents.working, records, claim)
            report(gettext_noop("Switching the release on"), 0.95)
            with claim.step():
                _switch(release, entering, leaving)
                release.dumps.add(*files, bulk=False)
                alongside(release)
                revisions.announce(vocabulary)
        except Exception:
            with claim.step():
                if not Release.objects.filter(vocabulary=vocabulary, number=number).exists():
                    Root.objects.filter(vocabulary=vocabulary, listing=-number).delete()
                    dumps.discard(vocabulary, number)
            raise
    return release


@reclaimed()
def _check_and_write(
    release: Release, working: Snapshot, records: QuerySet[Record], differs: bool, progress: Progress
) -> list[Dump]:
    """All that needs the statements in memory. `differs` says that they are not just the working copy's."""
    progress(gettext_noop("Gathering the statements"), 0)
    graph, gate = working.graph(records if differs else None), portion(progress, 0.1, 0.4)
    run = run_gate(
        release.published_by, working, State.PUBLISHED, graph=graph, differs=differs, progress=gate
    )
    if not run.passed:
        raise Blocked(run)
    release.report, release.quality, release.waivers = run, run.summary(), run.waivers_used()
    release.prefixes, release.statistics = graph.prefixes, _statistics(release.vocabulary, graph, records)
    return dumps.write_all(release.vocabulary, release.number, graph, portion(progress, 0.4, 0.85))


def _list_roots(
    release: Snapshot, same: Snapshot | None, records: QuerySet[Record], claim: leases.Claim
) -> None:
    """Where the release is the `same` as a working copy that has not changed since, its list serves."""
    with claim.step():
        revisions.lock(release.vocabulary)
        if same and same.revision == release.vocabulary.revision:
            roots.copy(same, release)
            return
    roots.build(release, records, claim.step)


def _switch(release: Release, entering: list[int], leaving: list[int]) -> None:
    vocabulary, number = release.vocabulary, release.number
    revisions.lock(vocabulary)
    new = Record.objects.filter(pk__among=entering)
    ownership.refuse_takeover(vocabulary, new.filter(kind=Kind.CONCEPT).values_list("iri", flat=True))
    summary = gettext_noop("Published release %(number)s")
    change = history.log(
        release.published_by,
        "publish",
        summary,
        {"number": number},
        reason=release.notes,
        vocabulary=vocabulary,
    )
    transitions.note(change, new, transitions.PUBLISHED).update(since=number)
    Record.objects.filter(pk__among=leaving).update(until=number)
    sql.refresh_statistics(Record, Root, changed=len(entering))
    release.save()
    vocabulary.release_number = number
    vocabulary.save()


def _statistics(vocabulary: Vocabulary, graph: Graph, records: QuerySet[Record]) -> dict[str, Any]:
    """`languages` gives each language's numbers of preferred, alternative and hidden labels."""
    kinds: Counter[str] = Counter()
    for kind, deprecated, count in records.values_list("kind", "deprecated").annotate(Count("pk")):
        kinds[kind] += count
        kinds["deprecated"] += count if deprecated and kind == Kind.CONCEPT else 0
    # Millions of terms are set against the few records that are not in the release, and need no sorting.
    chosen = set(records.values_list("pk", flat=True))
    last = max(chosen, default=0)
    others = set(vocabulary.records.filter(pk__lte=last).values_list("pk", flat=True)) - chosen
    terms = Term.objects.filter(vocabulary=vocabulary, record__lte=last).exclude(record__among=others)
    roles = {f"role_{role}": Count("pk", filter=Q(role=role)) for role in range(3)}
    languages = {lang: counts for lang, *counts in terms.values_list("lang").annotate(**roles)}
    notations = sum(languages.pop(Term.NOTATION, ()))
    languages.pop(Term.IDENTIFIER, None)
    return {
        "statements": len(graph),
        "concepts": kinds[Kind.CONCEPT],
        "deprecated": kinds["deprecated"],
        "schemes": kinds[Kind.SCHEME],
        "collections": kinds[Kind.COLLECTION],
        "notations": notations,
        "languages": languages,
    }
