"""The hierarchy of a sheet that names no parents: from codes, indents, depths or section headings."""

import re
from itertools import pairwise

from registry.formats.tables.entries import Draft, Entry, Nesting
from registry.formats.tables.model import Layout, Plan, Role, Row
from registry.formats.tables.notations import CODE_AS_DATE, implied_parents
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext_noop
from registry.rdf.namespaces import SKOS

Body = list[tuple[int, Row]]


def implied_hierarchy(
    plan: Plan, body: Body, texts: dict[int, list[str]], entries: list[Entry], draft: Draft
) -> None:
    """From indented labels, codes and a column of depths, unless the user chose another layout."""
    place = Place(plan.sheet)
    depths = _depths(plan, body, texts)
    forced = plan.chosen and plan.layout == Layout.CODES
    by_code = {} if plan.chosen and not forced else code_parents(entries, forced=forced)
    found = bool(by_code)
    if not plan.having(Role.DEPTH) and len(depths) - depths.count(min(depths, default=0)) <= len(by_code) / 2:
        depths = []  # Stray spaces before a few labels.
    walked = any(a > b for a, b in pairwise(depths))
    nesting = Nesting()
    for index, entry in enumerate(entries):
        parent = by_code.get(entry)
        if depths and not forced:
            above = nesting.add(depths[index], entry)
            parent = above if walked or not parent else parent
        entry.under(parent)
    if depths and not forced:
        message = gettext_noop("In %(place)s, the hierarchy was taken from the order and depth of the rows.")
        draft.report.remark("hierarchy", place, message)
    elif found:
        plan.layout = Layout.CODES
        report_codes(by_code, place, draft)
        for entry in entries:
            if entry.labels and not (entry.notation or entry.identifier or entry.links):
                message = gettext_noop("“%(text)s” in %(place)s has no code, and became a top concept.")
                draft.report.doubt("hierarchy", entry.place, message, text=brief(entry.labels[0].text))
    if found or depths:
        for column in plan.having(Role.CATEGORY):
            if column.certainty < 4:
                column.meaning = Role.IGNORE
                draft.report.remark(
                    "left-out",
                    place,
                    gettext_noop("Left out %(place)s: the hierarchy is given otherwise."),
                    column,
                )
                for entry in entries:
                    entry.links = [link for link in entry.links if link.column is not column]


def _depths(plan: Plan, body: Body, texts: dict[int, list[str]]) -> list[int]:
    depths: list[int] = []
    for column in plan.having(Role.DEPTH)[:1]:
        found = (re.search(r"\d{1,3}|[一二三四五六七八九十]", text) for text in texts[column.index])
        depths = [
            0 if not m else int(m[0]) if m[0].isdecimal() else "一二三四五六七八九十".index(m[0]) + 1
            for m in found
        ]
    if not depths and not (plan.chosen and plan.layout == Layout.CODES):
        for column in plan.having(SKOS.prefLabel, SKOS.notation):
            indents = [indentation(row[column.index]) // 2 for _number, row in body]
            depths = depths if len(set(indents)) < 2 or indents[0] > min(indents) else indents
        depths = depths or _sections(plan, texts)
    # Rows sorted by depth say nothing of which parent each has.
    sorted_by_depth = (
        all(a <= b for a, b in pairwise(depths)) and depths[:1] == depths[1:2] and len(set(depths)) > 2
    )
    return [] if len(set(depths)) < 2 or sorted_by_depth else depths


def _sections(plan: Plan, texts: dict[int, list[str]]) -> list[int]:
    """Rows that hold one term in capitals, and nothing else, head the fuller rows below them."""
    labels = next((texts[column.index] for column in plan.having(SKOS.prefLabel)), [])
    if not labels or not labels[0].isupper():
        return []
    sizes = [sum(map(bool, row)) for row in zip(*texts.values(), strict=True)]
    depths = [int(size > 1 or not label.isupper()) for label, size in zip(labels, sizes, strict=True)]
    followed = all(a or b for a, b in pairwise([*depths, 0]))
    full = sum(size > 1 for size in sizes) >= 0.9 * sum(depths)
    return depths if followed and full and not depths[0] and depths.count(0) > 1 else []


def indentation(text: str) -> int:
    lead = text[: len(text) - len(text.lstrip())]
    return len(lead.replace("\u3000", "  ").expandtabs(4))


def code_parents(entries: list[Entry], *, forced: bool = False) -> dict[Entry, Entry]:
    """By notation; by identifier too, where identifiers are like 1.2.3 or the user asked for it."""
    codes = {entry: entry.notation for entry in entries if entry.notation}
    if not codes:
        codes = {entry: entry.identifier for entry in entries if entry.identifier}
    codes = {entry: code for entry, code in codes.items() if not CODE_AS_DATE.fullmatch(code)}
    parents = implied_parents(list(codes.values()), forced=forced)
    if not forced and not any(entry.notation for entry in codes):
        padded = any(code.startswith("0") for code in parents.values())
        if not padded and not any(
            code.startswith((f"{parent}.", f"{parent}-")) for code, parent in parents.items()
        ):
            return {}
    owners = {code: entry for entry, code in reversed(codes.items())}
    return {entry: owners[parents[code]] for entry, code in codes.items() if code in parents}


def report_codes(parents: dict[Entry, Entry], place: Place, draft: Draft) -> None:
    child, parent = next(iter(parents.items()))
    message = gettext_noop(
        "In %(place)s, the hierarchy was taken from the codes: %(child)s is under %(parent)s."
    )
    draft.report.remark(
        "hierarchy",
        place,
        message,
        child=child.notation or child.identifier,
        parent=parent.notation or parent.identifier,
    )
