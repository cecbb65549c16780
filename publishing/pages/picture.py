"""Lays out the picture of a concept's neighbourhood: broader above, narrower and associated below."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from publishing.pages.names import Name
from registry.rdf.terms import local_name

WIDTH = 368
_UNFIT = re.compile("[\x00-\x1f\ufffe\uffff]")
_COLUMN, _ROW, _BOX, _GAP, _INDENT = 164, 32, 26, 10, 16
_MOST_ABOVE, _MOST_BELOW = 6, 10


class Box(NamedTuple):
    """`kind` is `centre`, `hierarchy` or `association`."""

    x: int
    y: int
    width: int
    text: str
    name: Name
    kind: str

    @property
    def middle(self) -> int:
        return self.x + self.width // 2

    @property
    def baseline(self) -> int:
        return self.y + 17


def one_line(text: str) -> str:
    """Without line breaks, or the control characters that XML cannot hold."""
    return " ".join(_UNFIT.sub(" ", text).split())


def fitted(text: str, width: int) -> str:
    """As much of the text as fits so many pixels of 12-pixel type."""
    text = one_line(text)
    room = width - 12.0
    for length, character in enumerate(text):
        if unicodedata.east_asian_width(character) in "WF":
            room -= 12
        elif not unicodedata.combining(character):
            room -= 9 if character.isupper() or character in "mw" else 3.6 if character in "iljtf .,'" else 7
        if room < 0:
            return text[: length - 1].rstrip() + "…"
    return text


@dataclass
class Picture:
    """`solid` and `dashed` are SVG path data. A caption is x, y, anchor and text."""

    boxes: list[Box] = field(default_factory=list)
    captions: list[tuple[int, int, str, str]] = field(default_factory=list)
    solid: str = ""
    dashed: str = ""
    width: int = WIDTH
    height: int = 0

    def add_box(self, x: int, y: int, width: int, name: Name, kind: str) -> None:
        room = int(width * 0.9) if kind == "centre" else width
        text = local_name(name.iri) if name.text == name.iri else name.text
        self.boxes.append(Box(x, y, width, fitted(text, room), name, kind))

    def add_above(self, names: list[Name]) -> int:
        """Two to a row on either side of a stem, or one upon it. Gives the height at which the stem ends."""
        middle, top = WIDTH // 2, 24
        self.captions.append((middle, 16, "middle", _("Broader")))
        shown = _capped(names, _MOST_ABOVE)
        if len(shown) == 1:
            self.add_box(middle - 120, top, 240, shown[0], "hierarchy")
        else:
            for n, name in enumerate(shown):
                y, x = top + n // 2 * _ROW, middle + _GAP if n % 2 else middle - _GAP - _COLUMN
                self.add_box(x, y, _COLUMN, name, "hierarchy")
                self.solid += f"M{middle} {y + _BOX // 2}h{_GAP if n % 2 else -_GAP}"
        end = top + math.ceil(len(shown) / 2) * _ROW + 14
        self.solid += f"M{middle} {top + _BOX // 2}V{end}"
        return end

    def add_below(self, groups: list[tuple[str, list[Name]]], top: int, width: int, side: int) -> str:
        """A column that hangs from the centre's left (`side` 1) or right (-1). Gives its path data."""
        stem = _INDENT + 4 if side > 0 else WIDTH - _INDENT - 4
        edge, y, data = stem + side * _GAP, top + 4, ""
        for caption, names in groups:
            self.captions.append((edge, y + 16, "start" if side > 0 else "end", caption))
            y += 24
            for name in _capped(names, _MOST_BELOW // len(groups)):
                kind = "hierarchy" if side > 0 else "association"
                self.add_box(edge if side > 0 else edge - width, y, width, name, kind)
                data += f"M{stem} {y + _BOX // 2}H{edge}"
                y += _ROW
        self.height = max(self.height, y + 6)
        return f"{data}M{stem} {top}V{y - _ROW + _BOX // 2}" if groups else ""


def _capped(names: list[Name], most: int) -> list[Name]:
    if len(names) <= most:
        return names
    return [*names[: most - 1], Name(_("and others"))]


def draw(
    centre: Name, broader: list[Name], narrower: list[Name], related: list[Name], mapped: list[Name]
) -> Picture:
    picture = Picture()
    y = picture.add_above(broader) if broader else _GAP
    picture.add_box(_GAP, y, WIDTH - 2 * _GAP, centre, "centre")
    left = [(_("Narrower"), narrower)] if narrower else []
    right = [group for group in ((_("Related"), related), (_("Mapped"), mapped)) if group[1]]
    width = 150 if left and right else 290
    picture.solid += picture.add_below(left, y + _BOX, width, 1)
    picture.dashed += picture.add_below(right, y + _BOX, width, -1)
    return picture
