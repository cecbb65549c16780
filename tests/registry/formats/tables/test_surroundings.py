"""What people type around and between their terms: remarks, dittos, headings and explanations."""

import pytest

from registry import formats
from registry.errors import InputError
from registry.rdf.namespaces import SKOS, TH
from tests.registry.formats.tables.sheets import read, said, tree, values, workbook

TREE = {"Animals", "Animals>Cats", "Animals>Dogs", "Plants", "Plants>Oaks"}
LIST = "Animals\n  Cats\n  Dogs\nPlants\n  Oaks"


@pytest.mark.parametrize(
    "text",
    [
        "Term,Narrower\nAnimals,Cats\n,Dogs\nPlants,Oaks",
        "Category,Term,Definition\nAnimals,Cats,Purr\n,Dogs,Bark\nPlants,Oaks,Tall",
        "Level 1,Level 2\nAnimals,Cats\n同上,Dogs\nPlants,Oaks\nCompiled by J. Smith,",
        "Level 1,Level 2\nAnimals,Cats; Dogs\nPlants,Oaks\nThis list is revised every year.,",
        "ID,Name,Parent\n1,Animals,1\n2,Cats,1\n3,Dogs,1\n4,Plants,4\n5,Oaks\u200b,4\nPage 1 of 1,,",
        'Code,Label\n="01",Animals\n="011",Cats\n\'012,Dogs\n="02",Plants\n\'021,Oaks',
        "Term     Broader\nAnimals\nCats     Animals\nDogs     Animals\nPlants\nOaks     Plants",
        "Animals/Cats\nAnimals/Dogs\nPlants\nPlants/Oaks",
        "Animals .... 1\n  Cats .... 2\n  Dogs .... 5\nPlants .... 9\n  Oaks .... 10",
        f"{LIST}\n\nLast updated: 3 March 2020\nSource: the library",
    ],
)
def test_one_tree_typed_in_many_ways(text):
    assert tree(read(text, "a.txt")) == TREE


def test_rows_in_capitals_head_the_rows_below():
    reading = read("Term,Definition\nANIMALS,\nCats,Purr\nPLANTS,\nOaks,Tall")
    assert tree(reading) == {"ANIMALS", "ANIMALS>Cats", "PLANTS", "PLANTS>Oaks"}


def test_a_slash_may_be_part_of_a_term_and_a_subdivided_heading_stays_whole():
    assert tree(read("Input/output\nTCP/IP\nClient/server", "a.txt")) >= {"TCP/IP"}
    assert "Cats>Cats--Diet" in tree(read("Cats\nCats--Diet\nDogs\nDogs--Diet", "a.txt"))


@pytest.mark.parametrize(
    "text",
    [
        "## Cats\n\nSmall animals that purr.\n\n## Dogs\n\nLoyal animals that bark.",
        "Cats\n  Small animals that purr.\nDogs\n  Loyal animals that bark.",
        "Pets\n\tCats\tSmall animals that purr.\n\tDogs\tLoyal animals that bark.",
        "Level 1,Definition,Level 2,Definition\nCats,Small animals that purr.,Manx,Tailless",
        "Level 1,Level 2,Level 1 definition\nCats,Manx,Small animals that purr.",
    ],
)
def test_a_definition_goes_to_its_own_term(text):
    assert values(read(text, "a.txt"), "Cats", SKOS.definition) == {"Small animals that purr."}


@pytest.mark.parametrize(
    "text",
    [
        "Cats\nCats, see also Dogs\nDogs\nKitties, see Cats",
        "Cats\n  see also Dogs\nDogs\nKitties\n  see Cats",
    ],
)
def test_see_references(text):
    reading = read(text, "a.txt")
    assert tree(reading) == {"Cats", "Dogs"}
    assert values(reading, "Cats", SKOS.altLabel) == {"Kitties"}
    assert values(reading, "Cats", SKOS.related) == {"Dogs"}


@pytest.mark.parametrize("text", ["猫 cat\n水稻 rice", "术语,定义\n猫（cat）,会叫\n水稻（rice）,作物"])
def test_a_translation_beside_each_chinese_term(text):
    assert values(read(text, "a.txt"), "猫", SKOS.prefLabel) == {"猫@zh", "cat@en"}


def test_sheets_for_languages_and_for_links():
    sheets = {
        "English": [["ID", "Term"], [1, "Animals"], [2, "Cats"]],
        "French": [["ID", "Term"], [1, "Animaux"], [2, "Chats"]],
        "Links": [["Parent ID", "Child ID"], [1, 2]],
    }
    reading = read(workbook(sheets), "a.xlsx")
    assert tree(reading) == {"Animals", "Animals>Cats"}
    assert values(reading, "Cats", SKOS.prefLabel) == {"Cats@en", "Chats@fr"}


def test_synonyms_to_the_right_a_sort_order_and_an_empty_note():
    reading = read("Term,Sort order,Note,Synonyms,\nCats,20,N/A,Felines,Kitties\nDogs,10,Loyal,Hounds,")
    assert values(reading, "Cats", SKOS.altLabel) == {"Felines", "Kitties"}
    assert values(reading, "Cats", TH.position) == {"20"}
    assert not values(reading, "Cats", SKOS.note)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("Code,Label\n1,Animals\n2024-01-02,Cats\n2,Plants", "turned into a date"),
        ("Code,Label\nA,Farming\nA01,Crops\n,Wild rice", "“Wild rice” in row 4 has no code"),
        ("Level 1,Level 2\nAnimals,Other\nPlants,Other", "both were taken as one concept"),
        ("一级,二级\n动物,猫、狗\n植物,松、柏", "was read as one term"),
    ],
)
def test_what_is_doubtful_is_said(text, remark):
    assert remark in said(read(text))


def test_files_that_are_not_what_they_seem(tmp_path):
    (tmp_path / "a.nt").write_text('<urn:x:a> <https://www.w3.org/2004/02/skos/core#prefLabel> "A" .')
    assert "not part of SKOS" in said(formats.read(tmp_path / "a.nt"))
    (tmp_path / "a.xls").write_text("<html><table></table></html>")
    with pytest.raises(InputError, match="save it as an Excel workbook"):
        formats.read(tmp_path / "a.xls")
