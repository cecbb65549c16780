"""Turns a draft into the new descriptions of the resources that it changes, and of no others."""

import uuid

from registry.editor.drafts import ADDRESS, Draft
from registry.editor.links import INVERSES, Description
from registry.editor.properties import IN_COLLECTION, Section
from registry.editor.sheets import Row, detail
from registry.rdf.blank_nodes import SHARED, rename
from registry.rdf.graph import comparable
from registry.rdf.namespaces import DCTERMS, RDF, SKOS, SKOSXL, TH, XL_LABELS
from registry.rdf.terms import Literal, Node, Triple, is_iri

_XL_FORMS = {plain: xl for xl, plain in XL_LABELS.items()}


def descriptions(draft: Draft, iri: str, start: list[Triple]) -> dict[str, list[Triple]]:
    """`start` is what the resource says before the changes."""
    return _Writing(draft, iri, start).run()


class _Writing:
    def __init__(self, draft: Draft, iri: str, start: list[Triple]) -> None:
        self.draft, self.iri = draft, iri
        self.snapshot, self.catalogue = draft.sheet.snapshot, draft.sheet.catalogue
        self.own = Description(iri, start, self.catalogue.schema)
        self.graph = self.own.graph
        self.others: dict[str, Description] = {}
        self.nodes = {key: row.node for key, row in draft.sheet.rows.items() if row.node}

    def run(self) -> dict[str, list[Triple]]:
        edits = list(self.draft.edits())
        # Everything goes before anything comes, so that two rows can trade their values.
        plain = {key: self._is_plain_too(before) for key, before, _after in edits}
        for _key, before, after in edits:
            if before:
                self._remove(before, after)
        for key, before, after in edits:
            if after and after.section in (Section.LABELS, Section.NOTES):
                self._add_text(key, before, after, plain[key])
        added = [a for _key, _before, a in edits if a and a.section not in (Section.LABELS, Section.NOTES)]
        members = [row for row in added if row.predicate == SKOS.member and row.section == Section.MEMBERS]
        if members:
            self.own.enrol((row.value, int(row.place) if row.place else None) for row in members)
        for row in added:
            if row not in members:
                self._add(row)
        for _key, before, after in edits:
            if before and before.is_link:
                self._remove_at_other_end(before)
            elif before and after and is_iri(before.node) and before.node and after.is_resource:
                self._share(before)
        changed = {iri: other.triples() for iri, other in self.others.items()}
        return {**changed, self.iri: self.own.triples()}

    def _other(self, iri: str) -> Description | None:
        if iri != self.iri and iri not in self.others and (record := self.snapshot.get(iri)):
            self.others[iri] = Description(iri, record.triples, self.catalogue.schema)
        return self.others.get(iri)

    def _twins(self, row: Row) -> list[Node]:
        stated = self.graph.values(self.iri, row.predicate)
        return [value for value in stated if comparable(value) == comparable(row.term)]

    def _is_plain_too(self, before: Row | None) -> bool:
        """Whether a label resource is also given as a plain label: as before, or as the others are."""
        if before:
            return bool(self._twins(before))
        labels = [row for row in self.draft.sheet.rows.values() if row.section == Section.LABELS]
        return not labels or any(self._twins(row) for row in labels)

    def _remove(self, before: Row, after: Row | None) -> None:
        if before.subject:
            one, other = self.nodes[before.subject], self.nodes.get(before.value, before.value)
            self.graph.remove(one, before.predicate, other)
            self.graph.remove(other, INVERSES.get(before.predicate, ""), one)
        elif before.section == Section.MEMBERS and not (after and after.value == before.value):
            self.own.unlink(SKOS.member, before.value)
        elif before.node:
            self.graph.remove(self.iri, _XL_FORMS.get(before.predicate, before.predicate), before.node)
            for twin in self._twins(before) if before.section == Section.LABELS else ():
                self.graph.remove(self.iri, before.predicate, twin)
        elif before.section != Section.MEMBERS:
            self.graph.remove(self.iri, before.predicate, before.term)

    def _remove_at_other_end(self, before: Row) -> None:
        meaning = self.catalogue.meaning(before.predicate)
        remains = any(
            row.is_link and row.value == before.value and self.catalogue.meaning(row.predicate) == meaning
            for row in self.draft.rows.values()
        )
        if meaning in INVERSES and not remains and (other := self._other(before.value)):
            other.unlink(INVERSES[meaning], self.iri)

    def _add(self, row: Row) -> None:
        if row.subject:
            one, other = self.nodes[row.subject], self.nodes.get(row.value, row.value)
            self.graph.add(one, row.predicate, other)
            if row.predicate in INVERSES and row.value in self.nodes:
                self.graph.add(other, INVERSES[row.predicate], one)
        elif row.predicate == IN_COLLECTION:
            collection = self._other(row.value)
            if collection and row.key not in self.draft.sheet.rows:
                collection.enrol([(self.iri, None)])
        else:
            self.graph.add(self.iri, row.predicate, row.term)

    def _add_text(self, key: str, before: Row | None, row: Row, plain_too: bool) -> None:
        is_label = row.section == Section.LABELS
        needs_node = self.catalogue.schema.meanings(row.predicate)[-1] in XL_LABELS
        if not (row.is_resource or needs_node):
            self.graph.add(self.iri, row.predicate, row.term)
            return
        node = self.nodes[key] = self._node(row)
        self.graph.add(self.iri, _XL_FORMS.get(row.predicate, row.predicate), node)
        if is_label and plain_too and not needs_node:
            self.graph.add(self.iri, row.predicate, row.term)
        old = before if before and before.node else Row(row.section, row.predicate, "")
        if is_label and not old.node:
            self.graph.add(node, RDF.type, SKOSXL.Label)
        if old.term != row.term:
            carrier = SKOSXL.literalForm if is_label else RDF.value
            self.graph.remove(node, carrier, old.term)
            self.graph.add(node, carrier, row.term)
        if old.source != row.source:
            self._replace(
                node, DCTERMS.source, row.source if ADDRESS.match(row.source) else Literal(row.source)
            )
        if old.phonetic != row.phonetic:
            self._replace(node, TH.phonetic, Literal(row.phonetic))

    def _node(self, row: Row) -> str:
        """A blank node that other resources share is copied, and theirs stays as it is."""
        if row.node.startswith(SHARED):
            copy = self.own.new_node()
            rename(self.graph, {row.node: copy})
            return copy
        if row.node or row.section == Section.NOTES:
            return row.node or self.own.new_node()
        return f"{self.iri}{'-' if '#' in self.iri else '#'}label-{uuid.uuid4().hex[:12]}"

    def _replace(self, node: str, predicate: str, value: Node) -> None:
        if (old := detail(self.graph, node, predicate)) is not None:
            self.graph.remove(node, predicate, old)
        if value != Literal(""):
            self.graph.add(node, predicate, value)

    def _share(self, before: Row) -> None:
        """A label or note with an IRI may stand in other descriptions too, and is one thing in all."""
        users = set(self.snapshot.referrers(before.node).values_list("record__iri", flat=True))
        if before.section == Section.LABELS:
            users.update(term.record.iri for term in self.snapshot.terms_like(before.value, before.lang))
        for iri in users:
            other = self._other(iri)
            if other and other.graph.about(before.node):
                other.graph.subjects[before.node] = list(self.graph.about(before.node))
                blanks = (t for t in self.graph if t[0].startswith("_:") and not other.graph.about(t[0]))
                other.adopt(list(blanks))
