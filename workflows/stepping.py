"""Completes a Viewflow task from code, with the checks that Viewflow leaves to its caller."""

from django.db import transaction
from django.utils.translation import gettext as _
from viewflow.workflow import flow
from viewflow.workflow.models import Process
from viewflow.workflow.status import STATUS

from registry.errors import Conflict
from registry.models import User


def already_done() -> Conflict:
    return Conflict(_("Someone has already dealt with this task. The page shows how things stand now."))


def by_own_screen(*arguments: object) -> None:
    """The view of a human task that is done on one of the workspace's screens, not on Viewflow's."""


@transaction.atomic
def complete(process: Process, node: flow.View | flow.Handle, user: User | None = None) -> None:
    """Save the process and move it past `node`. The caller has checked that the user may."""
    with process.flow_class.lock(process.pk):
        task = process.task_set.filter(flow_task=node, status__in=[STATUS.NEW, STATUS.ASSIGNED]).first()
        if task is None:
            raise already_done()
        process.save()
        if isinstance(node, flow.Handle):
            node.run(task)
        else:
            with task.activation() as activation:
                if activation.assign.can_proceed():
                    activation.assign(user)
                if not (node.can_execute(user, activation.task) and activation.start.can_proceed()):
                    raise already_done()
                activation.start(None)
                activation.execute()
    process.refresh_from_db()
