"""Stretches of siblings, as the tree's script draws them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.utils.translation import get_language

from registry import minting, policies
from registry.classification import spots, teams
from registry.classification.siblings import Stretch
from registry.models import Record, State, User
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot
from registry.text import pick_language

Lists = dict[str, dict[str, Any]]


def lists(user: User, snapshot: Snapshot, stretches: Mapping[str, Stretch], language: str) -> Lists:
    """By parent. The number of queries does not grow with the number of nodes."""
    numbers = [number for stretch in stretches.values() for number in stretch.records]
    records = {r.pk: r for r in snapshot.with_has_children(Record.objects.filter(pk__among=numbers))}
    vocabulary = snapshot.vocabulary
    allowed: set[str] | None = set()
    holders = defaultdict(list)
    if not snapshot.release:
        if policies.can_edit(user, vocabulary):
            allowed = spots.within_branches(user, snapshot, {record.iri for record in records.values()})
        for given in teams.branches(vocabulary):
            holders[given.branch].append(str(given.team))
    wanted = (language, get_language() or "", vocabulary.language)
    pattern, lettered = vocabulary.identifier_pattern, minting.needs_field(vocabulary)
    captions = {state: str(state.label) for state in State}

    def node(record: Record) -> dict[str, Any]:
        return {
            "iri": record.iri,
            "label": record.label(*wanted),
            "lang": pick_language(record.labels, *wanted) or "",
            "code": record.notation,
            "state": record.status.value,
            "caption": captions[record.status],
            "deprecated": record.deprecated,
            "branches": record.has_children,  # type: ignore[attr-defined]
            "editable": allowed is None or record.iri in allowed,
            "lettered": lettered and "field" in minting.parse(pattern, local_name(record.iri)),
            "teams": holders.get(record.iri, []),
        }

    return {
        parent: {
            "nodes": [node(records[number]) for number in stretch.records if number in records],
            "earlier": stretch.earlier,
            "later": stretch.later,
        }
        for parent, stretch in stretches.items()
    }
