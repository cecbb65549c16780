"""What a search finds, and in which order. Every test runs on both back ends."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from registry.errors import InputError
from registry.rdf.descriptions import split
from registry.rdf.skos import Skos
from search import modes
from search.entries import document, read_entry
from search.fields import Kind
from search.finder import Finder, Question
from search.modes import Mode
from search.query import Among
from tests.support import EX, turtle

PUBLIC = """
:water skos:prefLabel "Water"@en, "Wasser"@de, "Eau"@fr, "水"@zh;
    skos:notation "1.10"; skos:inScheme :nature .
:supply skos:prefLabel "Water supply"@en; skos:altLabel "Waterworks"@en; skos:notation "1.10.2";
    skos:inScheme :works .
:drinking skos:prefLabel "Drinking water"@en-GB, "饮用水"@zh-Hans; skos:inScheme :nature, :works .
:aqua skos:prefLabel "Aqua regia"@en; skos:altLabel "Water"@en; skos:hiddenLabel "Koenigswasser"@de .
:ice skos:prefLabel "Ice"@en; skos:definition [ rdf:value "Frozen water, as on a pond."@en ] .
:old skos:prefLabel "Water mills"@en; owl:deprecated true; dcterms:isReplacedBy :supply .
:waterfall skos:prefLabel "Waterfalls"@en; dcterms:identifier "TH-0042" .
:library skos:prefLabel "Libraries"@en, "图书馆"@zh, "Bibliothèque"@fr .
:science skosxl:prefLabel [ skosxl:literalForm "圖書館學"@zh-Hant ] .
:bank skos:prefLabel "中央银行"@zh; skos:altLabel "绿色金融"@zh .
:dna skos:prefLabel "ＤＮＡ测序"@zh .
:street skos:prefLabel "Große Straße"@de .
:cat skos:prefLabel "Cat"@en, "Chat"@fr; skos:altLabel "Black beast"@en, "Pet animal"@en .
:chat skos:prefLabel "Chat"@en .
:nation skos:prefLabel "Polish"@en . :wax skos:prefLabel "polish"@en .
:c skos:prefLabel "C" . :cpp skos:prefLabel "C++" . :mash skos:prefLabel "M*A*S*H" .
:rock skos:prefLabel "ROCK AND ROLL" . :signs skos:prefLabel "?!" .
:tokyo skos:prefLabel "東京タワー"@ja . :hindi skos:prefLabel "पुस्तकालय विज्ञान"@hi .
"""
PRIVATE = ':secret skos:prefLabel "Water torture"@en, "Zeppelin"@sv; skos:inScheme :secrets .'


@pytest.fixture(scope="module")
def finder(backend):
    entries = {}
    for vocabulary, text in (("public", PUBLIC), ("private", PRIVATE)):
        skos = Skos(turtle(text))
        for iri, triples in split(skos):
            entries[len(entries) + 1] = read_entry(len(entries) + 1, vocabulary, iri, triples, skos.schema)
    index = backend.create("finder")
    index.update(document(entry, [entry.vocabulary]) for entry in entries.values())
    return Finder(index, Among("audience", ("public",)), lambda records: {n: entries[n] for n in records})


def names(hits):
    return [hit.entry.iri.removeprefix(EX) for hit in hits]


def find(finder, text, mode="auto", **options):
    return names(finder.search(Question(text, Mode(mode), **options)).hits)


def test_the_default_ranks_from_the_exact_preferred_label_down_to_definitions(finder):
    assert find(finder, "water") == ["water", "aqua", "supply", "old", "drinking", "waterfall", "ice"]


@pytest.mark.parametrize(
    ("mode", "text", "expected"),
    [
        ("exact", "WATER", ["water", "aqua"]),
        ("exact", "wat", []),
        ("exact", "bibliotheque", ["library"]),
        ("exact", "grosse  strasse", ["street"]),
        ("exact", "1.10", ["water"]),
        ("exact", "1-10", []),
        ("exact", "c++", ["cpp"]),
        ("exact", "c", ["c"]),
        ("exact", "?!", ["signs"]),
        ("exact", "dna 测序", ["dna"]),
        ("prefix", "water s", ["supply"]),
        ("prefix", "sup wat", ["supply"]),
        ("prefix", "1.1", ["water", "supply"]),
        ("prefix", "ater", []),
        ("prefix", "图", ["library", "science"]),
        ("prefix", "tushug", ["library", "science"]),
        ("fuzzy", "watre suply", ["supply"]),
        ("fuzzy", "drinkingwater", ["drinking"]),
        ("fuzzy", "ilbraries", ["library"]),
        ("fuzzy", "图书官", ["library"]),
        ("auto", "th-0042", ["waterfall"]),
        ("auto", EX + "ice", ["ice"]),
        ("auto", "library", ["library"]),
        ("auto", "ponds", ["ice"]),
        ("auto", "koenigswasser", ["aqua"]),
        ("auto", "ＷＡＴＥＲＷＯＲＫＳ", ["supply"]),
        ("auto", "馆", ["library", "science"]),
        ("auto", "書館", ["library", "science"]),
        ("auto", "图书馆学", ["science"]),
        ("auto", "馆图", []),
        ("auto", "tushuguan", ["library", "science"]),
        ("auto", "tú shū guǎn xué", ["science"]),
        ("auto", "shu1guan3", ["library", "science"]),
        ("auto", "yinhang", ["bank"]),
        ("auto", "lvse", ["bank"]),
        ("auto", "dna", ["dna"]),
        ("auto", "ﾀﾜｰ", ["tokyo"]),
        ("auto", "dongjing", []),
        ("auto", "विज्ञान", ["hindi"]),
        ("auto", "Polish", ["nation", "wax"]),
        ("auto", "polish", ["wax", "nation"]),
        ("auto", "M*A*S*H", ["mash"]),
        ("auto", "ROCK AND ROLL", ["rock"]),
        ("auto", "water AND supply", ["supply"]),
        ("auto", "  ", []),
    ],
)
def test_finds(finder, mode, text, expected):
    assert find(finder, text, mode) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("water drinking", {"drinking"}),
        ("ice OR cat", {"ice", "cat"}),
        ("cat OR water AND mills", {"cat", "old"}),
        ("(cat OR water) AND mills", {"old"}),
        ("pref:water NOT (supply OR mills) -drinking", {"water"}),
        ("water AND (mills OR NOT label:water)", {"old", "ice"}),
        ('"drinking water"', {"drinking"}),
        ('"water drinking"', set()),
        ('"beast pet"', set()),
        ("*falls OR c?t", {"waterfall", "cat"}),
        ("alt:water*", {"aqua", "supply"}),
        ("alt:koenigswasser", set()),
        ("definition:(frozen pond)", {"ice"}),
        ("notation:1.10*", {"water", "supply"}),
        ("id:TH-0042", {"waterfall"}),
        (f"id:{EX}ice", {"ice"}),
        ("libarries~", {"library"}),
        ("圖書 NOT 学", {"library"}),
        ("图*学 OR （银行）", {"science", "bank"}),
        ("cat AND chat", {"cat"}),
    ],
)
def test_boolean(finder, text, expected):
    assert set(find(finder, text, "boolean")) == expected


def test_a_language_narrows_the_texts_that_are_searched(finder):
    assert find(finder, "chat", "exact", language="fr") == ["cat"]
    assert find(finder, "drinking", language="en-US") == ["drinking"]
    assert find(finder, "wasser", "fuzzy", language="de") == ["water"]
    assert find(finder, "bibliotheque", "fuzzy", language="en") == []
    assert find(finder, "c++", "exact", language="und") == ["cpp"]


def test_the_readers_language_breaks_a_tie(finder):
    for reading, first in (("fr", "cat"), ("en", "chat")):
        assert names(finder.complete(Question("cha", reading=reading, limit=1))) == [first]
    assert find(finder, "chat", reading="en") == ["chat", "cat"]
    assert find(finder, "chat", reading="fr") == ["cat", "chat"]
    for reading, suggestion in (("en", "Water"), ("de", "Wasser")):
        assert finder.search(Question("waser", reading=reading)).hits[0].match.text == suggestion


def test_facets_count_what_choosing_them_would_find(finder):
    answer = finder.search(Question("water OR eau OR 饮用", facets=True))
    assert answer.facets == {
        "vocabulary": {"public": 6},
        "language": {"en": 6, "fr": 1, "zh": 1},
        "scheme": {EX + "nature": 2, EX + "works": 2},
        "status": {"current": 5, "superseded": 1},
    }
    assert find(finder, "water", filters={"scheme": [EX + "works"]}) == ["supply", "drinking"]
    assert find(finder, "water", filters={"status": ["superseded"]}) == ["old"]


@pytest.mark.parametrize("mode", list(Mode))
def test_languages_are_counted_alike_on_the_hits_and_in_the_index(finder, mode):
    texts = "water|watre|wat*r NOT supply|chat|drinking water|pet beast|1.10|c++"
    for text in [*texts.split("|"), "图书", "图书管", "tushuguan", "dna测序", "東京"]:
        on_hits, in_index = (finder.search(Question(text, mode, facets=True, limit=n)) for n in (50, 0))
        assert on_hits.facets == in_index.facets, text


def test_pages_follow_each_other(finder):
    pages = [find(finder, "water", offset=offset, limit=3) for offset in (0, 3, 6, 9, 10**9)]
    assert sum(pages, []) == find(finder, "water")


@pytest.mark.parametrize(
    ("mode", "text", "suggestion"),
    [
        ("auto", "watre supply", "Water supply"),
        ("auto", "drinkng", "drinking"),
        ("auto", "图书官", "图书馆"),
        ("exact", "Librarise", "Libraries"),
        ("auto", "water", ""),
        ("auto", "drinking", ""),
        ("auto", "koenigswaser", ""),
        ("auto", "zepelin", ""),
    ],
)
def test_did_you_mean_offers_only_what_may_be_seen(finder, mode, text, suggestion):
    assert finder.search(Question(text, Mode(mode))).suggestion == suggestion


@pytest.mark.parametrize(
    ("text", "kind", "shown"),
    [
        ("bibliothe", Kind.PREFERRED, "[Bibliothè]que"),
        ("strasse", Kind.PREFERRED, "Große [Straße]"),
        ("waterworks", Kind.ALTERNATIVE, "[Waterworks]"),
        ("watre supply", Kind.PREFERRED, "[Water supply]"),
        ("pond", Kind.DEFINITION, "Frozen water, as on a [pond]."),
        ("馆学", Kind.PREFERRED, "圖書[館學]"),
        ("yinhang", Kind.PREFERRED, "中央[银行]"),
        ("1.10.2", Kind.NOTATION, "[1.10.2]"),
        ("koenigswasser", Kind.HIDDEN, ""),
    ],
)
def test_the_matching_term_is_marked(finder, text, kind, shown):
    match = finder.search(Question(text)).hits[0].match
    assert match.kind is kind
    assert "".join(f"[{piece}]" if marked else piece for piece, marked in match.pieces()) == shown


def test_type_ahead_goes_from_beginnings_to_words_to_typos(finder):
    assert names(finder.complete(Question("wate", limit=2))) == ["water", "waterfall"]
    assert names(finder.complete(Question("sup"))) == ["supply"]
    assert names(finder.complete(Question("suplpy"))) == ["supply"]
    assert names(finder.complete(Question("zepp"))) == []


def test_whole_label_patterns(finder):
    def fitting(pattern):
        return set(names(finder.run(modes.whole_label(pattern), Question(pattern)).hits))

    assert fitting("water") == {"water", "aqua"}
    assert fitting("water *") == {"supply", "old"}
    assert fitting("*ing wat*") == {"drinking"}


def test_nothing_outside_the_scope_is_counted(finder):
    answer = finder.search(Question("NOT water", Mode.BOOLEAN, facets=True))
    assert list(answer.facets["vocabulary"]) == ["public"]
    assert find(finder, "zeppelin", filters={"vocabulary": ["private"]}) == []


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.sampled_from([*'()"*?~:-\\[]{}.+#_ \0\ud800水é́ß', " AND ", " NOT ", "pref:", "water", "a" * 300])
    ),
    st.sampled_from(Mode),
)
def test_any_query_gets_an_answer_or_a_message(finder, pieces, mode):
    try:
        answer = finder.search(Question("".join(pieces), mode, facets=True))
    except InputError as error:
        assert error.message
    else:
        assert "secret" not in names(answer.hits)


def test_a_wrong_chinese_character_is_found_wherever_it_is(finder):
    for typed in ("中央很行", "央中银行", "中央行", "中央大银行", "钟央银行", "大央银行"):
        assert find(finder, typed, "fuzzy")[:1] == ["bank"], typed
