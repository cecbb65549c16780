import pytest

from search.syntax import QueryError, looks_boolean, parse


@pytest.mark.parametrize(
    ("query", "shown", "reason"),
    [
        ("(water OR ice", "[(]water OR ice", "never closed"),
        ("water) ice", "water[)] ice", "no opening bracket"),
        ('ice "water', 'ice ["]water', "never closed"),
        ("water AND", "water [AND]", "missing after “AND”"),
        ("water AND OR ice", "water [AND] OR ice", "missing after “AND”"),
        ("OR ice", "[OR] ice", "missing before “OR”"),
        ("ice ()", "ice [(])", "missing after “(”"),
        ("ice colour:red", "ice [colour:]red", "no field “colour”"),
        ("ice *", "ice [*]", "at least one letter"),
        ("ice~7", "[ice~7]", "1 or 2 typos"),
        ('ice ""', 'ice [""]', "nothing between"),
        ("水 （冰", "水 [（]冰", "never closed"),
        ("(" * 15 + "ice", "(" * 13 + "[(](ice", "too complex"),
    ],
)
def test_a_malformed_query_is_pointed_at(query, shown, reason):
    with pytest.raises(QueryError) as caught:
        parse(query)
    assert "{}[{}]{}".format(*caught.value.pieces()) == shown
    assert reason in str(caught.value)
    assert f"character {shown.index('[') + 1})" in str(caught.value)


@pytest.mark.parametrize("query", ["a AND b", "NOT a", '"a b"', "wat*", "c?t", "pref:a", "a OR", "watre~"])
def test_syntax_is_recognised(query):
    assert looks_boolean(query)


@pytest.mark.parametrize(
    "query",
    ["rock and roll", "Mercury (planet)", "Why?", "Note: a", '12" single', "http://x.org/a?b=c", "OREGON"],
)
def test_ordinary_labels_are_not_syntax(query):
    assert not looks_boolean(query)
