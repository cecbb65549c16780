"""What the term base holds, as plain values."""

import re
from typing import NamedTuple

from registry.i18n import gettext_noop
from registry.text import has_han, pick_label
from registry.word_forms import normal_form

PREFERRED, ENTRY, HIDDEN = "preferred", "entry", "hidden"
ROLES = {
    PREFERRED: gettext_noop("Preferred term"),
    ENTRY: gettext_noop("Entry term"),
    HIDDEN: gettext_noop("Hidden term"),
}
_FORM_LENGTH = 240
# “Waste water” is “wastewater”, but “1 2” is not “12”.
_SPACE = re.compile(r" (?!\d)|(?<!\d) ")


class Term(NamedTuple):
    """`form` is the normalised form after its language, as in `en:acid`. Duplicates share it."""

    text: str
    lang: str
    role: str
    form: str


class Link(NamedTuple):
    """A parent, relation, mapping or category, by its standard property."""

    property: str
    target: str


class Note(NamedTuple):
    """A definition or other note, by its standard property."""

    property: str
    text: str
    lang: str


class SourceConcept(NamedTuple):
    """One concept of one source. `source` is that source's place in the order of rank, from 0."""

    source: int
    iri: str
    terms: tuple[Term, ...]
    links: tuple[Link, ...] = ()
    notes: tuple[Note, ...] = ()
    deprecated: bool = False

    def targets(self, *properties: str) -> list[str]:
        return [link.target for link in self.links if link.property in properties]

    def label(self, *languages: str) -> str:
        return pick_label({term.lang: term.text for term in self.terms if term.role == PREFERRED}, *languages)


class Origin(NamedTuple):
    """A source, as the result names it."""

    iri: str
    title: str
    abbreviation: str = ""


def language_of(text: str, lang: str) -> str:
    """The language that a term is compared in. Untagged text is Chinese or English, by its script."""
    return lang.partition("-")[0] or ("zh" if has_han(text) else "en")


def form_of(text: str, lang: str) -> str:
    language = language_of(text, lang)
    return f"{language}:{_SPACE.sub('', normal_form(text, language))}"[:_FORM_LENGTH]


def term(text: str, lang: str, role: str) -> Term:
    return Term(text, lang, role, form_of(text, lang))


def wording(form: str) -> str:
    """A normalised form without its language."""
    return form.partition(":")[2]
