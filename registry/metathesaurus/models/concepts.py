"""The term base, the concepts that are merged from it, and the work on them."""

from django.db import models
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.metathesaurus.merged import Definition
from registry.metathesaurus.models.projects import Defect, Project, Source
from registry.metathesaurus.records import ROLES, wording
from registry.metathesaurus.rules import DOUBTS, GROUNDS
from registry.models import Change, User
from registry.text import pick_label


class Part(models.TextChoices):
    SYNONYMS = "synonyms", _("Synonym group")
    PREFERRED = "preferred", _("Preferred term")
    TRANSLATION = "translation", _("Translation")
    CLASSIFICATION = "classification", _("Classification")
    DEFINITION = "definition", _("Definition")

    @property
    def column(self) -> str:
        return f"{self.value}_state"

    @classmethod
    def required(cls, project: Project) -> list["Part"]:
        """Those that must be approved before the result is handed over."""
        wanted = (
            True,
            True,
            project.translation_language,
            project.classification_id,
            project.content.get("definitions"),
        )
        return [part for part, needed in zip(cls, wanted, strict=True) if needed]


class PartState(models.TextChoices):
    """A merge may change a part only while it is `OPEN`. In any other state it is a person's decision."""

    OPEN = "open", _("Proposed")
    CHANGED = "changed", _("Changed by its sources")
    RETURNED = "returned", _("To redo")
    SUBMITTED = "submitted", _("In review")
    APPROVED = "approved", _("Passed")

    @classmethod
    def to_do(cls) -> list["PartState"]:
        return [cls.OPEN, cls.CHANGED, cls.RETURNED]


def _state() -> models.CharField:
    return models.CharField(max_length=10, choices=PartState, db_default=PartState.OPEN.value)


class Concept(models.Model):
    """Never deleted: one that is merged away or emptied becomes inactive, and keeps its identifier."""

    project = models.ForeignKey(Project, models.PROTECT, "concepts", db_index=False)
    identifier = models.TextField()
    iri = models.TextField()
    active = models.BooleanField(db_default=True)
    successor = models.ForeignKey("self", models.PROTECT, "+", null=True, db_index=False)
    # Whether its terms have changed since what follows was worked out.
    stale = models.BooleanField(db_default=True)

    label = models.TextField(db_default="")
    label_lang = models.TextField(db_default="")
    # A curator wrote the preferred term, so it need not be among the sources' terms.
    label_written = models.BooleanField(db_default=False)
    label_is_entry = models.BooleanField(db_default=False)
    sort_key = models.BinaryField(null=True)
    translation = models.TextField(db_default="")
    categories = models.JSONField(null=True)
    definitions = models.JSONField(null=True)
    translation_key = models.TextField(db_default="")
    definition_key = models.TextField(db_default="")

    term_count = models.PositiveIntegerField(db_default=0)
    distinct_count = models.PositiveIntegerField(db_default=0)
    form_count = models.PositiveIntegerField(db_default=0)
    member_count = models.PositiveIntegerField(db_default=0)
    category_count = models.PositiveIntegerField(db_default=0)

    synonyms_state = _state()
    preferred_state = _state()
    translation_state = _state()
    classification_state = _state()
    definition_state = _state()

    changes = models.ManyToManyField(Change, related_name="+")
    defects = models.ManyToManyField(Defect, related_name="concepts")

    class Meta:
        indexes = [
            models.Index(fields=["project", "sort_key"], name="meta_concept_order"),
            models.Index(fields=["project", "identifier"], name="meta_concept_identifier"),
        ]

    def __str__(self) -> str:
        return self.label or self.identifier

    def state(self, part: Part) -> PartState:
        return PartState(getattr(self, part.column))

    @property
    def states(self) -> list[tuple[Part, PartState]]:
        return [(part, self.state(part)) for part in Part]

    @property
    def chosen_definitions(self) -> list[Definition]:
        return [Definition(*stored) for stored in self.definitions or ()]

    def definition(self, language: str) -> str:
        return pick_label({each.lang: each.text for each in self.chosen_definitions}, language)

    def doubts(self) -> QuerySet["Doubt"]:
        return Doubt.objects.filter(Q(one=self) | Q(other=self))


class Member(models.Model):
    """A source concept in the term base. It has no concept until synonyms have been grouped."""

    source = models.ForeignKey(Source, models.DO_NOTHING, "members", db_index=False, db_constraint=False)
    concept = models.ForeignKey(Concept, models.DO_NOTHING, "members", null=True, db_constraint=False)
    iri = models.TextField()
    label = models.TextField()
    links = models.JSONField()
    notes = models.JSONField()
    deprecated = models.BooleanField()
    fingerprint = models.CharField(max_length=32)
    # Whether it is new or has changed since the last merge.
    changed = models.BooleanField(db_default=True)
    ground = models.CharField(max_length=10, db_default="")
    ground_term = models.TextField(db_default="")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "iri"], name="meta_member_once")]

    def __str__(self) -> str:
        return self.label or self.iri

    @property
    def why(self) -> str:
        return gettext(GROUNDS[self.ground]) % {"term": self.ground_term} if self.ground else ""


class SourceTerm(models.Model):
    """It is in its source concept's concept, unless a curator moved it."""

    project = models.ForeignKey(Project, models.DO_NOTHING, "terms", db_index=False, db_constraint=False)
    source = models.ForeignKey(Source, models.DO_NOTHING, "terms", db_index=False, db_constraint=False)
    member = models.ForeignKey(Member, models.DO_NOTHING, "terms", db_constraint=False)
    concept = models.ForeignKey(Concept, models.DO_NOTHING, "terms", null=True, db_constraint=False)
    text = models.TextField()
    lang = models.TextField()
    role = models.CharField(max_length=10)
    form = models.TextField()
    moved = models.BooleanField(db_default=False)

    class Meta:
        indexes = [models.Index(fields=["project", "form"], name="meta_term_form")]

    def __str__(self) -> str:
        return self.text

    @property
    def role_name(self) -> str:
        return gettext(ROLES[self.role])

    @property
    def wording(self) -> str:
        return wording(self.form)


class Doubt(models.Model):
    """Two concepts that might be one, the older first. A decision to keep them apart stays."""

    project = models.ForeignKey(Project, models.PROTECT, "doubts")
    one = models.ForeignKey(Concept, models.PROTECT, "+", db_index=False)
    other = models.ForeignKey(Concept, models.PROTECT, "+")
    ground = models.CharField(max_length=10, blank=True)
    term = models.TextField(blank=True)
    reason = models.CharField(max_length=20, blank=True)
    apart = models.BooleanField(db_default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["one", "other"], name="meta_doubt_once")]

    @property
    def evidence(self) -> str:
        return gettext(GROUNDS[self.ground]) % {"term": self.term} if self.ground else ""

    @property
    def objection(self) -> str:
        return gettext(DOUBTS[self.reason]) if self.reason else ""

    @property
    def pair(self) -> tuple[Concept, Concept]:
        return self.one, self.other


class Task(models.Model):
    """One part of some concepts, given to a curator to do or to an expert to review."""

    project = models.ForeignKey(Project, models.PROTECT, "tasks")
    part = models.CharField(_("part"), max_length=20, choices=Part)
    assignee = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("person"))
    is_review = models.BooleanField(default=False)
    concepts = models.ManyToManyField(Concept, related_name="tasks")
    note = models.TextField(_("note"), blank=True)
    due = models.DateField(_("due date"), null=True, blank=True)
    closed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_part_display()}: {self.assignee}"

    def waiting(self) -> QuerySet[Concept]:
        states = [PartState.SUBMITTED] if self.is_review else PartState.to_do()
        return self.concepts.filter(active=True, **{f"{Part(self.part).column}__in": states})
