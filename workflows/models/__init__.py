"""The tables behind flows, jobs and notices."""

from workflows.models.jobs import Job
from workflows.models.notifications import Notification
from workflows.models.submissions import Submission
from workflows.models.tokens import ApiToken

__all__ = ["ApiToken", "Job", "Notification", "Submission"]
