"""New identifiers and IRIs, by the vocabulary's rule. A number is given out once, and never again."""

import re
import uuid
from typing import NamedTuple

from django.conf import settings
from django.db import transaction

from registry.models import Record, Term, Vocabulary
from registry.store import revisions

PLACEHOLDER = re.compile(r"\{(field|uuid|number)(?::0?([1-9]))?\}")


class Minted(NamedTuple):
    identifier: str
    iri: str


def namespace_of(vocabulary: Vocabulary) -> str:
    """Its registered namespace, or else one under the registry's own address."""
    return vocabulary.namespace or f"{settings.BASE_URL}/id/{vocabulary.token}/"


def fill(pattern: str, number: int, field: str) -> str:
    """A pattern may hold `{number}`, `{number:06}` for six digits, `{field}` and `{uuid}`."""

    def value(match: re.Match[str]) -> str:
        values = {"field": field, "uuid": str(uuid.uuid4()), "number": str(number).zfill(int(match[2] or 0))}
        return values[match[1]]

    unique = "{number" in pattern or "{uuid}" in pattern
    return PLACEHOLDER.sub(value, pattern if unique else pattern + "{number}")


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
