"""Comments and proposed terms."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.models.people import User
from registry.models.vocabularies import Vocabulary


class Feedback(models.Model):
    """About a concept, a vocabulary, or (with neither) the platform. A proposal has a `term`."""

    class Status(models.TextChoices):
        HELD = "held", _("Waiting for moderation")
        OPEN = "open", _("Waiting for an answer")
        ANSWERED = "answered", _("Answered")
        REMOVED = "removed", _("Removed")

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, "feedback", null=True)
    iri = models.TextField(blank=True)
    term = models.CharField(_("proposed term"), max_length=300, blank=True)
    language = models.CharField(_("its language"), max_length=35, blank=True)
    text = models.TextField(_("message"), max_length=5000)
    author = models.ForeignKey(User, models.PROTECT, "feedback", null=True)
    name = models.CharField(_("your name"), max_length=200, blank=True)
    email = models.EmailField(_("your e-mail"), blank=True)
    created = models.DateTimeField(auto_now_add=True)
    status = models.CharField(max_length=10, choices=Status, db_index=True)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(User, models.PROTECT, "+", null=True)
    # The concept that a proposal became.
    concept = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
