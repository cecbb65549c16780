"""Language tags, and how evenly the languages are covered."""

from collections import Counter
from collections.abc import Iterator

from qc import tags
from qc.catalogue import LABELS_AND_NOTES
from qc.findings import NOTE, WARNING, Finding
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import XSD
from registry.rdf.terms import Literal


def lacks_tag(value: Literal) -> bool:
    """A date or other typed value cannot have one."""
    return not value.lang and value.datatype in ("", XSD.string)


def default_language(survey: Survey) -> str:
    """What untagged text is certainly in: the language of the settings, or the only one in use."""
    if survey.settings.language:
        return survey.settings.language
    used = [tag for tag in survey.languages if tag]
    return used[0] if len(used) == 1 and tags.is_valid(used[0]) else ""


@LABELS_AND_NOTES.check(
    "language-tag",
    WARNING,
    title=_("Missing or invalid language tag"),
    finds=_("A resource with a label or note whose language tag is missing, or is not valid BCP 47."),
    why=_("Text without a proper tag cannot be shown, sorted or searched by language."),
    mend=_("Tag the text with its language, such as en, zh or zh-Hant."),
    local=True,
)
def language_tag(survey: Survey) -> Iterator[Finding]:
    faults: dict[str, set[str]] = {}
    good: set[str] = set()
    for subject, _name, value in survey.texts():
        if value.lang in good:
            continue
        if value.lang and tags.is_valid(value.lang):
            good.add(value.lang)
        elif value.lang or lacks_tag(value):
            faults.setdefault(subject, set()).add(value.lang.lower())
    repaired: dict[str, set[str]] = {}
    for tag, subjects in survey.surroundings.mistagged.items():
        for subject in subjects:
            for holder in survey.holders.get(subject, [subject]):
                repaired.setdefault(holder, set()).add(tag)
    default = default_language(survey) if faults else ""
    for subject in faults.keys() | repaired.keys():
        found = faults.get(subject, set())
        invalid = sorted((found | repaired.get(subject, set())) - {""})
        if not found:
            message = _("The file gave it an invalid language tag, which was repaired: %(tags)s.")
        elif not invalid:
            message = _("It has a label or note without a language tag.")
        elif "" in found:
            message = _("It has text without a language tag, and text with an invalid one: %(tags)s.")
        else:
            message = _("It has a label or note with an invalid language tag: %(tags)s.")
        fixable = any(tags.mended(tag) if tag else default for tag in found)
        yield Finding((subject,), message, {"tags": invalid} if invalid else {}, fixable=fixable)


@LABELS_AND_NOTES.check(
    "language-coverage",
    NOTE,
    title=_("Language missing"),
    finds=_("A concept that has no label in a language which the vocabulary uses."),
    why=_("Readers of that language meet a gap, or a term in a language that they may not know."),
    mend=_("Add a label in each missing language. If a language is used only by mistake, correct its tag."),
    by_concept=True,
)
def language_coverage(survey: Survey) -> Iterator[Finding]:
    used = survey.languages.keys() - {""}
    gaps: dict[frozenset[str], dict[str, list[str]]] = {}
    for concept, present in survey.languages_of.items():
        if not used <= present:
            params = gaps.get(present) or gaps.setdefault(present, {"languages": sorted(used - present)})
            yield Finding((concept,), _("It has no label in: %(languages)s."), params)


@LABELS_AND_NOTES.check(
    "no-common-language",
    WARNING,
    title=_("No common language"),
    finds=_("A vocabulary in which no one language has a label for every concept."),
    why=_("There is then no language in which a reader can use the whole vocabulary."),
    mend=_("Complete the language that comes closest. The findings of “Language missing” show where."),
)
def no_common_language(survey: Survey) -> Iterator[Finding]:
    covered: Counter[str] = Counter()
    for present, count in Counter(map(survey.languages_of.__getitem__, survey.own)).items():
        covered.update(dict.fromkeys(present - {""}, count))
    best = max(sorted(covered), key=covered.__getitem__, default="")
    if survey.own and not best:
        yield Finding((), _("No concept has a label with a language tag."))
    elif covered[best] < len(survey.own):
        yield Finding(
            (),
            _("No language covers every concept. The closest is %(language)s, with %(count)s of %(total)s."),
            {"language": best, "count": covered[best], "total": len(survey.own)},
        )
