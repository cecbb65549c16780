"""A vocabulary's lists: the alphabetical index, notations, collections and recent changes."""

from contextlib import suppress
from functools import lru_cache
from itertools import groupby
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from publishing.pages import queries
from publishing.pages.contents import MOST_NOTATIONS_AS_NUMBERS, Contents
from publishing.pages.hierarchy import in_order
from publishing.pages.listings import render_items
from publishing.pages.names import Name, name_of
from publishing.pages.paging import PAGE, bookmark, start_of
from publishing.pages.place import Place, browsing, parameter
from publishing.pages.queries import START, Filed
from publishing.routing import query_string
from registry.models import Term
from registry.store.snapshot import Snapshot
from registry.text import alphabet

# No key begins with this byte: UTF-8 never uses it, and no alphabet has so many letters.
_END = b"\xff"


@lru_cache(maxsize=256)
def _headings(lang: str) -> list[str]:
    """The index letter for each first byte of a key."""
    headings = []
    with suppress(TypeError):
        for bucket in range(255):
            headings.append(alphabet(lang).letter(bucket))
    return headings


def _letters(place: Place) -> dict[int, str]:
    """The letters that have terms. What is filed under none is `#` before the alphabet, and `…` after it."""
    headings = _headings(place.language)
    used = queries.first_bytes(place.snapshot, place.language, len(headings))
    return {n: "…" if n and headings[n] == "#" else headings[n] for n in used}


def _following(found: list[Filed]) -> str:
    return bookmark(found[PAGE].key) if len(found) > PAGE else ""


@browsing
def index(request: HttpRequest, place: Place) -> HttpResponse:
    """A page of terms, from a letter, from a bookmark, or from the word in `from`."""
    letters, word, start = _letters(place), parameter(request, "from").strip(), start_of(request)
    if word and start == START:
        start = (alphabet(place.language).key(word), 0)
    if not start[0]:
        wanted = parameter(request, "letter").upper()
        matching = [n for n, letter in letters.items() if letter.upper() == wanted]
        start = (bytes([(matching or [n for n in letters if n] or [0])[0]]), 0)
    found = queries.terms(place.snapshot, place.language, start, _END, PAGE + 1)
    bucket, here = (found[0].key if found else start)[0][0], place.path("index")

    def address(n: int) -> str:
        if letters[n] == "…":
            return here + query_string(start=bookmark((bytes([n]), 0)), lang=place.asked)
        return here + query_string(letter=letters[n], lang=place.asked)

    following = _following(found)
    context = {
        "letters": [(letter, address(n), n == bucket) for n, letter in letters.items()],
        "letter": letters.get(bucket, ""),
        "word": word,
        "sections": [
            (letters.get(n, ""), render_items("entries", [_entry(place, term) for term in terms]))
            for n, terms in groupby(found[:PAGE], lambda term: term.key[0][0])
        ],
        "first": address(bucket) if len(start[0]) > 1 and bucket in letters else "",
        "next": following and place.url("index", start=following),
    }
    return place.render(request, "index", context)


def _entry(place: Place, term: Filed) -> tuple[str, Name]:
    """An alternative label, if it is one, and the name that it leads to."""
    name = name_of(place, term.row)
    if term.role == Term.Role.ALTERNATIVE:
        return term.text, name
    name.text, name.lang = term.text.strip() or name.text, place.language
    return "", name


def _numbered(request: HttpRequest, place: Place, route: str, items: Any, **kept: str) -> dict[str, Any]:
    """A page of a list that is in memory, with links to its neighbours."""
    page: Page[Any] = Paginator(items, PAGE).get_page(request.GET.get("page"))
    return {
        "items": page.object_list,
        "previous": page.has_previous() and place.url(route, **kept, page=page.number - 1),
        "next": page.has_next() and place.url(route, **kept, page=page.number + 1),
    }


@browsing
def notations(request: HttpRequest, place: Place) -> HttpResponse:
    contents, order = Contents(place.release), request.GET.get("order", "")
    has_choice = place.release.statistics["notations"] <= MOST_NOTATIONS_AS_NUMBERS
    if not has_choice or order not in ("numbers", "characters"):
        order = "numbers" if has_choice and not contents.has_decimal_notations else "characters"
    if order == "numbers":
        context = _numbered(request, place, "notations", contents.notations_as_numbers, order=order)
        rows = queries.rows_by_id(place.snapshot, [pk for _text, pk in context["items"]])
        coded = [(text, row) for (text, _pk), row in zip(context["items"], rows, strict=True)]
    else:
        start = start_of(request)
        found = queries.terms(place.snapshot, Term.NOTATION, start, _END, PAGE + 1)
        coded, rest = [(term.text, term.row) for term in found[:PAGE]], _following(found)
        context = {
            "first": start != START and place.url("notations", order=order),
            "next": rest and place.url("notations", order=order, start=rest),
        }
    context["entries"] = [(text, name_of(place, row._replace(notation=""))) for text, row in coded]
    orders = {"numbers": _("As numbers: 2, 10, 11"), "characters": _("Character by character: 10, 11, 2")}
    if has_choice:
        context["orders"] = [
            (text, place.url("notations", order=o), o == order) for o, text in orders.items()
        ]
    return place.render(request, "notations", context, order=order)


@browsing
def collections(request: HttpRequest, place: Place) -> HttpResponse:
    names = [name for _row, name in in_order(place, Contents(place.release).collections)]
    return place.render(request, "collections", _numbered(request, place, "collections", names))


@browsing
def recent(request: HttpRequest, place: Place) -> HttpResponse:
    """The concepts that a release added or changed."""
    number, newcomers = place.release.number, Contents(place.release).newcomers
    context = _numbered(request, place, "recent", newcomers)
    rows = queries.rows_by_id(place.snapshot, context["items"])
    before = Snapshot.released(place.vocabulary, number - 1)
    earlier = {row.iri: row for row in queries.rows(before, [row.iri for row in rows])} if number > 1 else {}

    def change(row: queries.Row) -> str:
        if row.iri not in earlier:
            return _("Added")
        return _("Taken out of use") if row.deprecated and not earlier[row.iri].deprecated else _("Changed")

    context |= {"entries": [(change(row), name_of(place, row)) for row in rows], "count": len(newcomers)}
    return place.render(request, "recent", context | {"earlier": number - 1})
