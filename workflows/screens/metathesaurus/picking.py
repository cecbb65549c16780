"""Type-ahead over a project's concepts, and over a published vocabulary."""

from django.http import JsonResponse
from django.shortcuts import get_object_or_404

from registry import policies
from registry.metathesaurus.models import Concept, Project
from registry.metathesaurus.records import form_of
from registry.models import Record, Term, Vocabulary
from registry.store.forms import term_key
from registry.store.snapshot import Snapshot
from registry.text import alphabet
from workflows.screens.access import Request, screen
from workflows.screens.metathesaurus.access import project_screen
from workflows.screens.parameters import query

OFFERED = 12


@project_screen()
def concepts(request: Request, project: Project) -> JsonResponse:
    """By identifier, by any term's normalised form, or by the start of the preferred term."""
    text, active = query(request), project.concepts.filter(active=True)
    order = alphabet(project.language)
    named = project.terms.filter(form__in={form_of(text, lang) for lang in (project.language, "")})
    found: list[Concept] = [
        *active.filter(identifier=text),
        *active.filter(pk__in=named.values("concept"))[:OFFERED],
        *active.filter(sort_key__range=(order.key(text), order.key(text + "\uffff"))).order_by("sort_key")[
            :OFFERED
        ],
    ]
    offered = list(dict.fromkeys(found))[:OFFERED]
    return JsonResponse(
        {"results": [{"iri": c.identifier, "label": str(c), "notation": c.identifier} for c in offered]}
    )


@screen(policies.has_role)
def released(request: Request, published: int, release: int) -> JsonResponse:
    vocabulary = get_object_or_404(Vocabulary.objects.public(), pk=published, release_number__gte=release)
    text, snapshot = query(request), Snapshot.released(vocabulary, release)
    found: dict[Record, str] = dict.fromkeys(snapshot.concepts().filter(iri=text), "")
    for lang in dict.fromkeys(
        [vocabulary.language.lower(), *vocabulary.languages, "en", "zh", "", Term.NOTATION]
    ):
        terms = snapshot.terms(lang).filter(
            sort_key__range=(term_key(text, lang), term_key(text + "\uffff", lang))
        )
        terms = terms.filter(record__kind="concept", record__deprecated=False).exclude(role=Term.Role.HIDDEN)
        for term in terms.select_related("record").order_by("sort_key")[: max(OFFERED - len(found), 0)]:
            found.setdefault(term.record, term.text)
    results = [
        {"iri": r.iri, "label": str(r), "notation": r.notation, "matched": m} for r, m in found.items()
    ]
    return JsonResponse({"results": results})
