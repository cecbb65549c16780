"""The registry's tables."""

from registry.models.assignments import Approval, Assignment, Team
from registry.models.feedback import Feedback
from registry.models.history import Change, Transition
from registry.models.invitations import Invitation
from registry.models.limits import Tally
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
    "Feedback",
    "Invitation",
    "Kind",
    "Lease",
    "Link",
    "Organization",
    "Record",
    "Root",
    "State",
    "Tally",
    "Team",
    "Term",
    "Transition",
    "Upload",
    "User",
    "Vocabulary",
]
