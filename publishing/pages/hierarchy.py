"""The hierarchy: its top concepts, one step down, and a concept opened in its place."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse

from publishing.pages import queries
from publishing.pages.contents import Contents, by_value
from publishing.pages.listings import render_items
from publishing.pages.names import Name, name_of, tell_apart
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


def _are_coded(rows: Sequence[Row]) -> bool:
    """Whether all have notations, and those are not serial numbers, which lie far apart among siblings."""
    numbers = [int(row.notation) for row in rows if row.notation.isdecimal() and len(row.notation) < 20]
    are_serial = bool(numbers) and len(numbers) == len(rows) and max(numbers) - min(numbers) > 1000
    return all(row.notation for row in rows) and not are_serial


def in_order(place: Place, rows: Sequence[Row]) -> list[tuple[Row, Name]]:
    """Those that were put in order come first. The rest follow by their codes, or else by label."""
    key, are_coded = alphabet(place.language).key, _are_coded(rows)

    def rank(pair: tuple[Row, Name]) -> tuple[object, ...]:
        row, name = pair
        return row.position is None, row.position, are_coded and by_value(row.notation), key(name.text)

    return sorted(((row, name_of(place, row)) for row in rows), key=rank)


class Tree:
    """Lays out the lists of one vocabulary, or of one of its schemes.

    `ended` is whether its top lists the concepts that are out of use and have no place in the hierarchy.
    """

    def __init__(self, place: Place, scheme: str = "", size: int = PAGE, *, ended: bool = False) -> None:
        self.place, self.scheme, self.size, self.ended = place, scheme, size, ended
        self._open = place.linker("hierarchy", scheme=scheme, ended=int(ended))

    def _address(self, parent: str, start: str = "") -> str:
        return self.place.url("hierarchy", iri=parent, scheme=self.scheme, ended=int(self.ended), start=start)

    def _stored(self, parent: str, start: Key, limit: int) -> list[Row]:
        """In the order of the vocabulary's main language."""
        if parent:
            return queries.children(self.place.snapshot, parent, start, limit)
        return queries.roots(self.place.snapshot, self.scheme, start, limit, ended=self.ended)

    def _page(self, parent: str, start: Key, showing: Row | None) -> tuple[list[Row], bool]:
        """The rows with the first of the next page, and whether any come before them."""
        place, size = self.place, self.size
        most = size if place.language == place.vocabulary.language.lower() else _MOST_SORTED_ANEW
        rows = self._stored(parent, START, most + 1) if start == START or most > size else None
        if rows is not None and len(rows) <= most:
            rows = [row for row, _name in in_order(place, rows)]
            at = next((n for n, row in enumerate(rows) if row == showing or row.key == start), 0)
            at -= at % size if showing else 0
            return rows[at : at + size + 1], at > 0
        if rows and showing and showing not in rows[:size]:
            start = showing.key
        if rows and start == START:
            return rows[: size + 1], False
        return self._stored(parent, start, size + 1), True

    def level(self, parent: str, start: Key = START, showing: Row | None = None) -> list[Line]:
        """A page of a concept's children, or of the top concepts. It is the page that holds `showing`."""
        place = self.place
        rows, has_earlier = self._page(parent, start, showing)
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
