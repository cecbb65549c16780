"""A project's reports, on screen and as files."""

from itertools import islice

from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from registry.metathesaurus.models import Part, Project
from registry.metathesaurus.reports import REPORTS, located
from workflows.screens.access import Request, page_of
from workflows.screens.metathesaurus import downloads
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.metathesaurus.filters import COUNTS, ConceptFilter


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
