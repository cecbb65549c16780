"""Shows a command's progress on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from registry.progress import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere, a line for each step."""
    if not sys.stderr.isatty():
        steps = [""]

        def report(step: str, done: float) -> None:
            if step != steps[-1]:
                steps.append(step)
                print(f"{step}…", file=sys.stderr)

        yield report
        return
    from rich import console, progress

    with progress.Progress(
        console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda step, done: bar.update(task, description=step, completed=done)
