"""The same small tree, as different people keep it."""

import pytest

from registry.rdf.namespaces import SKOS
from tests.registry.formats.tables.sheets import read, tree, values, workbook

ENGLISH = {"Animals", "Animals>Mammals", "Mammals>Cats", "Animals>Birds", "Plants"}
CHINESE = {"动物", "动物>哺乳动物", "哺乳动物>猫", "动物>鸟类", "植物"}

TABLES = {
    "parent by label": "Preferred label,Broader\nAnimals,\nMammals,Animals\nCats,Mammals\n"
    "Birds,Animals\nPlants,",
    "parent by identifier": "ID,Name,Parent ID\n1,Animals,0\n2,Mammals,1\n3,Cats,2\n4,Birds,1\n5,Plants,NULL",
    "parent by notation": "Notation,Term,BT\nx,Animals,\ny,Mammals,x\nz,Cats,y\nu,Birds,x\nv,Plants,",
    "parent by IRI": "URI,skos:prefLabel@en,skos:broader\nhttp://e.org/a,Animals,\nhttp://e.org/m,Mammals,http://e.org/a\n"
    "http://e.org/c,Cats,<http://e.org/m>\nhttp://e.org/b,Birds,http://e.org/a\nhttp://e.org/p,Plants,",
    "undeclared prefix": "IRI,prefLabel,broader\nex:a,Animals,\nex:m,Mammals,ex:a\nex:c,Cats,ex:m\n"
    "ex:b,Birds,ex:a\nex:p,Plants,",
    "children": "Term,Narrower terms\nAnimals,Mammals; Birds\nMammals,Cats\nCats,\nBirds,\nPlants,",
    "database names": "category_id,category_name,parent_category_id\n7,Animals,\n8,Mammals,7\n9,Cats,8\n"
    "10,Birds,7\n11,Plants,",
    "parent code and name": "Code,Name,Parent code,Parent name\na,Animals,,\nm,Mammals,a,Animal\n"
    "c,Cats,m,Mammal\nb,Birds,a,Animal\np,Plants,,",
    "unknown label heading": "Taxon,Parent\nAnimals,\nMammals,Animals\nCats,Mammals\nBirds,Animals\nPlants,",
    "no header, parent by label": "Animals,\nMammals,Animals\nCats,Mammals\nBirds,Animals\nPlants,",
    "no header, parent by number": "1,Animals,\n2,Mammals,1\n3,Cats,2\n4,Birds,1\n5,Plants,",
    "parent and child": "Parent,Child\nAnimals,Mammals\nMammals,Cats\nAnimals,Birds\n,Plants",
    "one heading again": "Concept,Concept,Concept\nAnimals,,\n,Mammals,\n,,Cats\n,Birds,\nPlants,,",
    "numbered headings": "Term 1,Term 2,Term 3\nAnimals,Mammals,Cats\nAnimals,Birds,\nPlants,,",
    "top and narrower": "Top concept,Narrower 1,Narrower 2\nAnimals,,\n,Mammals,\n,,Cats\n,Birds,\nPlants,,",
    "ranks with codes": "Segment,Segment name,Family,Family name,Class,Class name\n"
    "10,Animals,1010,Mammals,101015,Cats\n10,Animals,1020,Birds,,\n20,Plants,,,,",
    "staircase": "Level 1,Level 2,Level 3\nAnimals,,\n,Mammals,\n,,Cats\n,Birds,\nPlants,,",
    "staircase, no header": "Animals,,\n,Mammals,\n,,Cats\n,Birds,\nPlants,,",
    "staircase, own headings": "Realm of life,Kind,Sort\nAnimals,,\n,Mammals,\n,,Cats\n,Birds,\nPlants,,",
    "staircase under one heading": "Code,Term,,\nx,Animals,,\ny,,Mammals,\nz,,,Cats\nu,,Birds,\nv,Plants,,",
    "staircase with codes": "1,Animals,,\n,1a,Mammals,\n,,1z,Cats\n,1b,Birds,\n2,Plants,,",
    "paths": "L1,L2,L3\nAnimals,,\nAnimals,Mammals,\nAnimals,Mammals,Cats\nAnimals,Birds,\nPlants,,",
    "paths, leaves only": "Tier 1,Tier 2,Tier 3\nAnimals,Mammals,Cats\nAnimals,Birds,\nPlants,,",
    "paths, repeats blank": "Level1,Level2,Level3\nAnimals,Mammals,Cats\n,Birds,\nPlants,,",
    "paths, padded": "Level 1,Level 2,Level 3\nAnimals,Mammals,Cats\nAnimals,Birds,Birds\n"
    "Plants,Plants,Plants",
    "paths, no header": "Animals,,\nAnimals,Mammals,\nAnimals,Mammals,Cats\nAnimals,Birds,\nPlants,,",
    "paths, reversed columns": "Level 3,Level 2,Level 1\nCats,Mammals,Animals\n,Birds,Animals\n,,Plants",
    "categories": "Category,Sub-category,Term\nAnimals,Mammals,Cats\nAnimals,,Birds\nPlants,,",
    "levels with codes": "Level 1 code,Level 1 name,Level 2 code,Level 2 name,Level 3 code,Level 3 name\n"
    "1,Animals,11,Mammals,111,Cats\n1,Animals,12,Birds,,\n2,Plants,,,,",
    "path in a cell": "ID,Path\n1,Animals\n2,Animals > Mammals\n3,Animals > Mammals > Cats\n"
    "4,Animals > Birds\n5,Plants",
    "depth": "Level,Title\n1,Animals\n2,Mammals\n3,Cats\n2,Birds\n1,Plants",
    "indented labels": "Term,Definition\nAnimals,a\n  Mammals,b\n    Cats,c\n  Birds,d\nPlants,e",
    "dotted codes": "Code,Label\n01,Animals\n01.10,Mammals\n01.10.5,Cats\n01.20,Birds\n02,Plants",
    "codes, no header": "A,Animals\nA1,Mammals\nA11,Cats\nA2,Birds\nB,Plants",
    "codes, description": "Code,Description\n1,Animals\n11,Mammals\n111,Cats\n12,Birds\n2,Plants",
    "codes, own headings": "Kennung,Tiergruppe\n1,Animals\n1.1,Mammals\n1.1.1,Cats\n1.2,Birds\n2,Plants",
    "codes, label first": "Animals,1\nMammals,1.1\nCats,1.1.1\nBirds,1.2\nPlants,2",
    "codes, padded": "Code,Name\n100,Animals\n110,Mammals\n111,Cats\n120,Birds\n200,Plants",
    "codes, shuffled": "Code,Name\n111,Cats\n2,Plants\n12,Birds\n1,Animals\n11,Mammals",
    "codes as identifiers": "ID,Name\n1,Animals\n1.1,Mammals\n1.1.1,Cats\n1.2,Birds\n2,Plants",
    "codes under sections": "Code,Name\nA,Animals\n01,Mammals\n01.1,Cats\n02,Birds\nB,Plants",
    "relations": "Term,Relation,Related term\nAnimals,NT,Mammals\nCats,BT,Mammals\nBirds,BT,Animals\n"
    "Plants,UF,Flora",
    "relations, reversed": "Related term,Relation,Term\nMammals,NT,Animals\nMammals,BT,Cats\n"
    "Animals,BT,Birds\nFlora,UF,Plants",
    "relations, no header": "Animals,NT,Mammals\n,NT,Birds\nCats,bt,Mammals\nFlora,USE,Plants",
    "relations, own headings": "From,How,To\nAnimals,NT,Mammals\nAnimals,narrower,Birds\n"
    "Cats,BT,Mammals\nFlora,USE,Plants",
    "tagged in two columns": "Animals,\nNT,Mammals\nNT,Birds\nCats,\nBT,Mammals\nPlants,\nUF,Flora",
    "首选词": "首选词,上位词\n动物,\n哺乳动物,动物\n猫,哺乳动物\n鸟类,动物\n植物,无",
    "繁體": "首選詞,上位詞\n动物,\n哺乳动物,动物\n猫,哺乳动物\n鸟类,动物\n植物,",
    "上级编码": "序号,分类编码,分类名称,上级编码\n1,D,动物,\n2,M,哺乳动物,D\n3,C,猫,M\n4,B,鸟类,D\n5,P,植物,",
    "属分": "主题词,属,分\n动物,,哺乳动物、鸟类\n哺乳动物,,\n猫,哺乳动物,\n鸟类,,\n植物,,",
    "一级": "一级分类,二级分类,三级分类\n动物,哺乳动物,猫\n动物,鸟类,\n植物,,",
    "大类": "大类,中类,小类\n动物,哺乳动物,猫\n,鸟类,\n植物,,",
    "门类代码": "门类,大类,中类,类别名称\nA,,,动物\n,01,,哺乳动物\n,,011,猫\n,02,,鸟类\nB,,,植物",
    "区划代码": "代码,名称\n110000,动物\n110100,哺乳动物\n110101,猫\n110200,鸟类\n120000,植物",
    "分类号": "分类号,类名\nQ95,动物\nQ959.8,哺乳动物\nQ959.83,猫\nQ959.7,鸟类\nQ94,植物",
    "词间关系": "词,关系,相关词\n动物,分,哺乳动物\n猫,属,哺乳动物\n鸟类,S,动物\n草木,用,植物",
}
TEXTS = {
    "tabs": "Animals\n\tMammals\n\t\tCats\n\tBirds\nPlants",
    "spaces": "Animals\n    Mammals\n        Cats\n    Birds\nPlants",
    "one space": "Animals\n Mammals\n  Cats\n Birds\nPlants",
    "bullets": "- Animals\n  - Mammals\n    - Cats\n  - Birds\n- Plants",
    "bullets under plain terms": "Animals\n- Mammals\n  - Cats\n- Birds\nPlants",
    "dashes": "Animals\n- Mammals\n-- Cats\n- Birds\nPlants",
    "headings": "# Life\n\nThis is our list of living things.\n\n## Animals\n* Mammals\n  * Cats\n"
    "* Birds\n## Plants",
    "numbered": "1. Animals\n   1. Mammals\n      1. Cats\n   2. Birds\n2. Plants",
    "legal numbers": "1. Animals\n1.1 Mammals\n1.1.1 Cats\n1.2 Birds\n2. Plants",
    "drawn": "Animals\n├── Mammals\n│   └── Cats\n└── Birds\nPlants",
    "notations": "A Animals\n  X7 Mammals\n    007 Cats\n  X2 Birds\nB Plants",
    "notations and tabs": "1\tAnimals\n\t11\tMammals\n\t\t111\tCats\n\t12\tBirds\n2\tPlants",
    "flat codes": "1 Animals\n1.1 Mammals\n1.1.1 Cats\n1.2 Birds\n2 Plants",
    "flat codes and tabs": "1\tAnimals\n1.1\tMammals\n1.1.1\tCats\n1.2\tBirds\n2\tPlants",
    "codes last": "Animals (1)\nMammals (1.1)\nCats (1.1.1)\nBirds (1.2)\nPlants (2)",
    "paths": "Animals\nAnimals > Mammals\nAnimals > Mammals > Cats\nAnimals > Birds\nPlants",
    "markdown table": "| Term | Broader |\n|---|---|\n| Animals | |\n| Mammals | Animals |\n"
    "| Cats | Mammals |\n| Birds | Animals |\n| Plants | |",
    "tagged": "Animals\n  NT Mammals\n     Birds\n\nCats\n  BT Mammals\n\nFlora\n  USE Plants",
    "tagged, flush": "Animals\nNT Mammals\nNT Birds\nCats\nBT Mammals\nPlants\nUF Flora",
    "glossary": "- Animals: living things that move\n  - Mammals: they feed their young on milk\n"
    "    - Cats: small hunters\n  - Birds: they have feathers\n- Plants",
    "tagged, colons": "Animals\n\tNT: Mammals; Birds\nCats\n\tBT: Mammals\nPlants\n"
    "\tSN: Green things, mostly.",
    "tagged, lower case": "Animals\nnt Mammals\nnt Birds\n\nCats\nbt Mammals\n\nPlants\nuf Flora",
    "tagged, words": "Term: Animals\nNarrower term: Mammals\nNarrower term: Birds\n\nTerm: Cats\n"
    "Broader term: Mammals\n\nTerm: Plants",
    "tagged, levels": "Animals\n  NT1 Mammals\n    NT2 Cats\n  NT1 Birds\nPlants",
    "tagged, one line each": "Animals NT Mammals\nAnimals NT Birds\nCats BT Mammals\nFlora USE Plants",
    "全角空格": "动物\n　哺乳动物\n　　猫\n　鸟类\n植物",
    "中文编号": "一、动物\n（一）哺乳动物\n1.猫\n（二）鸟类\n二、植物",
    "代码相连": "01动物\n0101哺乳动物\n010101猫\n0102鸟类\n02植物",
    "类号像标记": "S 动物\n  C 哺乳动物\n    D 猫\n  F 鸟类\nA 植物",
    "属分参": "动物\n  分 哺乳动物\n     鸟类\n猫\n  属 哺乳动物\n草木\n  用 植物",
    "字母": "动物\nF 哺乳动物\nF 鸟类\n\n猫\nS 哺乳动物\n\n植物\nD 草木",
    "全角冒号": "动物\n分：哺乳动物；鸟类\n猫\nS（属）：哺乳动物\n植物\n代：草木",
}


def expected(text):
    return ENGLISH if "Animals" in text else CHINESE


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_the_tree_however_it_is_saved(name):
    text = TABLES[name]
    plain = read(text)
    assert tree(plain) == expected(text)
    rows = [line.split(",") for line in text.split("\n")]
    saved = {
        "semicolons": "\r\n".join(";".join(f'"{cell}"' for cell in row) for row in rows),
        "unicode text": text.replace(",", "\t").encode("utf-16"),
        "utf-16 without a mark": text.replace("\n", "\r").encode("utf-16-be"),
        "gb18030": text.encode("gb18030"),
        "title": f"Our thesaurus\n\n{text}\n,,\n",
        "padded title": "Our thesaurus"
        + "," * (len(rows[0]) - 1)
        + "\n"
        + "," * (len(rows[0]) - 1)
        + f"\n{text}",
        "empty row": "\n".join(map(",".join, [*rows[:3], [], *rows[3:]])),
        "workbook": workbook({"Sheet1": [[], *(["", *row] for row in rows)]}),
    }
    for how, content in saved.items():
        assert set(read(content).graph) == set(plain.graph), how


@pytest.mark.parametrize("name", TEXTS)
def test_a_text_gives_the_tree_however_it_is_saved(name):
    text = TEXTS[name]
    plain = read(text, "list.txt")
    assert tree(plain) == expected(text)
    saved = [
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.encode("utf-16-le"),
        text.encode("gb18030"),
        f"```\n{text}\n```\n",
    ]
    for content in saved if name == "headings" else [*saved, f"Our thesaurus\n\n{text}"]:
        assert set(read(content, "list.md").graph) == set(plain.graph), content


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Level 1,Level 2\nFood,\n,Tomato\nPlants,\n,Tomato", "a.csv"),
        ("Food\n  Tomato\nPlants\n  Tomato", "a.txt"),
        ("Term,Broader\nFood,\nPlants,\nTomato,Food\nTomato,Plants", "a.csv"),
        ("Term,Broader\nFood,\nPlants,\nTomato,Food|Plants", "a.csv"),
        ('Term,Broader\nFood,\nPlants,\nTomato,"Food, Plants"', "a.csv"),
    ],
)
def test_a_repeated_term_is_one_concept_with_several_parents(text, name):
    assert values(read(text, name), "Tomato", SKOS.broader) == {"Food", "Plants"}


@pytest.mark.parametrize("heading", ["ID", "Code", "No.", None])
def test_running_numbers_imply_no_hierarchy(heading):
    rows = "".join(f"{number},Term {number}\n" for number in range(1, 25))
    assert len(found := tree(read(f"{heading},Label\n{rows}" if heading else rows))) == 24
    assert not any(">" in line for line in found)


@pytest.mark.parametrize(
    ("codes", "child", "parent"),
    [
        ("1 1.1 1.2 1.3 1.4 1.5 1.6 1.7 1.8 1.9 1.10 1.11", "1.11", "1"),
        ("1 1.1 1.2 1.10 2 10 10.1", "1.10", "1"),
        ("1 1.1 1.2 1.10 2 10 10.1", "10", None),
        ("01 01.1 01.11 01.12 01.3 01.30", "01.30", "01.3"),
        ("01 01.01 01.10 01.11", "01.11", "01"),
        ("11 111 31-33 311 3111 321", "321", "31-33"),
        ("A00-B99 A00-A09 A00 A00.1 A01", "A01", "A00-A09"),
        ("R73 R73-3 R73-36 [R73-37] R730", "[R73-37]", "R73-3"),
        ("500 510 516 516.3 520", "516.3", "516"),
        ("001 002 003 004 005 006 007 008 009 010 011 012", "011", None),
        ("C1 C2 C3 C4 C5 C6 C7 C8 C9 C10 C11", "C11", None),
        ("110000 110100 110101 110110 110111", "110111", "110100"),
        ("1 2 11 12 21 111", "21", "2"),
    ],
)
def test_codes_imply_their_parents(codes, child, parent):
    reading = read("Code,Label\n" + "\n".join(f"{code},of {code}" for code in codes.split()))
    assert values(reading, f"of {child}", SKOS.broader) == ({f"of {parent}"} if parent else set())
    assert values(reading, f"of {child}", SKOS.notation) == {child}


def test_words_that_look_like_codes_or_tags_stay_in_labels():
    text = "Technology\n  3D printing\n  C language\n  Use of land\n  DNA sequencing\n  Art, Modern"
    assert tree(read(text, "a.txt")) == {
        "Technology",
        *(f"Technology>{t.strip()}" for t in text.split("\n")[1:]),
    }


def test_tagged_text_keeps_synonyms_notes_and_translations():
    reading = read(
        "Cats\n  UF Felines\n  SN Small cats, kept\n     at home.\n  RT Art, Modern\n  FR Chats\n\n"
        "Kitties\n  USE Cats\n\nRT PCR\n  BT Cats",
        "a.txt",
        language="en",
    )
    assert tree(reading) == {"Cats", "Art, Modern", "Cats>RT PCR"}
    assert values(reading, "Cats", SKOS.altLabel) == {"Felines@en", "Kitties@en"}
    assert values(reading, "Cats", SKOS.scopeNote) == {"Small cats, kept at home.@en"}
    assert values(reading, "Cats", SKOS.prefLabel) == {"Cats@en", "Chats@fr"}
    assert values(reading, "Cats", SKOS.related) == {"Art, Modern"}


def test_a_thesaurus_in_capitals():
    text = "ANIMALS\nNT WILD CATS\n\nBIG CATS\nBT WILD CATS\nSN LIONS ETC\n\nAIR POLLUTION\nUF SMOG"
    assert tree(read(text, "a.txt")) == {
        "ANIMALS",
        "ANIMALS>WILD CATS",
        "WILD CATS>BIG CATS",
        "AIR POLLUTION",
    }


def test_a_chinese_thesaurus_with_pinyin_above_and_english_below():
    reading = read("Mao\n猫\nCats\n  D 家猫\n  S 动物\n\nGou\n狗\nDogs\n  S 动物", "a.txt")
    assert tree(reading) == {"动物", "动物>猫", "动物>狗"}
    assert values(reading, "猫", SKOS.prefLabel) == {"猫@zh", "Cats@en"}


@pytest.mark.parametrize(
    "text",
    [
        "major,major_label,minor,minor_label,unit,title\n1,A1,11,B1,111,x\n1,A1,11,B1,112,y\n1,A1,12,B2,121,z\n2,A2,21,B3,211,w",
        "Faculty,School,Code,Name\nA1,B1,5,x\nA1,B1,6,y\nA1,B2,7,z\nA2,B3,8,w",
    ],
)
def test_levels_are_found_under_headings_that_are_not_known(text):
    found = tree(read(text.replace("A", "Upper ").replace("B", "Middle ")))
    assert {"Upper 1", "Upper 1>Middle 2", "Middle 1>y", "Middle 3>w"} < found


def test_a_title_needs_no_gap_and_a_sign_is_not_always_a_bullet():
    assert tree(read("Subject list 2024\nAnimals\n  Cats", "a.txt")) == {"Animals", "Animals>Cats"}
    assert tree(read("Term\n=1+1\n+plus\n- minus\n@at")) == {"=1+1", "+plus", "- minus", "@at"}
