"""One run of the submission flow."""

from django.db import models
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from viewflow.workflow.models import Process, Task
from viewflow.workflow.status import STATUS

from qc.models import CheckRun
from registry.models import Record, User, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.models.jobs import Job


class Submission(Process):
    class Purpose(models.TextChoices):
        SUBMISSION = "submission", _("Submission")
        DEPRECATION = "deprecation", _("Superseding or retiring")
        PERIODIC = "periodic", _("Periodic review")

    class Step(models.TextChoices):
        """The node at which the process waits, or at which it ended."""

        CHECK = "check", _("At the gate")
        MEND = "mend", _("Blocked by findings")
        REVIEW = "review", _("In review")
        PUBLISH = "publish", _("Ready to publish")
        PUBLISHED = "published", _("Published")
        CLOSED = "closed", _("Closed")

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "submissions")
    submitter = models.ForeignKey(User, models.PROTECT, "+")
    purpose = models.CharField(max_length=20, choices=Purpose, default=Purpose.SUBMISSION)
    note = models.TextField(blank=True)
    # What was submitted; null for everything incomplete.
    iris = models.JSONField(null=True)
    step = models.CharField(max_length=20, choices=Step, default=Step.CHECK, db_index=True)
    size = models.PositiveIntegerField(default=0)
    run = models.ForeignKey(CheckRun, models.PROTECT, "+", null=True)
    job = models.ForeignKey(Job, models.SET_NULL, "+", null=True)
    withdrawn = models.BooleanField(default=False)
    release_number = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_purpose_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("workspace:submission", args=[self.vocabulary.token, self.pk])

    def pending(self) -> QuerySet[Record]:
        """The records that wait for an expert's decision."""
        return Record.objects.filter(Snapshot.working(self.vocabulary).holds(), review=self.pk)

    def open_task(self) -> Task | None:
        return self.task_set.filter(status__in=[STATUS.NEW, STATUS.ASSIGNED]).first()
