"""Has a query answered by a process of its own, and says why where it is refused or stopped."""

import json
import logging
import os
import re
import signal
import subprocess
import sys
import threading
from typing import NamedTuple

from django.utils.translation import gettext as _
from pyoxigraph import NamedNode

from publishing.routing import route_address
from publishing.sparql import generations, stores
from publishing.sparql.runner import Task
from registry.errors import InputError, Unavailable
from registry.rdf.namespaces import DCTERMS, OWL, RDF, RDFS, SKOS, SKOSXL, XSD

logger = logging.getLogger(__name__)
_DECLARED = {
    "skos": SKOS,
    "skosxl": SKOSXL,
    "dcterms": DCTERMS,
    "rdf": RDF,
    "rdfs": RDFS,
    "owl": OWL,
    "xsd": XSD,
}
PREFIXES = {prefix: namespace.base for prefix, namespace in _DECLARED.items()}
LONGEST_QUERY = 200_000
# Half of a web process's threads, so that the rest are always free for pages.
_slots = threading.BoundedSemaphore(2)
_SECONDS_FOR_A_SLOT = 3
# These only choose the words for a query that the parser has rejected.
_QUOTED = re.compile(r"""<[^<>\s]*>|"[^"\n]*"|'[^'\n]*'|#.*""")
_SERVICE = re.compile(r"(?<![\w?$:])service(?!\w*:\w)", re.IGNORECASE)
_UPDATE = re.compile(r"(?<![\w?$:])(insert|delete|load|clear|drop|create|add|move|copy)\s", re.IGNORECASE)


class Limits(NamedTuple):
    seconds: int
    memory_mb: int
    result_mb: int

    @classmethod
    def in_force(cls) -> "Limits":
        return cls(
            int(os.environ.get("TERMHOUSE_SPARQL_SECONDS") or 15),
            int(os.environ.get("TERMHOUSE_SPARQL_MEMORY_MB") or 1024),
            int(os.environ.get("TERMHOUSE_SPARQL_RESULT_MB") or 32),
        )


class Question(NamedTuple):
    query: str
    default_graphs: list[str]
    named_graphs: list[str]
    table_type: str
    graph_type: str


class Answer(NamedTuple):
    """`media_type` is empty where the client accepts none that suits the query."""

    media_type: str
    content: bytes
    is_latest: bool


def read_only() -> InputError:
    return InputError(_("This endpoint is read-only: updates are refused."))


def _validate(question: Question) -> None:
    if len(question.query) > LONGEST_QUERY:
        raise InputError(_("A query may have at most %(count)s characters.") % {"count": LONGEST_QUERY})
    for graph in (*question.default_graphs, *question.named_graphs):
        try:
            NamedNode(graph)
        except ValueError as error:
            raise InputError(_("“%(iri)s” is not the IRI of a graph.") % {"iri": graph[:200]}) from error


def ask(question: Question) -> Answer:
    _validate(question)
    if not _slots.acquire(timeout=_SECONDS_FOR_A_SLOT):
        raise Unavailable(_("Too many queries are running. Try again in a moment."))
    try:
        generation, is_latest = stores.current()
        limits = Limits.in_force()
        task = Task(
            store=str(generation.store),
            base=route_address("sparql"),
            prefixes=PREFIXES,
            seconds=limits.seconds,
            memory=limits.memory_mb << 20,
            size=limits.result_mb << 20,
            **question._asdict(),
        )
        outcome, content = _run(task)
    finally:
        _slots.release()
    if outcome == "damaged":
        logger.error("The SPARQL store is damaged, and will be built again: %s", content.decode())
        generations.condemn(generation)
        raise stores.not_ready()
    # A vocabulary may have been withdrawn while the query ran.
    if not generation.is_within(stores.public_sources()):
        raise stores.not_ready()
    outcome, _space, media_type = outcome.partition(" ")
    if outcome in ("answered", "unacceptable"):
        return Answer(media_type, content, is_latest)
    if outcome == "malformed":
        raise _rejection(question.query, content.decode())
    raise InputError(_stoppage(outcome, content.decode(), limits))


def _run(task: Task) -> tuple[str, bytes]:
    command = [sys.executable, "-P", "-m", "publishing.sparql.runner"]
    try:
        done = subprocess.run(
            command, input=json.dumps(task).encode(), capture_output=True, timeout=task.seconds, check=False
        )
    except subprocess.TimeoutExpired:
        return "time", b""
    if done.returncode == 0:
        outcome, _newline, content = done.stdout.partition(b"\n")
        return outcome.decode(), content
    if done.returncode < 0:
        return {signal.SIGALRM.value: "time", signal.SIGSEGV.value: "depth"}.get(
            -done.returncode, "memory"
        ), b""
    logger.error("A SPARQL query failed: %s", done.stderr.decode(errors="replace")[-2000:])
    raise Unavailable(_("The SPARQL store could not be read. The server's log has the details."))


def _rejection(query: str, reason: str) -> InputError:
    words = _QUOTED.sub(" ", query)
    if _UPDATE.search(words):
        return read_only()
    if _SERVICE.search(words):
        return InputError(_("SERVICE is refused: a query can read only what is published here."))
    return InputError(_("The query is not valid SPARQL: %(reason)s") % {"reason": reason[:500]})


def _stoppage(outcome: str, reason: str, limits: Limits) -> str:
    messages = {
        "time": _("The query was stopped at the time limit of %(seconds)s seconds. Ask for less at once."),
        "memory": _(
            "The query was stopped at the memory limit of %(memory_mb)s MB. Sort or group fewer rows."
        ),
        "size": _("The query was stopped at the result limit of %(result_mb)s MB. Use LIMIT, or a download."),
        "depth": _("The query was stopped because it is nested too deeply."),
        "failed": _("The query cannot be answered: %(reason)s"),
    }
    return messages[outcome] % {**limits._asdict(), "reason": reason[:500]}
