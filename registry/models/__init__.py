"""The registry's tables."""

from registry.models.assignments import Approval, Assignment, Team
from registry.models.history import Change, Transition
from registry.models.people import Organization, User
from registry.models.records import Concept, Content, Kind, Link, Record, Root, Term
from registry.models.states import REVIEWED, UNREVIEWED, State
from registry.models.vocabularies import Lease, Upload, Vocabulary

__all__ = [
    "REVIEWED",
    "UNREVIEWED",
    "Approval",
    "Assignment",
    "Change",
    "Concept",
    "Content",
    "Kind",
    "Lease",
    "Link",
    "Organization",
    "Record",
    "Root",
    "State",
    "Team",
    "Term",
    "Transition",
    "Upload",
    "User",
    "Vocabulary",
]
