"""The fields of the index. Each kind of text is kept in up to three forms, with and without its language."""

from enum import StrEnum
from functools import lru_cache

from search.analysis import is_solo


class Kind(StrEnum):
    PREFERRED = "preferred"
    ALTERNATIVE = "alternative"
    HIDDEN = "hidden"
    NOTATION = "notation"
    IDENTIFIER = "identifier"
    DEFINITION = "definition"
    PINYIN = "pinyin"


class Form(StrEnum):
    WHOLE = "whole"
    """The text as one token."""
    HEAD = "head"
    """Its first word. There are far fewer of these than of whole labels, so short prefixes stay quick."""
    WORDS = "words"
    """Every word, with its position."""


LABELS = (Kind.PREFERRED, Kind.ALTERNATIVE, Kind.HIDDEN)
OTHER_LABELS = (Kind.ALTERNATIVE, Kind.HIDDEN)
CODES = (Kind.NOTATION, Kind.IDENTIFIER)
IN_A_LANGUAGE = (*LABELS, Kind.DEFINITION)
SCRIPT_MARK = "|||"

FORMS = {
    **dict.fromkeys(LABELS, tuple(Form)),
    **dict.fromkeys(CODES, (Form.WHOLE,)),
    Kind.DEFINITION: (Form.WORDS,),
    Kind.PINYIN: tuple(Form),
}


def field_name(kind: Kind, form: Form, tagged: bool = False) -> str:
    return f"{kind}_{form}_tagged" if tagged else f"{kind}_{form}"


@lru_cache(maxsize=1024)
def language_mark(language: str) -> str:
    """What begins each token of a tagged field. Said three times, so that no two typos make it another's."""
    return f"{language}|" * 3


def script_mark(key: str) -> str:
    """Sets Chinese labels and words apart: a search for typos would try each of their first characters."""
    return "" if key < "\u0e00" or not is_solo(key[0]) else SCRIPT_MARK


TEXT_FIELDS = {
    field_name(kind, form, tagged): form
    for kind, forms in FORMS.items()
    for form in forms
    for tagged in ((False, True) if kind in IN_A_LANGUAGE else (False,))
}
FACETS = ("vocabulary", "language", "scheme", "status")
KEYWORD_FIELDS = (*FACETS, "type", "audience")
RECORD = "record"
WEIGHT = "weight"
