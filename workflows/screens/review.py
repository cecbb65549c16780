"""The expert's desk: a page of candidates with what changed and what was found, and the decision."""

from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qc.runs import FEW, findings_about
from registry import policies
from registry.errors import Refused
from registry.models import Record, User, Vocabulary
from registry.rdf.captions import caption
from registry.rdf.namespaces import LABELS, SKOS, XL_LABELS
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from workflows import reviewing, stepping
from workflows.models import Job, Submission
from workflows.screens import naming
from workflows.screens.access import FORM, Request, page_of, screen
from workflows.screens.filters import ReviewFilter
from workflows.screens.following import follow, tell
from workflows.screens.parameters import numbers
from workflows.screens.widgets import ConceptPicker

_GIST = {*LABELS, *XL_LABELS, SKOS.definition, SKOS.scopeNote, SKOS.related}
_GIST_LINES = 6


class Row(NamedTuple):
    record: Record
    is_new: bool
    gist: list[Line]
    lines: list[Line]
    findings: list[Any]
    notes: list[Any]


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=reviewing.Decision.choices)
    everything = forms.BooleanField(required=False)
    reason = forms.CharField(label=gettext_lazy("Feedback or reason"), required=False)
    successor = forms.CharField(label=gettext_lazy("Successor, to supersede"), required=False)

    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self.fields["successor"].widget = ConceptPicker(vocabulary)


@screen(policies.can_review, FORM)
def review(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    submission = get_object_or_404(vocabulary.submissions, pk=pk)
    if submission.step != Submission.Step.REVIEW:
        if request.method == "POST":
            messages.error(request, str(stepping.already_done()))
        return redirect(submission)
    narrowing = ReviewFilter(request.GET, vocabulary)
    records = narrowing.apply(reviewing.awaiting(request.user, submission))
    form = DecisionForm(request.POST or None, vocabulary)
    ticked = numbers(request.POST.getlist("record"))
    if form.is_valid():
        try:
            return _decide(request, submission, form.cleaned_data, records, ticked)
        except Refused as refusal:
            messages.error(request, str(refusal))
    page = page_of(request, records.select_related("content"), 100)
    pending = submission.pending().count()
    context = {
        "vocabulary": vocabulary,
        "submission": submission,
        "filter": narrowing,
        "form": form,
        "page": page,
        "rows": _with_targets_named(request.user, vocabulary, _rows(narrowing.snapshot, list(page))),
        "ticked": ticked,
        "decided": submission.size - pending,
        "job": vocabulary.jobs.filter(
            user=request.user, status__in=Job.ACTIVE, arguments__submission=pk
        ).first(),
    }
    return render(request, "workflows/review.html", context)


def _decide(
    request: Request,
    submission: Submission,
    choice: dict[str, Any],
    matching: QuerySet[Record],
    ticked: list[int],
) -> HttpResponse:
    ids = list(matching.values_list("pk", flat=True)) if choice["everything"] else ticked
    if not ids and not choice["everything"]:
        raise Refused(_("Tick the concepts to decide on first."))
    decision = (request.user, submission, ids, choice["decision"], choice["reason"], choice["successor"])
    if len(ids) > FEW:
        return follow(request, reviewing.decide_later(*decision, request.get_full_path()))
    tell(request, reviewing.decide(*decision).remarks(submission))
    is_open = submission.step == Submission.Step.REVIEW
    return redirect(request.get_full_path() if is_open else "workspace:inbox")


def _with_targets_named(user: User, vocabulary: Vocabulary, rows: list[Row]) -> list[Row]:
    named = iter(
        naming.with_targets(user, vocabulary, [part for row in rows for part in (row.gist, row.lines)])
    )
    return [row._replace(gist=next(named), lines=next(named)) for row in rows]


def _rows(snapshot: Snapshot, records: list[Record]) -> list[Row]:
    """A new concept shows its gist; a changed one shows what differs from its released form."""
    iris = [record.iri for record in records]
    released = dict(
        snapshot.descriptions(Snapshot.released(snapshot.vocabulary).records().filter(iri__among=iris))
    )
    parents = snapshot.parents(iris)
    above = (parent for found in parents.values() for parent in found)
    reader = Reader(snapshot, [*(record.triples for record in records), *released.values()], above)
    findings = findings_about(snapshot.vocabulary, iris)
    rows = []
    for record in records:
        lines = reader.lines(record.iri, record.triples)
        is_new = record.iri not in released or record.since is not None
        if is_new:
            gist = [
                reader.line(SKOS.broader, caption(SKOS.broader), p)
                for p in sorted(parents.get(record.iri, ()))
            ]
            telling = (line for line in lines if line.predicate in _GIST and line.text != str(record))
            wanted = {"", *(lang.split("-")[0] for lang in reader.languages)}
            gist += sorted(telling, key=lambda line: line.lang.split("-")[0] not in wanted)[:_GIST_LINES]
        else:
            gist = reader.difference(record.iri, released[record.iri], record.triples)[:30]
        found = findings.get(record.iri, [])
        grave = [finding for finding in found if finding.severity != "note"]
        rows.append(Row(record, is_new, gist, lines[:60], grave[:5], found[len(grave) :][:5]))
    return rows
