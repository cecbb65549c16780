"""What the editor's checks find."""

from collections.abc import Sequence
from typing import NamedTuple

from registry.errors import Refused

ERROR, WARNING = "error", "warning"


class Problem(NamedTuple):
    """`key` is the row's, or the section's name. `check` names the quality check that finds the same."""

    key: str
    message: str
    severity: str = ERROR
    check: str = ""
    other: str = ""
    """The concept to look at."""
    is_new: bool = True
    """Whether the draft brings it about. What was wrong before does not stop a save."""

    @property
    def blocks(self) -> bool:
        return self.is_new and self.severity == ERROR


class Invalid(Refused):
    """A draft that would bring in errors."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(" ".join(dict.fromkeys(problem.message for problem in problems)))
        self.problems = problems
