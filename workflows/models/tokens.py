"""Tokens with which programs act for a person."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from registry.models import Organization, User


class ApiToken(models.Model):
    """Only a hash of the secret is kept. It works while its user submits for `organization`."""

    user = models.ForeignKey(User, models.PROTECT, "+")
    organization = models.ForeignKey(Organization, models.CASCADE, "+")
    name = models.CharField(_("name"), max_length=100)
    secret_hash = models.CharField(max_length=64, unique=True)
    # The secret's first characters, by which its owner can tell it from others.
    hint = models.CharField(max_length=12)
    created = models.DateTimeField(auto_now_add=True)
    expires = models.DateTimeField(null=True, blank=True)
    last_used = models.DateTimeField(null=True, blank=True)
    revoked = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires is not None and self.expires <= timezone.now()

    @property
    def works(self) -> bool:
        is_member = self.user.is_active and self.user.organization_id == self.organization_id
        return is_member and self.organization.is_verified and not self.revoked and not self.has_expired
