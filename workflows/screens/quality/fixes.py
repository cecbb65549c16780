"""Previewing, making and undoing a fix."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from qc import mending
from qc.catalogue import declared
from qc.fixes import REMEDIES, Edit
from registry import policies
from registry.errors import Refused
from registry.models import Vocabulary
from registry.rdf.captions import caption
from registry.rdf.terms import Literal, local_name
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from workflows import checking, jobs
from workflows.screens.access import POST, Request, page_of, screen
from workflows.screens.following import follow


@screen(policies.can_edit, POST)
def preview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    check, key = request.POST.get("check", ""), request.POST.get("key", "")
    if check not in REMEDIES or not (key.isalnum() or not key) or len(key) > 20:
        raise Refused(_("This check has no automatic fix."))
    return follow(request, jobs.start(checking.preview_fix, request.user, vocabulary, check=check, key=key))


def _lines(reader: Reader, edit: Edit, check: str) -> list[Line]:
    lines = []
    for mark, statement in zip(("removed", "added"), edit, strict=True):
        if statement:
            _subject, name, value = statement
            if check == "stray-space" and isinstance(value, Literal) and mark == "removed":
                value = value._replace(text="".join("␣" if c.isspace() else c for c in value.text))
            lines.append(reader.line(name, caption(name), value)._replace(mark=mark))
    return lines


@screen(policies.can_view)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    fix = get_object_or_404(vocabulary.fixes, pk=pk)
    edits, touched = mending.contents(fix)
    page = page_of(request, edits)
    statements = [statement for edit in page for statement in edit if statement]
    reader = Reader(Snapshot(vocabulary, 0, fix.revision, 0), [statements], [edit.subject for edit in page])
    context = {
        "vocabulary": vocabulary,
        "fix": fix,
        "check": declared(fix.check_name),
        "remedy": REMEDIES[fix.check_name],
        "touched": len(touched),
        "is_stale": fix.revision != vocabulary.revision,
        "page": page,
        "rows": [
            (
                e.subject in reader.names and e.subject,
                reader.names.get(e.subject) or local_name(e.subject),
                _lines(reader, e, fix.check_name),
            )
            for e in page
        ],
    }
    return render(request, "workflows/quality/fix.html", context)


@screen(policies.can_edit, POST)
def apply(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    fix = get_object_or_404(vocabulary.fixes, pk=pk)
    function = checking.undo_fix if "undo" in request.POST else checking.apply_fix
    url = reverse("workspace:fix", args=[vocabulary.token, pk])
    return follow(request, jobs.start(function, request.user, vocabulary, url, fix=fix.pk))
