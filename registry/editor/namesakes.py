"""Finds the other vocabularies that have a title, abbreviation or namespace already."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.models import User, Vocabulary
from registry.text import fold

_MESSAGES = {
    "title": gettext_noop("This name is taken already, by %(other)s."),
    "abbreviation": gettext_noop("This abbreviation is taken already, by %(other)s."),
    "namespace": gettext_noop("This namespace is taken already, by %(other)s."),
    "namespace_name": gettext_noop("This namespace name is taken already, by %(other)s."),
}
FIELDS = tuple(_MESSAGES)
_NAMED = 3


class Namesake(NamedTuple):
    field: str
    message: str


def _comparable(field: str, value: str) -> str:
    if field == "namespace":
        return re.sub(r"\Ahttps?://(www\.)?", "", value.strip().lower()).rstrip("/#")
    return fold(value)


def find(user: User, values: Mapping[str, str], vocabulary: Vocabulary | None = None) -> list[Namesake]:
    """Of a vocabulary that the user may not see, a warning gives the title alone."""
    wanted = {field: _comparable(field, values[field]) for field in FIELDS if values.get(field)}
    others = Vocabulary.objects.exclude(pk=vocabulary.pk if vocabulary else 0).values("pk", *FIELDS)
    found = []
    for field, value in wanted.items():
        same = [other["pk"] for other in others if value and _comparable(field, other[field]) == value]  # type: ignore[literal-required]
        for other in Vocabulary.objects.filter(pk__in=same[:_NAMED]).select_related("organization"):
            if other.is_public or policies.can_view(user, other):
                name = _("“%(title)s” (%(owner)s)") % {"title": other, "owner": other.organization}
            else:
                name = _("“%(title)s” (not published)") % {"title": other}
            found.append(Namesake(field, _(_MESSAGES[field]) % {"other": name}))
    return found
