"""Counts of recent requests, shared by every web process."""

from django.db import models


class Tally(models.Model):
    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    expires = models.DateTimeField(db_index=True)
