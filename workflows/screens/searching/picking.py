"""What the concept picker offers. The database comes first, so a concept is there once it is saved."""

from typing import Any

from django.http import JsonResponse
from django.utils.translation import get_language

from registry import policies
from registry.errors import TermhouseError
from registry.models import Record, Term, Vocabulary
from registry.store.forms import plain, term_key
from registry.store.snapshot import Snapshot
from search.audiences import Public, Workspace
from search.finder import Question
from workflows.screens.access import Request, screen

OFFERED = 12


@screen(policies.can_view)
def pick(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    return JsonResponse({"results": offers(Snapshot.working(vocabulary), request.GET.get("q", ""))})


def offers(snapshot: Snapshot, typed: str) -> list[dict[str, Any]]:
    """From a working copy or a latest release. Deprecated concepts come last."""
    vocabulary, text = snapshot.vocabulary, plain(typed).strip()[:200]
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
    if text and len(found) < OFFERED:
        for record, matched in _from_index(snapshot, text):
            found.setdefault(record, matched)
    return [
        {"iri": record.iri, "label": str(record), "notation": record.notation, "matched": found[record]}
        for record in sorted(found, key=lambda record: record.deprecated)[:OFFERED]
    ]


def _from_index(snapshot: Snapshot, text: str) -> list[tuple[Record, str]]:
    """Words inside labels, pinyin and typos. Editing goes on without these while the index is away."""
    vocabulary = snapshot.vocabulary
    audience = (
        Public([vocabulary]) if snapshot.release else Workspace(Vocabulary.objects.filter(pk=vocabulary.pk))
    )
    try:
        hits = audience.finder.complete(Question(text, reading=get_language() or "", limit=OFFERED))
    except TermhouseError:
        return []
    return [(audience.records[hit.entry.record], hit.match.text if hit.match else "") for hit in hits]
