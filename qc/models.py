"""Runs of the checks, waivers, each vocabulary's settings, and fixes."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from qc.catalogue import Check, declared
from qc.entries import Entry, decode, unpack
from qc.findings import SEVERITIES, Finding
from qc.settings import Settings
from registry.models import Change, User, Vocabulary
from registry.store.snapshot import Snapshot
from registry.text import pick_label

_RESOURCES_FROZEN = 200


class CheckSettings(models.Model):
    vocabulary = models.OneToOneField(Vocabulary, models.CASCADE, primary_key=True, related_name="+")
    # As JSON text, since uploaded shapes may hold what PostgreSQL's jsonb cannot.
    values = models.TextField()

    @classmethod
    def of(cls, vocabulary: Vocabulary) -> Settings:
        stored = cls.objects.filter(vocabulary=vocabulary).values_list("values", flat=True).first()
        return Settings.from_json(stored or "{}")


class CheckRun(models.Model):
    """The checks run once: on a vocabulary, a branch or a file, or at a gate.

    A gate's run keeps only what blocks it. Its report is its `base`, which gates on one revision share.
    """

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, "check_runs", null=True)
    user = models.ForeignKey(User, models.PROTECT, "+")
    created = models.DateTimeField(auto_now_add=True)
    # Findings are written in short transactions. Until they all are, the run is not shown.
    finished = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=0)
    gate = models.CharField(max_length=10, blank=True)
    base = models.ForeignKey("self", models.PROTECT, "gates", null=True)
    branch = models.TextField(blank=True)
    file_name = models.CharField(max_length=255, blank=True)
    # Set on runs of the whole working copy: a digest of all, besides the revision, that findings depend on.
    conditions = models.CharField(max_length=32, blank=True)
    previous = models.ForeignKey("self", models.SET_NULL, "+", null=True)
    statistics = models.JSONField(default=dict)
    # For each check: name, severity, count, counts (by severity), fixable, new and mended.
    results = models.JSONField(default=list)
    buckets = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]

    @property
    def report(self) -> "CheckRun":
        """The run that holds this one's findings."""
        return self.base or self

    @property
    def snapshot(self) -> Snapshot:
        assert self.vocabulary
        return Snapshot(self.vocabulary, 0, self.revision, 0)

    def entries(self, section: str) -> Iterator[Entry]:
        pages = self.pages.filter(section=section).order_by("number").values_list("content", flat=True)
        return (entry for page in pages for entry in decode(page))

    def labelled(self, entries: Iterable[Entry]) -> list[Entry]:
        """With the labels, in the reader's language, that their resources had when they were checked."""
        entries = list(entries)
        if self.vocabulary is None:
            return entries
        labels = labels_in(self.snapshot, {iri for entry in entries for iri in entry.finding.shown()})
        return [entry._replace(labels=labels) for entry in entries]

    @cached_property
    def errors(self) -> list[Entry]:
        """What blocks this gate unless it is waived."""
        return list(self.entries(Page.BLOCKING))

    def waivers(self, status: str) -> dict[str, "Waiver"]:
        """The vocabulary's waivers in this state, by the key of a finding or the name of a whole check."""
        found = Waiver.objects.filter(vocabulary=self.vocabulary_id, status=status).defer("content")
        return {waiver.key or waiver.check_name: waiver for waiver in found}

    def _with_waivers(self) -> Iterator[tuple[Entry, "Waiver | None"]]:
        waivers = self.waivers(Waiver.Status.GRANTED) if self.errors else {}
        for entry in self.errors:
            yield entry, (waivers.get(entry.check) or waivers.get(entry.key)) if waivers else None

    def blockers(self) -> list[Entry]:
        """By the waivers in force now."""
        return [entry for entry, waiver in self._with_waivers() if waiver is None]

    @property
    def passed(self) -> bool:
        return all(waiver for _entry, waiver in self._with_waivers())

    def blocker_count(self) -> int:
        return len(self.blockers())

    def blocked_iris(self) -> set[str] | None:
        """What the blocking findings name. None if one of them names no concept, and so blocks all."""
        named = [entry.finding.resources for entry in self.blockers()]
        iris = {iri for resources in named for iri in resources}
        concepts = set(self.snapshot.concepts().filter(iri__among=iris).values_list("iri", flat=True))
        return None if any(concepts.isdisjoint(resources) for resources in named) else iris

    def describe_blockers(self, limit: int = 20) -> list[str]:
        return [
            ": ".join(filter(None, (entry.check, entry.labels.get(entry.iri), entry.iri, str(entry))))
            for entry in self.labelled(self.blockers()[:limit])
        ]

    def waivers_used(self) -> list[dict[str, Any]]:
        """One item for each decision: its check, reason and author, and the findings that it covered."""
        used: dict[tuple[str, str, str], dict[str, Any]] = {}
        for entry, waiver in self._with_waivers():
            if waiver:
                decision = {"check": entry.check, "reason": waiver.reason, "granted_by": waiver.decided_by}
                item = used.setdefault(
                    (entry.check, waiver.reason, waiver.decided_by), {**decision, "resources": [], "count": 0}
                )
                item["count"] += 1
                item["resources"] += entry.finding.resources[: _RESOURCES_FROZEN - len(item["resources"])]
        return [{**item, "resources": list(dict.fromkeys(item["resources"]))} for item in used.values()]

    def summary(self) -> list[dict[str, Any]]:
        """Each check that ran. Its severity is that of its gravest finding."""
        return [
            {
                "name": r["name"],
                "severity": next((s for s in SEVERITIES if s in r["counts"]), r["severity"]),
                "count": r["count"],
            }
            for r in self.report.results
        ]

    @property
    def size(self) -> int:
        return sum(result["count"] for result in self.report.results)

    @property
    def counts(self) -> dict[str, int]:
        """Findings by severity, and those that are new or mended."""
        totals = dict.fromkeys(("error", "warning", "note", "new", "mended"), 0)
        for result in self.report.results:
            for name, count in {**result["counts"], "new": result["new"], "mended": result["mended"]}.items():
                totals[name] += count
        return totals


def labels_in(snapshot: Snapshot, iris: Iterable[str] | None = None) -> dict[str, str]:
    """What to call these resources, or all. Those that are in the snapshot but have no label are empty."""
    records = snapshot.records() if iris is None else snapshot.records().filter(iri__among=iris)
    languages = get_language() or "", snapshot.vocabulary.language
    rows = records.values_list("iri", "labels").iterator(5000)
    return {iri: pick_label(labels, *languages).strip() for iri, labels in rows}


class Page(models.Model):
    """A few hundred findings, compressed: a large vocabulary has too many for a row each.

    `section` is the name of a check, that name after `MENDED`, or one of the others below.
    """

    SIZE = 500
    MENDED = "mended:"
    BLOCKING = "blocking"
    ABOUT = "about"
    """The findings again, filed by a hash of each resource that they name."""

    run = models.ForeignKey(CheckRun, models.CASCADE, "pages", db_index=False)
    section = models.CharField(max_length=60)
    number = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "section", "number"], name="page_once")]


class Waiver(models.Model):
    """Lets one finding, or all of a check, through the gates, for as long as the finding is the same."""

    class Status(models.TextChoices):
        REQUESTED = "requested", _("Requested")
        GRANTED = "granted", _("Granted")
        REFUSED = "refused", _("Refused")
        REVOKED = "revoked", _("Revoked")

    OPEN = (Status.REQUESTED, Status.GRANTED)

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, "waivers")
    check_name = models.CharField(max_length=50)
    key = models.CharField(max_length=20, blank=True)
    content = models.BinaryField(null=True)
    status = models.CharField(max_length=10, choices=Status)
    requester = models.ForeignKey(User, models.PROTECT, "+", null=True, db_index=False)
    request = models.TextField(blank=True)
    decided_by = models.CharField(max_length=320, blank=True)
    reason = models.TextField(blank=True)
    created = models.DateTimeField(auto_now_add=True)
    decided = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["vocabulary", "check_name", "key"],
                condition=Q(status__in=["requested", "granted"]),
                name="waiver_once",
            )
        ]
        indexes = [models.Index(fields=["status"], condition=Q(status="requested"), name="waiver_requested")]

    def __str__(self) -> str:
        return str(_(self.declaration.title))

    @property
    def declaration(self) -> Check:
        return declared(self.check_name)

    @cached_property
    def finding(self) -> Finding | None:
        """None where the whole check is waived."""
        if not self.content:
            return None
        resources, *rest = unpack(self.content)
        return Finding(tuple(resources), *rest)


class Fix(models.Model):
    """The edits that would mend one finding, or all of a check, at one revision; and what became of them."""

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, "fixes")
    user = models.ForeignKey(User, models.PROTECT, "+")
    created = models.DateTimeField(auto_now_add=True)
    check_name = models.CharField(max_length=50)
    key = models.CharField(max_length=20, blank=True)
    revision = models.PositiveIntegerField()
    # The edits, and the resources whose descriptions they touch.
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    change = models.ForeignKey(Change, models.PROTECT, "+", null=True)
    undone = models.ForeignKey(Change, models.PROTECT, "+", null=True)

    class Meta:
        ordering = ["-pk"]
