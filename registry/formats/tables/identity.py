"""Decides which entries are one concept, and gives each an IRI that does not depend on the order of rows."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from urllib.parse import quote

from registry.formats.tables.entries import Draft, Entry
from registry.formats.tables.report import brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal

_NOT_WORD = re.compile("[^a-z0-9]+")
_RESIDUAL = re.compile(r"others?|general|misc(\.|ellaneous)?|unspecified|其[他它]|综合|一般", re.IGNORECASE)
_PLAIN = re.compile(r"[\w-][\w.-]*\Z", re.ASCII)


def main_label(entry: Entry) -> str:
    """The same whatever the order of the columns, and whichever language the user names."""
    if len(entry.labels) < 2:
        return entry.labels[0].text if entry.labels else ""
    return min(
        entry.labels,
        key=lambda label: (not label.text.isascii(), label.lang not in ("", "en"), label.lang, label.text),
    ).text


def _digest(text: str, size: int) -> str:
    return hashlib.blake2b(text.encode(), digest_size=size).hexdigest()


def _name_from_label(label: str) -> str:
    if label.isascii() and (slug := _NOT_WORD.sub("-", label.lower())[:40].strip("-")):
        return f"{slug}-{_digest(label, 4)}"
    return f"c{_digest(label, 8)}"


def _name_from_code(code: str) -> str:
    return (
        code
        if _PLAIN.match(code)
        else quote(code, safe="+").replace("..", "%2E%2E")
        if code != "."
        else "%2E"
    )


def _clash(group: list[Entry]) -> bool:
    """Whether these entries have different labels in one language."""
    seen: dict[str, tuple[str, Entry]] = {}
    for entry in group:
        for label in entry.labels:
            text, owner = seen.setdefault(label.lang, (label.text, entry))
            if text != label.text and owner is not entry and label not in owner.labels:
                return True
    return False


def identify(draft: Draft, current: Graph | None) -> None:
    """Give every entry an IRI, from the best of: its own, its identifier, its notation, its label."""
    report = draft.report
    named: dict[str, list[Entry]] = defaultdict(list)
    waiting: dict[str, list[Entry]] = {"identifier": [], "notation": [], "label": []}
    for entry in draft.entries:
        if entry.iri:
            named[entry.iri].append(entry)
        else:
            waiting["identifier" if entry.identifier else "notation" if entry.notation else "label"].append(
                entry
            )
    for iri, group in named.items():
        if len(group) > 1 and group[0].kind and _clash(group):
            message = gettext_noop(
                "%(iri)s has another label in %(place)s than in row %(row)s. Both were kept."
            )
            report.doubt("duplicate", group[-1].place, message, iri=iri, row=group[0].place.row)
    minted: list[list[Entry]] = []
    for by, entries in waiting.items():
        if not entries:
            continue
        known = _index(named, by) if any(entry.loose or by != "label" for entry in entries) else {}
        groups: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            key = _key(entry, by)
            if (
                (iri := known.get(key, ""))
                and (entry.loose or not entry.labels)
                and not _clash([named[iri][0], entry])
            ):
                entry.iri = iri
                named[iri].append(entry)
            else:
                groups[key].append(entry)
        if by == "label":
            _report_lookalikes(groups, draft)
        for key, group in groups.items():
            for name, members in _concepts(key, group, by, draft):
                iri = draft.base + name
                if iri in named:
                    iri = f"{iri}-{_digest(by + key, 4)}"
                named[iri] = members
                minted.append(members)
                for entry in members:
                    entry.iri = iri
    draft.entries = [entry for entry in draft.entries if entry.iri]
    if current is not None and minted:
        minted = _adopt(minted, set(named), current)
    draft.base_used |= bool(minted)


def _report_lookalikes(groups: dict[str, list[Entry]], draft: Draft) -> None:
    """They may be a slip, or may be China and china, so they stay apart."""
    seen: dict[str, str] = {}
    for label, group in groups.items():
        folded = " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".。").split())
        if (other := seen.setdefault(folded, label)) != label:
            message = gettext_noop(
                "“%(text)s” in %(place)s is nearly “%(other)s”. They were kept as two concepts."
            )
            draft.report.doubt("lookalike", group[0].place, message, text=brief(label), other=brief(other))


def _key(entry: Entry, by: str) -> str:
    if by != "label":
        return getattr(entry, by)
    return f"{main_label(entry)} ({entry.qualifier})" if entry.qualifier else main_label(entry)


def _index(named: dict[str, list[Entry]], by: str) -> dict[str, str]:
    """The IRIs given so far, by a key that only one of them has."""
    found: dict[str, str] = {}
    for iri, group in named.items():
        for entry in group:
            for key in {_key(entry, by), *(label.text for label in entry.labels if by == "label")}:
                if key:
                    found[key] = iri if found.get(key, iri) == iri else ""
    return found


def _concepts(key: str, group: list[Entry], by: str, draft: Draft) -> list[tuple[str, list[Entry]]]:
    """The local name and entries of each concept that shares this key: nearly always one."""
    if not group[0].labels and not any(entry.labels for entry in group):
        for entry in group:
            draft.report.problem(entry.place, entry.label_column, _("The concept has no preferred label."))
        return []
    name = _name_from_label(key) if by == "label" else _name_from_code(key)
    if len(group) == 1:
        return [(name, group)]
    if not _clash(group):
        described = [entry for entry in group if any(p == SKOS.definition for p, _value in entry.pairs)]
        if residual := _RESIDUAL.fullmatch(key):
            described = group
        if by == "label" and (residual or len({frozenset(entry.pairs) for entry in described}) > 1):
            message = gettext_noop(
                "“%(text)s” in %(place)s is also in row %(row)s, and both were taken as one concept. "
                "If they are two, give each an identifier."
            )
            draft.report.doubt(
                "duplicate", described[-1].place, message, text=brief(key), row=described[0].place.row
            )
        return [(name, group)]
    parts: dict[str, list[Entry]] = defaultdict(list)
    for entry in group:
        if entry.labels:
            parts["\n".join(sorted(label.text for label in entry.labels))].append(entry)
        else:
            problem = _("“%(text)s” names more than one concept.") % {"text": brief(key)}
            draft.report.problem(entry.place, None, problem)
    first, *others = parts.values()
    for members in others:
        message = gettext_noop(
            "“%(text)s” in %(place)s is also in row %(row)s, with another label. "
            "They were kept as two concepts."
        )
        draft.report.doubt("duplicate", members[0].place, message, text=brief(key), row=first[0].place.row)
    return [(f"{name}-{_digest(labels, 4)}", members) for labels, members in parts.items()]


def _adopt(minted: list[list[Entry]], taken: set[str], current: Graph) -> list[list[Entry]]:
    """Keep the stored IRI of a concept that is plainly the same, as when a sheet gains a column of codes.

    Returns the concepts that are new.
    """
    new = [group for group in minted if group[0].iri not in current.subjects]
    if not new:
        return []
    skos = Skos(current)
    stored: dict[tuple[str, str], list[str]] = defaultdict(list)
    for iri in skos.own - taken:
        keys = {
            (p, o.text)
            for p, o in current.about(iri)
            if p in (DCTERMS.identifier, SKOS.notation) and isinstance(o, Literal)
        }
        for key in keys | {
            (label.kind, label.text) for label in skos.labels(iri) if label.kind == SKOS.prefLabel
        }:
            stored[key].append(iri)
    claims: dict[str, list[list[Entry]]] = defaultdict(list)
    for group in new:
        entry = group[0]
        if not entry.kind:
            continue
        codes = [(DCTERMS.identifier, entry.identifier), (SKOS.notation, entry.notation)]
        for key in [*codes, *((SKOS.prefLabel, label.text) for label in entry.labels)]:
            if len(found := stored.get(key, [])) == 1:
                recoded = (
                    entry.notation and current.values(found[0], SKOS.notation) and key[0] == SKOS.prefLabel
                )
                if not recoded:
                    claims[found[0]].append(group)
                break
    for iri, groups in claims.items():
        for entry in groups[0] if len(groups) == 1 else ():
            entry.iri = iri
    return [group for group in new if group[0].iri not in claims]
