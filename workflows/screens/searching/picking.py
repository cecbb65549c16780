"""What the concept picker offers. It reads the database, so a concept can be picked the moment it is saved."""

from django.http import JsonResponse

from registry import policies
from registry.models import Record, Term, Vocabulary
from registry.store.forms import plain, term_key
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, screen

OFFERED = 12


@screen(policies.can_view)
def pick(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    text = plain(request.GET.get("q", "")).strip()[:200]
    snapshot = Snapshot.working(vocabulary)
    found: dict[Record, str] = dict.fromkeys(snapshot.concepts().filter(iri=text), "")
    languages = dict.fromkeys(
        [vocabulary.language.lower(), *vocabulary.languages, "en", "zh", "", Term.NOTATION]
    )
    for lang in languages if text else ():
        span = (term_key(text, lang), term_key(text + "\uffff", lang))
        terms = (
            snapshot.terms(lang).filter(sort_key__range=span).select_related("record").order_by("sort_key")
        )
        for term in terms[: max(OFFERED - len(found), 0)]:
            found.setdefault(term.record, "" if term.role == Term.Role.HIDDEN else term.text)
    results = [
        {"iri": record.iri, "label": str(record), "notation": record.notation, "matched": matched}
        for record, matched in found.items()
    ]
    return JsonResponse({"results": results})
