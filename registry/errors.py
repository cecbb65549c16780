"""The failures that users are told about. Their text is shown as it is."""

from registry.i18n import gettext as _


class TermhouseError(Exception):
    """Something that the user can understand and act on."""


class InputError(TermhouseError):
    """A file or argument that cannot be used. `problems` lists each fault where there are several."""

    def __init__(self, message: str, problems: list[str] | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.problems = problems or []

    def __str__(self) -> str:
        return "\n".join([self.message, *(f"  {problem}" for problem in self.problems)])


class Refused(TermhouseError):
    """An action that the present state of things does not allow."""


class Conflict(Refused):
    """Someone else changed the same thing first."""


class Unavailable(TermhouseError):
    """A server, library or disk that the work needs is not there."""


class Cancelled(TermhouseError):
    """Long work that was stopped on request."""

    def __init__(self) -> None:
        super().__init__(_("The job was cancelled."))
