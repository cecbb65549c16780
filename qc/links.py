"""Looks web addresses up, politely and within limits, and only where they are public."""

import contextlib
import http.client
import ipaddress
import os
import socket
import sqlite3
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, urldefrag, urljoin, urlsplit

import platformdirs

from registry.i18n import gettext_noop
from registry.progress import Progress, silent

Outcome = tuple[str, str]
"""One of `ok`, `status`, `failed`, `slow`, `loop` and `private`, with a detail."""

_HEADERS = {
    "User-Agent": "Termhouse link check",
    "Accept": "text/turtle, application/rdf+xml, text/html;q=0.9, */*;q=0.5",
}
_REDIRECTS = 8
_HOSTS_AT_ONCE = 8
_SILENCES_BEFORE_GIVING_UP = 3
_KEPT_SECONDS = {"ok": 7 * 86400, "status": 86400, "failed": 3600, "slow": 3600, "loop": 86400}


class NotPublic(Exception):
    """The address is one that the operator has not allowed."""


def allowed_by_operator() -> list[str]:
    return os.environ.get("TERMHOUSE_ALLOW_PRIVATE_LINKS", "").replace(",", " ").split()


def cache_file() -> Path:
    home = os.environ.get("TERMHOUSE_HOME") or platformdirs.user_data_dir("termhouse")
    return Path(home) / "cache" / "links.sqlite3"


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        # Some IPv6 addresses only wrap an IPv4 one.
        translated = (
            ipaddress.IPv4Address(int(ip) & 0xFFFFFFFF) if int(ip) >> 32 in (0, 0x64FF9B << 64) else None
        )
        ip = ip.ipv4_mapped or ip.sixtofour or translated or ip
    return ip.is_global and not ip.is_multicast


@dataclass
class Prober:
    """Call it with addresses. Those that it leaves out of its answer were beyond its limits."""

    cache: Path | None = None
    allowed: list[str] = field(default_factory=allowed_by_operator)
    """Private places that may be asked: `host`, `host:port`, a network such as `10.0.0.0/8`, or `all`."""
    seconds_each: float = 10
    seconds_in_all: float = 600
    most_per_host: int = 1000
    pause: float = 0.2
    progress: Progress = silent

    def __post_init__(self) -> None:
        self._turns: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def __call__(self, links: list[str]) -> dict[str, Outcome]:
        pages = {link: urldefrag(link).url if _host(link) else link for link in links}
        with self._answers() as database:
            rows = database.execute("SELECT page, outcome, detail FROM answer")
            known = {page: (outcome, detail) for page, outcome, detail in rows}
        fresh: dict[str, Outcome] = {}
        try:
            self._ask_all(sorted(set(pages.values()) - known.keys()), fresh)
        finally:
            with self._answers() as database:
                database.executemany(
                    "INSERT OR REPLACE INTO answer VALUES (?, ?, ?, ?)",
                    [
                        (p, *o, time.time() + _KEPT_SECONDS[o[0]])
                        for p, o in fresh.items()
                        if o[0] in _KEPT_SECONDS
                    ],
                )
        known.update(fresh)
        return {link: known[page] for link, page in pages.items() if page in known}

    @contextlib.contextmanager
    def _answers(self) -> Iterator[sqlite3.Connection]:
        if self.cache:
            self.cache.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.closing(sqlite3.connect(self.cache or ":memory:", timeout=30)) as database, database:
            database.execute("CREATE TABLE IF NOT EXISTS answer (page PRIMARY KEY, outcome, detail, expires)")
            database.execute("DELETE FROM answer WHERE expires < ?", [time.time()])
            yield database

    def _ask_all(self, pages: list[str], outcomes: dict[str, Outcome]) -> None:
        by_host: dict[str, list[str]] = {}
        for page in pages:
            by_host.setdefault(_host(page), []).append(page)
        deadline, stop = time.monotonic() + self.seconds_in_all, threading.Event()

        def ask_host(queue: list[str]) -> None:
            silences = 0
            for page in queue[: self.most_per_host]:
                if stop.is_set() or time.monotonic() > deadline or silences == _SILENCES_BEFORE_GIVING_UP:
                    return
                outcome = outcomes[page] = self._follow(page)
                silences = silences + 1 if outcome[0] == "slow" else 0

        with ThreadPoolExecutor(_HOSTS_AT_ONCE) as pool:
            waiting = {pool.submit(ask_host, queue) for queue in by_host.values()}
            try:
                while waiting:
                    self.progress(gettext_noop("Looking links up"), len(outcomes) / len(pages))
                    done, waiting = wait(waiting, timeout=1)
                    for future in done:
                        future.result()
            finally:
                stop.set()

    def _follow(self, url: str) -> Outcome:
        try:
            for _hop in range(_REDIRECTS + 1):
                # One request at a time to a host, even when others redirect to it.
                with self._turns[_host(url)]:
                    status, location = self._request(url)
                    time.sleep(self.pause)
                if status not in (301, 302, 303, 307, 308) or not location:
                    return ("ok" if status == 200 else "status"), str(status)
                url = urljoin(url, location)
        except NotPublic:
            return "private", ""
        except TimeoutError:
            return "slow", ""
        except (OSError, ValueError, http.client.HTTPException) as error:
            return "failed", getattr(error, "strerror", None) or str(error)[:200]
        return "loop", ""

    def _request(self, url: str) -> tuple[int, str]:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(url)
        kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
        connection = kind(parts.hostname, parts.port or kind.default_port, timeout=self.seconds_each)
        late = threading.Event()
        with self._connect(parts.hostname, connection.port) as vetted:
            # Connect to the very address that was vetted, so that a second look-up cannot change it.
            connection._create_connection = lambda *_arguments: vetted.dup()  # type: ignore[attr-defined]

            def hang_up() -> None:
                late.set()
                with contextlib.suppress(OSError):
                    vetted.shutdown(socket.SHUT_RDWR)

            timer = threading.Timer(self.seconds_each, hang_up)
            timer.start()
            try:
                target = (parts.path or "/") + ("?" + parts.query if parts.query else "")
                connection.request("GET", quote(target, safe="%/?:@!$&'()*+,;=~"), headers=_HEADERS)
                with connection.getresponse() as response:
                    return response.status, response.getheader("Location", "")
            finally:
                timer.cancel()
                connection.close()
                if late.is_set():
                    raise TimeoutError

    def _connect(self, host: str, port: int) -> socket.socket:
        addresses = [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
        permitted = [address for address in addresses if self._permits(host, port, address)]
        if not permitted:
            raise NotPublic
        for address in permitted[:-1][:2]:
            with contextlib.suppress(OSError):
                return socket.create_connection((address, port), self.seconds_each)
        return socket.create_connection((permitted[-1], port), self.seconds_each)

    def _permits(self, host: str, port: int, address: str) -> bool:
        if is_public(address) or not {"all", host, f"{host}:{port}", address}.isdisjoint(self.allowed):
            return True
        networks = (ipaddress.ip_network(entry, strict=False) for entry in self.allowed if "/" in entry)
        return any(ipaddress.ip_address(address) in network for network in networks)


def _host(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
