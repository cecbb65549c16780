"""The ways from a concept up to the top, through any polyhierarchy or cycle."""

from collections.abc import Collection, Mapping, Sequence

MOST_PATHS = 200
# In a tangle of cycles, most climbs end nowhere.
_MOST_STEPS = 20_000
Parents = Mapping[str, Sequence[str]]


def all_paths(iri: str, parents: Parents) -> tuple[list[list[str]], bool]:
    """Each path from the top down to the concept's parent, and whether those are all there are.

    A path that runs into a cycle begins where the cycle would close.
    """
    paths: list[list[str]] = []
    trail, on_trail = [iri], {iri}
    choices = [[parent for parent in reversed(parents.get(iri, ())) if parent != iri]]
    for _step in range(_MOST_STEPS):
        if not choices:
            return paths, True
        if not choices[-1]:
            choices.pop()
            on_trail.remove(trail.pop())
            continue
        if len(paths) == MOST_PATHS:
            break
        trail.append(choices[-1].pop())
        on_trail.add(trail[-1])
        choices.append([parent for parent in reversed(parents.get(trail[-1], ())) if parent not in on_trail])
        if not choices[-1]:
            paths.append(trail[:0:-1])
    return paths, False


def shortest_path(iri: str, parents: Parents, tops: Collection[str]) -> list[str]:
    """From the nearest of `tops` down to the concept itself; empty if none is above it."""
    below: dict[str, str] = {iri: ""}
    reached = [iri]
    for node in reached:
        if node in tops:
            path = [node]
            while below[path[-1]]:
                path.append(below[path[-1]])
            return path
        for parent in parents.get(node, ()):
            if parent not in below:
                below[parent] = node
                reached.append(parent)
    return []
