"""Starts, runs, cancels and recovers background jobs.

A job may run again after a crash, so its function must find out for itself what is left to do.
"""

import errno
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from registry import policies
from registry.errors import Cancelled, Refused, TermhouseError
from registry.models import User, Vocabulary
from registry.progress import Progress, silent
from registry.store import leases
from registry.store.forms import plain
from workflows.models import Job
from workflows.notifications import language_of

logger = logging.getLogger(__name__)
Work = TypeVar("Work", bound=Callable[..., dict[str, Any] | None])
ATTEMPTS = 3
Remark = tuple[str, str]
"""A message's level and text. Those in a result's `remarks` are shown when the job ends."""
_local_jobs: ContextVar[list[int] | None] = ContextVar("local_jobs", default=None)


def job(title: str) -> Callable[[Work], Work]:
    """Declare `function(job, progress, **arguments)`. What it returns becomes the job's `result`."""

    def declare(function: Work) -> Work:
        function.__dict__["title"] = title
        return function

    return declare


def name_of(function: Callable[..., Any]) -> str:
    """As `Job.function` has it."""
    return f"{function.__module__}.{function.__name__}"


def start(
    function: Callable[..., Any],
    user: User | None,
    vocabulary: Vocabulary | None,
    next_url: str = "",
    **arguments: Any,
) -> Job:
    """Queue a job. The queue is in the database, so the job commits or rolls back with its caller."""
    with transaction.atomic():
        started = Job.objects.create(
            function=name_of(function),
            arguments=arguments,
            title=function.__dict__["title"],
            user=user,
            vocabulary=vocabulary,
            next_url=next_url,
        )
        _enqueue(started.pk)
    return started


def _enqueue(pk: int) -> None:
    if (local := _local_jobs.get()) is None:
        run_queued.enqueue(pk)
    else:
        local.append(pk)


@task()
def run_queued(pk: int) -> None:
    run(pk)


@contextmanager
def here(watcher: Progress = silent, *, upkeep: bool = True) -> Iterator[Callable[[], None]]:
    """Keep new jobs from the workers. Gives a function that runs them in this process, raising any failure.

    Upkeep runs once, at the end, or is left to the workers. Its failure is only a warning: they try again.
    """
    waiting: list[int] = []

    def run_waiting() -> None:
        while job := Job.objects.filter(pk__in=waiting, user__isnull=False).only("pk").last():
            waiting.remove(job.pk)
            if failure := run(job.pk, watcher):
                raise failure

    token = _local_jobs.set(waiting)
    try:
        yield run_waiting
        while upkeep and waiting:
            if failure := run(waiting.pop(0), watcher):
                logger.warning("%s", explain(failure))
    finally:
        _local_jobs.reset(token)
        for pk in waiting:
            _enqueue(pk)


def run(pk: int, watcher: Progress = silent) -> Exception | None:
    """Run a waiting job, unless another process has claimed it. Gives what it failed with."""
    holder = leases.new_holder()
    claim = {"holder": holder, "heartbeat": timezone.now(), "attempts": F("attempts") + 1}
    if not Job.objects.filter(pk=pk, status=Job.Status.WAITING).update(status=Job.Status.RUNNING, **claim):
        return None
    running, row = Job.objects.get(pk=pk), Job.objects.filter(pk=pk, holder=holder)
    failure, outcome = None, {}
    with _heartbeat(row), translation.override(language_of(running.user)):
        try:
            work = import_string(running.function)
            result = work(running, _reporter(running, row, watcher), **running.arguments)
            outcome = {"status": Job.Status.DONE, "done": 1, "result": result or {}}
        except Exception as error:
            failure = error
            status = Job.Status.CANCELLED if isinstance(error, Cancelled) else Job.Status.FAILED
            outcome = {"status": status, "error": plain(explain(error))}
    _log(running, gettext_noop("Stopped") if failure else gettext_noop("Finished"))
    _record(row, log=running.log, finished=timezone.now(), **outcome)
    return failure


def _record(row: QuerySet[Job], **outcome: Any) -> None:
    """What stopped the job may stop this too, so it is tried for a while, then left to `recover`."""
    for pause in (0.5, 1, 2, 4, 8):
        with suppress(OperationalError, InterfaceError):
            row.update(**outcome)
            return
        connection.close()
        time.sleep(pause)


def is_disk_full(error: Exception) -> bool:
    """As the system, SQLite and PostgreSQL each say it."""
    said = any(text in str(error) for text in ("disk is full", "No space left on device"))
    return said or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)


def explain(error: Exception) -> str:
    """A failure in words for its user. What is unexpected goes to the server's log, not to the screen."""
    if isinstance(error, TermhouseError):
        return str(error)
    if isinstance(error, PermissionDenied):
        return _("You no longer have the right to do this.")
    if is_disk_full(error):
        return _("The server's disk is full. Nothing was changed. Free some space, and try again.")
    if isinstance(error, OperationalError | InterfaceError):
        logger.error("The database failed: %s", error)
        return _("The database could not be reached. Nothing was changed. Try again in a moment.")
    logger.error("Unexpected failure", exc_info=error)
    return _(
        "Something went wrong that should not have. Nothing was changed. The server's log has the details."
    )


def _log(running: Job, step: str) -> None:
    running.log.append([timezone.now().isoformat(timespec="seconds"), step])


def _reporter(running: Job, row: QuerySet[Job], watcher: Progress) -> Progress:
    last = 0.0

    def report(step: str, done: float) -> None:
        nonlocal last
        watcher(step, done)
        if step != running.step:
            _log(running, step)
        elif time.monotonic() - last < 0.5:
            return
        running.step, last = step, time.monotonic()
        progress = {"step": step[:200], "done": done, "log": running.log, "heartbeat": timezone.now()}
        if not row.filter(cancel_requested=False).update(**progress):
            raise Cancelled

    return report


@contextmanager
def _heartbeat(row: QuerySet[Job]) -> Iterator[None]:
    """Show other machines that the job lives, however long its steps are."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(leases.PATIENCE.total_seconds() / 6):
            with suppress(DatabaseError, InterfaceError):
                row.update(heartbeat=timezone.now())
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def recover() -> None:
    """Queue again the jobs whose process died, and give up on one that keeps killing its process."""
    for lost in Job.objects.filter(status=Job.Status.RUNNING):
        if lost.heartbeat and not leases.is_alive(lost.holder, lost.heartbeat):
            _log(lost, gettext_noop("Interrupted"))
            row = Job.objects.filter(pk=lost.pk, status=Job.Status.RUNNING, holder=lost.holder)
            with transaction.atomic(), translation.override(language_of(lost.user)):
                if lost.attempts >= ATTEMPTS:
                    error = _("The job was interrupted again and again, perhaps for lack of memory.")
                    row.update(status=Job.Status.FAILED, error=error, log=lost.log, finished=timezone.now())
                elif row.update(status=Job.Status.WAITING, holder="", log=lost.log):
                    _enqueue(lost.pk)
    # A worker may have died between taking a job from the queue and claiming it. Queueing twice is harmless.
    stale = timezone.now() - leases.PATIENCE
    forgotten = Job.objects.filter(Q(heartbeat=None) | Q(heartbeat__lt=stale), status=Job.Status.WAITING)
    for pk in forgotten.filter(created__lt=stale).values_list("pk", flat=True):
        Job.objects.filter(pk=pk).update(heartbeat=timezone.now())
        _enqueue(pk)


def visible(user: User) -> QuerySet[Job]:
    """A job is as private as its vocabulary; one without is its user's own."""
    if policies.is_authority(user):
        return Job.objects.all()
    theirs = Q(vocabulary__in=policies.viewable(user), user__isnull=False)
    return Job.objects.filter(theirs | Q(user=user, vocabulary=None))


def can_control(user: User, controlled: Job) -> bool:
    return policies.is_authority(user) or controlled.user_id == user.pk


def cancel(user: User, controlled: Job) -> None:
    policies.require(can_control(user, controlled))
    row = Job.objects.filter(pk=controlled.pk)
    if not row.filter(status=Job.Status.WAITING).update(status=Job.Status.CANCELLED, finished=timezone.now()):  # noqa: SIM102
        if not row.filter(status=Job.Status.RUNNING).update(cancel_requested=True):
            raise Refused(_("The job has already ended."))


@transaction.atomic
def retry(user: User, controlled: Job) -> None:
    policies.require(can_control(user, controlled))
    ended = Job.objects.filter(pk=controlled.pk, status__in=[Job.Status.FAILED, Job.Status.CANCELLED])
    afresh = {"error": "", "step": "", "done": 0, "attempts": 0, "cancel_requested": False, "finished": None}
    if not ended.update(status=Job.Status.WAITING, **afresh):
        raise Refused(_("Only a job that failed or was cancelled can be tried again."))
    _enqueue(controlled.pk)
