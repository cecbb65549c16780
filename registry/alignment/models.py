"""What the registry keeps beside the mapping statements themselves."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.alignment.comparison import Level, Tally
from registry.alignment.matcher import explain
from registry.models import Change, User, Vocabulary


class Origin(models.Model):
    """How a mapping came about. Its change says who added it and when; `author` and `made` are a file's."""

    change = models.ForeignKey(Change, models.PROTECT, "+", db_index=False)
    source = models.TextField()
    relation = models.TextField()
    target = models.TextField()
    justification = models.TextField()
    author = models.TextField(blank=True)
    made = models.DateField(null=True)
    score = models.FloatField(null=True)
    comment = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["change", "source"], name="origin_source")]


class Suggestion(models.Model):
    """A proposed mapping. A rejected one is kept, so that it is not proposed again."""

    class Status(models.TextChoices):
        PENDING = "pending", _("To decide")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "suggestions", db_index=False)
    other = models.ForeignKey(Vocabulary, models.PROTECT, "+")
    # Its reason quotes the other vocabulary's working copy, which fewer people may see than its release.
    from_draft = models.BooleanField()
    source = models.TextField()
    relation = models.TextField()
    target = models.TextField()
    score = models.FloatField()
    clauses = models.JSONField()
    params = models.JSONField()
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    decided_by = models.ForeignKey(User, models.PROTECT, "+", null=True)
    decided = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-score", "pk"]
        indexes = [models.Index(fields=["vocabulary", "status", "-score", "id"], name="suggestion_order")]

    @property
    def reason(self) -> str:
        return explain(self.clauses, self.params)


class Comparison(models.Model):
    """Two vocabularies, the choices for comparing them, and the latest result."""

    user = models.ForeignKey(User, models.PROTECT, "+")
    first = models.ForeignKey(Vocabulary, models.PROTECT, "+")
    second = models.ForeignKey(Vocabulary, models.PROTECT, "+")
    first_levels = models.JSONField(default=list)
    second_levels = models.JSONField(default=list)
    threshold = models.FloatField()
    # The release that was compared; 0 for the working copy.
    first_release = models.PositiveIntegerField()
    second_release = models.PositiveIntegerField()
    tallies = models.JSONField(default=list)
    job = models.BigIntegerField(null=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.first} / {self.second}"

    @property
    def levels(self) -> list[Level]:
        return [Level(level, Tally(*first), Tally(*second)) for level, first, second in self.tallies]


class ComparisonRow(models.Model):
    """A `comparison.Row`, as JSON in `content`."""

    comparison = models.ForeignKey(Comparison, models.CASCADE, "rows", db_index=False)
    kind = models.CharField(max_length=12)
    level = models.PositiveIntegerField()
    content = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["comparison", "kind", "id"], name="comparison_row_order")]
