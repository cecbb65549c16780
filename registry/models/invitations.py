"""Invitations into an organization."""

from django.db import models

from registry.models.people import Organization, User


class Invitation(models.Model):
    """Whoever has the link can join, once. Only a hash of its secret is kept."""

    organization = models.ForeignKey(Organization, models.CASCADE, "invitations")
    email = models.EmailField()
    secret_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, "+")
    expires = models.DateTimeField()
