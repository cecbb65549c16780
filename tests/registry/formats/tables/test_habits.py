"""Ways of typing a vocabulary that are easily misread."""

import zipfile

import pytest

from registry import formats
from registry.formats.tables.notations import implied_parents
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal
from tests.registry.formats.tables.sheets import read, said, tree, values
from tests.support import EX

CHAIN = {"Animals", "Animals>Cats", "Cats>Lions"}
CHINESE = {"动物", "动物>猫", "猫>家猫"}


@pytest.mark.parametrize(
    "text",
    [
        "Top term,Second level,Third level\nAnimals,Cats,Lions",
        "Level One,Level Two,Level Three\nAnimals,Cats,Lions",
        "Level I,Level II,Level III\nAnimals,Cats,Lions",
        "Main heading,Subheading,Sub-subheading\nAnimals,Cats,Lions",
        "Top concept,Narrower 1,Narrower 2\nAnimals,Cats,Lions",
        "Term,Parent,Grandparent\nLions,Cats,Animals",
        "类目,二级类目,三级类目\n动物,猫,家猫",
        "Subject,Broader subject\nAnimals,\nCats,Animals\nLions,Animals > Cats",
        "skos_prefLabel,skos_broader\nAnimals,\nCats,Animals\nLions,Cats\n\nSource: our library,",
        "# Ours\n# Draft\nTerm,Broader\nAnimals,\nCats,Animals\nLions,Cats\n# End",
        "ANI,Animals\nANI-CAT,Cats\nANI-CAT-LIO,Lions",
        "Code,Label\n01,Animals\n01.1,  Cats\n01.1.1,Lions",
        "| Term | Broader |\n|--|--|\n| **Animals** | |\n| Cats | Animals |\n| *Lions* | Cats |",
    ],
)
def test_tables(text):
    assert tree(read(text)) == (CHAIN if text.isascii() else CHINESE)


@pytest.mark.parametrize(
    "text",
    [
        "-Animals\n  -Cats\n    -Lions",
        ".Animals\n..Cats\n...Lions",
        "Animals:\n  o Cats:\n    o Lions",
        "\uf0b7\tAnimals\n\to\tCats\n\t\t\uf0a7\tLions",
        "- `01` Animals\n  - `01.1` Cats\n    - **01.11** Lions",
        "Ａ　动物\nＡ１　猫\nＡ１１　家猫",
        "Cats\n  B.T. Animals\n  N.T. Lions",
        "Cats\n  BT - Animals\n  NT = Lions",
        "Cats\n  Broader term: Animals\n  Narrower terms:\n    Lions\n  Scope note: Small\n  Note: Furry",
        "## Cats\n- BT: Animals\n\n## Lions\n- **BT** Cats",
        "Cats BT Animals; NT Lions\nLions BT Cats",
        "Cats\nSN Small animals kept\nas pets.\nBT Animals\n\nLions\nBT Cats",
        "A\n\nAnimals\nNT Cats\n\nC\n\nCats\nNT Lions",
        "Animals\n  Cats\n        UF Felines\n    Lions\n        UF Leos",
        "猫\n【属】动物\n[分] 家猫",
        "猫\n　Ｓ　动物\n　Ｆ　家猫",
        "猫 属 动物 分 家猫\n家猫 属 猫",
    ],
)
def test_texts(text):
    assert tree(read(text, "a.txt")) == (CHAIN if "Cats" in text else CHINESE)


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        ("A00-B99 A00-A09 A00 A00.1 B01", "A00-A09<A00-B99 A00<A00-A09 A00.1<A00 B01<A00-B99"),
        ("001-099 001-009 001 010", "001-009<001-099 001<001-009 010<001-099"),
        ("I I.1 II II.1 III IV", "I.1<I II.1<II"),
        ("1.0.0 1.1.0 1.1.1 2.0.0", "1.1.0<1.0.0 1.1.1<1.1.0"),
        ("A000 A100 A110 B000", "A100<A000 A110<A100"),
        ("11-0000 11-1000 11-1011", "11-1000<11-0000 11-1011<11-1000"),
        ("1 1.1 1.1.1 1.11", "1.1<1 1.1.1<1.1 1.11<1"),
        ("1 10 11 2 20", "10<1 11<1 20<2"),
        ("A00 A01 A10 A11", ""),
    ],
)
def test_codes(codes, expected):
    assert implied_parents(codes.split()) == dict(pair.split("<") for pair in expected.split())


def test_a_first_row_of_lettered_codes_is_not_a_header():
    assert tree(read("AFG,Afghanistan\nALB,Albania\nDZA,Algeria")) == {"Afghanistan", "Albania", "Algeria"}


def test_a_cell_may_name_its_own_language():
    reading = read('skos:prefLabel,skos:altLabel\nCats@en|猫@zh,"""Chats""@fr|cats@home"')
    assert values(reading, "Cats", SKOS.prefLabel) == {"Cats@en", "猫@zh"}
    assert values(reading, "Cats", SKOS.altLabel) == {"Chats@fr", "cats@home"}


def test_spaces_and_slashes_part_known_chinese_terms():
    reading = read("词条,分,参,代\n动物,猫 狗,猫/狗,走兽 禽兽\n猫,,,\n狗,,,")
    assert values(reading, "动物", SKOS.narrower) == values(reading, "动物", SKOS.related) == {"猫", "狗"}
    assert values(reading, "动物", SKOS.altLabel) == {"走兽@zh", "禽兽@zh"}


def test_a_column_of_yes_and_no_holds_no_labels():
    assert tree(read("Term,Preferred\nCats,Y\nDogs,Y")) == {"Cats", "Dogs"}


def test_a_term_may_begin_like_a_tag():
    assert "程序语言>C语言" in tree(read("C语言\nS 程序语言\n\n水稻\nS 作物\nF 早稻", "a.txt"))
    assert "Tests>NT scans" in tree(read("Cats\n BT Pets\n\nNT scans\n BT Tests", "a.txt"))


def test_a_record_in_a_paragraph_goes_on_without_tags():
    reading = read("Cats\nNT Lions\nPumas\nRT Dogs\n\nDogs\nRT Cats\n\nOwls\nRT Art, Modern", "a.txt")
    assert values(reading, "Cats", SKOS.narrower) == {"Lions", "Pumas"}
    assert "a comma was taken as part of a value, as in “Art, Modern”" in said(reading)


def test_a_term_may_be_replaced_by_two():
    reading = read("Coal mining\n USE Coal\n AND Mining\nCoal\n BT Fuels", "a.txt")
    assert (
        values(reading, "Mining", SKOS.altLabel) == values(reading, "Coal", SKOS.altLabel) == {"Coal mining"}
    )


def test_the_tables_of_an_archive_refer_to_one_another(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("tops.csv", "ID,Term\n1,Animals")
        archive.writestr("examples.csv", "ID,Term,Broader\n2,Cats,1\n3,Lions,2")
    assert tree(formats.read(tmp_path / "all.zip")) == CHAIN


def test_collections_may_stand_below_the_concepts():
    reading = read(
        "Concept URI,Preferred Label,Children URI\nurn:x:a,Animals,urn:x:c\nurn:x:c,Cats,\n\n"
        "Collections\nCollection URI,Preferred Label,Member URIs\nurn:x:p,Pets,urn:x:c"
    )
    assert tree(reading) == {"Animals", "Animals>Cats"}
    assert values(reading, "Pets", SKOS.member) == {"Cats"}


def test_the_scheme_that_is_made_for_a_table_takes_the_title():
    graph = read("Term\nCats", title="动物词表", language="en").graph
    assert graph.values(EX, SKOS.prefLabel) == [Literal("动物词表", "zh")]
