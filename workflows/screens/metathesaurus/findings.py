"""What a project's gates found, and waiving it."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qc.catalogue import declared
from qc.findings import SEVERITIES
from registry import policies
from registry.metathesaurus.models import Defect, Project
from registry.metathesaurus.policies import can_curate
from registry.store.forms import plain
from workflows import waiving
from workflows.metathesaurus import gates
from workflows.screens.access import FORM, Request, back, page_of
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.parameters import number

_GATES = {1: gettext_lazy("Sources"), 2: gettext_lazy("Term base"), 3: gettext_lazy("Concepts")}


@project_screen(FORM)
def listing(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        return _waive(request, project)
    counts = (
        project.defects.order_by("level", "name")
        .values_list("level", "name", "severity")
        .annotate(Count("pk"))
    )
    summary = [
        (level, _GATES[level], declared(name), severity, SEVERITIES[severity], n)
        for level, name, severity, n in counts
    ]
    defects = project.defects.order_by("severity", "-level", "pk").prefetch_related("concepts")
    if check := plain(request.GET.get("check", "")):
        defects = defects.filter(name=check)
    if (gate := number(request.GET, "gate")) in _GATES:
        defects = defects.filter(level=gate)
    page = page_of(request, defects)
    shown = [defect.pk for defect in page]
    blocking = {d.pk for level in gates.LEVELS for d in gates.blockers(project, level).filter(pk__in=shown)}
    rows = [(defect, gates.entry(defect), _source_concepts(defect), defect.pk in blocking) for defect in page]
    return show(
        request, project, "findings", "meta-findings", summary=summary, page=page, rows=rows, check=check
    )


def _source_concepts(defect: Defect) -> list[str]:
    """Before the last gate there is no merged concept to link to."""
    return (
        [] if defect.level == 3 else [defect.labels[iri] for iri in defect.resources if iri in defect.labels]
    )


def _waive(request: Request, project: Project) -> HttpResponse:
    user = request.user
    policies.require(policies.is_authority(user) or can_curate(user, project))
    defect = get_object_or_404(project.defects, pk=number(request.POST, "defect"))
    finding = None if "whole" in request.POST else gates.entry(defect).finding
    reason = request.POST.get("reason", "")
    if policies.is_authority(user):
        waiving.waive(user, project.vocabulary, defect.name, [finding], reason)
        messages.success(request, _("The waiver has been granted. The project's lead can now go on."))
    else:
        waiving.ask(user, project.vocabulary, defect.name, finding, reason)
        messages.success(request, _("The registration authority has been asked."))
    return back(request)
