"""Registration states, after ISO/IEC 11179."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class State(models.TextChoices):
    """`PUBLISHED` is stored for vocabularies only: a concept is published by being in a release."""

    INCOMPLETE = "incomplete", _("Incomplete")
    CANDIDATE = "candidate", _("Candidate")
    QUALIFIED = "qualified", _("Qualified")
    SUPERSEDED = "superseded", _("Superseded")
    RETIRED = "retired", _("Retired")
    PUBLISHED = "published", _("Published")


UNREVIEWED = (State.INCOMPLETE, State.CANDIDATE)
REVIEWED = (State.QUALIFIED, State.SUPERSEDED, State.RETIRED)
