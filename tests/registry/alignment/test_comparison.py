import io

import openpyxl

from registry.alignment import workbook
from registry.alignment.comparison import ONLY_FIRST, ONLY_SECOND, SAME, SIMILAR, compare
from tests.registry.alignment.outlines import outline

FIRST = outline("农业\n 农业经济\n 林业\n医学\n 内科\n 外科\n  =1+1\n  {=2+2}", "a", "zh")
SECOND = outline("農業\n 农业经济学\n工程\n 林业", "b", "zh")


def names(result, kind):
    rows = (row for row in result.rows if row.kind == kind)
    return [tuple(category.labels["zh"] for category in (row.first, row.second) if category) for row in rows]


def test_same_similar_and_lacking_categories():
    result = compare(FIRST, SECOND)
    assert names(result, SAME) == [("农业", "農業"), ("林业", "林业")]
    assert names(result, SIMILAR) == [("农业经济", "农业经济学")]
    assert result.levels == [
        (1, (2, 1, 0, 1), (2, 1, 0, 1)),
        (2, (4, 1, 1, 2), (2, 1, 1, 0)),
        (3, (2, 0, 0, 2), (0, 0, 0, 0)),
    ]
    branches = {(row.kind, (row.first or row.second).iri): row.branch for row in result.rows}
    assert branches[ONLY_FIRST, "a:医学"] == 5
    assert branches[ONLY_SECOND, "b:工程"] == 0


def test_the_threshold_decides_only_what_is_similar():
    result = compare(FIRST, SECOND, 1.0)
    assert (len(names(result, SAME)), names(result, SIMILAR)) == (2, [])
    assert ("农业经济学",) in names(result, ONLY_SECOND)


def test_only_the_chosen_levels_count():
    result = compare(FIRST, SECOND, first_levels=[1, 2], second_levels=[1])
    assert names(result, SAME) == [("农业", "農業")]
    assert [(row.level, row.first.total, row.second.total) for row in result.levels] == [(1, 2, 2), (2, 4, 0)]


def test_a_cycle_has_levels():
    looped = outline("A\n B", "a")
    looped.parents["a:A"] = ["a:A/B"]
    assert [row.first.alone for row in compare(looped, SECOND).levels] == [1, 1]


def test_the_workbook_holds_every_row_as_text():
    stream = io.BytesIO()
    workbook.write(compare(FIRST, SECOND), ("=One", "Two"), stream, "zh", [("Threshold", 0.7)])
    book = openpyxl.load_workbook(stream)
    assert [sheet.max_row - 1 for sheet in book] == [3, 2, 1, 5, 1, 3]
    assert [cell.value for cell in book["Similar"][2]][1:4] == ["农业经济", 2, "农业"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {"=1+1", "{=2+2}", "=One"} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]
