"""The tables behind flows, jobs and notices."""

from workflows.models.jobs import Job
from workflows.models.notifications import Notification
from workflows.models.submissions import Submission

__all__ = ["Job", "Notification", "Submission"]
