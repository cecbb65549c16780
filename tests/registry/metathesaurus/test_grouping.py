"""Which source concepts are merged, which are left to a person, and which term is recommended."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from registry.metathesaurus.grouping import group
from registry.metathesaurus.merged import recommend, terms_of
from registry.metathesaurus.records import ENTRY, PREFERRED, Link, SourceConcept, term
from registry.metathesaurus.rules import Rules
from registry.rdf.namespaces import SKOS


def concepts(*lines):
    """`a1 Bank, 银行@zh / Lender ^a2 =b1`: source a; preferred / entry terms; parent; exact match."""
    made = []
    for line in lines:
        name, *words = line.split()
        links = [Link(SKOS.broader if w[0] == "^" else SKOS.exactMatch, w[1:]) for w in words if w[0] in "^="]
        preferred, _slash, entries = " ".join(w for w in words if w[0] not in "^=").partition(" / ")
        terms = [
            term(text.partition("@")[0], text.partition("@")[2] or "en", role)
            for role, texts in ((PREFERRED, preferred), (ENTRY, entries))
            for text in filter(None, texts.split(", "))
        ]
        made.append(SourceConcept(ord(name[0]) - ord("a"), name, tuple(terms), tuple(links)))
    return made


def outcome(lines, established=(), **rules):
    made = concepts(*lines.split("; "))
    found = group(made, Rules(**rules), established)
    merged = sorted(
        "".join(made[place].iri for place in places) for places in found.groups if len(places) > 1
    )
    return " ".join(merged), sorted({doubt.reason for doubt in found.doubts})


@pytest.mark.parametrize(
    "lines, merged, doubts",
    [
        ("a1 Acids; b1 acid; c1 ACID rain", "a1b1", []),
        ("a1 Maize =b1; b1 Corn", "a1b1", []),
        ("a1 Maize =x; b1 Corn =x", "a1b1", []),
        ("a1 Gift; b1 Gift@de", "", []),
        ("a1 電腦@zh-hant; b1 电脑@zh", "a1b1", []),
        ("a1 Maize / Corn; b1 Corn / Maize", "a1b1", []),
        ("a1 Maize, 玉米@zh / Corn; b1 Corn, 苞谷@zh / 玉米@zh", "a1b1", []),
        ("a1 Fungi / Mushrooms; b1 Mushroom", "", ["entry"]),
        ("a1 Multiple sclerosis / MS; b1 Mass spectrometry / MS; c1 MS", "", ["abbreviation"]),
        ("a1 ATM / Cash machine; b1 ATM / Asynchronous transfer mode", "", ["abbreviation"]),
        ("a1 AIDS; b1 Aids", "", ["abbreviation"]),
        ("a1 DNA / Deoxyribonucleic acid; b1 DNA", "a1b1", []),
        ("a1 WATER; a2 GROUNDWATER; b1 Water", "a1b1", []),
        ("a1 Mercury; a2 Mercury; b1 Mercury; c1 Mercury", "", ["ambiguous"]),
        ("a1 Mercury (metal); a2 Mercury (planet); b1 Mercury; c1 Mercury", "", ["ambiguous"]),
        ("a1 Mercury; a2 Mercury / Quicksilver; b1 Mercury / Quicksilver", "a2b1", ["ambiguous"]),
        ("a1 Statistic; a2 Statistics; b1 Statistics", "a2b1", ["ambiguous"]),
        ("a1 Bank, 银行@zh ^a2; a2 Finance; b1 Bank, 河岸@zh ^b2; b2 Rivers", "", ["translation"]),
        ("a1 Computer, 电脑@zh ^a2; a2 Machines; b1 Computer, 计算机@zh ^b2; b2 Machine", "a1b1 a2b2", []),
        ("a1 Cattle =b1; a2 Cows =b1; b1 Bovines", "a1b1", ["distinct"]),
        ("a1 Wood / Forest; b1 Forest / Wood, Jungle; c1 Jungle / Forest", "a1b1", ["chain"]),
    ],
)
def test_default_rules(lines, merged, doubts):
    assert outcome(lines) == (merged, doubts)


def test_the_leads_rules():
    assert outcome("a1 Maize =b1; b1 Corn", exact_matches=False) == ("", [])
    assert outcome("a1 Maize; b1 Maize", preferred_terms=False) == ("", [])
    assert outcome("a1 Maize, 玉米@zh; b1 Corn, 玉米@zh", languages=["en"]) == ("", [])
    assert outcome("a1 Maize / Corn; b1 Corn", entry_terms="merge") == ("a1b1", [])
    assert outcome("a1 Maize / Corn; b1 Corn / Maize", entry_terms="queue") == ("", ["entry"])
    assert outcome("a1 Maize / Corn; b1 Corn / Maize", entry_terms="ignore") == ("", [])


def test_entry_terms_do_not_chain_even_under_the_loosest_rule():
    chain = "a1 Timber / Wood; b1 Wood / Forest; c1 Forest"
    assert outcome(chain, entry_terms="merge") == ("a1b1", ["chain"])


def test_established_groups_stay_whole_and_apart_but_gain_members():
    assert outcome("a1 Maize; b1 Corn; c1 Corn", [[0, 1]]) == ("a1b1c1", [])
    assert outcome("a1 Crane =b1; b1 Crane", [[0], [1]]) == ("", ["established"])
    assert outcome("a1 Crane; b1 Crane; c1 Crane", [[0], [1]]) == ("", ["ambiguous"])


def test_hundreds_of_sources_agree_although_one_lists_the_term_twice():
    made = [SourceConcept(n, f"s{n}", (term("Water", "en", PREFERRED),)) for n in range(944)]
    made.append(made[-1]._replace(iri="again"))
    assert sorted(map(len, group(made, Rules()).groups)) == [1, 944]


WORDS = st.lists(st.sampled_from(["bank", "Banks", "MS", "shore", "lender", "岸@zh"]), min_size=1, max_size=3)


@given(
    st.lists(st.tuples(st.sampled_from("abcd"), WORDS), max_size=12), st.sampled_from(["supported", "merge"])
)
def test_each_concept_is_in_one_group_and_no_group_has_two_of_one_source(drawn, rule):
    made = concepts(*(f"{s}{n} {words[0]} / {', '.join(words)}" for n, (s, words) in enumerate(drawn)))
    groups = group(made, Rules(entry_terms=rule)).groups
    assert sorted(place for places in groups for place in places) == list(range(len(made)))
    assert all(len({made[place].source for place in places}) == len(places) for places in groups)


@pytest.mark.parametrize(
    "lines, preference, text, reason",
    [
        ("a1 Maize / Corn", "agreement", "Maize", "It is the only preferred term, and comes from A."),
        ("a1 Acids; b1 acid", "agreement", "Acids", "All 2 sources prefer it."),
        ("a1 Maize; b1 Corn", "agreement", "Maize", "The sources differ, and A ranks highest."),
        (
            "a1 Maize; b1 Corn; c1 corn",
            "agreement",
            "Corn",
            "2 of 3 sources prefer it, more than any other term.",
        ),
        ("a1 Maize; b1 Corn; c1 corn", "rank", "Maize", "The sources differ, and A ranks highest."),
    ],
)
def test_recommendation(lines, preference, text, reason):
    choice = recommend(terms_of(concepts(*lines.split("; "))), preference)["en"]
    assert (choice.text, choice.explained("ABC"[choice.source])) == (text, reason)
