"""Puts titles and labels where history and statements hold the names of checks, and IRIs."""

from collections.abc import Iterable

from django.utils.translation import gettext

from qc.catalogue import all_checks
from registry.alignment.stored import reach
from registry.models import Change, User, Vocabulary
from registry.store.lines import Line

_ABOUT_MAPPINGS = ("map", "reject-suggestion", "reopen-suggestion")


def summaries(user: User, changes: Iterable[Change]) -> list[tuple[Change, str]]:
    """A concept that the user may not read keeps its IRI. There is one look-up for each vocabulary."""
    changes = list(changes)
    mapped: dict[int | None, list[Change]] = {}
    for change in filter(_ends, changes):
        mapped.setdefault(change.vocabulary_id, []).append(change)
    names = {home: _names(user, about) for home, about in mapped.items()}
    return [(change, _summary(change, names.get(change.vocabulary_id, {}))) for change in changes]


def _ends(change: Change) -> dict[str, str]:
    keys = ("source", "target") if change.action in _ABOUT_MAPPINGS else ()
    return {key: change.data[key] for key in keys if key in change.data}


def _names(user: User, changes: list[Change]) -> dict[str, str]:
    home = changes[0].vocabulary
    assert home is not None
    found = reach.resolve(user, {iri for change in changes for iri in _ends(change).values()}, home)
    return {iri: f"“{r}”" if r.vocabulary == home else f"“{r}” ({r.vocabulary})" for iri, r in found.items()}


def _summary(change: Change, names: dict[str, str]) -> str:
    data = change.data | {key: names.get(iri, iri) for key, iri in _ends(change).items()}
    if check := all_checks().get(data.get("check", "")):
        data["check"] = f"“{gettext(check.title)}”"
    return gettext(change.summary) % data


def with_targets(user: User, vocabulary: Vocabulary, groups: list[list[Line]]) -> list[list[Line]]:
    """`reach.name_targets` for all the rows of a page, in one look-up."""
    named = iter(reach.name_targets(user, vocabulary, [line for lines in groups for line in lines]))
    return [[next(named) for _line in lines] for lines in groups]
