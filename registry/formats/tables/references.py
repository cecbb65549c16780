"""Follows the cells that name other concepts: by IRI, prefixed name, identifier, notation or label."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import cached_property

from registry.formats.tables.cells import split_at
from registry.formats.tables.entries import Draft, Entry, Link
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Column, Role
from registry.formats.tables.names import CAPTIONED
from registry.formats.tables.notations import looks_like_code
from registry.formats.tables.report import Place, brief
from registry.formats.tables.values import NOTHING, chosen_splitter, without_label
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, OWL, SKOS
from registry.rdf.terms import Literal

Index = dict[str, list[Entry]]
_WEAK = re.compile("[,，、]")
_NO_PARENT = NOTHING | {"0", "0.0", "-1", "root", "top", "(none)", "(root)", "(top)", "顶级", "根"}
_ORDER = (DCTERMS.identifier, SKOS.notation, Role.NUMBER, SKOS.prefLabel, SKOS.altLabel)


def _loosely(text: str) -> str:
    """Without case, character width and spacing, and `1.0` as `1`."""
    text = " ".join(unicodedata.normalize("NFKC", text).replace("\u200b", "").casefold().split())
    return f"{float(text):.0f}" if re.fullmatch(r"\d{1,15}\.0+|\d(\.\d+)?e\+?\d\d?", text) else text


class References:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._indexes: dict[tuple[str, bool], Index] = {}
        self._orders: dict[int, tuple[str, ...]] = {}
        self._missing: list[tuple[Entry, Link, str]] = []
        self._matched: set[int] = set()

    def index(self, by: str, loosely: bool = False) -> Index:
        if (by, loosely) not in self._indexes:
            found = self._indexes[by, loosely] = defaultdict(list)
            for entry in self.draft.entries:
                for key in self._keys(entry, by):
                    if key:
                        found[_loosely(key) if loosely else key].append(entry)
        return self._indexes[by, loosely]

    @staticmethod
    def _keys(entry: Entry, by: str) -> list[str]:
        if by == SKOS.prefLabel:
            texts = [label.text for label in entry.labels]
            return texts + [f"{text} ({entry.qualifier})" for text in texts] if entry.qualifier else texts
        if by == SKOS.altLabel:
            return [value.text for p, value in entry.pairs if p == by and isinstance(value, Literal)]
        return [
            entry.alias if by == Role.NUMBER else entry.notation if by == SKOS.notation else entry.identifier
        ]

    @cached_property
    def _texts(self) -> dict[int, list[str]]:
        found = defaultdict(list)
        for entry in self.draft.entries:
            for link in entry.links:
                if isinstance(link.target, str):
                    found[id(link.column)].append(link.target)
        return found

    @cached_property
    def _has_top(self) -> bool:
        def is_top(entry: Entry) -> bool:
            parents = (link.target for link in entry.links if link.predicate == SKOS.broader)
            return all(isinstance(name, str) and name.lower() in _NO_PARENT for name in parents)

        return any(map(is_top, self.draft.entries))

    @cached_property
    def _edges(self) -> bool:
        """Whether the sheet is a list of parents and children, with no column of labels as such."""
        headings = {entry.label_column.header if entry.label_column else "" for entry in self.draft.entries}
        return all(understand(heading).meaning == SKOS.narrower for heading in headings)

    def order(self, column: Column) -> tuple[str, ...]:
        """Where `12` could be an identifier or a notation, the kind that fits most cells comes first."""
        if id(column) not in self._orders:
            texts = self._texts[id(column)]
            hits = {by: sum(map(self.index(by).__contains__, texts)) for by in _ORDER[:4]}
            ranked = sorted(hits, key=lambda by: (-hits[by], by != column.refers_by))
            self._orders[id(column)] = (*ranked, SKOS.altLabel)
        return self._orders[id(column)]

    def find(self, text: str, column: Column) -> list[Entry]:
        for loosely in (False, True):
            key = _loosely(text) if loosely else text
            for by in self.order(column):
                if found := self.index(by, loosely).get(key):
                    return found
        code, _space, label = text.partition(" ")
        if label and looks_like_code(code):
            return [
                e for e in self.find(code, column) if any(label.strip(" -–:") == own.text for own in e.labels)
            ]
        return []

    def names(self, text: str, column: Column) -> list[str]:
        """The cell's values. A comma or semicolon inside a known label parts nothing."""
        if split := chosen_splitter(column):
            return split(text)
        if self.find(text, column):
            return [text]
        names = []
        for value in split_at(text):
            parts = [value] if self.find(value, column) else split_at(value, _WEAK)
            if CAPTIONED.fullmatch(value) and not all(self.known(part, column) for part in parts):
                parts = [value]
            if len(parts) == 1 and not self.find(value, column):
                parts = self._known_parts(value, column)
            whole_iri = " " not in value and self.draft.iri(value) and not all(map(self.draft.iri, parts))
            names.extend(
                parts if not whole_iri and any(self.known(part, column) for part in parts) else [value]
            )
        return names

    def _known_parts(self, value: str, column: Column) -> list[str]:
        """Spaces and slashes part names only where each is known. A path names its last concept."""
        words = value.split()
        if all(self.known(word, column) and not (word.isascii() and word.isalpha()) for word in words):
            return words
        # Between parents, a slash could mark either a path or a list.
        path = column.meaning == SKOS.broader
        parts = [part.strip() for part in re.split(">" if path else "[/／]", value)]
        if not all(self.find(part, column) for part in parts):
            return [value]
        return parts[-1:] if path else parts

    def known(self, name: str, column: Column) -> bool:
        return bool(self.find(name, column) or self.draft.iri(without_label(name)))

    def targets(self, entry: Entry, link: Link) -> list[str]:
        """The IRIs that a link points to. Names that match nothing are kept for `settle_missing`."""
        text, column = link.target, link.column
        if isinstance(text, Entry) or column is None:
            return [text.iri] if isinstance(text, Entry) and text.iri else []
        found = self.index(self.order(column)[0]).get(text, [])
        if len(found) == 1 and not column.separator:
            self._matched.add(id(column))
            return [found[0].iri]
        iris = []
        for name in self.names(text, column):
            if found := self.find(name, column):
                self._matched.add(id(column))
                iris.extend(self._only(found, name, entry, column))
            elif iri := self.draft.iri(without_label(name)):
                iris.extend([iri] * (iri != OWL.Thing or not entry.kind))
            elif name.lower() not in _NO_PARENT:
                self._missing.append((entry, link, name))
        return iris

    def _only(self, found: list[Entry], name: str, entry: Entry, column: Column) -> list[str]:
        if len(found) > 1:
            found = [other for other in found if other.iri != entry.iri] or found
            found = [other for other in found if other.place.sheet == entry.place.sheet] or found
        if len({other.iri for other in found}) == 1:
            return [found[0].iri]
        problem = _(
            "“%(text)s” could be any of the concepts in rows %(rows)s. Name it by an identifier of its own."
        )
        rows = ", ".join(str(other.place.row) for other in found[:10])
        self.draft.report.problem(entry.place, column, problem % {"text": brief(name), "rows": rows})
        return []

    def settle_missing(self) -> list[tuple[Entry, Link]]:
        """Report names that match nothing, or add them as concepts where that is plainly meant.

        Returns the links again, each to the entry that was made for it.
        """
        draft, made = self.draft, {}
        counts = Counter((id(link.column), name) for _entry, link, name in self._missing)
        shared = {column for (column, _name), count in counts.items() if count > 1}
        missed = Counter(id(link.column) for _entry, link, _name in self._missing)
        orphans = {entry for entry, link, _name in self._missing if link.predicate == SKOS.broader}
        rootless = bool(orphans) and (self._edges or (bool(shared) and not self._has_top))
        links = []
        for entry, link, name in self._missing:
            column = id(link.column)
            # Where no parent has a row, or no row is without a parent, the names are headings, not mistakes.
            unlisted = column in shared and missed[column] >= len(self._texts[column])
            headings = link.predicate == SKOS.broader and (unlisted or rootless)
            leaves = link.predicate == SKOS.narrower and missed[column] >= max(3, len(self._texts[column]))
            headings = (headings or (leaves and column not in self._matched)) and not looks_like_code(name)
            wanted = draft.choices.get("unknown") == "create" and link.predicate in (
                SKOS.broader,
                SKOS.narrower,
                SKOS.related,
                Role.USE,
            )
            if not (headings or wanted or link.predicate in (Role.CATEGORY, Role.COLLECTION)):
                problem = _("No concept has the identifier, notation or label “%(text)s”.")
                draft.report.problem(entry.place, link.column, problem % {"text": brief(name)})
                continue
            kind = SKOS.Collection if link.predicate == Role.COLLECTION else SKOS.Concept
            if name not in made:
                language = (link.column and link.column.language) or next(
                    (label.lang for label in entry.labels), ""
                )
                made[name] = Entry(entry.place, [Literal(name, language)], kind=kind)
            links.append((entry, link._replace(target=made[name])))
        if made:
            message = gettext_noop(
                "Names without a row of their own were added: %(count)s in %(place)s, such as “%(text)s”."
            )
            draft.report.remark(
                "implied",
                Place(links[0][0].place.sheet),
                message,
                links[0][1].column,
                count=len(made),
                text="”, “".join(brief(name) for name in list(made)[:8]),
            )
        self._missing = []
        return links
