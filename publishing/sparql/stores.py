"""Keeps the store in step with the releases. Publishing never waits for it: another process builds it."""

import json
import logging
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db.models import F
from django.utils.translation import gettext as _
from filelock import Timeout

from publishing.models import Dump
from publishing.routing import route_address
from publishing.sparql import generations
from publishing.sparql.generations import Generation, Source
from registry.errors import Unavailable

logger = logging.getLogger(__name__)
# Seconds from the start of a build for which queries wait: with earlier releases to answer from, and without.
_SHORT_WAIT, _LONG_WAIT = 10, 60
_PAUSE_AFTER_FAILURE = 60
_builders: dict[Path, threading.Thread] = {}


def folder() -> Path:
    return Path(settings.HOME, "sparql")


def graph_of(token: str) -> str:
    """A vocabulary's graph is named by the address of its page."""
    return route_address("vocabulary", token)


def public_sources() -> list[Source]:
    dumps = Dump.objects.filter(
        format="ntriples",
        error="",
        release__number=F("release__vocabulary__release_number"),
        release__vocabulary__withdrawn=False,
    )
    columns = ("release__vocabulary__token", "release__number", "file", "sha256", "release__statistics")
    start, end = graph_of("TOKEN").rsplit("TOKEN", 1)
    return sorted(
        Source(start + token + end, number, f"{settings.MEDIA_ROOT}/{file}", sha256, figures["statements"])
        for token, number, file, sha256, figures in dumps.values_list(*columns)
    )


def _age(path: Path) -> float:
    try:
        return time.time() - path.stat().st_mtime
    except OSError:
        return float("inf")


def _build(place: Path, sources: list[Source], how: str) -> str:
    """Gives the reason where it fails, and keeps it for others to see."""
    command = [sys.executable, "-P", "-m", "publishing.sparql.building", str(place), how]
    done = subprocess.run(command, input=json.dumps(sources), capture_output=True, text=True, check=False)
    reason = (done.stderr.strip() or f"exit status {done.returncode}") if done.returncode else ""
    with suppress(OSError):
        if reason:
            logger.error("The SPARQL store could not be built: %s", reason)
            (place / "failure").write_text(reason)
        else:
            (place / "failure").unlink()
    return reason


def _is_building(place: Path) -> bool:
    try:
        with generations.lock(place).acquire(timeout=0):
            return False
    except Timeout:
        return True


def _request_build(place: Path, sources: list[Source]) -> bool:
    """Whether one is now under way."""
    if (place in _builders and _builders[place].is_alive()) or _is_building(place):
        return True
    if _age(place / "failure") < _PAUSE_AFTER_FAILURE:
        return False
    (place / "started").touch()
    _builders[place] = threading.Thread(target=_build, args=[place, sources, "onwards"], daemon=True)
    _builders[place].start()
    return True


def catch_up() -> None:
    """Start a build if one is needed, without waiting for it."""
    place, sources = folder(), public_sources()
    latest = generations.latest(place)
    if (latest.sources if latest else []) != sources:
        _request_build(place, sources)
    generations.prune(place)


def rebuild() -> None:
    """Load every dump again, and swap the result in whole."""
    if reason := _build(folder(), public_sources(), "afresh"):
        raise Unavailable(_("The SPARQL store could not be built: %(reason)s") % {"reason": reason})


def failure() -> str:
    """Why the last build failed, if it did."""
    try:
        return (folder() / "failure").read_text()
    except OSError:
        return ""


def not_ready() -> Unavailable:
    return Unavailable(_("The latest releases are being loaded for SPARQL. Try again in a moment."))


def current() -> tuple[Generation, bool]:
    """The store to query, and whether it has every latest release. It never holds what is not public."""
    place, began = folder(), time.monotonic()
    while True:
        sources, latest = public_sources(), generations.latest(place)
        if latest and latest.sources == sources:
            return latest, True
        usable = latest if latest and latest.sources and latest.is_within(sources) else None
        building = _request_build(place, sources)
        waited = max(_age(place / "started"), time.monotonic() - began)
        if building and waited < (_SHORT_WAIT if usable else _LONG_WAIT):
            time.sleep(min(0.05 + waited / 20, 0.5))
        elif usable:
            return usable, False
        elif building:
            raise not_ready()
        else:
            raise Unavailable(_("The SPARQL store could not be built. The server's log has the details."))
