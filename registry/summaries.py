"""What an upload holds and what it changes, as JSON for its summary page."""

from collections import Counter
from contextlib import suppress
from dataclasses import asdict
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError

from registry.formats.base import Reading
from registry.models import Vocabulary
from registry.rdf.descriptions import describe, wholes_of
from registry.rdf.difference import compare_statements
from registry.rdf.namespaces import DC, DCTERMS, RDFS, SKOS, SKOSXL, TITLES
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple, local_name
from registry.store.editions import Edition
from registry.store.forms import plain
from registry.text import pick_label

SHOWN = 200
_ABOUT = {
    "title": (SKOS.prefLabel, *TITLES),
    "description": (DCTERMS.description, DC.description, SKOS.definition, RDFS.comment),
    "licence": (DCTERMS.license, "http://creativecommons.org/ns#license", DCTERMS.rights, DC.rights),
    "community": (DCTERMS.creator, DC.creator, DCTERMS.publisher, DC.publisher),
    "subject": (DCTERMS.subject, DC.subject),
    "url": ("http://xmlns.com/foaf/0.1/homepage",),
}


def facts(skos: Skos) -> dict[str, Any]:
    """What the statements say that a registration asks for."""
    # A scheme's title says nothing about the language of the concepts.
    forms = (value for s, value in skos.pairs(SKOS.prefLabel, SKOSXL.literalForm) if s not in skos.schemes)
    counts = Counter(value.lang.lower() for value in forms if isinstance(value, Literal) and value.lang)
    languages = [lang for lang, _count in counts.most_common()]
    language = ""
    if languages:
        language = "en" if counts["en"] >= 0.95 * counts[languages[0]] else languages[0]
    starts = Counter(iri[: len(iri.rstrip("/#")) - len(local_name(iri))] for iri in skos.own)
    found = {"language": language[:35], "languages": languages, "namespace": starts.most_common(1)[0][0]}
    sizes = Counter(scheme for _concept, scheme in skos.links(SKOS.inScheme, SKOS.topConceptOf))
    scheme = max(sorted(skos.schemes), key=lambda iri: sizes[iri], default="")
    for name, properties in _ABOUT.items():
        values = next(filter(None, (skos.graph.values(scheme, predicate) for predicate in properties)), [])
        texts = {v.lang.lower(): v.text for v in values if isinstance(v, Literal)}
        iris = [v for v in values if isinstance(v, str) and not v.startswith("_:")]
        found[name] = plain(pick_label(texts, language) or next(iter(iris), "")).strip()
    # The title of one scheme among several is not the vocabulary's.
    if len(skos.schemes) > 1 and sizes[scheme] < 0.9 * len(skos.own):
        found["title"] = found["description"] = ""
    return found


def fill_registration(vocabulary: Vocabulary, found: dict[str, Any]) -> None:
    """Fill the fields that are empty, with those facts that are valid for them."""
    for name, value in {**found, "schema_label": found["title"]}.items():
        unnamed = name == "title" and vocabulary.title == vocabulary.token
        if value and (unnamed or not getattr(vocabulary, name)):
            with suppress(ValidationError):
                field: Any = Vocabulary._meta.get_field(name)
                setattr(vocabulary, name, field.clean(value, vocabulary))


def of_upload(reading: Reading, edition: Edition, found: dict[str, Any] | None = None) -> dict[str, Any]:
    skos = edition.skos
    labels = skos.pairs(*(namespace.base + kind for namespace in (SKOS, SKOSXL) for kind in _LABEL_KINDS))
    return {
        "format": reading.format,
        "statements": len(skos.graph),
        "concepts": len(skos.own),
        "referred": len(skos.concepts) - len(skos.own),
        "labels": sum(1 for _label in labels),
        "schemes": len(skos.schemes),
        "collections": len(skos.collections),
        "facts": found or facts(skos),
        "notices": [asdict(notice) for notice in reading.notices],
        "repaired_iris": dict(islice(reading.repaired_iris.items(), 10_000)),
        "revision": edition.before.revision,
        "others": dict(edition.others),
        "differs": edition.differs,
        **{name: _listing(edition, name) for name in ("added", "changed", "retiring", "removed")},
    }


_LABEL_KINDS = ("prefLabel", "altLabel", "hiddenLabel")


def _listing(edition: Edition, name: str) -> dict[str, Any]:
    """How many concepts, and the first few: each with its labels and, if it changed, how."""
    skos, iris = edition.skos, getattr(edition, name)
    old = edition.before.records().filter(iri__among=iris[:SHOWN]).select_related("content")
    records = {record.iri: record for record in old}
    wholes = wholes_of(skos) if iris and name == "changed" else set()
    shown = []
    for iri in iris[:SHOWN]:
        labels = {label.lang: plain(label.text) for label in skos.labels(iri) if label.kind == SKOS.prefLabel}
        entry: dict[str, Any] = {
            "iri": iri,
            "labels": labels or (records[iri].labels if iri in records else {}),
        }
        if name == "changed":
            before, after = records[iri].triples, describe(skos.graph, iri, skos.schema, wholes)
            entry["added"], entry["removed"] = map(_first_few, compare_statements(before, after))
        shown.append(entry)
    return {"count": len(iris), "shown": shown}


def _first_few(triples: list[Triple]) -> list[list[Any]]:
    """Predicate and value of the first few statements, a literal as `[text, language, datatype]`."""
    return [[p, o if isinstance(o, str) else [plain(o[0]), *o[1:]]] for _s, p, o in triples[:20]]
