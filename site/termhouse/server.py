"""Gunicorn's configuration, as `termhouse serve` runs it."""

import gc
import os
import signal
from typing import Any

from termhouse import startup

worker_class = "gthread"
# Threads of one process wait on each other at every SQLite row, so there are few, in more processes.
threads = 2
timeout = 300
graceful_timeout = 2
preload_app = True
loglevel = "warning"
limit_request_line = 8190
control_socket_disable = True


def when_ready(server: Any) -> None:
    """Load the routes once, before the processes fork; and stop if `termhouse serve` is killed."""
    from django.urls import reverse

    reverse("healthz")
    # What is loaded now lasts, and the cycle collector need not walk it again and again between requests.
    gc.freeze()
    if parent := os.environ.get("TERMHOUSE_PARENT"):
        startup.end_with(int(parent), signal.SIGTERM)
