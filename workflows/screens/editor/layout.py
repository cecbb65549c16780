"""Arranges a draft as the panels and lines that the editor's template draws."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from registry.editor.drafts import Draft
from registry.editor.problems import Problem
from registry.editor.properties import LINKING, PARENTS, SECTIONS, VALUE_KINDS, Section
from registry.editor.sheets import Row
from registry.models import Kind, Record, Vocabulary
from registry.rdf.namespaces import SKOS, shorten
from registry.store.lines import Line

SHOWN = 100
Options = list[tuple[str, str]]


class Look(NamedTuple):
    title: Any
    add: Any
    widget: str
    help: Any = ""
    route: str = "pick"


_LOOKS = {
    Section.LABELS: Look(
        _("Labels"),
        _("Add a label"),
        "text",
        _("One preferred label in each language. Hidden labels are found by a search, but never shown."),
    ),
    Section.LABEL_RELATIONS: Look(
        _("Abbreviations and misspellings"),
        _("Relate two labels"),
        "label",
        _("Both labels get an IRI of their own. A misspelling is saved as a hidden label."),
    ),
    Section.NAMES: Look(_("Label and description"), _("Add a label or description"), "area"),
    Section.NOTES: Look(_("Definitions and notes"), _("Add a note"), "area"),
    Section.NOTATIONS: Look(_("Notations"), _("Add a notation"), "code"),
    Section.RELATIONS: Look(_("Relations"), _("Add a relation"), "picker"),
    Section.SCHEMES: Look(_("Concept schemes"), _("Add a scheme"), "choice"),
    Section.COLLECTIONS: Look(_("Collections"), _("Add to a collection"), "picker", route="pick-collection"),
    Section.MAPPINGS: Look(
        _("Mappings"),
        _("Add a mapping"),
        "picker",
        _("Type a label from another published vocabulary, or paste any IRI."),
        "pick-elsewhere",
    ),
    Section.TOPS: Look(_("Top concepts"), _("Add a top concept"), "picker"),
    Section.MEMBERS: Look(_("Members"), _("Add a member"), "picker"),
    Section.RANGE: Look(_("Kind of value"), _("Choose a kind of value"), "choice"),
    Section.PARENT: Look(_("Parent property"), _("Add a parent property"), "choice"),
    Section.OTHERS: Look(_("Other properties"), _("Add a value"), "area"),
}


@dataclass
class Field:
    """One row as it is drawn. `mark` is `theirs` or `yours` where two people's changes meet."""

    key: str
    row: Row
    predicates: Options
    choices: Options
    picker: dict[str, Any]
    name: str = ""
    caption: str = ""
    is_removed: bool = False
    is_stored: bool = False
    is_untouched: bool = False
    has_node: bool = False
    mark: str = ""
    problems: list[Problem] = field(default_factory=list)


@dataclass
class Panel:
    section: Section
    look: Look
    url: str
    fields: list[Field]
    blank: Field
    left_out: int
    problems: list[Problem]


class Layout:
    """`prompts` are empty rows that invite a value. `earlier` are the rows before another person's save."""

    def __init__(
        self,
        draft: Draft,
        problems: Sequence[Problem] = (),
        *,
        prompts: Iterable[Row] = (),
        earlier: Mapping[str, Row] | None = None,
        limit: int | None = SHOWN,
    ) -> None:
        self.draft, self.sheet, self.catalogue = draft, draft.sheet, draft.sheet.catalogue
        self.vocabulary, self.earlier = draft.sheet.snapshot.vocabulary, earlier
        self.problems: dict[str, list[Problem]] = defaultdict(list)
        for problem in problems:
            self.problems[problem.key].append(problem)
        self.rows: dict[Section, dict[str, Row]] = defaultdict(dict)
        self.left_out: dict[Section, int] = defaultdict(int)
        prompted = {f"np{number}": row for number, row in enumerate(prompts)}
        for key, row in {**self._in_order(), **draft.rows, **prompted}.items():
            is_needed = key not in self.sheet.rows or key in draft.changes or key in self.problems
            is_needed = is_needed or row.section not in LINKING
            if is_needed or limit is None or len(self.rows[row.section]) < limit:
                self.rows[row.section][key] = row
            else:
                self.left_out[row.section] += 1
        linked = {row.value for rows in self.rows.values() for row in rows.values() if row.is_link}
        self.names = self._names({iri for iri in linked if "\0" not in iri})

    def _in_order(self) -> dict[str, Row]:
        """By property, and the vocabulary's own languages first."""
        languages = [tag.lower() for tag in (self.vocabulary.language, *self.vocabulary.languages)]
        ranks = {iri: rank for rank, iri in enumerate((*PARENTS, SKOS.inScheme))}

        def place(item: tuple[str, Row]) -> tuple[Any, ...]:
            row, lang = item[1], item[1].lang.lower()
            own = languages.index(lang) if lang in languages else len(languages)
            return ranks.get(row.predicate, len(ranks)), row.predicate, own, lang

        return dict(sorted(self.sheet.rows.items(), key=place))

    def _names(self, iris: set[str]) -> dict[str, str]:
        languages = (get_language() or "", self.vocabulary.language)
        found = self.sheet.snapshot.find(iris)
        names = {iri: r.label(*languages) for iri, r in found.items() if r.labels or r.kind != Kind.OTHER}
        if foreign := iris - names.keys():
            released = Record.objects.filter(iri__among=foreign, since__isnull=False, until=None)
            public = set(Vocabulary.objects.public().values_list("pk", flat=True))
            for record in released.select_related("vocabulary"):
                if record.kind == Kind.CONCEPT and record.vocabulary_id in public:
                    names[record.iri] = f"{record.label(*languages)} ({record.vocabulary})"
        return names

    def _choices(self, section: Section) -> Options:
        if section == Section.SCHEMES:
            schemes = self.sheet.snapshot.records().filter(kind=Kind.SCHEME)
            return [(scheme.iri, str(scheme)) for scheme in sorted(schemes, key=lambda r: bytes(r.sort_key))]
        if section == Section.RANGE:
            return [(iri, gettext(name)) for iri, name in VALUE_KINDS.items()]
        if section == Section.PARENT:
            parents = (iri for iri in (*PARENTS, *self.catalogue.registered) if iri != self.sheet.iri)
            return [(iri, self.catalogue.caption(iri)) for iri in parents]
        if section == Section.LABEL_RELATIONS:
            labels = self.rows[Section.LABELS].items()
            return [
                (key, f"{row.value} ({row.lang})" if row.lang else row.value)
                for key, row in labels
                if row.value
            ]
        return []

    def _field(self, key: str, row: Row, offered: Options, choices: Options) -> Field:
        stored, changed = self.sheet.rows.get(key), key in self.draft.changes
        caption = self.catalogue.caption(row.predicate)
        name = self.names.get(row.value, row.value)
        if row.predicate not in dict(offered):
            offered = [*offered, (row.predicate, caption)]
        if row.value and row.value not in dict(choices):
            choices = [*choices, (row.value, shorten(name))]
        if stored and stored.predicate not in dict(offered):
            offered = [*offered, (stored.predicate, self.catalogue.caption(stored.predicate))]
        mark = ""
        if self.earlier is not None:
            mark = "yours" if changed else "theirs" if stored != self.earlier.get(key) else ""
        return Field(
            key,
            row,
            offered,
            choices,
            {"name": f"{key}-value", "value": row.value, "attrs": {"aria-label": caption}},
            name,
            caption,
            is_removed=changed and key not in self.draft.rows,
            is_stored=stored is not None,
            is_untouched=stored is not None and not changed,
            has_node=bool(stored and stored.node),
            mark=mark,
            problems=self.problems.get(key, []),
        )

    def panels(self) -> list[Panel]:
        """Schemes and collections are offered only where the vocabulary has some."""
        panels = []
        for section in SECTIONS[self.sheet.kind]:
            rows, look, choices = self.rows[section], _LOOKS[section], self._choices(section)
            if not rows and not self._is_of_use(section, choices):
                continue
            offered = [
                (p, self.catalogue.caption(p)) for p in self.catalogue.offered(section, self.sheet.kind)
            ]
            blank = Row(
                section,
                offered[0][0],
                "",
                "" if section == Section.OTHERS else main_language(self.vocabulary),
            )
            if section == Section.LABELS:
                blank = replace(blank, predicate=SKOS.altLabel, is_resource=uses_resources(self.sheet.rows))
            panels.append(
                Panel(
                    section,
                    look,
                    reverse(f"workspace:{look.route}", args=[self.vocabulary.token]),
                    [self._field(key, row, offered, choices) for key, row in rows.items()],
                    replace(self._field("__key__", blank, offered, choices), mark=""),
                    self.left_out[section],
                    self.problems.get(section, []),
                )
            )
        return panels

    def _is_of_use(self, section: Section, choices: Options) -> bool:
        if section == Section.COLLECTIONS:
            return self.sheet.snapshot.records().filter(kind=Kind.COLLECTION).exists()
        return section != Section.SCHEMES or bool(choices)

    def changes(self, draft: Draft) -> list[Line]:
        """What a draft changes, in the lines that show a difference."""
        texts = {key: row.value for key, row in {**draft.sheet.rows, **draft.rows}.items()}
        lines = []
        for _key, *pair in draft.edits():
            for row, mark in zip(pair, ("removed", "added"), strict=True):
                if row:
                    value = (
                        texts.get(row.value, row.value)
                        if row.subject
                        else self.names.get(row.value, row.value)
                    )
                    parts = (row.place, texts.get(row.subject), value, row.phonetic, row.source)
                    caption = self.catalogue.caption(row.predicate)
                    lines.append(
                        Line(row.predicate, caption, " · ".join(filter(None, parts)), row.lang, mark=mark)
                    )
        return lines


def main_language(vocabulary: Vocabulary) -> str:
    return vocabulary.language or next(iter(vocabulary.languages), (get_language() or "en").split("-")[0])


def uses_resources(rows: Mapping[str, Row]) -> bool:
    """Whether new labels are to be SKOS-XL labels, because all of these are."""
    labels = [row for row in rows.values() if row.section == Section.LABELS]
    return bool(labels) and all(row.is_resource for row in labels)
