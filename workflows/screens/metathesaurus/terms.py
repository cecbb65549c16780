"""Browsing, searching and exporting the term base."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.metathesaurus.models import Member, Project, SourceTerm
from registry.metathesaurus.properties import CATEGORY, STANDARD
from registry.metathesaurus.records import ROLES, form_of
from registry.rdf.namespaces import SKOS, shorten
from workflows.screens.access import Request, page_of
from workflows.screens.metathesaurus import downloads
from workflows.screens.metathesaurus.access import project_screen, show

_HEADINGS = [
    *(
        _("Term"),
        _("Language"),
        _("Role"),
        _("Normalised form"),
        _("Source"),
        _("Source concept"),
        _("Concept"),
    ),
    *(_("Broader concepts"), _("Relations"), _("Categories"), _("Definitions and notes")),
]


class TermFilter(forms.Form):
    q = forms.CharField(label=_("Term"), required=False, max_length=200)
    source = forms.TypedChoiceField(label=_("Source"), required=False, coerce=int)
    lang = forms.CharField(label=_("Language"), required=False, max_length=35)
    role = forms.ChoiceField(
        label=_("Role"),
        required=False,
        choices=lambda: [("", gettext("Any")), *((k, gettext(v)) for k, v in ROLES.items())],
    )
    show = forms.ChoiceField(
        label=_("Show"), required=False, choices=[("", _("All terms")), ("duplicates", _("Duplicates"))]
    )

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        self.project = project
        sources = project.ranked_sources().defer("proposals", "mapping", "completeness")
        self.fields["source"].choices = [("", _("Any")), *((s.pk, str(s)) for s in sources)]  # type: ignore[attr-defined]

    def terms(self) -> QuerySet[SourceTerm]:
        terms = self.project.terms.order_by("form", "pk")
        if not self.is_valid():
            return terms.none()
        given = self.cleaned_data
        lang = given["lang"].lower()
        terms = terms.filter(**{name: given[name] for name in ("source", "role") if given[name]})
        if lang:
            terms = terms.filter(Q(lang=lang) | Q(lang__startswith=lang + "-"))
        if text := given["q"]:
            same = {form_of(text, lang), form_of(text, self.project.language), text}
            terms = terms.filter(Q(text__icontains=text) | Q(form__in=same))
        if given["show"]:
            terms = terms.filter(
                Exists(self.project.terms.filter(form=OuterRef("form")).exclude(pk=OuterRef("pk")))
            )
        return terms


@project_screen()
def listing(request: Request, project: Project) -> HttpResponseBase:
    form = TermFilter(request.GET, project)
    terms = form.terms().select_related("member", "concept").prefetch_related("source__vocabulary")
    if kind := request.GET.get("format"):
        return downloads.table(project, "terms", gettext("Term base"), _HEADINGS, _rows(terms), kind)
    page = page_of(request, terms, 100)
    forms_shown = project.terms.filter(form__among={term.form for term in page})
    uses = dict(forms_shown.values_list("form").annotate(Count("pk")))
    rows = [(term, uses.get(term.form, 1)) for term in page]
    return show(request, project, "terms", "meta-terms", form=form, page=page, rows=rows)


def _rows(terms: QuerySet[SourceTerm]) -> Iterator[list[str]]:
    for term in terms.iterator(2000):
        links = term.member.links
        yield [
            *(term.text, term.lang, term.role_name, term.form, str(term.source), term.member.iri),
            term.concept.identifier if term.concept else "",
            "\n".join(target for name, target in links if name == SKOS.broader),
            "\n".join(
                f"{shorten(name)} {target}" for name, target in links if name not in (SKOS.broader, CATEGORY)
            ),
            "\n".join(target for name, target in links if name == CATEGORY),
            "\n".join(text for _name, text, _lang in term.member.notes),
        ]


@project_screen()
def member(request: Request, project: Project, pk: int) -> HttpResponse:
    """A source concept, with all that was extracted about it."""
    found = get_object_or_404(Member.objects.filter(source__project=project), pk=pk)
    targets = [target for _name, target in found.links]
    fellows = {each.iri: each for each in found.source.members.filter(iri__among=targets)}
    others = found.source.snapshot.find(targets) if found.source.vocabulary.is_public else {}
    return show(
        request,
        project,
        "member",
        "meta-terms",
        member=found,
        terms=found.terms.select_related("concept").order_by("pk"),
        links=[
            (STANDARD[name], fellows.get(target), others.get(target, target)) for name, target in found.links
        ],
        notes=[(STANDARD[name], text, lang) for name, text, lang in found.notes],
    )
