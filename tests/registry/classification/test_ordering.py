"""Positions among siblings, and codes from position."""

from hypothesis import given
from hypothesis import strategies as st

from registry.classification import codes, ordering
from registry.classification.hierarchy import Hierarchy
from registry.classification.ordering import Sibling


def shown(siblings):
    return sorted(siblings, key=lambda s: (s.position is None, s.position or 0, s.name))


def move(row, old, new):
    rest = [*row[:old], *row[old + 1 :]]
    changed = ordering.insert(rest[:new], row[old], rest[new:])
    moved = shown(s._replace(position=changed.get(s.iri, s.position)) for s in row)
    assert [s.iri for s in moved] == [s.iri for s in (*rest[:new], row[old], *rest[new:])]
    assert all(0 <= position < ordering.END for position in changed.values() if position is not None)
    return moved, changed


POSITIONS = st.none() | st.integers(0, 6) | st.sampled_from([10_000, 20_000, ordering.END - 1])


@given(st.lists(POSITIONS, min_size=1, max_size=9), st.lists(st.tuples(st.integers(0), st.integers(0))))
def test_a_sibling_ends_where_it_was_put(positions, moves):
    row = shown(Sibling(str(n), position, bytes([n])) for n, position in enumerate(positions))
    for old, new in moves:
        row, _changed = move(row, old % len(row), new % len(row))


def test_a_move_among_ordered_siblings_changes_one():
    row = [Sibling(iri, position, b"") for iri, position in ordering.in_order("abcdef").items()]
    assert move(row, 5, 1)[1] == {"f": 15_000}
    assert move(row, 0, 5)[1] == {"a": 70_000}
    assert move(row, 2, 2)[1] == {}


def test_alphabetical_siblings_are_fixed_only_as_far_as_needed():
    row = [Sibling(name, None, name.encode()) for name in "abcdef"]
    assert set(move(row, 5, 0)[1]) == {"f"}
    assert set(move(row, 0, 1)[1]) == {"b"}
    assert set(move(row, 4, 2)[1]) == {"a", "b", "e"}


def test_filling_one_gap_again_and_again_renumbers_few():
    row, touched = [Sibling(str(n), (n + 1) * ordering.GAP, b"") for n in range(300)], 0
    for _ in range(100):
        row, changed = move(row, 299, 1)
        touched += len(changed)
    assert touched < 500


def test_codes_gain_two_digits_a_level_and_a_dot_every_third():
    chain = {"a": ["x", "b"], "b": ["y", "z", "c"], "c": ["d"], "d": ["e"], "e": ["f"], "f": ["g", "a"]}
    made = codes.generate(Hierarchy(["a"], chain), {"a": "01"})
    assert [made[iri] for iri in "abcdeg"] == [
        "01",
        "0102",
        "010203",
        "010203.01",
        "010203.0101",
        "010203.010101.01",
    ]
    assert codes.generate(Hierarchy(["c"], {"c": ["d"]}, 3), {"c": "N12"})["d"] == "N12.01"


def test_siblings_sort_by_decimal_or_counted_codes():
    for order in (["A1", "A49", "[A5]", "A8", ""], ["1.1", "1.2", "1.9", "1.10"]):
        assert codes.by_code(order[::-1], {code: code for code in order}) == order
