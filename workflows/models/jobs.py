"""Long work done in the background, as its user follows it."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.models import User, Vocabulary


class Job(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    ACTIVE = (Status.WAITING, Status.RUNNING)

    function = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    # This and `step` are gettext_noop phrases.
    title = models.CharField(max_length=200)
    user = models.ForeignKey(User, models.PROTECT, "jobs", null=True)
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "jobs", null=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    step = models.CharField(max_length=200, blank=True)
    done = models.FloatField(default=0)
    log = models.JSONField(default=list)
    error = models.TextField(blank=True)
    result = models.JSONField(default=dict)
    next_url = models.TextField(blank=True)
    cancel_requested = models.BooleanField(default=False)
    attempts = models.PositiveSmallIntegerField(default=0)
    holder = models.CharField(max_length=400, blank=True)
    heartbeat = models.DateTimeField(null=True)
    created = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return gettext(self.title)

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def percent(self) -> int:
        return round(self.done * 100)

    @property
    def actor(self) -> User:
        """The user, for jobs that a user started. Upkeep has none."""
        assert self.user is not None
        return self.user
