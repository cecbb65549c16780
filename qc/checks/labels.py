"""Labels that collide, and concepts that are not explained."""

from array import array
from collections.abc import Iterator
from itertools import compress

from qc.catalogue import LABELS_AND_NOTES
from qc.findings import NOTE, WARNING, Finding
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import NOTES, SKOS
from registry.text import has_han


def plain(text: str) -> str:
    """Without differences of case and spacing. Chinese is written without spaces, so there none counts."""
    return ("" if has_han(text) else " ").join(text.casefold().split())


@LABELS_AND_NOTES.check(
    "undocumented-concept",
    NOTE,
    title=_("No definition or note"),
    finds=_("A concept with none of the seven SKOS notes, such as a definition or a scope note."),
    why=_("A label alone is often ambiguous, so indexers apply the concept in different ways."),
    mend=_("Add a definition or a scope note, first where the label could be misread."),
    local=True,
    by_concept=True,
)
def undocumented_concept(survey: Survey) -> Iterator[Finding]:
    documented = {subject for subject, _note in survey.skos.pairs(*NOTES)}
    message = _("It has no definition or other note.")
    return (Finding((concept,), message) for concept in survey.concepts if concept not in documented)


@LABELS_AND_NOTES.check(
    "label-conflict",
    WARNING,
    title=_("Label shared by concepts"),
    finds=_(
        "A label that several concepts have in one language, ignoring case. With a similarity threshold "
        "below 1, also labels that are nearly the same."
    ),
    why=_("A reader who looks up the term cannot tell which concept is meant. They may be duplicates."),
    mend=_("Merge the concepts if they are the same. If not, add a qualifier, as in “Mercury (planet)”."),
)
def label_conflict(survey: Survey) -> Iterator[Finding]:
    concepts = survey.skos.concepts
    by_language: dict[str, tuple[list[str], list[str]]] = {}
    for subject, terms in survey.terms.items():
        if subject in concepts:
            for _kind, (text, language, _datatype) in terms:
                owners, texts = by_language.get(language) or by_language.setdefault(language, ([], []))
                owners.append(subject)
                texts.append(text)
    while by_language:
        language, (owners, texts) = by_language.popitem()
        yield from _conflicts(language.lower(), owners, texts, survey.settings.similarity)


def _repeating(owners: list[str], texts: list[str]) -> tuple[list[str], list[str]]:
    """All the labels that occur twice, and few others, found without holding a copy of each."""
    slots = 8 * len(texts) + 1
    places = array("q", (code % slots for code in map(hash, map(str.casefold, texts))))
    taken = bytearray(slots)
    for place in places:
        taken[place] = 2 if taken[place] else 1
    kept = [taken[place] == 2 for place in places]
    return list(compress(owners, kept)), list(compress(texts, kept))


def _conflicts(language: str, owners: list[str], texts: list[str], similarity: float) -> Iterator[Finding]:
    if similarity == 1:
        owners, texts = _repeating(owners, texts)
    first: dict[str, str] = {}
    shared: dict[str, set[str]] = {}
    written: dict[str, str] = {}
    for owner, text in zip(owners, texts, strict=True):
        if (key := text.casefold()).strip():
            written[key] = min(written.get(key, text), text)
            if (other := first.setdefault(key, owner)) != owner:
                shared.setdefault(key, {other}).add(owner)
    for key, sharing in shared.items():
        group = sorted(sharing)
        yield Finding(
            tuple(group),
            _("“%(text)s” is a label of %(count)s concepts."),
            {"text": written[key], "language": language, "count": len(group)},
        )
    if similarity < 1:
        from qc.similar import near_pairs

        for one, other in near_pairs(first, similarity):
            group = sorted(shared.get(one, {first[one]}) | shared.get(other, {first[other]}))
            if len(group) > 1:
                yield Finding(
                    tuple(group),
                    _("“%(text)s” and “%(other)s” are nearly the same, but label different concepts."),
                    {"text": written[one], "other": written[other], "language": language},
                )


@LABELS_AND_NOTES.check(
    "repeated-term",
    WARNING,
    title=_("Repeated term"),
    finds=_("A concept that has two labels in one language which differ only in case or spacing."),
    why=_("The second adds nothing to a search, and clutters the concept's page."),
    mend=_("Keep the better form, and remove the other."),
    local=True,
    by_concept=True,
)
def repeated_term(survey: Survey) -> Iterator[Finding]:
    for concept in survey.concepts:
        terms = survey.terms.get(concept, ())
        if len(terms) < 2 or len({(v.lang, "".join(v.text.casefold().split())) for _k, v in terms}) == len(
            terms
        ):
            continue
        forms: dict[tuple[str, str], set[str]] = {}
        for _kind, value in terms:
            forms.setdefault((value.lang.lower(), plain(value.text)), set()).add(value.text)
        repeated = [text for _key, texts in sorted(forms.items()) if _repeat(texts) for text in sorted(texts)]
        if repeated:
            yield Finding(
                (concept,),
                _("Its labels repeat, but for case or spacing: %(labels)s."),
                {"labels": [f"“{text}”" for text in repeated]},
            )


def _repeat(texts: set[str]) -> bool:
    """Folding case also turns ß into ss, but Fluß and Fluss are two spellings. FLUSS is either."""
    return len({text.count("ß") for text in texts if not text.isupper()}) < len(texts) > 1


@LABELS_AND_NOTES.check(
    "duplicate-sibling",
    WARNING,
    title=_("Siblings with one name"),
    finds=_("A preferred label that two children of one parent share."),
    why=_("In the hierarchy they look the same, and are most likely one concept entered twice."),
    mend=_("Merge them, or rename one so that the difference shows."),
)
def duplicate_sibling(survey: Survey) -> Iterator[Finding]:
    preferred, parents = SKOS.prefLabel, survey.skos.parents
    namesakes: dict[tuple[str, str], dict[str, str]] = {}
    for child in parents:
        for kind, value in survey.terms.get(child, ()):
            if kind == preferred:
                namesakes.setdefault((value.lang, value.text.strip().casefold()), {})[child] = value.text
    for (language, key), named in namesakes.items():
        families: dict[str, list[str]] = {}
        for child in sorted(named) if key and len(named) > 1 else ():
            for parent in parents[child]:
                families.setdefault(parent, []).append(child)
        # Namesakes that share two parents are still one fault.
        for children, parent in {tuple(c): p for p, c in sorted(families.items(), reverse=True)}.items():
            if len(children) > 1:
                yield Finding(
                    (*children, parent),
                    _("%(count)s children of %(parent)s are called “%(text)s”."),
                    {
                        "count": len(children),
                        "parent": parent,
                        "text": named[children[0]],
                        "language": language.lower(),
                    },
                )
