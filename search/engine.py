"""The back end that the settings choose, and the index on it that is live."""

import os
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from search.backends.base import Backend
from search.models import Generation

# Raise this when fields or analysis change: every registry then rebuilds its index by itself.
_VERSION = 2


def backend() -> Backend:
    return _backend(settings.ELASTICSEARCH_URL, settings.HOME, os.getpid())


@lru_cache(maxsize=1)
def _backend(url: str, home: Path, process: int) -> Backend:
    """One for each process, since connections and open indexes do not survive a fork."""
    if url:
        from search.backends.elastic import ElasticBackend

        return ElasticBackend(url)
    from search.backends.embedded import EmbeddedBackend

    return EmbeddedBackend(home / "search")


def layout() -> str:
    return f"{'elasticsearch' if settings.ELASTICSEARCH_URL else 'embedded'} {_VERSION}"


def live_generation() -> Generation | None:
    return Generation.objects.filter(live=True, layout=layout()).first()
