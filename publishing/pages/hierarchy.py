"""The hierarchy: its top concepts, one step down, and a concept opened in its place."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from django.http import Http404, HttpRequest, HttpResponse

from publishing.pages import queries
from publishing.pages.contents import Contents
from publishing.pages.languages import UNTAGGED
from publishing.pages.listings import render_items
from publishing.pages.names import Name, name_of, tell_apart
from publishing.pages.ordering import Sibling, arranged
from publishing.pages.paging import PAGE, bookmark, start_of
from publishing.pages.paths import shortest_path
from publishing.pages.place import Place, browsing, parameter
from publishing.pages.queries import START, Key, Row
from registry.models import Kind
from registry.text import alphabet

_DEEPEST = 60
_MOST_SORTED_ANEW = 1000


@dataclass(slots=True)
class Line:
    """One item of a tree that is laid out flat, so that no depth is too great to render.

    Without a name, it leads to `more` of its list. `closes` counts the lists that end after it.
    """

    name: Name | None = None
    toggle: str = ""
    more: str = ""
    is_earlier: bool = False
    is_open: bool = False
    is_current: bool = False
    closes: Sequence[int] = ()


def in_order(place: Place, rows: Sequence[Row]) -> list[tuple[Row, Name]]:
    """Siblings, each with its name."""
    key, named = alphabet(place.language).key, ((row, name_of(place, row)) for row in rows)
    return arranged((Sibling(row.position, row.notation, key(name.text)), (row, name)) for row, name in named)


@lru_cache(maxsize=32)
def _long_list(contents: Contents, language: str, scheme: str, ended: bool, parent: str) -> list[Row] | None:
    """A list of several pages, sorted once for all of them. None if it is too long for that."""
    place = Place(contents.release, language or UNTAGGED)
    rows = Tree(place, scheme, ended=ended).stored(parent, START, _MOST_SORTED_ANEW + 1)
    return [row for row, _name in in_order(place, rows)] if len(rows) <= _MOST_SORTED_ANEW else None


class Tree:
    """Lays out the lists of one vocabulary, or of one of its schemes.

    `ended` is whether its top lists the concepts that are out of use and have no place in the hierarchy.
    """

    def __init__(self, place: Place, scheme: str = "", size: int = PAGE, *, ended: bool = False) -> None:
        self.place, self.scheme, self.size, self.ended = place, scheme, size, ended
        self._open = place.linker("hierarchy", scheme=scheme, ended=int(ended))

    def _address(self, parent: str, start: str = "") -> str:
        return self.place.url("hierarchy", iri=parent, scheme=self.scheme, ended=int(self.ended), start=start)

    def stored(self, parent: str, start: Key, limit: int) -> list[Row]:
        """In the order of the vocabulary's main language."""
        if parent:
            return queries.children(self.place.snapshot, parent, start, limit)
        return queries.roots(self.place.snapshot, self.scheme, start, limit, ended=self.ended)

    def _sorted(self, parent: str, opening: list[Row] | None) -> list[Row] | None:
        """The whole list, unless its stored order must do. `opening` is its first page, if that was read."""
        place = self.place
        if opening is not None and len(opening) <= self.size:
            return [row for row, _name in in_order(place, opening)]
        if place.language == place.vocabulary.language.lower() and not place.release.statistics["notations"]:
            return None
        return _long_list(Contents(place.release), place.language, self.scheme, self.ended, parent)

    def page(self, parent: str, start: Key, showing: Row | None = None) -> tuple[list[Row], bool]:
        """The rows with the first of the next page, and whether any come before them."""
        size = self.size
        opening = self.stored(parent, START, size + 1) if start == START else None
        if (rows := self._sorted(parent, opening)) is not None:
            at = next((n for n, row in enumerate(rows) if row == showing or row.key == start), 0)
            at -= at % size if showing else 0
            return rows[at : at + size + 1], at > 0
        if opening and (not showing or showing in opening[:size]):
            return opening, False
        return self.stored(parent, showing.key if showing else start, size + 1), True

    def level(self, parent: str, start: Key = START, showing: Row | None = None) -> list[Line]:
        """A page of a concept's children, or of the top concepts. It is the page that holds `showing`."""
        place = self.place
        rows, has_earlier = self.page(parent, start, showing)
        rows, following = rows[: self.size], rows[self.size :]
        branching = queries.with_children(place.snapshot, [row.pk for row in rows])
        lines = [Line(name_of(place, r), self._open(r.iri) if r.pk in branching else "") for r in rows]
        tell_apart([line.name for line in lines if line.name])
        if has_earlier:
            lines.insert(0, Line(more=self._address(parent), is_earlier=True))
        if following:
            lines.append(Line(more=self._address(parent, bookmark(following[0].key))))
        return lines

    def path_to(self, iri: str) -> list[Row]:
        """From a top concept down. Empty if the concept is not in this tree."""
        snapshot = self.place.snapshot
        above = queries.ancestry(snapshot, iri)
        found = queries.rows(snapshot, {iri}.union(*above.values()))
        rows = {row.iri: row for row in found if row.kind == Kind.CONCEPT}
        listed = queries.roots_among(snapshot, self.scheme, [row.pk for row in rows.values()])
        parents = {child: sorted(others & rows.keys()) for child, others in above.items()}
        tops = {row.iri for row in rows.values() if row.pk in listed}
        return [rows[step] for step in shortest_path(iri, parents, tops)]

    def opened(self, path: Sequence[Row], start: Key) -> list[Line]:
        """Each level along a path, and then a page of the last concept's children."""
        lines = self.level(path[-1].iri, start)
        parents = ["", *(row.iri for row in path)]
        for parent, row in reversed(list(zip(parents, path, strict=False))[-_DEEPEST:]):
            level = self.level(parent, showing=row)
            at = next(n for n, line in enumerate(level) if line.name and line.name.iri == row.iri)
            level[at].is_current = row is path[-1]
            if lines:
                level[at].is_open = True
                level[at].toggle = self._open(row.iri)
                lines[-1].closes = range(len(lines[-1].closes) + 1)
            lines = [*level[: at + 1], *lines, *level[at + 1 :]]
        return lines


@browsing
def hierarchy(request: HttpRequest, place: Place) -> HttpResponse:
    iri, scheme = parameter(request, "iri"), parameter(request, "scheme")
    schemes = Contents(place.release).schemes
    if scheme and all(row.iri != scheme for row in schemes):
        raise Http404
    path = Tree(place, scheme).path_to(iri) if iri else []
    if iri and scheme and not path:
        scheme, path = "", Tree(place).path_to(iri)
    if iri and not path:
        raise Http404
    ended = "ended" in request.GET or (bool(path) and path[0].deprecated)
    tree = Tree(place, scheme, ended=ended)
    lines = tree.opened(path, start_of(request)) if path else tree.level("", start_of(request))
    context = {
        "lines": render_items("tree", lines),
        "scheme": scheme,
        "ended": ended,
        "other_top": place.url("hierarchy", scheme=scheme, ended=int(not ended)),
        "schemes": [name for _row, name in in_order(place, schemes)] if scheme or len(schemes) > 1 else [],
        "scheme_url": scheme and place.href(scheme),
        "step": place.path("tree-step"),
    }
    return place.render(request, "hierarchy", context, iri=iri, scheme=scheme)


@browsing
def step(request: HttpRequest, place: Place) -> HttpResponse:
    """The items that a script adds to the tree. It takes the parameters of the page that it stands in for."""
    tree = Tree(place, parameter(request, "scheme"), ended="ended" in request.GET)
    lines = tree.level(parameter(request, "iri"), start_of(request))
    items = [line for line in lines if not line.is_earlier]
    return HttpResponse(render_items("tree", items))
