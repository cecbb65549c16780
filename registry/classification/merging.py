"""Works out what a part of a file adds to the working copy, and what it changes there."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import formats, minting, ownership, policies
from registry.actions import concepts
from registry.alignment.stored import reach
from registry.classification import copying, ordering, spots
from registry.classification.exporting import OPTIONAL, Part
from registry.classification.hierarchy import Hierarchy
from registry.classification.models import Excerpt
from registry.classification.spots import Spot
from registry.classification.transplanting import Aspect, aspect_of, keeping, transplant
from registry.errors import InputError, Refused
from registry.formats.base import Reading, ReadOptions
from registry.models import Term, User
from registry.progress import Progress, portion
from registry.rdf.blank_nodes import name_description
from registry.rdf.descriptions import describe, fingerprint, wholes_of
from registry.rdf.namespaces import DCTERMS, RDF, SKOS, TH
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple, is_iri, local_name
from registry.store.forms import plain
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from registry.text import fold, pick_label

_NAMED = 50


@dataclass
class Graft(Part):
    """`branch` is an IRI, code or label in the file. With `as_copies`, all get new identifiers."""

    parent: str = ""
    as_copies: bool = False
    letter: str = ""
    language: str = ""


def _read(excerpt: Excerpt, graft: Graft, snapshot: Snapshot, progress: Progress) -> Reading:
    path, vocabulary = Path(excerpt.file.path), snapshot.vocabulary
    options = ReadOptions(minting.namespace_of(vocabulary), graft.language or vocabulary.language)
    progress(gettext_noop("Reading the file"), 0)
    # A table holds less than RDF does: what it leaves out is kept from the working copy.
    partial = snapshot.revision and not graft.as_copies and formats.recognise(path, excerpt.name) == "table"
    current = snapshot.graph() if partial else None
    return formats.read(path, options, name=excerpt.name, current=current, progress=progress)


def _find(skos: Skos, name: str) -> str:
    """The one concept of the file with this IRI, code or preferred label."""
    if name in skos.own:
        return name
    codes = {
        iri for iri, code in skos.pairs(SKOS.notation) if isinstance(code, Literal) and code.text == name
    }
    found = codes & skos.own or {
        iri
        for iri in skos.own
        if any(label.kind == SKOS.prefLabel and fold(label.text) == fold(name) for label in skos.labels(iri))
    }
    if len(found) != 1:
        several = _("Several categories in the file are called “%(name)s”. Give the code or the IRI of one.")
        raise InputError((several if found else _("The file has no category “%(name)s”.")) % {"name": name})
    return found.pop()


class Merge:
    """A category that is here already takes the file's word, except on what the part cannot speak of."""

    def __init__(self, user: User, excerpt: Excerpt, progress: Progress) -> None:
        policies.require(policies.can_edit(user, excerpt.vocabulary))
        self.graft, self.snapshot = Graft(**excerpt.options), Snapshot.working(excerpt.vocabulary)
        self.user, self.schema = user, excerpt.vocabulary.schema
        self.reading = _read(excerpt, self.graft, self.snapshot, portion(progress, 0, 0.7))
        progress(gettext_noop("Comparing with the working copy"), 0.7)
        self.skos = Skos(self.reading.graph)
        if not self.skos.own:
            message = _("The file has %(count)s statements, but no SKOS concept.")
            raise InputError(message % {"count": len(self.skos.graph)})
        tree = Hierarchy.of_file(self.skos)
        self.chosen = self.graft.choose(
            tree.below(_find(self.skos, self.graft.branch)) if self.graft.branch else tree
        )
        self.inside = set(self.chosen)
        self.to_copy = self.chosen if self.graft.as_copies else []
        self.records = {} if self.to_copy else self.snapshot.find(self.chosen)
        self.seen = fingerprint((iri, "", record.fingerprint) for iri, record in self.records.items())
        # A file that has no mappings at all does not say that there are none.
        stated = {aspect_of(predicate, self.skos.schema) for predicate in self.skos.columns}
        self.taken = {aspect for aspect in OPTIONAL if aspect in stated and self.graft.takes(aspect)}
        linked = [p for p in self.skos.columns if aspect_of(p, self.skos.schema) == Aspect.LINKS]
        targets = {target for _source, target in self.skos.links(*linked)} & self.skos.concepts - self.inside
        self.missing = targets - self.snapshot.find(targets).keys()
        self.added: list[str] = []
        self.changed: list[str] = []
        self.held_codes = self._held_codes()
        self.dropped = self.taken_codes = 0

    def _held_codes(self) -> set[str]:
        """The file's codes that categories outside the part have. A code is unique, so they stay theirs."""
        codes = {
            plain(code.text) for _iri, code in self.skos.pairs(SKOS.notation) if isinstance(code, Literal)
        }
        terms = self.snapshot.terms(Term.NOTATION).filter(text__among=codes)
        return {code for code, iri in terms.values_list("text", "record__iri") if iri not in self.records}

    def run(self, names: dict[str, str], identifiers: dict[str, str]) -> dict[str, list[Triple]]:
        vocabulary, graph, theirs = self.snapshot.vocabulary, self.skos.graph, self.skos.schema
        if not names:
            self._refuse_foreign()
        current = dict(self.snapshot.descriptions(self.snapshot.records().filter(iri__among=self.records)))
        wholes, schemes = wholes_of(self.skos), concepts.default_schemes(self.snapshot, self.graft.parent)
        tops, registered = self._tops(names), reach.resolve(self.user, names, vocabulary)
        described = {}
        for iri in self.chosen:
            triples, new = describe(graph, iri, theirs, wholes), names.get(iri, iri)
            kept = [triple for triple in triples if triple[0] == iri and self._goes_along(triple)]
            triples = transplant(iri, keeping(iri, triples, theirs, kept), names, theirs, self.schema)
            if iri in current:
                triples = self._merged(iri, triples, current[iri])
                if fingerprint(triples) == self.records[iri].fingerprint:
                    continue
            else:
                triples = self._planted(new, triples, tops, schemes)
            if new in identifiers:
                triples.append((new, DCTERMS.identifier, Literal(identifiers[new])))
                # An IRI that reading made up, for a row of a table, names nothing to match.
                if iri in registered or not iri.startswith(minting.namespace_of(vocabulary)):
                    triples.append((new, SKOS.exactMatch, iri))
            (self.changed if iri in current else self.added).append(iri)
            described[new] = triples
        return described

    def _refuse_foreign(self) -> None:
        vocabulary, new = self.snapshot.vocabulary, self.inside - self.records.keys()
        ownership.refuse_takeover(vocabulary, new)
        if foreign := [iri for iri in new if not iri.startswith(vocabulary.own_namespace)]:
            message = _("%(iri)s is outside this vocabulary's namespace. Import the categories as copies.")
            raise Refused(message % {"iri": min(foreign)})

    def _tops(self, names: dict[str, str]) -> dict[str, int | None]:
        """The new categories that have no parent in the part, and their positions after what is there."""
        lower = self.skos.parents if Aspect.HIERARCHY in self.taken else {}
        tops = [
            i for i in self.chosen if i not in self.records and not self.inside & lower.get(i, set()) - {i}
        ]
        start = spots.positions(self.snapshot, Spot(self.graft.parent), ordering.Sibling("", None, b"")).get(
            ""
        )
        positions = [start, *ordering.spread(len(tops), start)] if start else [None] * len(tops)
        return dict(zip((names.get(iri, iri) for iri in tops), positions, strict=False))

    def _goes_along(self, triple: Triple) -> bool:
        iri, predicate, value = triple
        aspect = aspect_of(predicate, self.skos.schema)
        if aspect == Aspect.IDENTIFIER:
            return not self.to_copy and iri not in self.records
        if self._is_held_code(triple):
            self.taken_codes += 1
            return False
        if aspect is None or aspect not in self.taken:
            return aspect is None
        if aspect == Aspect.LINKS and value in self.missing:
            self.dropped += 1
            return False
        return aspect != Aspect.HIERARCHY or isinstance(value, Literal) or value in self.inside

    def _is_held_code(self, triple: Triple) -> bool:
        iri, predicate, value = triple
        if not isinstance(value, Literal) or value.text not in self.held_codes:
            return False
        had_it = iri in self.records and self.records[iri].notation == value.text
        return not had_it and SKOS.notation in self.skos.schema.meanings(predicate)

    def _planted(
        self, iri: str, triples: list[Triple], tops: dict[str, int | None], schemes: list[str]
    ) -> list[Triple]:
        triples = [(iri, RDF.type, SKOS.Concept), *triples]
        if iri not in tops:
            return [*triples, *((iri, SKOS.inScheme, scheme) for scheme in schemes)]
        triples = [triple for triple in triples if triple[:2] != (iri, TH.position)]
        if position := tops[iri]:
            triples.append((iri, TH.position, ordering.position_literal(position)))
        return [*triples, *copying.belonging(iri, [self.graft.parent] if self.graft.parent else [], schemes)]

    def _merged(self, iri: str, arriving: list[Triple], standing: list[Triple]) -> list[Triple]:
        is_placed = any(triple[:2] == (iri, TH.position) for triple in arriving)

        def stays(triple: Triple) -> bool:
            subject, predicate, value = triple
            aspect = aspect_of(predicate, self.schema)
            if subject != iri or aspect is None:
                return subject == iri and predicate == RDF.type
            if aspect == Aspect.HIERARCHY and aspect in self.taken:
                return not is_placed if predicate == TH.position else value not in self.inside
            return aspect not in self.taken or (
                aspect == Aspect.LINKS and is_iri(value) and value in self.missing
            )

        kept = keeping(iri, standing, self.schema, [triple for triple in standing if stays(triple)])
        return name_description([*arriving, *kept])

    def summary(self, described: dict[str, list[Triple]]) -> dict[str, Any]:
        def name(iri: str) -> str:
            labels = {one.lang: one.text for one in self.skos.labels(iri) if one.kind == SKOS.prefLabel}
            return plain(pick_label(labels, self.snapshot.vocabulary.language)) or local_name(iri)

        shown = {iri: self.snapshot.find([iri])[iri].triples for iri in self.changed[:_NAMED]}
        reader = Reader(self.snapshot, [*shown.values(), *(described[iri] for iri in shown)])
        differences = [
            (
                name(iri),
                [
                    line._replace(caption=str(line.caption), text=plain(line.text))._asdict()
                    for line in reader.difference(iri, old, described[iri])
                ],
            )
            for iri, old in shown.items()
        ]
        return {
            "seen": self.seen,
            "added": len(self.added),
            "changed": len(self.changed),
            "same": len(self.chosen) - len(self.added) - len(self.changed),
            "dropped": self.dropped,
            "added_names": [name(iri) for iri in self.added[:_NAMED]],
            "differences": differences,
            "taken_codes": self.taken_codes,
            "notices": [plain(str(notice)) for notice in self.reading.notices[:_NAMED]],
        }
