"""Who changed what, from what, when and why."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext

from registry.models.people import OPERATOR, Organization, User
from registry.models.records import Record
from registry.models.states import State
from registry.models.vocabularies import Vocabulary


class Change(models.Model):
    """One operation. Where it changed statements, its records are those born or ended at `revision`."""

    user = models.ForeignKey(User, models.PROTECT, "changes")
    user_name = models.CharField(max_length=320)
    time = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=40)
    # A gettext_noop template, filled from `data`.
    summary = models.TextField()
    data = models.JSONField(default=dict)
    reason = models.TextField(blank=True)

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "changes", null=True)
    organization = models.ForeignKey(Organization, models.PROTECT, "changes", null=True)
    person = models.ForeignKey(User, models.PROTECT, "+", null=True)
    revision = models.PositiveIntegerField(null=True)
    submission = models.BigIntegerField(null=True, db_index=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["vocabulary", "revision"], name="change_revision")]

    def __str__(self) -> str:
        return gettext(self.summary) % self.data

    @property
    def who(self) -> str:
        """The name as it was then. The operator's is a description, and is translated."""
        return gettext("Site operator") if self.user_name == OPERATOR else self.user_name


class Transition(models.Model):
    """One record's part in a change of states."""

    change = models.ForeignKey(Change, models.PROTECT, "transitions")
    record = models.ForeignKey(Record, models.DO_NOTHING, "transitions", db_constraint=False)
    before = models.CharField(max_length=10, choices=State)
    after = models.CharField(max_length=10, choices=State)
