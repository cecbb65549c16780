"""The public pages of a vocabulary: what they show, in what order, and in how many queries."""

from urllib.parse import quote

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation
from lxml import etree, html

from publishing.pages.languages import content_language, direction
from publishing.pages.manuscript import Manuscript
from publishing.pages.paths import MOST_PATHS, all_paths
from publishing.pages.place import Place
from tests.support import EX
from tests.world import ANIMALS

UNTIDY = """
:s1 a skos:ConceptScheme ; skos:prefLabel "First"@en .
:s2 a skos:ConceptScheme ; skos:prefLabel "Second"@en .
:food a skos:Concept ; skos:prefLabel "food"@en, "voedsel"@nl ; skos:inScheme :s1 ; skos:notation "10" .
:plant a skos:Concept ; skos:prefLabel "plant"@en ; skos:narrower :tomato ; skos:inScheme :s2 ;
    skos:notation "2" .
:tomato a skos:Concept ; skos:prefLabel "tomato"@en, "tomaat"@nl, "番茄"@zh ; skos:broader :food ;
    skos:altLabel "love apple"@en ; skos:hiddenLabel "tomatoe"@en ; skosxl:hiddenLabel :typo ;
    skosxl:altLabel :tom ;
    skos:definition [ rdf:value "A red berry."@en ; dcterms:source "Herbal" ] ; skos:scopeNote :note ;
    skos:example "</script><b>bold</b>"@en, "Een voorbeeld"@nl ; rdfs:seeAlso <javascript:alert(1)> ;
    :ripens "August" ; dcterms:modified "2020-01-02T03:04:05Z"^^xsd:dateTime ;
    :sizes ( "small" "large" ) ; skos:closeMatch <https://elsewhere.example/t> .
:note rdf:value "Not the plant."@en .
:ripens rdfs:label "Ripens in"@en .
:tom skosxl:literalForm "tom."@en ; th:phonetic "tɒm" ; th:correctFormOf :typo .
:typo skosxl:literalForm "tommato"@en .
:old a skos:Concept ; skos:prefLabel "wolf peach"@en ; owl:deprecated true ; dcterms:isReplacedBy :tomato .
:a a skos:Concept ; skos:prefLabel "egg"@en ; skos:broader :b .
:b a skos:Concept ; skos:prefLabel "hen"@en ; skos:broader :a .
<http://example.org/a/b%20c?d=1&e#é猫> a skos:Concept ; skos:prefLabel "odd\\u0001" ; skos:broader :food .
:menu a skos:OrderedCollection ; skos:prefLabel "Menu"@en ; skos:memberList ( :tomato :a ) .
"""


class Reader:
    def __init__(self, world):
        self.client = world.client()

    def open(self, url, **query):
        response = self.client.get(url, query or None)
        assert response.status_code == 200, url
        self.source, self.page = response.text, html.fromstring(response.text)
        return self

    def concept(self, name, token="animals", **query):
        return self.open(f"/v/{token}/concept", iri=EX + name, **query)

    def texts(self, path):
        return [" ".join(node.text_content().split()) for node in self.page.xpath(path)]

    def fact(self, caption):
        return self.texts(f"//dl[contains(@class, 'facts')]/div[dt='{caption}']/dd/ul/li")

    def follow(self, path):
        return self.open(self.page.xpath(f"{path}/@href")[0].partition("#")[0])

    @property
    def rows(self):
        return self.texts("//div[@class='row']")

    @property
    def entries(self):
        return self.texts("//ul[contains(@class, 'entries')]/li")


@pytest.fixture
def reader(world):
    return Reader(world)


def concepts(labels, lang="en", extra=""):
    return "".join(
        f':c{n} a skos:Concept ; skos:prefLabel "{text}"@{lang} {extra} .' for n, text in enumerate(labels)
    )


def test_a_concept_page_shows_everything_but_hidden_labels(world, reader):
    world.published(UNTIDY)
    reader.concept("tomato")
    assert reader.texts("//nav[@class='paths']//li") == ["food ›", "plant ›"]
    assert reader.fact("Broader concepts") == ["10 food", "2 plant"]
    assert reader.fact("Definition") == ["A red berry.SourceHerbal"]
    assert reader.fact("Scope note") == ["Not the plant."]
    assert reader.fact("Example") == ["</script><b>bold</b>"]
    assert reader.texts("//article//details//li") == ["Een voorbeeld (Dutch)"]
    assert reader.fact("Ripens in") == ["August"]
    assert reader.fact("Modified") == ["2020-01-02 03:04:05 UTC"]
    assert reader.fact("Sizes") == ["small", "large"]
    assert reader.fact("Replaces") == ["wolf peach no longer in use"]
    assert reader.fact("In collections") == ["Menu"]
    assert reader.texts("//table[@class='labels']/tbody/tr") == [
        "English tomato love apple tom.Phonetic notationtɒm",
        "Chinese 番茄",
        "Dutch tomaat",
    ]
    assert reader.fact("See also") == ["javascript:alert(1)"]
    for unwanted in ("tomatoe", "tommato", "<b>", 'href="javascript'):
        assert unwanted not in reader.source

    assert reader.concept("old").texts("//p[@class='notice ended']") == [
        "Superseded. It is no longer in use. Use instead: tomato"
    ]
    assert reader.concept("menu").fact("Members, in order") == ["tomato", "egg"]
    assert reader.concept("s2").fact("Top concepts") == ["2 plant"]
    assert reader.open("/v/animals/collections").entries == ["Menu"]
    for asked, label in [("nl-BE", "tomaat"), ("zh-Hant", "番茄"), ("sw", "tomato"), ("<>", "tomato")]:
        assert reader.concept("tomato", lang=asked).texts("//h1") == [label]


def test_untidy_hierarchies_can_be_walked_and_drawn(world, reader):
    world.published(UNTIDY)
    assert reader.open("/v/animals/hierarchy").rows == [
        "egg",
        "10 food",
        "2 plant",
    ]
    assert reader.follow("//a[starts-with(., 'Include')]").rows[-1] == "wolf peach no longer in use"
    assert reader.open("/v/animals/hierarchy", iri=EX + "old").page.xpath("//li[@id='here']")
    assert reader.open("/v/animals/hierarchy", scheme=EX + "s2").rows == ["2 plant"]
    assert reader.open("/v/animals/hierarchy", iri=EX + "b").texts("//li[@id='here']/div") == ["hen"]
    assert reader.concept("a").texts("//nav[@class='paths']//li") == ["hen ›"]
    assert reader.open("/v/animals/notations").texts("//tbody/tr") == ["2plant", "10food"]
    assert reader.open("/v/animals/notations", order="characters").texts("//tbody//th") == ["10", "2"]

    reader.open("/v/animals/hierarchy/step", iri=EX + "food").follow("//a[starts-with(., 'odd')]")
    assert reader.texts("//p[@class='iri']") == [EX + "a/b%20c?d=1&e#é猫"]
    picture = etree.fromstring(reader.client.get(reader.page.xpath("//aside//a[@download]/@href")[0]).content)
    assert picture.xpath("//*[local-name()='a']/@href")[0].endswith(f"/v/animals/concept?iri={EX}food")


def test_mappings_show_from_both_ends_once_they_are_published(world, reader):
    world.published()
    pets = world.draft(':pet a skos:Concept ; skos:prefLabel "pet"@en ; skos:narrowMatch :cat .', "pets")
    assert not reader.concept("cat").fact("Broader match")
    world.publish(pets)
    assert reader.concept("cat").fact("Broader match") == ["pet (Pets)"]
    assert reader.fact("Related concepts") == ["dog"]
    assert reader.concept("pet", "pets").fact("Narrower match") == ["cat (Animals)"]


@pytest.mark.parametrize(
    ("lang", "labels", "letters"),
    [
        ("sv", ["Älg", "Zebra", "Apa"], "AZÄ"),
        ("zh", ["猫", "阿胶", "狗"], "AGM"),
        ("ar", ["قط", "أسد"], "اق"),
    ],
)
def test_the_index_follows_each_language(world, reader, lang, labels, letters):
    world.published(concepts(labels, lang))
    reader.open("/v/animals/index")
    assert reader.texts("//nav[contains(@class, 'letters')]/a") == list(letters)
    assert reader.texts("//h2[@class='letter']") == list(letters)
    assert reader.follow("//nav[contains(@class, 'letters')]/a[last()]").entries == labels[:1]


def test_long_lists_come_in_pages_that_miss_nothing(world, reader):
    labels = ["same"] * 3 + [f"term {n}" for n in range(205)]
    world.published(concepts(labels, extra='; skos:hiddenLabel "secret"@en'))
    for start, listed, twins in (
        ("index", lambda: reader.entries, labels[:3]),
        ("hierarchy", lambda: reader.texts("//li[not(@class)]/div"), ["c0 same", "c1 same", "c2 same"]),
    ):
        reader.open(f"/v/animals/{start}")
        seen = listed()
        while reader.page.xpath("//a[@rel='next']"):
            reader.follow("//a[@rel='next']")
            seen += listed()
        assert seen == twins + labels[3:]
    assert reader.open("/v/animals/index", **{"from": "term 204"}).entries == ["term 204"]
    assert reader.open("/v/animals/hierarchy", iri=EX + "c200").texts("//li[@id='here']") == ["term 197"]


def test_siblings_follow_the_readers_alphabet_across_pages(world, reader):
    backwards = "".join(f':c{n} skos:prefLabel "Wort {120 - n}"@de .' for n in range(120))
    world.published(concepts([f"word {n}" for n in range(120)]) + backwards)
    assert reader.open("/v/animals/hierarchy", lang="de").rows[:2] == ["Wort 1", "Wort 2"]
    assert reader.follow("//a[@rel='next']").rows[1:] == [f"Wort {n}" for n in range(101, 121)]
    assert reader.open("/v/animals/hierarchy", lang="de", iri=EX + "c0").rows[-1] == "Wort 120"


def test_coded_siblings_keep_one_order_in_every_list(world, reader):
    labels = [f"term {110 - n}" for n in range(110)]
    codes = "".join(f':c{n} skos:notation "A{n}" .' for n in range(1, 110))
    group = ':group a skos:Collection ; skos:prefLabel "Group"@en ; skos:member :c3, :c2, :c10 .'
    world.published(concepts(labels) + codes + group)
    expected = [*(f"A{n} {labels[n]}" for n in range(1, 110)), labels[0]]
    assert reader.open("/v/animals/").rows[:15] == expected[:15]
    assert reader.follow("//a[@rel='next']").rows[1:] == expected[15:]
    assert reader.open("/v/animals/hierarchy").rows[:100] == expected[:100]
    assert reader.open("/v/animals/hierarchy", iri=EX + "c0").rows[1:] == expected[100:]
    assert reader.concept("group").fact("Members") == [expected[1], expected[2], expected[9]]

    first = reader.client.get("/api/v1/vocabularies/animals/top-concepts").json()
    listed = first["results"] + reader.client.get(first["next"]).json()["results"]
    printed = Manuscript(Place.at("animals")).outline()
    assert (
        [row["label"] for row in listed]
        == [line.concept.text for line in printed]
        == [*labels[1:], labels[0]]
    )


def test_queries_do_not_grow_with_depth_or_breadth(world, reader):
    chain = "".join(f":c{n + 1} skos:broader :c{n} . :c{n + 40} skos:broader :c30 ." for n in range(30))
    world.published(concepts([f"term {n}" for n in range(70)]) + chain)
    for route, count in [("concept", 10), ("hierarchy/step", 4), ("index", 5)]:
        for name in ("c0", "c30"):
            with CaptureQueriesContext(connection) as queries:
                reader.open(f"/v/animals/{route}", iri=EX + name)
            assert len(queries) == count


def test_the_title_follows_the_content_language_unless_its_owner_chose_another(world, reader):
    vocabulary = world.published(licence="https://creativecommons.org/licenses/by-sa/4.0/")
    assert reader.open("/v/animals/", lang="zh").texts("//h1") == ["动物"]
    assert reader.texts("//a[@rel='license']") == ["CC BY-SA 4.0"]
    listing = reader.client.get("/vocabularies/", {"filter": "动物"}, headers={"Accept-Language": "zh"})
    assert ">动物</a>" in listing.text
    vocabulary.title = "Fauna"
    vocabulary.save()
    assert reader.open("/v/animals/", lang="zh").texts("//h1") == ["Fauna"]


def test_a_vocabulary_is_found_by_its_namespace_and_by_its_title_in_any_case(world, reader):
    vocabulary = world.published(concepts(["ant"]), namespace=EX)
    vocabulary.title = "Bêtes"
    vocabulary.save()
    assert reader.open("/resolve", iri=EX).texts("//h1") == ["Bêtes"]
    found = [reader.client.get("/api/v1/vocabularies", {"q": q}).json()["count"] for q in ("BÊTE", "x")]
    assert found == [1, 0]


def test_each_release_stays_as_it_was(world, reader):
    vocabulary = world.published()
    world.upload(
        vocabulary, ANIMALS.replace('"cat"', '"puss"') + ':eel a skos:Concept ; skos:prefLabel "eel"@en .'
    )
    assert reader.concept("cat").texts("//h1") == ["cat"]
    assert reader.client.get("/v/animals/concept", {"iri": EX + "eel"}).status_code == 404
    assert reader.client.get("/v/animals/releases/2/").status_code == 404
    world.publish(vocabulary)
    assert reader.concept("cat").texts("//h1") == ["puss"]
    assert reader.open("/v/animals/recent").texts("//tbody/tr") == ["Addedeel", "Changedpuss"]
    reader.open("/v/animals/releases/1/index", letter="C").follow("//ul[contains(@class, 'entries')]//a")
    assert reader.texts("//h1") == ["cat"]
    assert reader.follow("//p[@class='notice']/a").texts("//h1") == ["puss"]


def test_the_overview_and_the_list(world, reader):
    clash = ANIMALS + ":cat skos:related :mammal ."
    vocabulary = world.published(
        clash, licence="javascript:alert(1)", description="Créatures", subject="Zoology"
    )
    world.published(concepts(["ant"]), "insects", user=world.outsider)
    world.draft(":oak a skos:Concept .", "trees")
    reader.open("/v/animals/")
    assert reader.texts("//code[@class='checksum']") == [
        d.sha256 for d in vocabulary.releases.get().dumps.all()
    ]
    assert "A test&#x27;s waiver" in reader.source
    assert 'href="javascript' not in reader.source
    assert reader.open("/vocabularies/").texts("//h3") == ["Animals", "Insects"]
    assert reader.open("/vocabularies/", filter="CREATURE").texts("//h3") == ["Animals"]
    assert reader.open("/vocabularies/", owner="Museum").texts("//h3") == ["Insects"]


def test_malformed_addresses_get_a_plain_refusal(world):
    world.published()
    client = world.client()
    for url, status in [
        ("/v/animals/concept?iri=%00", 400),
        ("/v/animals/concept", 404),
        (f"/v/animals/concept?iri={quote(EX)}cat&page=x", 400),
        ("/v/animals/index?start=é", 400),
        ("/v/animals/index?start=________________", 200),
        ("/v/animals/hierarchy?start=AAAA", 200),
        ("/v/animals/hierarchy?scheme=nothing", 404),
        ("/v/animals/releases/0/", 404),
        (f"/v/animals/releases/{10**30}/", 404),
        ("/v/%00/", 400),
        ("/id/%00", 400),
        ("/resolve", 400),
        ("/v/animals/download/doc", 404),
        ("/v/animals/download/turtle?labels=x", 400),
    ]:
        assert client.get(url).status_code == status, url


def test_paths_are_bounded_where_they_multiply():
    ladder = {f"{side}{n}": [f"a{n + 1}", f"b{n + 1}"] for n in range(40) for side in "ab"}
    paths, is_complete = all_paths("a0", ladder)
    assert (len(paths), is_complete) == (MOST_PATHS, False)
    assert all_paths("a", {"a": ["a", "b", "c"], "b": ["c"]}) == ([["c", "b"], ["c"]], True)


@translation.override("en")
def test_the_default_language_is_one_that_the_vocabulary_really_has():
    assert content_language({"nl": 900, "en": 3}, "", "nl") == "nl"
    assert content_language({"nl": 900, "en": 800}, "", "nl") == "en"
    assert content_language({"nl": 900, "en": 3}, "en-gb", "nl") == "en"
    assert content_language({"": 5, "en": 5}, "und", "en") == ""
    assert [direction(tag) for tag in ("ar", "he", "az-arab", "az", "", "x-y")] == ["rtl"] * 3 + ["ltr"] * 3
