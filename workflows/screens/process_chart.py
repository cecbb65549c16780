"""Lays out a Viewflow process for drawing: its steps in a line, with detours below and returns above.

Viewflow's own layout runs its labels and arrows into each other.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple
from unicodedata import east_asian_width

from viewflow.workflow import flow
from viewflow.workflow.models import Process

HEIGHT, GAP, MARGIN = 40, 32, 40
Place = tuple[int, int]


class Box(NamedTuple):
    name: str
    title: str
    status: str
    is_event: bool
    x: int
    y: int


class Chart(NamedTuple):
    width: int
    height: int
    box_width: int
    boxes: list[Box]
    arrows: list[str]


def lay_out(process: Process) -> Chart:
    places = _places(process.flow_class.instance)
    statuses = {task.flow_task: task.status.lower() for task in process.task_set.order_by("pk")}
    width = 16 + max(_text_width(str(node.task_title)) for node in places)
    boxes = {
        node: Box(
            node.name,
            str(node.task_title),
            statuses.get(node, "ahead"),
            node.task_type in ("START", "END"),
            column * (width + GAP),
            MARGIN + row * (HEIGHT + GAP),
        )
        for node, (column, row) in places.items()
    }
    arrows = [_arrow(box, boxes[after], width) for node, box in boxes.items() for after in _following(node)]
    right, bottom = max(box.x for box in boxes.values()), max(box.y for box in boxes.values())
    return Chart(right + width, bottom + HEIGHT, width, list(boxes.values()), arrows)


def _following(node: Any) -> Iterator[Any]:
    """The steps that can come next, seen through any decisions, with the “yes” first."""
    for edge in node._outgoing():
        yield from _following(edge.dst) if isinstance(edge.dst, flow.If) else [edge.dst]


def _places(whole: Any) -> dict[Any, Place]:
    places: dict[Any, Place] = {}
    node = next(node for node in whole.nodes() if node.task_type == "START")
    while node:
        places[node] = (len(places), 0)
        node = next((after for after in _following(node) if after not in places), None)
    waiting = list(places)
    while waiting:
        column, row = places[node := waiting.pop(0)]
        for after in _following(node):
            if after not in places:
                place = (column - 1, row) if row and column else (column, 1)
                while place in places.values():
                    place = (place[0], place[1] + 1)
                places[after] = place
                waiting.append(after)
    return places


def _text_width(text: str) -> int:
    return sum(14 if east_asian_width(character) in "WF" else 8 for character in text)


def _arrow(start: Box, end: Box, width: int) -> str:
    """An SVG path: straight to a neighbour or to another row, and otherwise over the top."""
    x1, x2, middle = start.x + width // 2, end.x + width // 2, start.y + HEIGHT // 2
    if start.y < end.y:
        return f"M{x1 - 12} {start.y + HEIGHT}L{x2 - 12 if x1 == x2 else x2 + 30} {end.y}"
    if start.y > end.y:
        return f"M{x1 + 12} {start.y}L{x2 + 12} {end.y + HEIGHT}"
    if end.x - start.x == width + GAP:
        return f"M{start.x + width} {middle}H{end.x}"
    if start.x - end.x == width + GAP and start.y > MARGIN:
        return f"M{start.x} {middle}H{end.x + width}"
    top = start.y - min(MARGIN - 2, 10 + 11 * abs(x1 - x2) // (width + GAP))
    return f"M{x1 - 12} {start.y}V{top}H{x2 + 12}V{end.y}"
