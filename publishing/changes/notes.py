"""A first draft of release notes, from what the release would change."""

from django.utils.translation import gettext as _

from publishing.changes.comparison import KINDS, compare
from publishing.releases import Contents
from registry.models import Kind
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot

_NAMED = 10


def draft(contents: Contents) -> str:
    """Names concepts only by their released or reviewed forms, as the notes will be public."""
    vocabulary = contents.working.vocabulary
    if not vocabulary.release_number:
        count = contents.entering.filter(kind=Kind.CONCEPT).count()
        return _("The first release. Concepts: %(count)s.") % {"count": f"{count:,}"}
    released = Snapshot.released(vocabulary)
    found = compare(released, contents.leaving, contents.entering).iris
    named = [iri for iris in found.values() for iri in iris[:_NAMED]]
    old = {iri: str(record) for iri, record in released.find(named).items()}
    new = old | {record.iri: str(record) for record in contents.entering.filter(iri__among=named)}
    paragraphs = []
    for kind, iris in found.items():
        names = [new.get(iri) or local_name(iri) for iri in iris[:_NAMED]]
        if kind == "relabelled":
            pairs = zip(iris, names, strict=False)
            names = [name if old[iri] == name else f"{old[iri]} → {name}" for iri, name in pairs]
        values = {"kind": _(KINDS[kind]), "count": f"{len(iris):,}", "names": _("; ").join(names)}
        if len(iris) > _NAMED:
            paragraphs.append(_("%(kind)s (%(count)s), among them: %(names)s.") % values)
        elif iris:
            paragraphs.append(_("%(kind)s (%(count)s): %(names)s.") % values)
    return "\n\n".join(paragraphs)
