"""Large work gives its memory back."""

import weakref

from registry.memory import reclaimed
from registry.rdf.graph import Graph, building


def test_a_graph_that_is_held_in_a_cycle_is_freed_while_the_collector_is_paused():
    @reclaimed()
    def work():
        graph = Graph((str(number), "p", "o") for number in range(200_000))
        graph.itself = graph
        return weakref.ref(graph)

    with building():
        assert work()() is None
