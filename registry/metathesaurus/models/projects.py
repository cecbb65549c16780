"""A metathesaurus project, its sources, and what its gates found."""

from django.conf import settings
from django.db import models
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from viewflow.workflow.models import Process

from registry.metathesaurus.records import Origin
from registry.metathesaurus.rules import Rules
from registry.metathesaurus.selection import Selection
from registry.models import User, Vocabulary
from registry.models.vocabularies import validate_language
from registry.store.snapshot import Snapshot


class Step(models.TextChoices):
    """The node at which the project's process waits."""

    SELECT = "select", _("Choosing the sources")
    SURVEY = "survey", _("Checking the sources")
    MAP = "map", _("Mapping the properties")
    REVIEW = "review", _("Selection and mapping in review")
    EXTRACT = "extract", _("Extracting the terms")
    GROUP = "group", _("Grouping synonyms")
    CURATE = "curate", _("Curating the concepts")
    HAND_OVER = "hand_over", _("Checking the concepts")
    DONE = "done", _("Submitted as a vocabulary")


class Verdict(models.TextChoices):
    NONE = "", _("Not reviewed")
    PASS = "pass", _("Pass")
    REDO = "redo", _("Redo")


class Project(models.Model):
    """Its result is `vocabulary`, which also gives it its name, its owner and its history."""

    vocabulary = models.OneToOneField(Vocabulary, models.PROTECT, related_name="metathesaurus")
    lead = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("lead"))
    step = models.CharField(max_length=20, choices=Step, default=Step.SELECT)
    language = models.CharField(
        _("language of preferred terms"), max_length=35, validators=[validate_language]
    )
    translation_language = models.CharField(
        _("language of translations"), max_length=35, blank=True, validators=[validate_language]
    )
    classification = models.ForeignKey(
        Vocabulary, models.PROTECT, "+", verbose_name=_("classification"), null=True, blank=True
    )
    rules = models.JSONField(default=dict, blank=True)
    # Settings of the "Concept content" checks.
    content = models.JSONField(default=dict, blank=True)
    # The rules and ranks that the concepts were last grouped by; empty before the first time.
    merged_by = models.JSONField(default=dict, blank=True)
    needs_merge = models.BooleanField(default=False)
    open_to_experts = models.BooleanField(default=False)

    class Meta:
        ordering = ["vocabulary__title", "pk"]
        verbose_name = _("metathesaurus")
        verbose_name_plural = _("metathesauri")

    def __str__(self) -> str:
        return self.vocabulary.title

    @property
    def merge_rules(self) -> Rules:
        return Rules(**self.rules)

    @property
    def level(self) -> int:
        if self.step in (Step.SELECT, Step.SURVEY):
            return 1
        return 2 if self.step in (Step.MAP, Step.REVIEW, Step.EXTRACT) else 3

    def ranked_sources(self) -> QuerySet["Source"]:
        return self.sources.filter(removed=False).select_related("vocabulary")


class Source(models.Model):
    """One release, or a part of it. A source that is removed stays until its terms have been taken out."""

    project = models.ForeignKey(Project, models.PROTECT, "sources")
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "+")
    release = models.PositiveIntegerField(_("release"))
    rank = models.PositiveIntegerField(_("rank"))
    field = models.CharField(_("subject field"), max_length=200, blank=True)
    removed = models.BooleanField(default=False)

    selection = models.JSONField(default=dict, blank=True)
    # Both are null until the selection has been surveyed.
    size = models.PositiveIntegerField(null=True, blank=True)
    proposals = models.JSONField(null=True, blank=True)
    mapping = models.JSONField(default=dict, blank=True)
    selection_verdict = models.CharField(max_length=4, choices=Verdict, blank=True)
    mapping_verdict = models.CharField(max_length=4, choices=Verdict, blank=True)
    feedback = models.TextField(blank=True)

    extracted = models.BooleanField(default=False)
    completeness = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["rank", "pk"]

    def __str__(self) -> str:
        return self.vocabulary.abbreviation or self.vocabulary.title

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot.released(self.vocabulary, self.release)

    @property
    def selected(self) -> Selection:
        return Selection(**self.selection)

    @property
    def origin(self) -> Origin:
        vocabulary = self.vocabulary
        return Origin(f"{settings.BASE_URL}/v/{vocabulary.token}/", vocabulary.title, vocabulary.abbreviation)

    @property
    def has_passed(self) -> bool:
        return self.selection_verdict == self.mapping_verdict == Verdict.PASS

    @property
    def is_outdated(self) -> bool:
        return self.vocabulary.release_number > self.release

    @property
    def unmapped(self) -> list[str]:
        return [name for name, target in self.mapping.items() if not target]


class Defect(models.Model):
    """A finding of the last run of one level's gate. `name` is the check's."""

    project = models.ForeignKey(Project, models.PROTECT, "defects", db_index=False)
    level = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=50)
    severity = models.CharField(max_length=10)
    key = models.CharField(max_length=32)
    resources = models.JSONField()
    message = models.TextField()
    params = models.JSONField()
    labels = models.JSONField()

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["project", "level", "name"], name="meta_defect")]


class Round(Process):
    """One run of the flow. Changing the sources ends it, and starts another."""

    project = models.ForeignKey(Project, models.PROTECT, "+")
    # Whether curating ended with the wish to hand over, or to merge again.
    finishing = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
