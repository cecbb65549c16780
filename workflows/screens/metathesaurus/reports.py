"""A project's reports and findings, on screen and as files."""

from itertools import islice

from django.contrib import messages
from django.db.models import Count
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from qc import actions as quality
from qc.catalogue import declared
from qc.findings import SEVERITIES
from registry import policies
from registry.metathesaurus.models import Part, Project
from registry.metathesaurus.policies import can_curate
from registry.metathesaurus.reports import REPORTS, located
from registry.store.forms import plain
from workflows.metathesaurus import gates
from workflows.screens.access import FORM, Request, back, page_of
from workflows.screens.metathesaurus import downloads
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.metathesaurus.filters import COUNTS, ConceptFilter
from workflows.screens.parameters import number


@project_screen()
def listing(request: Request, project: Project) -> HttpResponse:
    return show(request, project, "reports", "meta-reports", reports=REPORTS.items())


def _scope(form: ConceptFilter) -> str:
    """The filter in words, for the head of a file."""
    parts = []
    for name in form.changed_data if form.is_valid() else ():
        field, value = form.fields[name], form.cleaned_data[name]
        counted = COUNTS.get(name.rpartition("_")[0])
        label = f"{counted} ({field.label})" if counted else field.label
        parts.append(
            str(label)
            if value is True
            else f"{label}: {dict(getattr(field, 'choices', ())).get(value, value)}"
        )
    return "; ".join(parts) or _("All concepts")


@project_screen()
def report(request: Request, project: Project, name: str) -> HttpResponseBase:
    if name not in REPORTS:
        raise Http404
    chosen, form = REPORTS[name], ConceptFilter(request.GET, project)
    rows = chosen.rows(project, form.concepts())
    if kind := request.GET.get("format"):
        cells = (row.cells for row in rows)
        return downloads.table(project, name, str(chosen.title), chosen.headings, cells, kind, _scope(form))
    shown = list(islice(rows, downloads.PRINTED_ROWS + 1))
    return show(
        request,
        project,
        "report",
        "meta-reports",
        report=chosen,
        form=None if name == "completeness" else form,
        page=page_of(request, shown[: downloads.PRINTED_ROWS], 100),
        cut=len(shown) > downloads.PRINTED_ROWS,
    )


@project_screen()
def export(request: Request, project: Project) -> HttpResponseBase:
    """The concepts that the filter matches."""
    form = ConceptFilter(request.GET, project)
    headings = [_("Identifier"), _("Concept"), _("Translation"), _("Definition"), *COUNTS.values()]
    headings += [*(_("State: %(part)s") % {"part": part.label} for part in Part), _("Where from")]
    rows = (
        [
            *(concept.identifier, str(concept), concept.translation, concept.definition(project.language)),
            *(getattr(concept, column) for column in COUNTS),
            *(state.label for _part, state in concept.states),
            where,
        ]
        for concept, where in located(form.concepts())
    )
    kind = request.GET.get("format", "xlsx")
    return downloads.table(project, "concepts", _("Concepts"), headings, rows, kind, _scope(form))


@project_screen(FORM)
def findings(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        return _waive(request, project)
    counts = (
        project.defects.order_by("level", "name")
        .values_list("level", "name", "severity")
        .annotate(Count("pk"))
    )
    summary = [
        (level, declared(name), severity, SEVERITIES[severity], n) for level, name, severity, n in counts
    ]
    defects = project.defects.order_by("severity", "pk").prefetch_related("concepts")
    if check := plain(request.GET.get("check", "")):
        defects = defects.filter(name=check)
    page = page_of(request, defects)
    shown = [defect.pk for defect in page]
    blocking = {d.pk for level in gates.LEVELS for d in gates.blockers(project, level).filter(pk__in=shown)}
    rows = [(defect, gates.entry(defect), defect.pk in blocking) for defect in page]
    return show(
        request, project, "findings", "meta-findings", summary=summary, page=page, rows=rows, check=check
    )


def _waive(request: Request, project: Project) -> HttpResponse:
    user = request.user
    policies.require(policies.is_authority(user) or can_curate(user, project))
    defect = get_object_or_404(project.defects, pk=number(request.POST, "defect"))
    finding = None if "whole" in request.POST else gates.entry(defect).finding
    reason = request.POST.get("reason", "")
    if policies.is_authority(user):
        quality.waive(user, project.vocabulary, defect.name, finding, reason)
        messages.success(request, _("The waiver has been granted. The project's lead can now go on."))
    else:
        quality.request_waiver(user, project.vocabulary, defect.name, finding, reason)
        messages.success(request, _("The registration authority has been asked."))
    return back(request)
