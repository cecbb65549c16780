"""The records that plain JSON and plain XML share: SKOS under simple names, with nothing left out."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, LABELS, MAPPINGS, NOTES, OWL, RDF, SKOS, SKOSXL, TRUE, XL_LABELS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Node, local_name

Record = dict[str, Any]

FORMAT_NAME = "termhouse-vocabulary"
SECTIONS = {
    "schemes": SKOS.ConceptScheme,
    "concepts": SKOS.Concept,
    "collections": SKOS.Collection,
    "resources": "",
}
TEXTS = {
    local_name(iri): iri
    for iri in (*LABELS, SKOS.notation, *NOTES, DCTERMS.title, DCTERMS.description, DCTERMS.identifier)
}
_STRUCTURE = (SKOS.broader, SKOS.narrower, SKOS.related, SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept)
LINKS = {local_name(iri): iri for iri in (*_STRUCTURE, SKOS.member, *MAPPINGS[:5], DCTERMS.isReplacedBy)}
_XL_FORMS = {plain: xl for xl, plain in XL_LABELS.items()}
_TEXT_NAMES = {iri: name for name, iri in TEXTS.items()}
_LINK_NAMES = {iri: name for name, iri in LINKS.items()}
_INVERSES = {
    SKOS.broader: "narrower",
    SKOS.narrower: "broader",
    SKOS.related: "related",
    SKOS.topConceptOf: "hasTopConcept",
    SKOS.hasTopConcept: "topConceptOf",
}


def through(field: str) -> tuple[str, str]:
    """For a text with a resource of its own: the property that leads there, and the one that holds it."""
    iri = TEXTS[field]
    return (_XL_FORMS[iri], SKOSXL.literalForm) if iri in _XL_FORMS else (iri, RDF.value)


def _text(value: Literal) -> Record:
    text, lang, datatype = value
    if lang:
        return {"text": text, "language": lang}
    return {"text": text, "datatype": datatype} if datatype else {"text": text}


class Records:
    """Iterate over the sections in order: `resources` holds what the others have not said."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._skos = skos = Skos(graph)
        self._listed = {
            "schemes": skos.schemes - skos.own,
            "concepts": skos.own,
            "collections": skos.collections - skos.own - skos.schemes,
        }
        self._wholes = skos.own | skos.schemes | skos.collections
        self._carried: dict[str, str] = {}
        self._uses = Counter(value for _subject, value in skos.links(*XL_LABELS, *NOTES))
        self._inverse: dict[str, list[tuple[str, str]]] = {}
        for iri, name in _INVERSES.items():
            for subject, value in skos.links(iri):
                self._inverse.setdefault(value, []).append((name, subject))

    def section(self, name: str) -> Iterator[Record]:
        subjects = self._graph.subjects
        if name == "resources":
            records = (self._record(subject, "") for subject in subjects if subject not in self._wholes)
            return (record for record in records if len(record) > 1)
        listed = self._listed[name]
        in_order = [
            *(subject for subject in subjects if subject in listed),
            *sorted(listed - subjects.keys()),
        ]
        return (self._record(subject, SECTIONS[name]) for subject in in_order)

    def _record(self, subject: str, usual_type: str) -> Record:
        record: Record = {"iri": subject, "types": []}
        other: list[Record] = []
        implied = list(self._inverse.get(subject, ())) if usual_type else []
        for predicate, value in self._graph.about(subject):
            if isinstance(value, str):
                if predicate == RDF.type:
                    record["types"].append(value)
                elif predicate in _LINK_NAMES:
                    record.setdefault(_LINK_NAMES[predicate], []).append(value)
                elif not (usual_type and self._add_text(record, predicate, value)):
                    other.append({"property": predicate, "iri": value})
                    meanings = self._skos.schema.meanings(predicate)
                    implied += [(_LINK_NAMES[iri], value) for iri in meanings if iri in _LINK_NAMES]
            elif predicate in _TEXT_NAMES:
                record.setdefault(_TEXT_NAMES[predicate], []).append(_text(value))
            elif predicate == OWL.deprecated and value == TRUE:
                record["deprecated"] = True
            elif self._carried.get(subject) != predicate and not self._add_text(record, predicate, value):
                other.append({"property": predicate, **_text(value)})
        if record["types"] == ([usual_type] if usual_type else []):
            del record["types"]
        if self._uses:
            _fold_twins(record)
        if implied:
            _add_implied(record, implied)
        if other:
            record["other"] = other
        return record

    def _add_text(self, record: Record, predicate: str, value: Node) -> bool:
        """List a text that is given through a sub-property, an XL label or a note's own resource."""
        for meaning in self._skos.schema.meanings(predicate):
            if field := _TEXT_NAMES.get(XL_LABELS.get(meaning, meaning)):
                break
        else:
            return False
        if isinstance(value, Literal):
            entry, usual = _text(value), TEXTS[field]
        else:
            usual, carrier = through(field)
            texts = self._graph.values(value, carrier)
            # A text that several records showed could be edited in one and not in the others.
            is_private = self._uses[value] == 1 and value not in self._wholes
            if not (is_private and len(texts) == 1 and isinstance(texts[0], Literal)):
                return False
            self._carried[value] = carrier
            entry = {**_text(texts[0]), "resource": value}
        if predicate != usual:
            entry["property"] = predicate
        record.setdefault(field, []).append(entry)
        return True


def _fold_twins(record: Record) -> None:
    """A label that is stated both plainly and as an XL label is listed once."""
    for field in ("prefLabel", "altLabel", "hiddenLabel"):
        entries = record.get(field, ())
        if len(entries) < 2:
            continue
        keys = [(entry["text"], entry.get("language"), entry.get("datatype")) for entry in entries]
        carried = {key: entry for key, entry in zip(keys, entries, strict=True) if "resource" in entry}
        record[field] = []
        for key, entry in zip(keys, entries, strict=True):
            if key in carried and "resource" not in entry and "property" not in entry:
                carried[key]["alsoPlain"] = True
            else:
                record[field].append(entry)


def _add_implied(record: Record, links: list[tuple[str, str]]) -> None:
    """Complete the links with those that follow from others, and note which these are."""
    stated = {(field, iri) for field in {field for field, _iri in links} for iri in record.get(field, ())}
    for field, iri in dict.fromkeys(links):
        if (field, iri) not in stated:
            record.setdefault(field, []).append(iri)
            record.setdefault("implied", {}).setdefault(field, []).append(iri)
