"""Sheets, their columns' meanings, and what was recognised in a file."""

from dataclasses import dataclass, field
from enum import StrEnum

from registry.errors import InputError
from registry.formats.base import Reading
from registry.i18n import gettext_noop

Row = list[str]


class Layout(StrEnum):
    ROWS = "rows"
    TERMS = "terms"
    LEVELS = "levels"
    CODES = "codes"
    OUTLINE = "outline"
    TAGGED = "tagged"
    RELATIONS = "relations"
    VOCEXCEL = "vocexcel"
    SKOSPLAY = "skosplay"
    TERMHOUSE = "termhouse"
    SCHEME = "scheme"
    PREFIXES = "prefixes"
    SKIP = "skip"


LAYOUT_NAMES = {
    Layout.ROWS: gettext_noop("A row for each concept"),
    Layout.TERMS: gettext_noop("A row for each term"),
    Layout.LEVELS: gettext_noop("Levels in columns"),
    Layout.CODES: gettext_noop("Codes that imply the hierarchy"),
    Layout.OUTLINE: gettext_noop("An indented or bulleted list"),
    Layout.TAGGED: gettext_noop("Tagged thesaurus text"),
    Layout.RELATIONS: gettext_noop("Rows of term, relation, term"),
    Layout.VOCEXCEL: gettext_noop("A VocExcel or voc4cat sheet"),
    Layout.SKOSPLAY: gettext_noop("A SKOS Play sheet"),
    Layout.TERMHOUSE: gettext_noop("A sheet exported by Termhouse"),
    Layout.SCHEME: gettext_noop("A description of the vocabulary"),
    Layout.PREFIXES: gettext_noop("A list of prefixes"),
    Layout.SKIP: gettext_noop("Left out"),
}


class Role(StrEnum):
    """Meanings of a column that are not simply a property."""

    IGNORE = "ignore"
    IRI = "iri"
    NUMBER = "number"
    LEVEL = "level"
    LEVEL_CODE = "level-code"
    PATH = "path"
    DEPTH = "depth"
    LANGUAGE = "language"
    NOTE_LANGUAGE = "note-language"
    QUALIFIER = "qualifier"
    TERM_KIND = "term-kind"
    USE = "use"
    CATEGORY = "category"
    COLLECTION = "collection"
    RELATION = "relation"
    TARGET = "target"


@dataclass
class Sheet:
    """Cells as text. The row at index 0 is row 1. `lines` is set for plain text, which has one column."""

    name: str
    rows: list[Row]
    hidden: bool = False
    lines: list[str] | None = None
    delimited: bool = False


@dataclass
class Column:
    """`meaning` is a `Role` or a property's IRI; it is empty while unknown."""

    index: int = 0
    header: str = ""
    meaning: str = ""
    language: str = ""
    datatype: str = ""
    separator: str = ""
    links: bool | None = None
    """Whether values name resources. `None` leaves that to each value."""
    inverse: bool = False
    refers_by: str = ""
    """The property by which a header such as "Parent code" says that its values name concepts."""
    level: int = 0
    certainty: int = 0
    """4 chosen by the user, 3 a property's name, 2 a known heading, 1 a likely one, 0 from the cells."""
    key: str = ""
    """Names the column in the user's corrections."""
    samples: list[str] = field(default_factory=list)

    @property
    def letter(self) -> str:
        return column_letter(self.index)


@dataclass
class Plan:
    """How one sheet is read. Rows count from 1, and `header_row` is 0 where there is no header."""

    sheet: str
    layout: Layout
    header_row: int = 0
    columns: list[Column] = field(default_factory=list)
    chosen: bool = False
    key: str = ""
    """Names the sheet in the user's corrections."""

    def having(self, *meanings: str) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]


@dataclass
class Survey:
    encoding: str = ""
    plans: list[Plan] = field(default_factory=list)


@dataclass
class TableReading(Reading):
    survey: Survey = field(default_factory=Survey)


class TableError(InputError):
    """A table that was opened but cannot be used as it is. `survey` says how it was understood."""

    def __init__(self, message: str, problems: list[str], survey: Survey) -> None:
        super().__init__(message, problems)
        self.survey = survey


def fill_merged(rows: list[Row], merged: list[tuple[int, int, int]]) -> None:
    """A cell that is merged down speaks for each of its rows. `merged` gives top, left and bottom indexes."""
    for top, left, bottom in merged:
        if top < len(rows) and left < len(rows[top]):
            for row in filter(any, rows[top + 1 : bottom + 1]):
                row.extend([""] * (left + 1 - len(row)))
                row[left] = row[left] or rows[top][left]


def column_letter(index: int) -> str:
    letters = ""
    while index >= 0:
        index, last = divmod(index, 26)
        letters = chr(65 + last) + letters
        index -= 1
    return letters


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number - 1
