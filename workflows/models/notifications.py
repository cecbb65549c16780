"""What people are told in the workspace."""

from django.db import models
from django.utils.translation import gettext

from registry.models import User


class Notification(models.Model):
    user = models.ForeignKey(User, models.PROTECT, "notifications")
    # A gettext_noop template, filled from `data`.
    message = models.TextField()
    data = models.JSONField(default=dict)
    url = models.TextField()
    created = models.DateTimeField(auto_now_add=True)
    read = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return gettext(self.message) % self.data
