"""The hierarchy: its top concepts, one step down, and a concept opened in its place."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse

from publishing.pages import queries
from publishing.pages.contents import Contents, by_value
from publishing.pages.listings import render_items
from publishing.pages.names import Name, name_of
from publishing.pages.paging import PAGE, bookmark, start_of
from publishing.pages.paths import shortest_path
from publishing.pages.place import Place, browsing, parameter
from publishing.pages.queries import START, Key, Row
from registry.models import Kind
from registry.text import alphabet

_DEEPEST = 60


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
    """Those that were put in order come first. The rest follow by notation if all have one, else by label."""
    key, are_coded = alphabet(place.language).key, all(row.notation for row in rows)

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

    def _page(self, parent: str, start: Key) -> list[Row]:
        if parent:
            return queries.children(self.place.snapshot, parent, start, self.size + 1)
        return queries.roots(self.place.snapshot, self.scheme, start, self.size + 1, ended=self.ended)

    def level(self, parent: str, start: Key = START, showing: Row | None = None) -> list[Line]:
        """A page of a concept's children, or of the top concepts. It is the page that holds `showing`."""
        place = self.place
        rows = self._page(parent, start)
        if showing and showing not in rows[: self.size]:
            start = showing.key
            rows = self._page(parent, start)
        rows, following = rows[: self.size], rows[self.size :]
        is_whole = start == START and not following
        named = in_order(place, rows) if is_whole else [(row, name_of(place, row)) for row in rows]
        branching = queries.with_children(place.snapshot, [row.pk for row in rows])
        lines = [Line(name, self._open(row.iri) if row.pk in branching else "") for row, name in named]
        if start != START:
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
