"""Whether each concept holds what a project's rules ask for. These run where their settings are given."""

import re
from collections import Counter
from collections.abc import Iterator

from qc.catalogue import CONTENT
from qc.characters import around, damage
from qc.checks.labels import plain
from qc.findings import WARNING, Finding
from qc.graphs import Hierarchy
from qc.survey import TEXT_OF_NOTE, Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import DC, DCTERMS, MAPPINGS, SKOS
from registry.rdf.terms import Literal

# Latin capitals and short runs are at home in any script: DNA, pH, X射线.
_LATIN = "[a-zà-öø-ɏ]{3}"
_SCRIPTS = {
    **dict.fromkeys(("zh", "ja"), "[\u3400-\u9fff\u3040-\u30ff]"),
    **dict.fromkeys(("ru", "uk", "bg", "be", "mk"), "[Ѐ-ӿ]"),
    **dict.fromkeys(("ar", "fa", "ur"), "[\u0600-\u06ff]"),
    "el": "[Ͱ-Ͽ]{3}",
    "he": "[\u0590-\u05ff]",
    "th": "[\u0e00-\u0e7f]",
    "ko": "[가-힣]",
}


def in_language(labels: dict[str, str], language: str) -> str | None:
    """The text under this tag or a narrower one: zh takes zh-Hans."""
    if language in labels:
        return labels[language]
    return next((text for tag, text in sorted(labels.items()) if tag.startswith(language + "-")), None)


@CONTENT.check(
    "concept-size",
    WARNING,
    title=_("Too few or too many terms"),
    finds=_("A concept whose number of labels, of all kinds and languages, is outside the bounds."),
    why=_("Very many terms suggest that different concepts were merged. Very few suggest unfinished work."),
    mend=_("Split the concept, or add its missing synonyms and translations."),
    needs=_("a least or greatest number of terms"),
    ready=lambda survey: (survey.settings.min_terms, survey.settings.max_terms) != (None, None),
    local=True,
    by_concept=True,
)
def concept_size(survey: Survey) -> Iterator[Finding]:
    least, most = survey.settings.min_terms, survey.settings.max_terms
    for concept in survey.concepts:
        count = len(survey.terms.get(concept, ()))
        if least is not None and count < least:
            message = _("It has too few terms: %(count)s, where the least is %(bound)s.")
            yield Finding((concept,), message, {"count": count, "bound": least})
        elif most is not None and count > most:
            message = _("It has too many terms: %(count)s, where the most is %(bound)s.")
            yield Finding((concept,), message, {"count": count, "bound": most})


@CONTENT.check(
    "abnormal-translation",
    WARNING,
    title=_("Doubtful translation"),
    finds=_(
        "A preferred label whose translation is missing, repeats the original, mixes in its script, "
        "or is garbled."
    ),
    why=_("Readers of the translation cannot find or understand the concept."),
    mend=_("Translate the label. A name that is the same in both languages can be left as it is."),
    needs=_("the language of the translation"),
    ready=lambda survey: survey.settings.translation_language,
    by_concept=True,
)
def abnormal_translation(survey: Survey) -> Iterator[Finding]:
    target = survey.settings.translation_language.lower()
    others = Counter(
        {tag: n for tag, n in survey.languages.items() if not (tag + "-").startswith(target + "-")}
    )
    source = survey.settings.original_language.lower() or max(
        sorted(others), key=others.__getitem__, default=""
    )
    for concept in survey.concepts:
        labels = survey.preferred(concept)
        translation = in_language(labels, target)
        original = in_language(labels, source)
        if original is None:
            original = min((text for tag, text in labels.items() if tag in others), default=None)
        if original is not None and (message := _fault(original, translation, source, target)):
            yield Finding(
                (concept,), message, {"text": original, "translation": translation or "", "language": target}
            )


def _fault(original: str, translation: str | None, source: str, target: str) -> str:
    if not translation or translation.isspace():
        return _("“%(text)s” has no translation into %(language)s.")
    if damage(translation, is_label=True):
        return _("The translation of “%(text)s” is garbled: “%(translation)s”.")
    if plain(translation) == plain(original):
        is_code = original.isascii() and original == original.upper()
        return "" if is_code else _("The translation of “%(text)s” only repeats it.")
    script, own_script = (_SCRIPTS.get(tag.partition("-")[0], _LATIN) for tag in (source, target))
    if script != own_script and re.search(script, translation):
        return _("The translation of “%(text)s” is partly in the original's script: “%(translation)s”.")
    return ""


def categories(survey: Survey) -> tuple[dict[str, set[str]], Hierarchy]:
    """The categories of each concept that has any, and the hierarchy in which they stand."""
    chosen, elsewhere = survey.settings.classification, survey.surroundings.classification
    classification = elsewhere() if elsewhere else None
    members = classification.own if classification else survey.memberships.get(chosen, set())
    found: dict[str, set[str]] = {}
    for concept, target in survey.skos.links(*MAPPINGS):
        if target in members or (not members and target.startswith(chosen)):
            found.setdefault(concept, set()).add(target)
    return found, Hierarchy(classification.parents) if classification else survey.hierarchy


@CONTENT.check(
    "abnormal-classification",
    WARNING,
    title=_("Doubtful classification"),
    finds=_("A concept with too few or too many categories, or with one category that is above another."),
    why=_(
        "An unclassified concept is missed by subject, and a broad category beside a narrow one adds nothing."
    ),
    mend=_("Map the concept to the most specific categories that fit it."),
    needs=_("a classification"),
    ready=lambda survey: survey.settings.classification,
)
def abnormal_classification(survey: Survey) -> Iterator[Finding]:
    settings = survey.settings
    least, most = 1 if settings.min_categories is None else settings.min_categories, settings.max_categories
    assigned, hierarchy = categories(survey)
    members = survey.memberships.get(settings.classification, set())
    for concept in survey.concepts:
        if concept in members or (
            ":" in settings.classification and concept.startswith(settings.classification)
        ):
            continue
        own = sorted(assigned.get(concept, ()))
        if len(own) < least:
            message = _("It has too few categories: %(count)s, where the least is %(bound)s.")
            yield Finding((concept,), message, {"count": len(own), "bound": least})
        elif most is not None and len(own) > most:
            message = _("It has too many categories: %(count)s, where the most is %(bound)s.")
            yield Finding((concept,), message, {"count": len(own), "bound": most})
        elif pair := next(((a, b) for a in own for b in own if a != b and hierarchy.is_above(a, b)), None):
            message = _("Its category %(upper)s is above its category %(lower)s.")
            yield Finding((concept, *pair), message, {"upper": pair[0], "lower": pair[1]})


@CONTENT.check(
    "abnormal-definition",
    WARNING,
    title=_("Doubtful definition"),
    finds=_("A definition that is given more than once, or that has no source where one is required."),
    why=_(
        "A definition that fits two concepts tells neither apart, and one with no source cannot be verified."
    ),
    mend=_("Write a definition for each concept, and name its source with dcterms:source."),
    needs=_("a rule for definitions"),
    ready=lambda survey: survey.settings.definitions,
)
def abnormal_definition(survey: Survey) -> Iterator[Finding]:
    given: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for concept, _name, value in survey.worded(SKOS.definition):
        if concept in survey.skos.concepts and (key := plain(value.text)):
            given.setdefault((key, value.lang.lower()), []).append((concept, value.text))
    for (_key, language), uses in given.items():
        if len(set(uses)) > 1:
            yield Finding(
                tuple(sorted({concept for concept, _text in uses})),
                _("The definition “%(text)s” is given %(count)s times."),
                {"text": around(min(uses)[1]), "count": len(set(uses)), "language": language},
            )
    if survey.settings.definitions != "sourced":
        return
    sourced = {subject for subject, _source in survey.skos.pairs(DCTERMS.source, DC.source)}
    for concept, note in survey.skos.pairs(SKOS.definition):
        if concept in survey.skos.concepts and concept not in sourced and note not in sourced:
            texts = (
                [note]
                if isinstance(note, Literal)
                else [v for p, v in survey.graph.about(note) if p in TEXT_OF_NOTE]
            )
            if texts and isinstance(texts[0], Literal):
                yield Finding(
                    (concept,), _("The definition “%(text)s” has no source."), {"text": around(texts[0].text)}
                )
