"""New identifiers and IRIs, by the vocabulary's rule. A number is given out once, and never again."""

import re
import uuid
from collections.abc import Iterable
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from registry.models import Record, Term, Vocabulary
from registry.rdf.namespaces import DCTERMS
from registry.rdf.terms import Literal, local_name
from registry.store import revisions
from registry.store.snapshot import Snapshot

PLACEHOLDER = re.compile(r"\{(field|uuid|number)(?::0?([1-9]))?\}")


class Minted(NamedTuple):
    identifier: str
    iri: str


def namespace_of(vocabulary: Vocabulary) -> str:
    """Its registered namespace, or else one under the registry's own address."""
    return vocabulary.namespace or own_address(vocabulary)


def own_address(vocabulary: Vocabulary) -> str:
    return f"{settings.BASE_URL}/id/{vocabulary.token}/"


def fill(pattern: str, number: int, field: str) -> str:
    """A pattern may hold `{number}`, `{number:06}` for six digits, `{field}` and `{uuid}`."""

    def value(match: re.Match[str]) -> str:
        values = {"field": field, "uuid": str(uuid.uuid4()), "number": str(number).zfill(int(match[2] or 0))}
        return values[match[1]]

    unique = "{number" in pattern or "{uuid}" in pattern
    return PLACEHOLDER.sub(value, pattern if unique else pattern + "{number}")


def validate_pattern(pattern: str) -> None:
    names = [match[1] for match in PLACEHOLDER.finditer(pattern)]
    if not re.fullmatch(r"[A-Za-z0-9._-]*", PLACEHOLDER.sub("", pattern)) or re.search("{[fu]\\w+:", pattern):
        raise ValidationError(
            _("Use letters, digits, hyphens and dots, with {number}, {number:06}, {field} or {uuid}.")
        )
    if len(set(names)) < len(names) or not {"number", "uuid"} & set(names):
        raise ValidationError(_("A pattern needs {number} or {uuid}, and can hold each part only once."))


def parse(pattern: str, identifier: str) -> dict[str, str]:
    """The parts of an identifier that follows the pattern, by their placeholders' names."""
    parts = {"field": "[A-Za-z]", "uuid": "[0-9a-f-]{36}", "number": "[0-9]{1,18}"}
    expression, end = "", 0
    for match in PLACEHOLDER.finditer(pattern):
        group = "?:" if f"<{match[1]}>" in expression else f"?P<{match[1]}>"
        expression += f"{re.escape(pattern[end : match.start()])}({group}{parts[match[1]]})"
        end = match.end()
    found = re.fullmatch(expression + re.escape(pattern[end:]), identifier)
    return found.groupdict() if found else {}


def needs_field(vocabulary: Vocabulary) -> bool:
    return "{field}" in vocabulary.identifier_pattern


def identifiers_of(record: Record) -> list[str]:
    """Those that it states, and the last part of its IRI."""
    stated = record.graph.values(record.iri, DCTERMS.identifier)
    return [*(value.text for value in stated if isinstance(value, Literal)), local_name(record.iri)]


def inherited_field(snapshot: Snapshot, parents: list[str]) -> str:
    """The field letter of the nearest concept that has one, from these parents upwards."""
    for iri in dict.fromkeys([*parents, *snapshot.ancestry(parents)]):
        record = snapshot.get(iri)
        for identifier in identifiers_of(record) if record else ():
            if field := parse(snapshot.vocabulary.identifier_pattern, identifier).get("field"):
                return field
    return ""


def retire_numbers(vocabulary: Vocabulary, records: Iterable[Record]) -> None:
    """Keep the numbers of forms about to be erased from being given out. The caller holds the lock."""
    found = (parse(vocabulary.identifier_pattern, name) for r in records for name in identifiers_of(r))
    numbers = [int(parts.get("number", 0)) for parts in found]
    vocabulary.last_identifier = max([vocabulary.last_identifier, *numbers])
    vocabulary.save(update_fields=["last_identifier"])


def mint_name(vocabulary: Vocabulary, stem: str) -> str:
    """An IRI for what is not a concept, and so takes no number: `stem`, or else `stem-2` and so on."""
    start = namespace_of(vocabulary) + stem
    purges = vocabulary.changes.filter(action="purge").values_list("data", flat=True)
    purged = {iri for data in purges for iri in data["iris"]}
    span = 16
    while True:
        names = [start, *(f"{start}-{number}" for number in range(2, span))]
        taken = purged.union(Record.objects.filter(iri__among=names).values_list("iri", flat=True))
        if free := next((name for name in names if name not in taken), None):
            return free
        span *= 8


@transaction.atomic
def mint(vocabulary: Vocabulary, count: int = 1, field: str = "") -> list[Minted]:
    """For use inside an action. Skips whatever any form, in any vocabulary, has ever used."""
    revisions.lock(vocabulary)
    namespace = namespace_of(vocabulary)
    minted: list[Minted] = []
    span = count
    while len(minted) < count:
        numbers = range(vocabulary.last_identifier + 1, vocabulary.last_identifier + span + 1)
        names = {number: fill(vocabulary.identifier_pattern, number, field) for number in numbers}
        used = Record.objects.filter(iri__among=[namespace + name for name in names.values()])
        taken = {iri.removeprefix(namespace) for iri in used.values_list("iri", flat=True)}
        keys = [name.encode() for name in names.values()]
        identifiers = Term.objects.filter(vocabulary=vocabulary, lang=Term.IDENTIFIER)
        taken.update(
            identifiers.filter(sort_key__range=(min(keys), max(keys))).values_list("text", flat=True)
        )
        for number, name in names.items():
            if len(minted) < count:
                vocabulary.last_identifier = number
                if name not in taken:
                    minted.append(Minted(name, namespace + name))
        span *= 4
    vocabulary.save(update_fields=["last_identifier"])
    return minted
