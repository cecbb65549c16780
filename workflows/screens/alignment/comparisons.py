"""Saved comparisons of two vocabularies."""

from tempfile import TemporaryFile
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Count
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from registry import policies
from registry.alignment import workbook
from registry.alignment.comparison import KINDS, SAME, Category
from registry.alignment.matcher import explain
from registry.alignment.models import Comparison
from registry.alignment.stored import comparing
from registry.errors import Conflict
from registry.models import User
from registry.rdf.terms import local_name
from registry.text import pick_label
from workflows import aligning, jobs
from workflows.models import Job
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.alignment.forms import ChoicesForm, ComparisonForm


def _start(user: User, comparison: Comparison, choices: dict[str, Any]) -> HttpResponse:
    url = reverse("workspace:comparison", args=[comparison.pk])
    comparison.job = jobs.start(
        aligning.compare, user, None, url, comparison=comparison.pk, choices=choices
    ).pk
    comparison.save(update_fields=["job"])
    return redirect(url)


@screen(policies.has_role, FORM)
def listing(request: Request) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    form = ComparisonForm(data, request.user, initial={"first": request.GET.get("first")})
    if form.is_valid():
        choices = {name: form.cleaned_data[name] for name in ChoicesForm.base_fields}
        with transaction.atomic():
            return _start(request.user, comparing.create(request.user, **form.cleaned_data), choices)
    page = page_of(request, comparing.visible(request.user))
    return render(request, "workflows/alignment/comparisons.html", {"form": form, "page": page})


def _shown(category: Category | None) -> dict[str, Any] | None:
    if category is None:
        return None
    language = get_language() or ""
    label = pick_label(category.labels, language) or local_name(category.iri)
    return {**category._asdict(), "label": label, "parent": pick_label(category.parent, language)}


@screen(policies.has_role)
def detail(request: Request, pk: int) -> HttpResponse:
    return _detail(request, get_object_or_404(comparing.visible(request.user), pk=pk))


def _detail(request: Request, comparison: Comparison, form: ChoicesForm | None = None) -> HttpResponse:
    kind, level = request.GET.get("kind", SAME), request.GET.get("level", "")
    if kind not in KINDS or (level and level not in [str(row.level) for row in comparison.levels]):
        raise Http404
    stored = comparison.rows.filter(level=level) if level else comparison.rows.all()
    counts = dict(stored.values_list("kind").annotate(Count("pk")))
    page = page_of(request, stored.filter(kind=kind).order_by("pk").values_list("content", flat=True), 100)
    only = _("Only in %(title)s")
    captions = (
        _("Same"),
        _("Similar"),
        only % {"title": comparison.first},
        only % {"title": comparison.second},
    )
    choices = {name: getattr(comparison, name) for name in ChoicesForm.base_fields}
    context = {
        "comparison": comparison,
        "job": jobs.visible(request.user).filter(pk=comparison.job or 0).first(),
        "form": form or ChoicesForm(None, request.user, initial=choices),
        "may_change": comparing.can_change(request.user, comparison),
        "largest": max(
            (side.total for row in comparison.levels for side in (row.first, row.second)), default=1
        ),
        "tabs": [(name, caption, counts.get(name, 0)) for name, caption in zip(KINDS, captions, strict=True)],
        "kind": kind,
        "level": level,
        "page": page,
        "rows": [
            (row, _shown(row.first), _shown(row.second), explain(row.clauses, row.params or {}))
            for row in map(comparing.decode, page)
        ],
    }
    return render(request, "workflows/alignment/comparison.html", context)


@screen(policies.has_role, POST)
@transaction.atomic
def run_again(request: Request, pk: int) -> HttpResponse:
    comparison = get_object_or_404(comparing.visible(request.user), pk=pk)
    policies.require(comparing.can_change(request.user, comparison))
    form = ChoicesForm(request.POST, request.user)
    if not form.is_valid():
        return _detail(request, comparison, form)
    if Job.objects.filter(pk=comparison.job or 0, status__in=Job.ACTIVE).exists():
        raise Conflict(_("The comparison is running already."))
    return _start(request.user, comparison, form.cleaned_data)


@screen(policies.has_role, POST)
def delete(request: Request, pk: int) -> HttpResponse:
    comparing.delete(request.user, get_object_or_404(comparing.visible(request.user), pk=pk))
    messages.success(request, _("The comparison has been deleted."))
    return redirect("workspace:comparisons")


@screen(policies.has_role)
def export(request: Request, pk: int) -> FileResponse:
    comparison = get_object_or_404(comparing.visible(request.user).exclude(finished=None), pk=pk)
    settings = [
        (_("Release of the first"), comparison.first_release or _("Working copy")),
        (_("Release of the second"), comparison.second_release or _("Working copy")),
        (_("Levels of the first"), ", ".join(map(str, comparison.first_levels)) or _("All")),
        (_("Levels of the second"), ", ".join(map(str, comparison.second_levels)) or _("All")),
        (_("Similar from a score of"), comparison.threshold),
        (_("Compared on"), f"{timezone.localtime(comparison.finished):%Y-%m-%d %H:%M}"),
    ]
    stream = TemporaryFile()  # noqa: SIM115
    titles = (comparison.first.title, comparison.second.title)
    workbook.write(comparing.result_of(comparison), titles, stream, get_language() or "", settings)
    stream.seek(0)
    name = f"{comparison.first.token}-{comparison.second.token}-comparison.xlsx"
    return FileResponse(stream, as_attachment=True, filename=name)
