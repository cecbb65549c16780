"""The forms that resources take, and the narrow tables derived from them for browsing."""

from functools import cached_property

from django.db import models
from django.db.models import Q
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from registry.models.states import State
from registry.models.vocabularies import Vocabulary
from registry.rdf import descriptions
from registry.rdf.graph import Graph
from registry.rdf.terms import Triple, local_name
from registry.text import pick_label


class Kind(models.TextChoices):
    CONCEPT = "concept", _("Concept")
    SCHEME = "scheme", _("Concept scheme")
    COLLECTION = "collection", _("Collection")
    OTHER = "other", _("Other resource")


class Record(models.Model):
    """One form of one resource. Its statements never change: an edit ends it and starts another.

    It is in the working copy at revisions `born <= r < died`, and in releases `since <= n < until`.
    """

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "records", db_index=False)
    iri = models.TextField(_("IRI"))
    kind = models.CharField(max_length=10, choices=Kind)
    fingerprint = models.CharField(max_length=32)
    # The form before a reviewer deprecated it. Uploading that form again is no change.
    source_fingerprint = models.CharField(max_length=32, blank=True)
    born = models.PositiveIntegerField()
    died = models.PositiveIntegerField(null=True)
    since = models.PositiveIntegerField(null=True)
    until = models.PositiveIntegerField(null=True)

    state = models.CharField(_("state"), max_length=10, choices=State)
    # The submission in which it waits for a decision.
    review = models.BigIntegerField(null=True)
    reviewed = models.DateTimeField(null=True)

    labels = models.JSONField(default=dict)
    notation = models.TextField(_("notation"), blank=True)
    position = models.IntegerField(null=True)
    sort_key = models.BinaryField()
    term_count = models.PositiveIntegerField(default=0)
    deprecated = models.BooleanField(default=False)
    successor = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["iri", "vocabulary"], name="record_iri"),
            models.Index(fields=["vocabulary", "sort_key"], name="record_order"),
            # Only as a chain of ORs does SQLite see that this serves a query for one kind.
            models.Index(
                fields=["vocabulary", "kind"],
                name="record_kind",
                condition=Q(kind="scheme") | Q(kind="collection") | Q(kind="other"),
            ),
            models.Index(fields=["vocabulary", "born"], name="record_born"),
            models.Index(fields=["vocabulary", "died"], name="record_died", condition=Q(died__isnull=False)),
            models.Index(
                fields=["vocabulary", "state", "died"], name="record_unreleased", condition=Q(since=None)
            ),
            models.Index(
                fields=["review", "sort_key"], name="record_review", condition=Q(review__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return self.label(get_language() or "")

    def label(self, *languages: str) -> str:
        return pick_label(self.labels, *languages).strip() or self.notation or local_name(self.iri)

    @cached_property
    def triples(self) -> list[Triple]:
        """Its statements and those of its parts. Use `select_related("content")` on many."""
        return descriptions.decode(self.iri, self.content.statements)

    @property
    def graph(self) -> Graph:
        return Graph(self.triples)

    @property
    def status(self) -> State:
        """The state as people speak of it: a qualified form that is in a release is published."""
        return State.PUBLISHED if self.state == State.QUALIFIED and self.since else State(self.state)

    @property
    def proposal(self) -> State:
        """What approving it makes it. A concept that arrives deprecated stays so."""
        if self.kind != Kind.CONCEPT or not self.deprecated:
            return State.QUALIFIED
        return State.SUPERSEDED if self.successor else State.RETIRED


class Concept(Record):
    """Records of concepts, as a content type of the workspace."""

    class Meta:
        proxy = True
        verbose_name = _("concept")
        verbose_name_plural = _("concepts")


class Content(models.Model):
    """Apart from `Record`, so that changing 600,000 states does not rewrite their statements."""

    record = models.OneToOneField(Record, models.DO_NOTHING, primary_key=True, db_constraint=False)
    statements = models.BinaryField()


class Term(models.Model):
    """A label in its language's order. Notations and identifiers are filed under languages of their own."""

    NOTATION = "@notation"
    IDENTIFIER = "@identifier"

    class Role(models.IntegerChoices):
        PREFERRED = 0, _("Preferred label")
        ALTERNATIVE = 1, _("Alternative label")
        HIDDEN = 2, _("Hidden label")

    record = models.ForeignKey(Record, models.DO_NOTHING, "+", db_index=False, db_constraint=False)
    vocabulary = models.ForeignKey(Vocabulary, models.DO_NOTHING, "+", db_index=False, db_constraint=False)
    lang = models.TextField()
    sort_key = models.BinaryField()
    role = models.SmallIntegerField(choices=Role)
    text = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["vocabulary", "lang", "sort_key"], name="term_order")]


class Link(models.Model):
    """A statement from a resource to an IRI. `relation` is what it counts as, in short: `skos:broader`."""

    record = models.ForeignKey(Record, models.DO_NOTHING, "+", db_index=False, db_constraint=False)
    vocabulary = models.ForeignKey(Vocabulary, models.DO_NOTHING, "+", db_index=False, db_constraint=False)
    relation = models.TextField()
    target = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["record"], name="link_source"),
            models.Index(fields=["target", "relation"], name="link_target"),
        ]


class Root(models.Model):
    """A concept at the top of a hierarchy, of the whole vocabulary (no scheme) or of one scheme.

    `listing` is the working copy's, or minus the number of a release.
    """

    record = models.ForeignKey(Record, models.DO_NOTHING, "roots", db_index=False, db_constraint=False)
    vocabulary = models.ForeignKey(Vocabulary, models.DO_NOTHING, "+", db_index=False, db_constraint=False)
    listing = models.IntegerField()
    scheme = models.TextField()
    sort_key = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["vocabulary", "listing", "scheme", "sort_key", "record"], name="root_order"),
            models.Index(fields=["record"], name="root_record"),
        ]
