"""Translation for code that must not import Django.

Text stays English until the site installs its translator. Extraction finds both `_()` and `gettext_noop()`.
"""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def install(translator: Callable[[str], str]) -> None:
    global _translate
    _translate = translator


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    """Mark text that is stored in English, and passed to `gettext` when shown."""
    return message
