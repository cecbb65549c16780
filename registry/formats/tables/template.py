"""An empty Excel workbook to start a vocabulary in."""

import io
from typing import IO

from registry.formats.tables.writers import add_sheet, new_workbook
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

_NAME = gettext_noop("Give every concept a preferred label in at least one language.")
_SYNONYMS = gettext_noop("Other names for the concept. Put ; between them.")
_MEANING = gettext_noop("What the concept means, in a sentence or two.")
# The English heading, the Chinese one, the help, and the column's cells in the example.
_COLUMNS = (
    (
        "ID",
        "编号",
        gettext_noop(
            "Any number or short code that never changes. With it, "
            "a concept keeps its address when you rename it."
        ),
        ("1", "2", "3"),
    ),
    ("Preferred label (en)", "首选词（英文）", _NAME, ("Animals", "Mammals", "Cats")),
    ("Preferred label (zh)", "首选词（中文）", _NAME, ("动物", "哺乳动物", "猫")),
    (
        "Broader",
        "上位词",
        gettext_noop(
            "The ID or label of the concept above. Put ; between several. Leave it empty for a top concept."
        ),
        ("", "1", "Mammals"),
    ),
    ("Related", "相关词", gettext_noop("The IDs or labels of related concepts."), ("", "", "")),
    ("Alternative label (en)", "同义词（英文）", _SYNONYMS, ("Fauna", "", "House cats; Domestic cats")),
    ("Alternative label (zh)", "同义词（中文）", _SYNONYMS, ("", "哺乳类", "家猫")),
    ("Definition (en)", "定义（英文）", _MEANING, ("", "Animals that feed their young on milk.", "")),
    ("Definition (zh)", "定义（中文）", _MEANING, ("", "以乳汁哺育幼体的动物。", "")),
    (
        "Notation",
        "分类号",
        gettext_noop("A class number or code. It stays as you type it."),
        ("01", "01.10", "01.10.5"),
    ),
    ("Source", "来源", gettext_noop("Where the definition comes from."), ("", "", "")),
    (
        "Exact match",
        "精确匹配",
        gettext_noop("The web address of the same concept in another vocabulary."),
        ("", "", ""),
    ),
)


def write_template(stream: IO[bytes], *, language: str = "en") -> None:
    """A sheet to fill in, an example and a guide. The headings are Chinese where `language` is."""
    chinese = language.lower().startswith("zh")
    header = [column[1] if chinese else column[0] for column in _COLUMNS]
    example = [list(row) for row in zip(*(column[3] for column in _COLUMNS), strict=True)]
    guide = [[name, _(column[2])] for name, column in zip(header, _COLUMNS, strict=True)]
    guide.append(
        ["", _("Fill in the first sheet, a row for each concept. Delete the columns that you do not need.")]
    )
    guide.append(
        ["", _("For another language, copy a column and change the code in brackets, as in Definition (fr).")]
    )
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        add_sheet(workbook, "概念" if chinese else "Concepts", header, [], 24)
        add_sheet(workbook, "示例" if chinese else "Example", header, example, 24)
        add_sheet(
            workbook, "说明" if chinese else "Guide", [_("Column"), _("What to write")], guide, 26
        ).set_column(1, 1, 110)
    stream.write(buffer.getbuffer())
