"""Headings, values, languages, encodings, identity, and what is reported."""

import pytest

from registry.errors import InputError
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Role, TableError
from registry.rdf.namespaces import DCTERMS, OWL, SKOS
from registry.rdf.skos import Skos
from tests.registry.formats.tables.sheets import iri_of, read, said, tree, values
from tests.support import EX


@pytest.mark.parametrize(
    ("heading", "meaning", "language"),
    [
        ("skos:prefLabel@fr", SKOS.prefLabel, "fr"),
        ("SKOS:PREFLABEL@fr", SKOS.prefLabel, "fr"),
        ("prefLabel_zh-Hans", SKOS.prefLabel, "zh-Hans"),
        ("Preferred Label*", SKOS.prefLabel, ""),
        ("Definition (en)", SKOS.definition, "en"),
        ("Definition（en-GB）", SKOS.definition, "en-GB"),
        ("definition [French]", SKOS.definition, "fr"),
        ("TERM-ES", SKOS.prefLabel, "es"),
        ("English", SKOS.prefLabel, "en"),
        ("Name in German", SKOS.prefLabel, "de"),
        ("英文名称", SKOS.prefLabel, "en"),
        ("定義（中文）", SKOS.definition, "zh"),
        ("上位词 Broader", SKOS.broader, ""),
        ("Broader term(s)", SKOS.broader, ""),
        ("Broader (BT)", SKOS.broader, ""),
        ("parentId", SKOS.broader, ""),
        ("Synonym 2", SKOS.altLabel, ""),
        ("Term ID", DCTERMS.identifier, ""),
        ("2nd level", Role.LEVEL, ""),
        ("Shoe size", "", ""),
    ],
)
def test_headings(heading, meaning, language):
    column = understand(heading)
    assert (column.meaning, column.language) == (meaning, language)


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("altLabel", "a|b ; c", {"a", "b", "c"}),
        ("altLabel", "a##b\nc", {"a", "b", "c"}),
        ("altLabel", "Art, Modern", {"Art, Modern"}),
        ("Synonyms", "a, b", {"a", "b"}),
        ("Synonyms", "Art, Modern; b (c; d)", {"Art, Modern", "b (c; d)"}),
        ("Synonyms", "1,2-dichloroethane", {"1,2-dichloroethane"}),
        ("同义词", "猫咪、家猫，狸奴", {"猫咪", "家猫", "狸奴"}),
        ('skos:altLabel(separator=""/"")', "a;b/c", {"a;b", "c"}),
    ],
)
def test_several_values_in_a_cell(heading, cell, expected):
    reading = read(f'Term,"{heading}"\nCat,"{cell}"', language="zh")
    assert values(reading, "Cat", SKOS.altLabel) == {f"{text}@zh" for text in expected}


def test_a_definition_and_a_parent_keep_their_punctuation():
    reading = read(
        'Term,Broader,Definition\n"Art; craft, design",,\nPottery,"Art; craft, design","Pots; jugs | bowls"'
    )
    assert values(reading, "Pottery", SKOS.broader) == {"Art; craft, design"}
    assert values(reading, "Pottery", SKOS.definition) == {"Pots; jugs | bowls"}


@pytest.mark.parametrize("language", ["", "zh", "en"])
def test_a_bilingual_sheet_gets_both_languages(language):
    reading = read("首选词,英文名称,定义\n猫,cat,一种动物\n狗,dog,另一种动物", language=language)
    assert values(reading, "猫", SKOS.prefLabel) == {"猫@zh", "cat@en"}
    assert values(reading, "猫", SKOS.definition) == {"一种动物@zh"}


def test_a_row_for_each_language():
    assert values(read("ID,Language,Label\n1,en,Cat\n1,French,Chat"), "Cat", SKOS.prefLabel) == {
        "Cat@en",
        "Chat@fr",
    }


def test_a_header_on_two_rows():
    reading = read("Code,Name,,Definition\n,中文,English,\n1,猫,Cat,Purrs\n2,狗,Dog,Barks")
    assert values(reading, "Cat", SKOS.prefLabel) == {"猫@zh", "Cat@en"}
    assert values(reading, "Cat", SKOS.notation) == {"1"}


def test_entry_terms_categories_dates_and_flags():
    reading = read(
        "Term,Use,Category,Created,Deprecated\nCat,,Pets,2024/1/31,Yes\nKitty,Cat,,,\nDog,,Pets,01/02/2024,no"
    )
    assert tree(reading) == {"Pets", "Pets>Cat", "Pets>Dog"}
    assert values(reading, "Cat", SKOS.altLabel) == {"Kitty"}
    assert values(reading, "Cat", DCTERMS.created) == {"2024-01-31"}
    assert (values(reading, "Cat", OWL.deprecated), values(reading, "Dog", OWL.deprecated)) == (
        {"true"},
        set(),
    )
    assert "“01/02/2024” in row 4, column D (Created) is no clear date" in said(reading)


@pytest.mark.parametrize(
    ("encoding", "terms"),
    [
        ("gb18030", "动物 植物"),
        ("gb18030", "圖書館學 資訊檢索 分類"),
        ("gbk", "猫 狗"),
        ("big5", "動物 植物"),
        ("big5", "貓 狗"),
        ("big5", "圖書館學 資訊檢索 分類"),
        ("cp1252", "Café Crème"),
        ("cp1252", "Ägypten Größe région"),
        ("cp1252", "Children’s Children–adults"),
        ("cp1252", "associação coração"),
        ("cp1251", "Животные Растения"),
        ("cp932", "どうぶつ ネコ 植物"),
        ("cp949", "동물 식물 고양이 포유류"),
        ("utf-16-le", "上 一 动物"),
    ],
)
def test_encodings_are_told_from_the_text(encoding, terms):
    reading = read("\n".join(["Term", *terms.split()]).encode(encoding))
    assert tree(reading) == set(terms.split())
    assert ("does not name its encoding" in said(reading)) != encoding.startswith("utf")


def test_an_encoding_can_be_chosen_and_a_stray_byte_is_placed():
    assert tree(read("Term\nŘeka".encode("cp1250"), encoding="cp1250")) == {"Řeka"}
    with pytest.raises(InputError, match="Line 3 is not valid UTF-8"):
        read("Term\nCafé crème\n".encode() + b"Th\xe9\n")
    with pytest.raises(InputError, match="not a known encoding"):
        read("Term\nCat", encoding="rot13")


@pytest.mark.parametrize("header", ["Term,Note", "ID,Term", "Code,Term"])
def test_iris_survive_reordered_and_added_rows(header):
    first = read(f"{header}\nCat,Cat\nC++,C++\n猫,猫")
    second = read(f"{header}\ncat,cat\n猫,猫\nC#,C#\nC++,C++\nCat,Cat")
    assert len(Skos(second.graph).own) == 5
    assert all(iri_of(first, text) == iri_of(second, text) for text in ("Cat", "C++", "猫"))


def test_stored_iris_are_kept_when_a_sheet_gains_codes():
    first = read("Term\nCat\nDog")
    second = read("Code,Term\n7,Cat\n8,Hen", current=first.graph)
    assert (iri_of(second, "Cat"), iri_of(second, "Hen")) == (iri_of(first, "Cat"), EX + "8")


def test_homographs_stay_apart():
    assert len(Skos(read("English,中文\nbank,银行\nbank,河岸").graph).own) == 2
    assert len(Skos(read("Term,Qualifier\nbank,money\nbank,river").graph).own) == 2


BAD = (
    "ID,Term,Broader,Exact match\n1,Animals,,\n2,Cats,Anmals,\n3,,1,\n4,Other,1,\n5,Other,2,\n"
    "6,Hens,Other,\n7,#REF!,1,\n8,Dogs,1,dog\n9,Art, Modern,1,,x"
)


def test_all_bad_rows_are_reported_together():
    with pytest.raises(TableError) as caught:
        read(BAD)
    text = str(caught.value)
    for fault in (
        "row 3, column C (Broader): No concept has the identifier, notation or label “Anmals”",
        "row 4, column B (Term): The concept has no preferred label",
        "row 7, column C (Broader): “Other” could be any of the concepts in rows 5, 6",
        "row 8, column B (Term): The cell holds the spreadsheet error #REF!",
        "row 9, column D (Exact match): “dog” is not an IRI",
        "row 10, column F: The row has more cells than the header",
    ):
        assert fault in text


def test_the_user_can_go_on_without_bad_cells_or_add_missing_parents():
    reading = read(BAD, table={"skip_problems": True, "unknown": "create"})
    assert {"Anmals>Cats", "Hens"} <= tree(reading)
    assert "Left out as you asked: row 4" in said(reading)


def test_nothing_is_dropped_without_a_word():
    text = said(read("Our list\n\nTerm,Shoe size,,Count\nCat,4,x,1\n,5,,\nDog,,,2\nTotal,,,3"))
    for part in ("row 1", "column B (Shoe size)", "column C,", "row 5", "row 7"):
        assert f"Left out {part}" in text


def test_corrections_follow_the_heading_when_columns_move():
    columns = {
        "Moggy": {"meaning": "skos:altLabel", "language": "de", "separator": "/"},
        "Note": {"meaning": "ignore"},
    }
    for text in ("Term,Moggy,Note\nCat,a/b,x", "NOTE,MOGGY,TERM\nx,a/b,Cat"):
        reading = read(text, table={"sheets": {"": {"columns": columns}}})
        assert (values(reading, "Cat", SKOS.altLabel), values(reading, "Cat", SKOS.note)) == (
            {"a@de", "b@de"},
            set(),
        )


def test_a_layout_and_a_header_row_can_be_chosen():
    assert tree(read("Code,Label\n1,a\n1.1,b", table={"sheets": {"": {"layout": "rows"}}})) == {"a", "b"}
    chosen = {"sheets": {"": {"layout": "levels", "header_row": 1}}}
    assert tree(read("x,y\na,b\nc,d", table=chosen)) == {"a", "a>b", "c", "c>d"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no concepts"),
        ("Term,Broader\n", "no concepts"),
        ('Term,Broader\n"Cat,\nDog,\n', "row 2, a quotation mark"),
        (
            "Dear colleague, here is the file.\nI hope that it is of some use.\n",
            "No vocabulary was recognised",
        ),
        ("1,2,3\n4,5,6\n7,8,9\n", "no preferred label"),
        (b"PK\x03\x04 not a workbook", "cannot be opened"),
        (bytes(range(256)) * 9 + b"x", "not a table"),
    ],
)
def test_what_is_no_vocabulary_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("table", [{"sheets": []}, {"colour": 1}, {"sheets": {"": {"layout": "spiral"}}}])
def test_wrong_settings_are_named(table):
    with pytest.raises(InputError, match="settings cannot be used"):
        read("Term\nCat", table=table)


def test_addresses_in_a_cell_do_not_decide_the_separator():
    links = {f"http://x.org/{number}" for number in range(6)}
    reading = read(f"Term,Exact match\nCat,{'|'.join(links)}\nDog,{'|'.join(links)}")
    assert values(reading, "Cat", SKOS.exactMatch) == links


def test_labels_that_nearly_repeat_are_pointed_out():
    assert "“china” in row 3 is nearly “China”" in said(read("Term\nChina\nchina"))
