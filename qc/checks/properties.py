"""Slips in IRIs, property names and notations."""

from collections import Counter
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from qc.catalogue import LABELS_AND_NOTES
from qc.findings import NOTE, WARNING, Finding
from qc.skos_terms import DEFINED
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import SKOS, XSD, shorten
from registry.rdf.terms import Literal, local_name

_COMPARED = 200


@LABELS_AND_NOTES.check(
    "invalid-iri",
    WARNING,
    title=_("Invalid IRI"),
    finds=_("An IRI that had to be repaired when the file was read, such as one with a space in it."),
    why=_("Other software refuses the file, or repairs the IRI in another way, and links to it then break."),
    mend=_("Use the repaired form in your source, or give the resource a simpler IRI."),
)
def invalid_iri(survey: Survey) -> Iterator[Finding]:
    repairs = survey.surroundings.repaired_iris
    users: dict[str, set[str]] = {}
    for triple in survey.graph if repairs else ():
        for node in triple:
            iri = node.datatype if isinstance(node, Literal) else node
            if iri in repairs:
                users.setdefault(iri, set()).add(triple[0])
    for iri, subjects in users.items():
        yield Finding(
            (iri,) if iri in survey.skos.own else (*sorted(subjects - {iri}), iri),
            _("The IRI %(given)s is not valid, and was changed to %(repaired)s."),
            {"given": f"<{repairs[iri]}>", "repaired": f"<{iri}>"},
        )


@LABELS_AND_NOTES.check(
    "rare-property",
    NOTE,
    title=_("Rare property"),
    finds=_("A property that is used very seldom, and whose name resembles one that is used often."),
    why=_("It is probably a slip, and its values are missed by whoever looks under the usual property."),
    mend=_("Use the usual property, unless the two really mean different things."),
)
def rare_property(survey: Survey) -> Iterator[Finding]:
    columns = survey.skos.columns
    uses = {name: len(subjects) for name, (subjects, _values) in columns.items()}
    common = sorted(uses, key=lambda name: (-uses[name], name))[:_COMPARED]
    for name, count in uses.items():
        if name in DEFINED or name in survey.graph.subjects:
            continue
        likely = (other for other in common if uses[other] >= count * (4 if count <= 2 else 50))
        if usual := next((other for other in likely if _resembles(name, other)), ""):
            yield Finding(
                (*sorted(set(columns[name][0])), name),
                _("%(property)s is hardly used (%(count)s), and resembles the common %(usual)s."),
                {"property": shorten(name), "count": count, "usual": shorten(usual)},
            )


def _resembles(rare: str, common: str) -> bool:
    one, other = local_name(rare).lower(), local_name(common).lower()
    if one == other:
        # The same short name in an unrelated namespace, as in rdf:type and dcterms:type, is no slip.
        dublin_core = rare.startswith("http://purl.org/dc/") and common.startswith("http://purl.org/dc/")
        return dublin_core or OSA.distance(rare.lower(), common.lower()) <= 5
    if one.rstrip("0123456789") == other.rstrip("0123456789"):
        return False
    return len(other) > 3 and OSA.distance(rare.lower(), common.lower()) <= (2 if len(other) > 8 else 1)


@LABELS_AND_NOTES.check(
    "ambiguous-notation",
    WARNING,
    title=_("Ambiguous notation"),
    finds=_("A notation that concepts of one scheme share, or a concept with two notations of one datatype."),
    why=_("A notation is a code that should lead to one concept, and back."),
    mend=_("Give each concept its own code. Codes from different systems need different datatypes."),
)
def ambiguous_notation(survey: Survey) -> Iterator[Finding]:
    stated = [(c, value) for c, value in survey.skos.pairs(SKOS.notation) if isinstance(value, Literal)]
    repeated_texts = {text for text, n in Counter(value[0] for _c, value in stated).items() if n > 1}
    repeated_concepts = {concept for concept, n in Counter(c for c, _value in stated).items() if n > 1}
    holders: dict[tuple[str, str, str], set[str]] = {}
    codes: dict[tuple[str, str], set[str]] = {}
    for concept, (text, language, datatype) in stated:
        if (text in repeated_texts or concept in repeated_concepts) and concept in survey.skos.concepts:
            system = language.lower() or datatype or XSD.string
            codes.setdefault((concept, system), set()).add(text)
            for scheme in survey.schemes_of.get(concept, ("",)):
                holders.setdefault((text, system, scheme), set()).add(concept)
    doubled: dict[str, list[str]] = {}
    for (concept, _system), texts in sorted(codes.items()):
        if len(texts) > 1:
            doubled.setdefault(concept, []).extend(sorted(texts))
    for concept, notations in doubled.items():
        message = _("It has several notations of one type: %(notations)s.")
        yield Finding((concept,), message, {"notations": notations})
    for text, group in {
        (key[0], tuple(sorted(sharing))) for key, sharing in holders.items() if len(sharing) > 1
    }:
        message = _("%(count)s concepts of one scheme have the notation %(notation)s.")
        yield Finding(group, message, {"count": len(group), "notation": text})
