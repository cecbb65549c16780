"""Which index answers searches, and how far it has followed each vocabulary."""

from django.db import models

from registry.models import Vocabulary


class Generation(models.Model):
    """One whole index. A rebuild fills a new one, and makes it the live one in a single transaction."""

    name = models.CharField(max_length=40, primary_key=True)
    # The engine and the arrangement of fields. An index of another layout is rebuilt.
    layout = models.CharField(max_length=40)
    live = models.BooleanField(default=False)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Checkpoint(models.Model):
    """The index holds the vocabulary's working copy at `revision`, and its release of this number."""

    generation = models.ForeignKey(Generation, models.CASCADE, "checkpoints")
    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, "+")
    revision = models.PositiveIntegerField()
    release = models.PositiveIntegerField()
    declarations = models.JSONField(default=dict)
    # The latest change that erased records. Those leave no trace by which to find their documents.
    purge = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["generation", "vocabulary"], name="checkpoint_once")]

    def __str__(self) -> str:
        return f"{self.vocabulary_id} at {self.revision}"
