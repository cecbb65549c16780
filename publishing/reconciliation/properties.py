"""The properties by which a match can be refined, and with which a table can be extended."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from publishing.models import Release
from publishing.pages.contents import Contents
from registry.models import Record
from registry.rdf.namespaces import SKOS
from registry.store.snapshot import Snapshot
from registry.text import pick_language
from search.analysis import analyse
from search.entries import Term, read_entry
from search.fields import Kind

_TEXTS = {
    "prefLabel": (_("Preferred label"), Kind.PREFERRED),
    "altLabel": (_("Alternative label"), Kind.ALTERNATIVE),
    "definition": (_("Definition"), Kind.DEFINITION),
    "notation": (_("Notation"), Kind.NOTATION),
    "identifier": (_("Identifier"), Kind.IDENTIFIER),
}
# The name, the statements from the concept, and those to it that say the same.
_LINKS = {
    "broader": (_("Broader concept"), ["skos:broader"], ["skos:narrower"]),
    "narrower": (_("Narrower concept"), ["skos:narrower"], ["skos:broader"]),
    "related": (_("Related concept"), ["skos:related"], ["skos:related"]),
    "inScheme": (_("Concept scheme"), ["skos:inScheme", "skos:topConceptOf"], ["skos:hasTopConcept"]),
    "exactMatch": (_("Exact match"), ["skos:exactMatch"], []),
    "closeMatch": (_("Close match"), ["skos:closeMatch"], []),
    "isReplacedBy": (_("Successor"), ["dcterms:isReplacedBy"], []),
}
NAMES = {name: row[0] for name, row in (*_TEXTS.items(), *_LINKS.items())}
_MOST_TYPES = 500


class Properties:
    def __init__(self, snapshot: Snapshot, lang: str) -> None:
        self.snapshot = snapshot
        self.languages = (lang, snapshot.vocabulary.language)

    @cached_property
    def types(self) -> dict[str, str]:
        schemes = Contents(Release.behind(self.snapshot)).schemes[:_MOST_TYPES]
        return {SKOS.Concept: gettext("Concept")} | {
            each.iri: each.label(*self.languages) for each in schemes
        }

    def values(self, records: Sequence[Record], name: str, lang: str = "") -> dict[str, list[dict[str, Any]]]:
        """For each concept, cells as the protocol has them. A language that is named gets no stand-in."""
        languages = (lang, *self.languages)
        if name in _LINKS:
            linked, targets = self._linked(records, name)
            return {
                iri: [
                    {"id": other, "name": targets[other].label(*languages)}
                    if other in targets
                    else {"str": other}
                    for other in sorted(others)
                ]
                for iri, others in linked.items()
            }
        found = {}
        for record in records:
            terms = self._terms(record, name)
            shown = pick_language({term.lang for term in terms}, *languages) or ""
            if not lang or not shown or shown.split("-")[0] == lang.lower().split("-")[0]:
                found[record.iri] = [{"str": term.text} for term in terms if term.lang == shown]
        return found

    def agreeing(self, records: Sequence[Record], name: str, texts: Sequence[str]) -> set[str]:
        """The concepts that have one of these values, given as text, or as an IRI or label of a concept."""
        if name in _LINKS:
            linked, targets = self._linked(records, name)
            labels = {iri: list(target.labels.values()) for iri, target in targets.items()}
            held = {
                iri: [t for o in others for t in (o, *labels.get(o, ()))] for iri, others in linked.items()
            }
        else:
            held = {record.iri: [term.text for term in self._terms(record, name)] for record in records}
        wanted = {analyse(text).key for text in texts}
        return {iri for iri, values in held.items() if any(analyse(value).key in wanted for value in values)}

    def _terms(self, record: Record, name: str) -> list[Term]:
        entry = read_entry(record.pk, "", record.iri, record.triples, self.snapshot.vocabulary.schema)
        return [term for term in entry.terms if term.kind is _TEXTS[name][1]]

    def _linked(self, records: Sequence[Record], name: str) -> tuple[dict[str, set[str]], dict[str, Record]]:
        linked = self.snapshot.neighbours([record.iri for record in records], *_LINKS[name][1:])
        return linked, self.snapshot.find({other for others in linked.values() for other in others})
