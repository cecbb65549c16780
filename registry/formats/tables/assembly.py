"""Puts a draft's entries together as a graph."""

from collections import defaultdict
from dataclasses import replace

from registry.formats.tables.entries import Draft, Entry, Link
from registry.formats.tables.identity import identify, main_label
from registry.formats.tables.model import Role
from registry.formats.tables.references import References
from registry.formats.tables.report import brief
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph, Pair
from registry.rdf.namespaces import RDF, SKOS, TITLES
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal
from registry.text import has_han

_COLLECTIONS = (SKOS.Collection, SKOS.OrderedCollection)


def assemble(draft: Draft, current: Graph | None, title: str) -> Graph:
    identify(draft, current)
    references = References(draft)
    links = [
        (entry, link, references.targets(entry, link))
        for entry in (*draft.entries, *draft.entry_terms)
        for link in entry.links
    ]
    _free_tops(links, draft)
    if late := references.settle_missing():
        added = replace(
            draft,
            entries=list(
                dict.fromkeys(link.target for _entry, link in late if isinstance(link.target, Entry))
            ),
        )
        identify(added, current)
        draft.entries.extend(added.entries)
        draft.base_used |= added.base_used
        links.extend((entry, link, references.targets(entry, link)) for entry, link in late)
    subjects: dict[str, list[Pair]] = defaultdict(list)
    kinds: dict[str, str] = {}
    for entry in draft.entries:
        pairs = subjects[entry.iri]
        if entry.kind:
            if kinds.get(entry.iri, SKOS.Concept) == SKOS.Concept:
                kinds[entry.iri] = entry.kind
            pairs.extend((SKOS.prefLabel, label) for label in entry.labels)
        pairs.extend(entry.pairs)
    _add_links(links, subjects, kinds, draft)
    for iri, kind in kinds.items():
        subjects[iri].insert(0, (RDF.type, kind))
    _add_schemes(subjects, kinds, draft, current, title)
    graph = Graph(prefixes=dict(draft.declared))
    graph.subjects = {subject: list(dict.fromkeys(pairs)) for subject, pairs in subjects.items() if pairs}
    return graph


def _free_tops(links: list[tuple[Entry, Link, list[str]]], draft: Draft) -> None:
    """Where every row names a parent, a top concept names itself."""
    upward = [found for found in links if found[1].predicate == SKOS.broader and found[1].column and found[2]]
    own = [(entry, link, targets) for entry, link, targets in upward if targets == [entry.iri] and entry.kind]
    if own and len({entry for entry, _link, _targets in upward}) == len(draft.entries):
        for _entry, _link, targets in own:
            targets.clear()
        message = gettext_noop("Concepts that are their own parent, as in %(place)s, became top concepts.")
        draft.report.remark("hierarchy", own[0][0].place, message, own[0][1].column)


def _add_links(
    links: list[tuple[Entry, Link, list[str]]],
    subjects: dict[str, list[Pair]],
    kinds: dict[str, str],
    draft: Draft,
) -> None:
    instead: dict[Entry, list[str]] = defaultdict(list)
    for entry, link, targets in links:
        if link.predicate == Role.USE:
            instead[entry].extend(targets)
    dropped = set(draft.entry_terms)
    for entry, link, targets in links:
        predicate = link.predicate
        if isinstance(link.target, Entry) and link.target in dropped:
            targets = instead[link.target]  # A link to a non-preferred term means the preferred one.
        if predicate == Role.USE:
            for target in targets:
                subjects[target].extend((SKOS.altLabel, label) for label in entry.labels)
            instead[entry] = targets
        if entry in dropped:
            continue
        for target in targets:
            inverse = link.column is not None and link.column.inverse
            # Opentheso names the collection in the row of its member.
            if predicate == Role.COLLECTION or (
                predicate == SKOS.member
                and kinds.get(target) in _COLLECTIONS
                and kinds.get(entry.iri) == SKOS.Concept
            ):
                subjects[target].append((SKOS.member, entry.iri))
            elif inverse:
                subjects[target].append((predicate, entry.iri))
            elif predicate == Role.CATEGORY or (predicate == SKOS.broader and link.column is None):
                if target != entry.iri:
                    subjects[entry.iri].append((SKOS.broader, target))
            else:
                subjects[entry.iri].append((predicate, target))
                if predicate == SKOS.narrower and entry.kind and target in kinds:
                    subjects[target].append((SKOS.broader, entry.iri))
                elif predicate == SKOS.member and entry.kind == SKOS.Concept:
                    kinds[entry.iri] = SKOS.Collection
    for entry in draft.entry_terms:
        said = any(p.startswith(SKOS.base) for p, _value in entry.pairs) or any(
            link.predicate != Role.USE for link in entry.links
        )
        if said or not instead[entry]:
            message = gettext_noop(
                "“%(text)s” in %(place)s points to another term, so it is no concept, "
                "and what else is said of it was left out."
            )
            draft.report.doubt("left-out", entry.place, message, text=brief(main_label(entry)))


def _add_schemes(
    subjects: dict[str, list[Pair]], kinds: dict[str, str], draft: Draft, current: Graph | None, title: str
) -> None:
    """Concepts that name no scheme go into their sheet's, or the file's, or one made for them."""
    if not kinds:
        return
    stated = [*draft.schemes.values(), *(iri for iri, kind in kinds.items() if kind == SKOS.ConceptScheme)]
    stored = Skos(current).schemes if current is not None and not stated else set()
    default = stated[0] if stated else min(stored) if len(stored) == 1 else draft.base
    used = dict.fromkeys(draft.schemes.values())
    tops: list[tuple[str, str]] = []
    sheets = {entry.iri: entry.place.sheet for entry in reversed(draft.entries)}
    for iri, kind in kinds.items():
        if kind == SKOS.Concept or kind in _COLLECTIONS:
            pairs = subjects[iri]
            said = dict(pairs)
            scheme = (
                said.get(SKOS.inScheme)
                or said.get(SKOS.topConceptOf)
                or draft.schemes.get(sheets[iri], default)
            )
            if isinstance(scheme, str):
                used[scheme] = None
                pairs.append((SKOS.inScheme, scheme))
                if kind == SKOS.Concept and SKOS.broader not in said:
                    pairs.append((SKOS.topConceptOf, scheme))
                    tops.append((scheme, iri))
    for scheme in used:
        if scheme not in kinds:
            subjects[scheme].append((RDF.type, SKOS.ConceptScheme))
    for sheet, pairs in draft.scheme_pairs.items():
        subjects[draft.schemes.get(sheet, default)].extend(pairs)
    named = any(predicate in (SKOS.prefLabel, *TITLES) for predicate, _value in subjects[default])
    if title and not (stated or named) and default in used:
        language = draft.language if has_han(title) == draft.language.startswith("zh") else ""
        subjects[default].append(
            (SKOS.prefLabel, Literal(title, language or ("zh" if has_han(title) else "en")))
        )
    for scheme, iri in tops:
        subjects[scheme].append((SKOS.hasTopConcept, iri))
