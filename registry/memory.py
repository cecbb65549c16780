"""Gives back the memory of a large graph once work on it has ended."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 500_000


@contextmanager
def reclaimed() -> Iterator[None]:
    """Readers, checks and writers hold their graph in reference cycles, and work with the collector paused.

    Left alone, each step of a publication would add its gigabytes to the last one's.
    """
    before = sys.getallocatedblocks()
    try:
        yield
    finally:
        if sys.getallocatedblocks() - before > _MANY_OBJECTS:
            gc.collect()
