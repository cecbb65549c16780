"""A published IRI belongs to the organization that published it."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from registry.errors import Refused
from registry.models import Kind, Record, Vocabulary


def refuse_takeover(vocabulary: Vocabulary, iris: Iterable[str]) -> None:
    """A withdrawn vocabulary holds no claim: that is how a false one gives way to the true owner."""
    others = Vocabulary.objects.public().exclude(organization=vocabulary.organization_id)
    if not others.exists():
        return
    published = Record.objects.filter(iri__among=list(iris), kind=Kind.CONCEPT, since__isnull=False)
    strangers = set(others.values_list("pk", flat=True))
    for iri, owner in published.values_list("iri", "vocabulary"):
        if owner in strangers:
            other = others.get(pk=owner)
            raise Refused(
                _(
                    "%(iri)s is published in “%(title)s” by %(organization)s, and cannot be registered "
                    "again. To refer to it only, give your own namespace and register only the concepts "
                    "in it."
                )
                % {"iri": iri, "title": other, "organization": other.organization}
            )
