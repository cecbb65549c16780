"""The process in which one query runs, within limits. It reads a `Task` from standard input.

It writes one line, with the outcome and the media type, and then the results or the parser's message.
"""

import io
import json
import os
import re
import resource
import signal
import sys
from contextlib import suppress
from typing import Any, NamedTuple

from pyoxigraph import NamedNode, QueryResultsFormat, QueryTriples, RdfFormat, Store


class Task(NamedTuple):
    """`table_type` is for the results of SELECT and ASK, and `graph_type` for CONSTRUCT and DESCRIBE."""

    store: str
    query: str
    base: str
    prefixes: dict[str, str]
    default_graphs: list[str]
    named_graphs: list[str]
    table_type: str
    graph_type: str
    seconds: int
    memory: int
    size: int


def _spellings(letters: str) -> str:
    """Each letter in either case, written plainly or as an escape."""
    return "".join(rf"(?:{c}|\\u0*(?:{ord(c):x}|{ord(c.upper()):x}))" for c in letters)


_SERVICE = re.compile(f"({_spellings('ser')}){_spellings('v')}(?={_spellings('ice')})", re.IGNORECASE)


class _TooLarge(Exception):
    pass


class _Results(io.BytesIO):
    def __init__(self, most: int) -> None:
        super().__init__()
        self.most = most

    def write(self, data: Any) -> int:
        if self.tell() + len(data) > self.most:
            raise _TooLarge
        return super().write(data)


def _refuse_service(task: Task) -> None:
    """Misspell the word wherever it stands. The query then still parses only if it was never the keyword.

    So the engine's own parser decides, and no spelling can mean one thing to us and another to it.
    """
    harmless, count = _SERVICE.subn(
        lambda found: found[1] + ("Q" if found[0][-1] == "V" else "q"), task.query
    )
    if count:
        Store().query(harmless, base_iri=task.base, prefixes=task.prefixes)


def _dataset(task: Task) -> dict[str, Any]:
    """The protocol's graphs, where any is given, take the place of the query's own."""
    if not (task.default_graphs or task.named_graphs):
        return {}
    return {
        "default_graph": list(map(NamedNode, task.default_graphs)),
        "named_graphs": list(map(NamedNode, task.named_graphs)),
    }


def _answer(task: Task, store: Store) -> tuple[str, bytes]:
    _refuse_service(task)
    found: Any = store.query(task.query, base_iri=task.base, prefixes=task.prefixes, **_dataset(task))
    is_graph = isinstance(found, QueryTriples)
    if not (media_type := task.graph_type if is_graph else task.table_type):
        return "unacceptable", b""
    results = _Results(task.size)
    found.serialize(results, (RdfFormat if is_graph else QueryResultsFormat).from_media_type(media_type))
    return f"answered {media_type}", results.getvalue()


def main() -> None:
    task = Task(*json.load(sys.stdin))
    # Ends this process even when the one that waits for it has been killed.
    signal.alarm(task.seconds + 1)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.nice(3)
    try:
        store = Store.read_only(task.store)
    except (OSError, RuntimeError) as error:
        print("damaged", error, sep="\n")
        return
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (task.memory, task.memory))
    try:
        outcome, body = _answer(task, store)
    except SyntaxError as error:
        outcome, body = "malformed", str(error).encode()
    except _TooLarge:
        outcome, body = "size", b""
    except MemoryError:
        outcome, body = "memory", b""
    except (ValueError, RuntimeError) as error:
        outcome, body = "failed", str(error).encode()
    sys.stdout.buffer.writelines([outcome.encode(), b"\n", body])
    sys.stdout.buffer.flush()
    # Closing the store in good order takes longer than most queries, and there is nothing to save.
    os._exit(0)


if __name__ == "__main__":
    main()
