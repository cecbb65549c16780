"""The printable thesaurus: its volumes, and their PDF. Pages are set a batch at a time, to bound memory."""

import math
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any, BinaryIO, NamedTuple, TypeVar

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from publishing.pages.languages import language_name
from publishing.pages.manuscript import Manuscript
from publishing.pages.place import Place
from qc.pdf import render_pdf
from registry.store.sql import batches

TERMS_A_VOLUME = 20_000
_ENTRIES_A_BATCH, _LINES_A_BATCH = 1000, 4000
T = TypeVar("T")


class Volume(NamedTuple):
    """Which share of each part it holds, as "the nth of so many". A part that it lacks is None."""

    title: str
    alphabetical: tuple[int, int] | None
    hierarchical: tuple[int, int] | None


def volumes(place: Place) -> list[Volume]:
    figures = place.release.statistics
    terms = figures["concepts"] + figures["languages"].get(place.language, (0, 0))[1]
    if terms <= TERMS_A_VOLUME:
        return [Volume("", (1, 1), (1, 1))]
    listed, nested = math.ceil(terms / TERMS_A_VOLUME), math.ceil(figures["concepts"] / TERMS_A_VOLUME / 2)
    alphabetical = _("Alphabetical part, volume %(number)s of %(count)s")
    hierarchical = _("Hierarchical part, volume %(number)s of %(count)s")
    return [
        *(
            Volume(alphabetical % {"number": n, "count": listed}, (n, listed), None)
            for n in range(1, listed + 1)
        ),
        *(
            Volume(hierarchical % {"number": n, "count": nested}, None, (n, nested))
            for n in range(1, nested + 1)
        ),
    ]


def _share(items: Sequence[T], share: tuple[int, int]) -> Sequence[T]:
    number, count = share
    return items[len(items) * (number - 1) // count : len(items) * number // count]


def _sections(place: Place, volume: Volume) -> Iterator[dict[str, Any]]:
    """The template's context for each batch. A part's first batch carries its heading."""
    manuscript = Manuscript(place)
    yield {"is_cover": True}
    if volume.alphabetical:
        for n, batch in enumerate(
            batches(_share(manuscript.headwords(), volume.alphabetical), _ENTRIES_A_BATCH)
        ):
            yield {"heading": "" if n else _("Alphabetical part"), "articles": manuscript.articles(batch)}
    if volume.hierarchical:
        for n, lines in enumerate(batches(_share(manuscript.outline(), volume.hierarchical), _LINES_A_BATCH)):
            yield {"heading": "" if n else _("Hierarchical part"), "lines": lines}


def write(place: Place, number: int, stream: BinaryIO) -> None:
    from pypdf import PdfWriter

    volume = volumes(place)[number - 1]
    shared = {
        "place": place,
        "vocabulary": place.vocabulary,
        "release": place.release,
        "volume": volume,
        "language_name": language_name(place.language),
        "interface": get_language(),
        "address": settings.BASE_URL + place.path("release"),
    }
    book = PdfWriter()
    for section in _sections(place, volume):
        context = shared | section | {"first_page": len(book.pages) + 1}
        book.append(BytesIO(render_pdf(render_to_string("publishing/pages/thesaurus.html", context))))
    book.add_metadata({"/Title": place.title, "/Author": place.vocabulary.organization.name})
    book.write(stream)
