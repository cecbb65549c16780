"""Releases and their dumps. Neither changes once it is there."""

from django.db import models

from qc.models import CheckRun
from registry.models import User, Vocabulary
from registry.store.snapshot import Snapshot


class Release(models.Model):
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "releases")
    number = models.PositiveIntegerField()
    created = models.DateTimeField(auto_now_add=True)
    published_by = models.ForeignKey(User, models.PROTECT, "+")
    notes = models.TextField(blank=True)
    statistics = models.JSONField(default=dict)
    prefixes = models.JSONField(default=dict)
    report = models.ForeignKey(CheckRun, models.PROTECT, "+")
    quality = models.JSONField(default=list)
    waivers = models.JSONField(default=list)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["vocabulary", "number"], name="release_number")]

    def __str__(self) -> str:
        return f"{self.vocabulary.token} {self.number}"

    @staticmethod
    def behind(snapshot: Snapshot) -> "Release":
        """The release that a snapshot reads."""
        return snapshot.vocabulary.releases.defer("quality", "waivers").get(number=snapshot.release)

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot.released(self.vocabulary, self.number)

    @property
    def waiver_reasons(self) -> dict[str, str]:
        """Why each waived check let it through."""
        reasons: dict[str, list[str]] = {}
        for waiver in self.waivers:
            reasons.setdefault(waiver["check"], []).append(waiver["reason"])
        return {check: " / ".join(given) for check, given in reasons.items()}


class Dump(models.Model):
    """A release in one format, kept gzipped. `size` and `sha256` are those of the unpacked bytes."""

    release = models.ForeignKey(Release, models.PROTECT, "dumps")
    format = models.CharField(max_length=20)
    file = models.FileField(blank=True, max_length=200)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)
    # Why the format cannot hold this release, where it cannot.
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["release", "format"], name="dump_format")]
