"""Who has been asked to work on which part of a vocabulary."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from registry.models.people import User
from registry.models.records import Record
from registry.models.vocabularies import Vocabulary


class Team(models.Model):
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "teams")
    name = models.CharField(_("name"), max_length=200)
    members = models.ManyToManyField(User, related_name="teams", verbose_name=_("members"))

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Assignment(models.Model):
    """Covers a branch, a set of concepts, or (with neither) the whole vocabulary."""

    class Work(models.TextChoices):
        REVIEW = "review", _("Review")
        CHECK = "check", _("Check")
        EDIT = "edit", _("Edit")

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "assignments")
    work = models.CharField(_("task"), max_length=10, choices=Work)
    assignee = models.ForeignKey(User, models.PROTECT, "assignments", verbose_name=_("person"), null=True)
    team = models.ForeignKey(Team, models.PROTECT, "assignments", verbose_name=_("team"), null=True)
    branch = models.TextField(_("branch"), blank=True)
    iris = models.JSONField(default=list, blank=True)
    note = models.TextField(_("note"), blank=True)
    due = models.DateField(_("due date"), null=True, blank=True)
    assigned_by = models.ForeignKey(User, models.PROTECT, "+")
    created = models.DateTimeField(auto_now_add=True)
    closed = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    @property
    def is_overdue(self) -> bool:
        return self.closed is None and self.due is not None and self.due < timezone.localdate()


class Approval(models.Model):
    """One expert's yes, while a record waits for the rest that its vocabulary requires."""

    record = models.ForeignKey(Record, models.DO_NOTHING, "approvals", db_index=False, db_constraint=False)
    user = models.ForeignKey(User, models.PROTECT, "+", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "user"], name="approval_once")]
