"""What blocks a gate, and asking for, granting, refusing and revoking waivers."""

from itertools import chain

from django.contrib import messages
from django.db.models import Case, Count, When
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qc.catalogue import all_checks
from qc.entries import Entry
from qc.findings import ERROR
from qc.models import CheckRun, Waiver, labels_in
from registry import policies
from registry.errors import Refused
from registry.models import User, Vocabulary
from registry.store.snapshot import Snapshot
from workflows import waiving
from workflows.screens.access import FORM, POST, Request, back, page_of, screen
from workflows.screens.parameters import own_address
from workflows.screens.quality.rows import rows_of

Status = Waiver.Status
_GRANTED = gettext_lazy("The waiver is granted. Its reason will stay on each release that needs it.")
_REVOKED = gettext_lazy("Revoked. The findings will block the next gate.")


def can_seek(user: User, vocabulary: Vocabulary) -> bool:
    return policies.is_authority(user) or policies.can_edit(user, vocabulary)


@screen(policies.can_view)
def blockers(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    run = get_object_or_404(vocabulary.check_runs.exclude(gate=""), pk=pk)
    check = request.GET.get("check", "")
    page = page_of(request, [entry for entry in run.blockers() if check in ("", entry.check)])
    context = {"vocabulary": vocabulary, "run": run, "page": page, "rows": rows_of(run, run.labelled(page))}
    return render(request, "workflows/quality/blocker_list.html", context)


def _errors(run: CheckRun, check: str) -> list[Entry]:
    entries = chain(run.errors if run.gate else (), run.report.entries(check))
    return list(
        {entry.key: entry for entry in entries if (entry.check, entry.severity) == (check, ERROR)}.values()
    )


@screen(can_seek, FORM)
def waive(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    """`key` names one finding of the check. Without it, the choice is its present findings or all to come."""
    run = get_object_or_404(vocabulary.check_runs, pk=pk, finished=True)
    check, key = request.GET.get("check", ""), request.GET.get("key", "")
    entries = (
        [entry for entry in _errors(run, check) if key in ("", entry.key)] if check in all_checks() else []
    )
    if not entries:
        raise Http404
    origin = own_address(request, request.POST.get("next") or request.headers.get("referer", ""))
    origin = origin or waiving.url_of(vocabulary)
    context = {
        "vocabulary": vocabulary,
        "check": all_checks()[check],
        "key": key,
        "count": len(entries),
        "next": origin,
    }
    if request.method == "POST":
        reason = request.POST.get("reason", "")
        try:
            if policies.is_authority(request.user):
                whole = not key and request.POST.get("extent") == "check"
                findings = [None] if whole else [entry.finding for entry in entries]
                waiving.waive(request.user, vocabulary, check, findings, reason)
                messages.success(request, _GRANTED)
            else:
                waiving.ask(request.user, vocabulary, check, entries[0].finding if key else None, reason)
                messages.success(
                    request, _("The registration authority has been asked. You will be told its answer.")
                )
        except Refused as refusal:
            context["refusal"] = str(refusal)
        else:
            return redirect(origin)
    context |= {"run": run, "rows": rows_of(run, run.labelled(entries[:5]))}
    return render(request, "workflows/quality/waive.html", context)


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    rank = Case(When(status=Status.REQUESTED, then=0), When(status=Status.GRANTED, then=1), default=2)
    page = page_of(request, vocabulary.waivers.select_related("requester").order_by(rank, "-pk"))
    named = {iri for waiver in page if waiver.finding for iri in waiver.finding.shown()}
    labels = labels_in(Snapshot.working(vocabulary), named)
    entries = [w.finding and Entry(w.check_name, ERROR, w.finding, labels=labels) for w in page]
    granted = vocabulary.waivers.filter(status=Status.GRANTED).order_by("check_name").values("check_name")
    context = {
        "vocabulary": vocabulary,
        "page": page,
        "rows": [(w, entry, entry and labels.get(entry.iri)) for w, entry in zip(page, entries, strict=True)],
        "many": [
            (all_checks()[g["check_name"]], g["n"]) for g in granted.annotate(n=Count("pk")) if g["n"] > 1
        ],
    }
    return render(request, "workflows/quality/waivers.html", context)


@screen(policies.is_authority, POST)
def decide(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    waiver, reason = get_object_or_404(vocabulary.waivers, pk=pk), request.POST.get("reason", "")
    match request.POST.get("decision"):
        case "grant":
            waiving.grant(request.user, waiver, reason)
            messages.success(request, _GRANTED)
        case "refuse":
            waiving.refuse(request.user, waiver, reason)
            messages.success(request, _("The waiver is refused."))
        case "revoke":
            waiving.revoke(request.user, waiver, reason)
            messages.success(request, _REVOKED)
        case _other:
            raise Refused(_("Choose a decision."))
    return back(request)


@screen(policies.is_authority, POST)
def revoke_all(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    waiving.revoke_all(
        request.user, vocabulary, request.POST.get("check", ""), request.POST.get("reason", "")
    )
    messages.success(request, _REVOKED)
    return back(request)
