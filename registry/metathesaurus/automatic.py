"""The automatic part of building a metathesaurus, from start to end, in memory."""

import hashlib
from collections.abc import Sequence

from registry.metathesaurus.extraction import extract
from registry.metathesaurus.grouping import Grouping, group
from registry.metathesaurus.merged import MergedConcept, recommend, recommend_definitions, terms_of
from registry.metathesaurus.properties import propose
from registry.metathesaurus.records import Origin, SourceConcept
from registry.metathesaurus.rules import Rules
from registry.metathesaurus.selection import Selection
from registry.rdf.graph import building
from registry.rdf.skos import Skos


def extract_whole(skos: Skos, source: int) -> tuple[list[SourceConcept], dict[str, str]]:
    """All of a source's concepts under the proposed mapping, and that mapping."""
    with building():
        mapping = {proposal.property: proposal.target for proposal in propose(skos, skos.own)}
        return list(extract(skos, Selection(), mapping, source)), mapping


def merge(
    concepts: Sequence[SourceConcept], sources: Sequence[Origin], rules: Rules, base: str
) -> tuple[list[MergedConcept], Grouping]:
    """`concepts` are in order of rank. A merged concept's IRI follows from that of its highest member."""
    grouping = group(concepts, rules)
    addresses = [source.iri for source in sources]
    merged, taken = [], set()
    with building():
        for places in grouping.groups:
            members = [concepts[place] for place in places]
            iri = members[0].iri
            while (iri := base + "c" + hashlib.blake2b(iri.encode(), digest_size=6).hexdigest()) in taken:
                pass
            taken.add(iri)
            terms = terms_of(members)
            preferred = {lang: choice.text for lang, choice in recommend(terms, rules.preference).items()}
            merged.append(
                MergedConcept(iri, members, terms, preferred, recommend_definitions(members, addresses))
            )
    return merged, grouping
