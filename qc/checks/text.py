"""Faults within the text of one label or note."""

from collections.abc import Iterator
from itertools import chain

from qc.catalogue import LABELS_AND_NOTES
from qc.characters import SUSPECT, around, damage
from qc.findings import NOTE, WARNING, Finding
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import LABELS, TITLES, shorten


@LABELS_AND_NOTES.check(
    "empty-value",
    WARNING,
    title=_("Empty label or note"),
    finds=_("A label, note or title that is empty, or only white space."),
    why=_("It shows as a blank, and hides the fact that the text is missing."),
    mend=_("Write the text, or remove the statement."),
    local=True,
)
def empty_value(survey: Survey) -> Iterator[Finding]:
    for subject, name, value in chain(survey.texts(), survey.worded(*TITLES)):
        if not value.text or value.text.isspace():
            yield Finding(
                (subject,),
                _("Its %(property)s (%(language)s) is empty.")
                if value.lang
                else _("Its %(property)s is empty."),
                {"property": shorten(name), "language": value.lang.lower(), "text": value.text},
            )


def trimmed(text: str, *, is_label: bool) -> str:
    """A note keeps the spacing inside it."""
    return " ".join(filter(None, text.strip().split(" "))) if is_label else text.strip()


@LABELS_AND_NOTES.check(
    "stray-space",
    NOTE,
    title=_("Stray white space"),
    finds=_("A label or note that begins or ends with white space, or a label with two spaces in a row."),
    why=_("Nobody sees the space, but other systems sort the term wrongly and miss it in exact searches."),
    mend=_("Trim the text."),
    local=True,
)
def stray_space(survey: Survey) -> Iterator[Finding]:
    for subject, name, value in survey.texts():
        text = value.text
        if (text != text.strip() or ("  " in text and name in LABELS)) and not text.isspace():
            yield Finding(
                (subject,),
                _("Its %(property)s “%(text)s” has stray white space."),
                {"property": shorten(name), "language": value.lang.lower(), "text": text},
                fixable=True,
            )


@LABELS_AND_NOTES.check(
    "abnormal-character",
    WARNING,
    title=_("Damaged text"),
    finds=_(
        "A label or note with control or replacement characters, or text read in the wrong encoding. "
        "Joiners and direction marks, which some scripts need, are fine."
    ),
    why=_("Readers see nonsense, searches miss the term, and some formats cannot hold the character."),
    mend=_("Type the text again. If many are damaged, export the source again as UTF-8."),
    local=True,
)
def abnormal_character(survey: Survey) -> Iterator[Finding]:
    for subject, name, value in survey.texts(SUSPECT.search):
        if found := damage(value.text, is_label=name in LABELS):
            yield Finding(
                (subject,),
                found.message,
                {
                    "text": around(value.text, found.place),
                    "detail": found.detail,
                    "property": shorten(name),
                    "language": value.lang.lower(),
                },
            )


@LABELS_AND_NOTES.check(
    "misspelling",
    NOTE,
    title=_("Likely misspelling"),
    finds=_(
        "A rare word in a label or note that is one slip of the keyboard from a word that the vocabulary "
        "often uses, or from an English dictionary word. Hidden labels are exempt."
    ),
    why=_("Readers who spell the word correctly do not find the concept."),
    mend=_(
        "Correct the label, and keep the old form as a hidden label if people type it. If the word is right, "
        "add it to the vocabulary's accepted words."
    ),
)
def misspelling(survey: Survey) -> Iterator[Finding]:
    from qc.spelling import misspellings

    for slip in misspellings(survey):
        yield Finding(
            (slip.concept,),
            _("“%(word)s” in “%(text)s” may be a misspelling of “%(suggestion)s”."),
            {"word": slip.word, "suggestion": slip.suggestion, "text": slip.text, "language": slip.language},
        )
