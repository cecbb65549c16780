"""What the editor's fields ask for as the user types."""

from itertools import islice

from django.db.models import Q
from django.http import JsonResponse

from registry import policies, text
from registry.models import Kind, Record, Term, Vocabulary
from registry.store.forms import term_key
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, screen
from workflows.screens.parameters import query

OFFERED = 12


@screen(policies.can_edit)
def pinyin(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    return JsonResponse({"text": text.pinyin(query(request))})


@screen(policies.can_edit)
def collections(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    wanted = text.fold(query(request))
    records = Snapshot.working(vocabulary).records().filter(kind=Kind.COLLECTION)
    found = (
        record
        for record in records.iterator()
        if any(wanted in text.fold(name) for name in (*record.labels.values(), record.notation, record.iri))
    )
    results = [{"iri": r.iri, "label": str(r), "notation": r.notation} for r in islice(found, OFFERED)]
    return JsonResponse({"results": results})


@screen(policies.can_edit)
def elsewhere(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    """Concepts that other vocabularies have published, by the start of a label: whole labels first."""
    typed = query(request)
    others = {other.pk: other for other in Vocabulary.objects.public().exclude(pk=vocabulary.pk)}
    own = [tag.lower() for tag in (vocabulary.language, *vocabulary.languages[:3])]
    languages = dict.fromkeys([*own, "en", "zh", *(other.language.lower() for other in others.values()), ""])
    released = Q(record__since__isnull=False, record__until=None, role__lt=Term.Role.HIDDEN)
    terms = Term.objects.filter(released, vocabulary__in=others).select_related("record")
    found: dict[Record, str] = {}
    for ending in ("", "\uffff") if typed else ():
        for lang in languages:
            span = (term_key(typed, lang), term_key(typed + ending, lang))
            for term in terms.filter(lang=lang, sort_key__range=span)[: max(OFFERED - len(found), 0)]:
                found.setdefault(term.record, term.text)
    results = [
        {"iri": r.iri, "label": str(r), "matched": matched, "vocabulary": others[r.vocabulary_id].title}
        for r, matched in found.items()
    ]
    return JsonResponse({"results": results})
