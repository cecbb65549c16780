"""What search knows of a concept, and the document that it becomes in the index."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from registry.rdf.namespaces import DC, DCTERMS, OWL, RDF, RDFS, SKOS, SKOSXL
from registry.rdf.schema import Schema
from registry.rdf.skos import is_true
from registry.rdf.terms import Literal, Triple, is_iri
from registry.text import has_han, pick_label
from search.analysis import analyse, code_key, language_key
from search.fields import CODES, RECORD, WEIGHT, Form, Kind, field_name, language_mark, script_mark
from search.pinyin import readings

Document = dict[str, Any]
CURRENT = "current"

_NAMES = {
    kind: [field_name(kind, form, tagged) for tagged in (False, True) for form in Form] for kind in Kind
}
_LONGEST_KEYWORD = 2000
_KINDS = {
    **dict.fromkeys((SKOS.prefLabel, SKOSXL.prefLabel), Kind.PREFERRED),
    **dict.fromkeys((SKOS.altLabel, SKOSXL.altLabel), Kind.ALTERNATIVE),
    **dict.fromkeys((SKOS.hiddenLabel, SKOSXL.hiddenLabel), Kind.HIDDEN),
    **dict.fromkeys((SKOS.definition, SKOS.scopeNote), Kind.DEFINITION),
    **dict.fromkeys((DCTERMS.identifier, DC.identifier), Kind.IDENTIFIER),
    SKOS.notation: Kind.NOTATION,
}
_NOTE_TEXT = {RDF.value, RDFS.label, RDFS.comment, SKOSXL.literalForm, DCTERMS.description}


class Term(NamedTuple):
    kind: Kind
    text: str
    lang: str = ""


@dataclass(slots=True)
class Entry:
    """One form of one concept. `vocabulary` is any short key that never changes."""

    record: int
    vocabulary: str
    iri: str
    terms: list[Term]
    schemes: Sequence[str] = ()
    types: Sequence[str] = ()
    status: str = CURRENT

    def preferred(self) -> dict[str, str]:
        return {term.lang: term.text for term in reversed(self.terms) if term.kind is Kind.PREFERRED}

    def label(self, *languages: str) -> str:
        return pick_label(self.preferred(), *languages)

    def texts(self, kind: Kind) -> list[str]:
        return [term.text for term in self.terms if term.kind is kind]


def document(entry: Entry, audience: Sequence[str]) -> Document:
    """Each value of a text field is tokens with spaces between them: the back ends only split it."""
    fields: Document = defaultdict(list)
    languages = set()
    lengths = []
    for kind, text, lang in entry.terms:
        whole, head, words, tagged_whole, tagged_head, tagged_words = _NAMES[kind]
        if kind in CODES:
            fields[whole].append(code_key(text))
            continue
        tokens, key = analyse(text)
        if not tokens:
            continue
        language = language_key(lang)
        languages.add(language)
        mark = language_mark(language)
        by_script = tokens if text.isascii() else [script_mark(token) + token for token in tokens]
        fields[words].append(" ".join(by_script))
        fields[tagged_words].append(mark + f" {mark}".join(by_script))
        if kind is Kind.DEFINITION:
            continue
        marked = script_mark(key) + key
        fields[whole].append(marked)
        fields[head].append(tokens[0])
        fields[tagged_whole].append(mark + marked)
        fields[tagged_head].append(mark + tokens[0])
        if kind is Kind.PREFERRED:
            lengths.append(len(key.encode()))  # in bytes, a Chinese character counts as three letters
        if is_chinese(key, language):
            _add_pinyin(fields, tokens)
    fields[_NAMES[Kind.IDENTIFIER][0]].append(code_key(entry.iri))
    return {
        **fields,
        RECORD: entry.record,
        WEIGHT: _weight(lengths, entry.status),
        "vocabulary": entry.vocabulary,
        "language": list(languages),
        "scheme": [scheme[:_LONGEST_KEYWORD] for scheme in entry.schemes],
        "type": [name[:_LONGEST_KEYWORD] for name in entry.types],
        "status": entry.status,
        "audience": list(audience),
    }


def is_chinese(text: str, language: str) -> bool:
    """Japanese and Korean use the same characters, and read them otherwise."""
    return has_han(text) and language not in ("ja", "ko")


def _add_pinyin(fields: Document, tokens: list[str]) -> None:
    whole, head, words = _NAMES[Kind.PINYIN][:3]
    for reading in readings(tokens):
        fields[whole].append("".join(reading))
        fields[head].append(reading[0])
        fields[words].append(" ".join(reading))


def _weight(lengths: list[int], status: str) -> int:
    """Orders equally good matches: concepts in use first, then those with shorter labels. From 100 to 999."""
    length = 4 * sum(lengths) // len(lengths) if lengths else 449
    return (999 if status == CURRENT else 549) - min(length, 449)


def read_entry(record: int, vocabulary: str, iri: str, triples: Sequence[Triple], schema: Schema) -> Entry:
    """From a concept's description: its own statements, and those of its XL labels and notes."""
    terms: list[Term] = []
    schemes: list[str] = []
    types: list[str] = []
    deprecated = replaced = False
    for subject, predicate, value in triples:
        if subject != iri:
            continue
        for meaning in schema.meanings(predicate):
            if kind := _KINDS.get(meaning):
                forms = [value] if isinstance(value, Literal) else _forms(value, kind, triples, schema)
                terms += [Term(kind, form.text, form.lang.lower()) for form in forms]
            elif meaning == OWL.deprecated:
                deprecated = deprecated or is_true(value)
            elif meaning == DCTERMS.isReplacedBy:
                replaced = True
            elif meaning == RDF.type and isinstance(value, str):
                types.append(value)
            elif meaning in (SKOS.inScheme, SKOS.topConceptOf) and isinstance(value, str):
                schemes.append(value)
    status = CURRENT if not deprecated else "superseded" if replaced else "retired"
    return Entry(
        record, vocabulary, iri, list(dict.fromkeys(terms)), list(dict.fromkeys(schemes)), types, status
    )


def _forms(node: str, kind: Kind, triples: Sequence[Triple], schema: Schema) -> list[Literal]:
    """The text of an XL label, or of a note that is given as a resource."""
    if kind in CODES:
        return [Literal(node)] if is_iri(node) else []
    holders = _NOTE_TEXT if kind is Kind.DEFINITION else {SKOSXL.literalForm}
    return [
        value
        for subject, predicate, value in triples
        if subject == node
        and isinstance(value, Literal)
        and not holders.isdisjoint(schema.meanings(predicate))
    ]
