"""The hierarchy: its top concepts, one step down, and a concept opened in its place."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string

from publishing.pages import queries
from publishing.pages.contents import Contents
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
    """Siblings that were put in order come first; the rest follow by the alphabet of the reader's language."""
    key = alphabet(place.language).key
    named = [(row, name_of(place, row)) for row in rows]
    return sorted(named, key=lambda pair: (pair[0].position is None, pair[0].position, key(pair[1].text)))


class Tree:
    """Lays out the lists of one vocabulary, or of one of its schemes."""

    def __init__(self, place: Place, scheme: str = "", size: int = PAGE) -> None:
        self.place, self.scheme, self.size = place, scheme, size
        self._open = place.linker("hierarchy", scheme=scheme)

    def _page(self, parent: str, start: Key) -> list[Row]:
        if parent:
            return queries.children(self.place.snapshot, parent, start, self.size + 1)
        return queries.roots(self.place.snapshot, self.scheme, start, self.size + 1)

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
            lines.insert(
                0, Line(more=place.url("hierarchy", iri=parent, scheme=self.scheme), is_earlier=True)
            )
        if following:
            rest = bookmark(following[0].key)
            lines.append(Line(more=place.url("hierarchy", iri=parent, scheme=self.scheme, start=rest)))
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
    tree = Tree(place, scheme)
    if not iri:
        lines = tree.level("", start_of(request))
    else:
        path = tree.path_to(iri)
        if scheme and not path:
            scheme, tree = "", Tree(place)
            path = tree.path_to(iri)
        if not path:
            raise Http404
        lines = tree.opened(path, start_of(request))
    context = {
        "lines": lines,
        "scheme": scheme,
        "schemes": [name for _row, name in in_order(place, schemes)] if scheme or len(schemes) > 1 else [],
        "scheme_url": scheme and place.href(scheme),
        "step": place.path("tree-step"),
    }
    return place.render(request, "hierarchy", context, iri=iri, scheme=scheme)


@browsing
def step(request: HttpRequest, place: Place) -> HttpResponse:
    """The items that a script adds to the tree. It takes the parameters of the page that it stands in for."""
    lines = Tree(place, parameter(request, "scheme")).level(parameter(request, "iri"), start_of(request))
    items = [line for line in lines if not line.is_earlier]
    return HttpResponse(render_to_string("publishing/pages/tree_lines.html", {"lines": items}))
