"""Everything that the page of a concept, scheme or collection says, gathered in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable

from django.http import Http404
from django.utils.translation import gettext as _

from publishing.pages import queries
from publishing.pages.hierarchy import in_order
from publishing.pages.names import Directory, Fact, Name, foreign_name, name_of
from publishing.pages.ordering import Sibling, arranged
from publishing.pages.paths import all_paths
from publishing.pages.place import Place
from publishing.pages.statements import MOST_VALUES, Presenter, Statements
from publishing.pages.visibility import without_hidden_labels
from registry.models import Kind
from registry.rdf.captions import caption
from registry.rdf.namespaces import DCTERMS, MAPPINGS, SKOS, shorten
from registry.text import alphabet

_MEMBER_OF = "member of"
_MAPPED_BACK = {
    shorten(mapping): {SKOS.broadMatch: SKOS.narrowMatch, SKOS.narrowMatch: SKOS.broadMatch}.get(
        mapping, mapping
    )
    for mapping in MAPPINGS
}
# What a link to this resource says, when read from this end.
_READ_BACK = {
    "skos:related": SKOS.related,
    "skos:member": _MEMBER_OF,
    "skos:hasTopConcept": SKOS.topConceptOf,
    "dcterms:isReplacedBy": DCTERMS.replaces,
    "dcterms:replaces": DCTERMS.isReplacedBy,
    **_MAPPED_BACK,
}


class Entry:
    """`page` numbers the pages of a large collection's members."""

    def __init__(self, place: Place, iri: str, page: int = 1) -> None:
        snapshot, schema = place.snapshot, place.vocabulary.schema
        found = queries.described(snapshot, iri)
        if found is None:
            raise Http404
        self.place, self.iri, self.page = place, iri, page
        self.row, triples, self.since = found
        self.name = name_of(place, self.row)
        self.is_concept = self.row.kind == Kind.CONCEPT
        self.graph = without_hidden_labels(iri, triples, schema)
        statements = Statements(iri, self.graph, schema)
        self._links = statements.links
        for relation, source in queries.pointing(snapshot, iri, _READ_BACK, 5 * MOST_VALUES):
            self._links[_READ_BACK[relation]].append(source)
        self._is_ordered = bool(statements.listed)
        self._members = list(dict.fromkeys([*statements.listed, *self._links.pop(SKOS.member, ())]))
        self._above = queries.ancestry(snapshot, iri)
        if self.row.kind == Kind.SCHEME:
            self._below = queries.roots(snapshot, iri, queries.START, MOST_VALUES + 1)
            self._links.pop(SKOS.hasTopConcept, None)
        else:
            self._below = queries.children(snapshot, iri, queries.START, MOST_VALUES + 1)
        self._mapped_here = queries.pointing_from_elsewhere(snapshot, iri, _MAPPED_BACK, MOST_VALUES)
        linked = (targets[: MOST_VALUES + 1] for targets in self._links.values())
        wanted = statements.mentioned().union(*self._above.values(), *linked, self._members_shown())
        self.directory = Directory(place, wanted)
        self.presenter = Presenter(place, statements, self.directory)
        self._whole = place.url("download", "turtle", iri=iri, lang="")

    def _sorted(self, iris: Iterable[str]) -> list[Name]:
        key = alphabet(self.place.language).key
        return sorted((self.directory[iri] for iri in dict.fromkeys(iris)), key=lambda name: key(name.text))

    def linked(self, relation: str) -> list[Name]:
        return self._sorted(self._links.get(relation, [])[:MOST_VALUES])

    def _fact(self, title: str, relation: str) -> Fact:
        more = self._whole if len(set(self._links.get(relation, ()))) > MOST_VALUES else ""
        return Fact(title, self.linked(relation), more=more)

    @property
    def successors(self) -> list[Name]:
        return self.linked(DCTERMS.isReplacedBy)

    @property
    def status(self) -> str:
        if not self.row.deprecated:
            return _("In use")
        return _("Superseded") if self._links.get(DCTERMS.isReplacedBy) else _("Retired")

    def paths(self) -> tuple[list[list[Name]], bool]:
        """Each way down to it from the top, and whether those are all."""
        names = {name.iri: name for name in self._sorted(set().union(*self._above.values()))}
        ranks = {iri: rank for rank, iri in enumerate(names) if self.directory.is_concept(iri)}
        parents = {
            iri: sorted(above & ranks.keys(), key=ranks.__getitem__) for iri, above in self._above.items()
        }
        paths, is_complete = all_paths(self.iri, parents)
        paths.sort(key=lambda path: [ranks[iri] for iri in path])
        return [[names[iri] for iri in path] for path in paths], is_complete

    def broader(self) -> list[Name]:
        stated = self._links.get(SKOS.broader, [])[:MOST_VALUES]
        return self._sorted(sorted({*self._above.get(self.iri, ()), *stated} - {self.iri}))

    def narrower(self) -> list[Name]:
        """Those in this vocabulary, then any that it names elsewhere."""
        stated = self._links.get(SKOS.narrower, [])[:MOST_VALUES]
        outside = self._sorted(iri for iri in stated if not self.directory.is_concept(iri))
        return [name for _row, name in in_order(self.place, self._below[:MOST_VALUES])] + outside

    def _members_shown(self) -> list[str]:
        return self._members[(self.page - 1) * MOST_VALUES : self.page * MOST_VALUES]

    def members(self) -> Fact:
        shown = self._members_shown()
        has_more = len(self._members) > self.page * MOST_VALUES
        more = self.place.url("concept", iri=self.iri, page=self.page + 1) if has_more else ""
        if self._is_ordered:
            return Fact(_("Members, in order"), [self.directory[iri] for iri in shown], more=more)
        key, names = alphabet(self.place.language).key, [self.directory[iri] for iri in shown]
        ordered = arranged((Sibling(None, name.notation, key(name.text)), name) for name in names)
        return Fact(_("Members"), ordered, more=more)

    def relations(self) -> list[Fact]:
        if self.row.kind == Kind.SCHEME:
            title, rest = _("Top concepts"), self.place.url("hierarchy", scheme=self.iri)
        else:
            title = _("Narrower concepts")
            rest = self.place.url("hierarchy", iri=self.iri) if self.is_concept else self._whole
        schemes = (
            self._links.get(relation, [])[:MOST_VALUES] for relation in (SKOS.inScheme, SKOS.topConceptOf)
        )
        facts = [
            Fact(_("Broader concepts"), self.broader()),
            Fact(title, self.narrower(), more=rest if len(self._below) > MOST_VALUES else ""),
            self._fact(_("Related concepts"), SKOS.related),
            self.members(),
            self._fact(_("Top concepts"), SKOS.hasTopConcept),
            self._fact(_("Replaces"), DCTERMS.replaces),
            self._fact(_("In collections"), _MEMBER_OF),
            Fact(_("In schemes"), self._sorted(iri for stated in schemes for iri in stated)),
        ]
        return [fact for fact in facts if fact.values]

    def mappings(self) -> list[Fact]:
        """Its own, and those that other public vocabularies make to it, read from this end."""
        inward: dict[str, dict[str, Name]] = defaultdict(dict)
        for row, token, title, relation in sorted(
            self._mapped_here, key=lambda found: (found[2], found[0].key)
        ):
            inward[_MAPPED_BACK[relation]][row.iri] = foreign_name(self.place, row, token, title)
        facts = []
        for mapping in MAPPINGS:
            if mapping in self._links or mapping in inward:
                fact = self._fact(caption(mapping), mapping)
                names = {name.iri: name for name in fact.values} | inward[mapping]
                facts.append(fact._replace(values=list(names.values())))
        return facts

    def others(self) -> list[Fact]:
        return self.presenter.others(self._whole)
