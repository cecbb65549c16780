"""How long work reports where it is."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Takes the step, as a `gettext_noop` phrase, and the share done from 0 to 1. It may raise `Cancelled`."""


def silent(step: str, done: float) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Give one part of some work its stretch of the whole bar."""
    return lambda step, done: progress(step, start + (end - start) * done)
