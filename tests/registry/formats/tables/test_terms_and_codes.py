"""Codes that share a cell with their label, a row for each term, and tags without a space."""

import pytest

from registry.rdf.namespaces import DCTERMS, SKOS
from tests.registry.formats.tables.sheets import read, said, tree, values


@pytest.mark.parametrize(
    "text",
    [
        "Level 1,Level 2\n01 Animals,\n,01.2 Mammals\n02 Plants,",
        "Level 1,Level 2\nAnimals (01),Mammals (01.2)\nPlants (02),",
        "Path\n01 Animals > 01.2 Mammals\n02 Plants",
        "Term,Definition\n01 Animals,Alive\n01.2 Mammals,Furry\n02 Plants,Green",
        "Term,Broader\nAnimals (01),\nMammals (01.2),Animals (01)\nPlants (02),",
        "01 Animals\n01 Animals > 01.2 Mammals\n01 Animals > 01.2 Mammals\n02 Plants",
    ],
)
def test_codes_in_cells_become_notations(text):
    reading = read(text)
    assert tree(reading) == {"Animals", "Animals>Mammals", "Plants"}
    assert values(reading, "Mammals", SKOS.notation) == {"01.2"}
    assert "codes were parted from labels" in said(reading)


def test_one_level_alone_may_have_codes():
    reading = read("Animals\n  01.1 Birds\n  01.2 Mammals\nPlants\n3D printing", "a.txt")
    assert tree(reading) == {"Animals", "Animals>Birds", "Animals>Mammals", "Plants", "3D printing"}


@pytest.mark.parametrize(
    "labels",
    [
        ["3D printing", "5G networks", "4K video"],
        ["3D Printing", "1848 Revolutions", "1917 Revolution"],
        ["1848 revolutions", "1917 revolution", "1968 protests"],
        ["19世纪文学", "20世纪文学", "21世纪文学"],
        ["A型血", "B型血", "O型血"],
        ["2.4 GHz band", "5.8 GHz band", "6.1 GHz band"],
        ["B12 Deficiency", "B6 Toxicity", "K2 Sources"],
    ],
)
def test_labels_that_only_look_coded_stay_whole(labels):
    sheet = "Level 1,Level 2\n" + "\n".join(f"Top,{label}" for label in labels)
    assert tree(read(sheet)) == {"Top", *(f"Top>{label}" for label in labels)}
    if "B12" not in sheet:
        assert tree(read("\n".join(labels), "a.txt")) == set(labels)


def test_numbers_that_start_again_are_no_codes_and_a_cell_can_be_kept_whole():
    assert "Plants>Trees" in tree(read("Level 1,Level 2\n1. Animals,1. Birds\n2. Plants,1. Trees"))
    whole = {"sheets": {"": {"columns": {"Level 1": {"separator": "none"}}}}}
    assert "01 Animals" in tree(read("Level 1,Level 2\n01 Animals,01.1 Birds", table=whole))


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Concept ID,Term,Language,Preferred,Parent", "Y", "N"),
        ("ID,Label,Lang,Preferred?,Parent", "x", ""),
        ("ID,Label,Lang,Non-preferred,Parent", "0", "1"),
        ("id,term,lang,type,parent", "prefLabel", "altLabel"),
        ("CUI,STR,LAT,TTY,Parent", "PT", "SY"),
        ("概念编号,术语,语种,术语类型,上位词", "首选词", "同义词"),
    ],
)
def test_a_row_for_each_term(header, yes, no):
    rows = [f"1,Animals,en,{yes},", f"2,Felines,en,{no},1", f"2,Cats,en,{yes},1", f"2,猫,zh,{yes},1"]
    reading = read("\n".join([header, *rows]))
    assert tree(reading) == {"Animals", "Animals>Cats"}
    assert values(reading, "Cats", SKOS.prefLabel) == {"Cats@en", "猫@zh"}
    assert values(reading, "Cats", SKOS.altLabel) == {"Felines@en"}


@pytest.mark.parametrize(
    "text",
    [
        "Term ID,Concept ID,Term,Is preferred\n10,1,Cats,1\n11,1,Felines,0\n12,2,Dogs,1",
        "Concept ID,Term\n1,Cats\n1,Felines\n2,Dogs\n2,Hounds",
        "Term,Status\nCats,Preferred\nFelines,Non-preferred\nDogs,Preferred",
        "Term,Type,Parent\nCats,Preferred,\nDogs,Preferred,\nFelines,Non-preferred,Cats",
        "Class number,Term,Type,Use\n5,Cats,Preferred,\n5,Dogs,Preferred,\n5,Felines,Non-preferred,Cats",
        "ID,Term,Type,Broader\n1,Cats,Descriptor,\n2,Dogs,Descriptor,\n3,Felines,Non-descriptor,1",
        "Concept,Term,Preferred\nurn:x:1,Felines,false\nurn:x:2,Dogs,true\nurn:x:1,Cats,true",
        "Term,Preferred term\nCats,Cats\nFelines,Cats\nDogs,Dogs",
        "Term,Preferred term\nCats,\nFelines,Cats\nDogs,",
        "URI,Property,Value\nurn:x:1,skos:prefLabel,Cats\nurn:x:1,skos:altLabel,Felines\nurn:x:2,prefLabel,Dogs",
    ],
)
def test_other_lists_of_terms(text):
    reading = read(text)
    assert tree(reading) == {"Cats", "Dogs"}
    assert values(reading, "Cats", SKOS.altLabel) == {"Felines"}
    assert values(reading, "Cats", DCTERMS.identifier) <= {"1"}


def test_too_many_or_too_few_preferred_terms_are_reported():
    reading = read("ID,Term,Preferred\n1,Cats,Y\n1,Felines,Y\n2,Dogs,N")
    assert tree(reading) == {"Cats", "Dogs"}
    assert "“Felines” in row 3 became an alternative label" in said(reading)
    assert "“Dogs” in row 4 is not marked as preferred" in said(reading)


@pytest.mark.parametrize("said_of", ["Status\nCats,Preferred\nDogs,Deprecated", "Primary\nCats,Y\nDogs,N"])
def test_what_is_said_of_concepts_does_not_merge_them(said_of):
    assert tree(read(f"Term,{said_of}")) == {"Cats", "Dogs"}


@pytest.mark.parametrize(
    "text",
    [
        "猫\n属动物\n代猫咪\n代数\n属数学",
        "猫\n属动物\n代猫咪\n\n代数\n属数学",
        "猫\n　属动物\n　代：猫咪\n代数\n　属数学",
        "猫\nS动物\nD猫咪\n代数\nS数学",
        "猫\nS 动物\nD猫咪\n\n代数\nS 数学",
        "猫\nBT动物\nUF猫咪\n代数\nBT数学",
        "猫 属动物 代猫咪\n代数 属数学",
    ],
)
def test_tags_without_a_space(text):
    reading = read(text, "a.txt")
    assert tree(reading) == {"动物", "动物>猫", "数学", "数学>代数"}
    assert values(reading, "猫", SKOS.altLabel) == {"猫咪@zh"}
    assert "Tags with no space" in said(reading)


def test_terms_and_classes_that_begin_as_tags_do():
    assert tree(read("数学\n  代数\n  分析\n  参数\n  属性", "a.txt")) >= {"数学>代数", "数学>属性"}
    classes = read("A马列\nB哲学\nC社会科学\nD政治\nF经济\nS农业科学", "a.txt")
    assert values(classes, "农业科学", SKOS.notation) == {"S"}
