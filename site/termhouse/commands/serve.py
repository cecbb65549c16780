"""`termhouse serve`: the web server and the job workers, together."""

import argparse
import os
import signal
import socket
import subprocess
import sys
import time

from registry.errors import InputError, Unavailable
from termhouse import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    parser.add_argument(
        "--demo", action="store_true", help="add sample vocabularies and an account for each role"
    )
    processes = min(max(2 * (os.cpu_count() or 1), 4), 12)
    parser.add_argument(
        "--processes", type=int, default=processes, help="web processes (default: %(default)s)"
    )
    parser.add_argument("--workers", type=int, default=2, help="job workers (default: %(default)s)")


def run(arguments: argparse.Namespace) -> int:
    listener = _listen(arguments.host, arguments.port)
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    everywhere = arguments.host in ("0.0.0.0", "::")
    address = f"http://{'127.0.0.1' if everywhere else host}:{listener.getsockname()[1]}"
    if "TERMHOUSE_URL" not in os.environ:
        os.environ["TERMHOUSE_URL"] = address
        os.environ.setdefault("TERMHOUSE_ALLOWED_HOSTS", "*" if everywhere else host)
    startup.prepare()
    from django.conf import settings
    from django.db import connections

    from termhouse import accounts, demo

    sign_ins = demo.install() if arguments.demo else accounts.first_authority()
    connections.close_all()
    print(f"\nTermhouse is at {settings.BASE_URL}/  (its data is in {settings.HOME})")
    if sign_ins:
        print(f"Sign in at {settings.BASE_URL}/workspace/ as:")
    for role, username, password in sign_ins:
        print(f"  {role:<24} user: {username:<16} password: {password}")
    print("Stop it with Ctrl+C.", flush=True)
    web = ["-m", "gunicorn", "termhouse.wsgi", "--config", "python:termhouse.server"]
    web += ["--bind", f"fd://{listener.fileno()}", "--workers", str(max(arguments.processes, 1))]
    worker = ["-m", "termhouse", "worker", "--parent", str(os.getpid())]
    return _supervise(web, [worker] * arguments.workers, listener)


def _listen(host: str, port: int) -> socket.socket:
    """Bound before anything else, so that a port in use is the first thing said."""
    if not 0 <= port <= 65535:
        raise InputError(f"{port} is not a port number.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from error


def _supervise(web: list[str], workers: list[list[str]], listener: socket.socket) -> int:
    """Start a worker again when it dies, and stop everything when asked to or when the web server ends."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    environment = {**os.environ, "TERMHOUSE_PARENT": str(os.getpid())}
    server = subprocess.Popen([sys.executable, "-P", *web], pass_fds=[listener.fileno()], env=environment)
    running = [subprocess.Popen([sys.executable, "-P", *worker]) for worker in workers]
    try:
        while server.poll() is None:
            time.sleep(0.5)
            for place, process in enumerate(running):
                if process.poll() is not None:
                    running[place] = subprocess.Popen(process.args)
        raise Unavailable("The web server has stopped.")
    except KeyboardInterrupt:
        return 0
    finally:
        for process in (server, *running):
            process.terminate()
        for process in (server, *running):
            try:
                process.wait(3)
            except subprocess.TimeoutExpired:
                process.kill()
