"""Files from which a part was, or is about to be, added to a vocabulary."""

import uuid

from django.db import models

from registry.models import Change, User, Vocabulary


def excerpt_path(excerpt: "Excerpt", name: str) -> str:
    return f"uploads/{excerpt.vocabulary_id}/{uuid.uuid4().hex}"


class Excerpt(models.Model):
    """Apart from `Upload`, which stands for a whole edition and removes whatever it lacks."""

    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, "excerpts")
    user = models.ForeignKey(User, models.PROTECT, "+")
    file = models.FileField(upload_to=excerpt_path)
    name = models.CharField(max_length=255)
    options = models.JSONField(default=dict)
    summary = models.JSONField(default=dict)
    change = models.ForeignKey(Change, models.PROTECT, "+", null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
