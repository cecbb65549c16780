"""Claims on long work that spans many transactions. A claim lapses when its holder dies or falls silent."""

import os
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

from django.db import DatabaseError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from registry.errors import Conflict
from registry.models import Lease
from registry.progress import Progress

PATIENCE = timedelta(minutes=3)
_GAP, _LONGEST_TURN = 0.12, 1.5


def new_holder() -> str:
    return f"{socket.gethostname()} {os.getpid()} {uuid.uuid4().hex}"


def is_alive(holder: str, last_seen: datetime) -> bool:
    """A death on this machine shows at once; one elsewhere after `PATIENCE`."""
    host, process, _unique = holder.rsplit(" ", 2)
    if host == socket.gethostname():
        try:
            os.kill(int(process), 0)
        except ProcessLookupError:
            return False
        except PermissionError:
            pass
    return timezone.now() - last_seen < PATIENCE


def is_held(name: str) -> bool:
    """Also ends a lapsed claim, so that its holder, should it wake, can write no more."""
    lease = Lease.objects.filter(name=name).first()
    if lease is None:
        return False
    if is_alive(lease.holder, lease.renewed):
        return True
    return not Lease.objects.filter(name=name, renewed=lease.renewed).delete()[0]


class Claim:
    def __init__(self, name: str) -> None:
        self.holder = new_holder()
        self.lease = Lease.objects.filter(name=name, holder=self.holder)
        self._last_step = self._last_gap = 0.0

    def renew(self) -> None:
        if not self.lease.update(renewed=timezone.now()):
            raise Conflict(_("This work was interrupted for too long, and changed nothing. Start it again."))

    def renewing(self, progress: Progress) -> Progress:
        """Each report of progress keeps the claim alive."""

        def report(step: str, done: float) -> None:
            self.renew()
            progress(step, done)

        return report

    @contextmanager
    def step(self) -> Iterator[None]:
        """One short transaction, which runs only while the claim stands."""
        self._let_others_write()
        with transaction.atomic():
            self.renew()
            yield
        self._last_step = time.monotonic()

    def _let_others_write(self) -> None:
        """SQLite keeps no queue: a waiting writer tries ten times a second, and needs a gap to get in."""
        now = time.monotonic()
        if now - self._last_step > _GAP:
            self._last_gap = now
        elif now - self._last_gap > _LONGEST_TURN and connection.vendor == "sqlite":
            time.sleep(_GAP)
            self._last_gap = time.monotonic()


@contextmanager
def claim(name: str, refusal: str) -> Iterator[Claim]:
    held = Claim(name)
    with transaction.atomic():
        fields = {"holder": held.holder, "renewed": timezone.now()}
        if is_held(name) or not Lease.objects.get_or_create(name=name, defaults=fields)[1]:
            raise Conflict(refusal)
    try:
        yield held
    finally:
        # Without a database the claim lapses by itself, and the first error is the one to report.
        with suppress(DatabaseError):
            held.lease.delete()
