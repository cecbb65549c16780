"""The editor of one concept, scheme, collection or property."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from qc.models import CheckSettings
from registry import minting, policies
from registry.actions import bin as recycling
from registry.actions import concepts
from registry.editor import checks
from registry.editor.drafts import Draft
from registry.editor.problems import Problem
from registry.editor.properties import PROPERTY, Section
from registry.editor.sheets import Row, Sheet
from registry.errors import Conflict, Refused
from registry.models import Kind, Record, State, Term, Vocabulary
from registry.rdf.namespaces import SKOS
from registry.store.forms import plain
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from registry.text import has_han
from workflows import submissions
from workflows.addresses import concept_url
from workflows.screens.access import FORM, POST, Request, record_or_404, screen
from workflows.screens.editor import posting
from workflows.screens.editor.layout import SHOWN, Layout, main_language, uses_resources

_PROMPTED_LANGUAGES = 3


def require_in_branch(request: Request, snapshot: Snapshot, record: Record) -> None:
    allowed = policies.editable(request.user, snapshot)
    policies.require(allowed is None or record.iri in allowed)


def _problems(request: Request, draft: Draft) -> list[Problem]:
    problems = checks.check(draft, CheckSettings.of(draft.sheet.snapshot.vocabulary).severities)
    if draft.sheet.record is None:
        problems += concepts.field_letter(draft, request.POST.get("field", ""))[1]
    return problems


def _is_ready(request: Request, problems: Sequence[Problem]) -> bool:
    warned = posting.warnings_seen(problems) in ("", request.POST.get("warned"))
    return warned and not any(problem.blocks for problem in problems)


def _options(request: Request, vocabulary: Vocabulary) -> dict[str, Any]:
    reason = plain(request.POST.get("reason", "")).strip()
    return {"reason": reason, "severities": CheckSettings.of(vocabulary).severities}


def _prompts(draft: Draft, like: Sheet | None = None) -> list[Row]:
    """Empty rows for the values that are most likely to be wanted."""
    sheet, vocabulary = draft.sheet, draft.sheet.snapshot.vocabulary
    if sheet.kind in (PROPERTY, Kind.OTHER):
        return []
    stated = {(row.predicate, row.lang.lower()) for row in draft.rows.values()}
    languages = list(dict.fromkeys([main_language(vocabulary), *vocabulary.languages]))[:_PROMPTED_LANGUAGES]
    is_resource = uses_resources((like or sheet).rows)
    rows = [Row(Section.LABELS, SKOS.prefLabel, "", lang, is_resource=is_resource) for lang in languages]
    if sheet.record is None:
        rows.append(Row(Section.NOTES, SKOS.definition, "", languages[0]))
        if sheet.kind == Kind.CONCEPT and sheet.snapshot.terms(Term.NOTATION).exists():
            rows.append(Row(Section.NOTATIONS, SKOS.notation, ""))
        if sheet.kind == Kind.CONCEPT:
            rows.append(Row(Section.RELATIONS, SKOS.broader, ""))
    return [row for row in rows if (row.predicate, row.lang.lower()) not in stated]


def _page(request: Request, layout: Layout, problems: Sequence[Problem] = (), **context: Any) -> HttpResponse:
    sheet, vocabulary = layout.sheet, layout.vocabulary
    unshown = Reader(sheet.snapshot, [sheet.unshown]).lines(sheet.iri, sheet.unshown) if sheet.record else []
    context |= {
        "vocabulary": vocabulary,
        "sheet": sheet,
        "record": sheet.record,
        "panels": layout.panels(),
        "unshown": unshown,
        "languages": dict.fromkeys([*vocabulary.languages, main_language(vocabulary), "en", "zh"]),
        "asks_field": not sheet.record and sheet.kind == Kind.CONCEPT and minting.needs_field(vocabulary),
        "field_problems": layout.problems.get(concepts.FIELD),
        "warned": posting.warnings_seen(problems),
        "has_errors": any(problem.blocks for problem in problems),
        "next": posting.next_url(request),
    }
    return render(request, "workflows/editor/edit.html", context)


def _saved(request: Request, vocabulary: Vocabulary, iri: str, revision: int | None) -> HttpResponse:
    """Submitting takes along whatever else the save had to change."""
    then = request.POST.get("then")
    if then == "submit":
        touched = vocabulary.records.filter(born=revision or 0).values_list("iri", flat=True)
        try:
            return redirect(submissions.submit(request.user, vocabulary, {iri, *touched}))
        except Refused as refusal:
            messages.warning(request, str(refusal))
    record = Snapshot.working(vocabulary).get(iri)
    messages.success(
        request, _("Saved “%(label)s”.") % {"label": record} if revision else _("Nothing was changed.")
    )
    if then == "another":
        query = request.GET.copy()
        query.pop("label", None)
        return redirect(f"{request.path}?{query.urlencode()}")
    return redirect(posting.next_url(request) or concept_url(vocabulary, iri))


def _first_draft(request: Request, sheet: Sheet) -> tuple[Draft, Sheet | None]:
    """What the address asks for, and the parent's sheet."""
    snapshot, label = sheet.snapshot, request.GET.get("label", "").strip()
    parent = snapshot.get(request.GET.get("parent", "")) if sheet.kind == Kind.CONCEPT else None
    main = main_language(snapshot.vocabulary)
    lang = request.GET.get("lang") or ("zh" if has_han(label) and main[:2] not in ("zh", "ja") else main)
    rows = [Row(Section.LABELS, SKOS.prefLabel, label, lang)] if label else []
    rows += [Row(Section.RELATIONS, SKOS.broader, parent.iri, is_link=True)] if parent else []
    if sheet.kind != Kind.SCHEME:
        schemes = concepts.default_schemes(snapshot, parent.iri if parent else "")
        rows += [Row(Section.SCHEMES, SKOS.inScheme, scheme, is_link=True) for scheme in schemes]
    return Draft(sheet, {row.key: row for row in rows}), Sheet(snapshot, parent) if parent else None


@screen(policies.can_edit, FORM)
def new(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    of_class = posting.class_of(request)
    sheet = concepts.blank_sheet(Snapshot.working(vocabulary), of_class)
    if request.method != "POST":
        draft, like = _first_draft(request, sheet)
        return _page(request, Layout(draft, prompts=_prompts(draft, like)))
    draft, refusal = posting.draft_of(sheet, request.POST), ""
    problems = _problems(request, draft)
    if _is_ready(request, problems):
        try:
            field, options = request.POST.get("field", ""), _options(request, vocabulary)
            iri = concepts.add(request.user, vocabulary, draft.changes, of_class, field=field, **options)
        except Refused as error:
            refusal = str(error)
        else:
            return _saved(request, vocabulary, iri, vocabulary.revision)
    return _page(request, Layout(draft, problems, prompts=_prompts(draft)), problems, refusal=refusal)


def _on_latest(mine: Draft, snapshot: Snapshot) -> Draft | None:
    """None where the resource has been deleted meanwhile."""
    if mine.sheet.snapshot.revision == snapshot.revision:
        return mine
    record = snapshot.get(mine.sheet.iri)
    return mine.rebase(Sheet(snapshot, record)) if record else None


@screen(policies.can_edit, FORM)
def edit(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    limit = None if "all" in request.GET else SHOWN
    if request.method != "POST":
        record = record_or_404(request, snapshot)
        require_in_branch(request, snapshot, record)
        draft = Draft(Sheet(snapshot, record), {})
        problems = _problems(request, draft)
        layout = Layout(draft, problems, prompts=_prompts(draft), limit=limit)
        return _page(request, layout, in_review=record.state == State.CANDIDATE)
    mine, refusal = posting.draft_of(posting.opened_sheet(request, snapshot), request.POST), ""
    iri, seen = mine.sheet.iri, mine.sheet.record
    assert seen is not None
    if "restore" in request.POST:
        with suppress(Conflict):
            recycling.restore(request.user, vocabulary, [iri])
        snapshot = Snapshot.working(vocabulary)
    latest = _on_latest(mine, snapshot)
    problems = _problems(request, latest) if latest else []
    current = latest.sheet.record if latest else None
    if latest and current and current.fingerprint == seen.fingerprint and _is_ready(request, problems):
        try:
            options = _options(request, vocabulary)
            change = concepts.change(
                request.user, vocabulary, iri, latest.changes, seen=current.pk, **options
            )
        except Refused as error:
            refusal = str(error)
        else:
            return _saved(request, vocabulary, iri, change.revision if change else None)
    if latest is None or current is None:
        return _page(request, Layout(mine, limit=limit), is_deleted=True)
    if current.fingerprint == seen.fingerprint:
        layout = Layout(latest, problems, prompts=_prompts(latest), limit=limit)
        return _page(request, layout, problems, refusal=refusal)
    layout = Layout(latest, problems, earlier=mine.sheet.rows, limit=limit)
    meeting = {
        "change": vocabulary.changes.filter(revision=current.born).first(),
        "theirs": Reader(snapshot, [seen.triples, current.triples]).difference(
            iri, seen.triples, current.triples
        ),
        "yours": layout.changes(mine),
    }
    return _page(request, layout, problems, meeting=meeting)


@screen(policies.can_edit, POST)
def check(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    """The problems of a form that is being typed in. Nothing is stored."""
    snapshot = Snapshot.working(vocabulary)
    if "iri" in request.GET:
        mine = posting.draft_of(posting.opened_sheet(request, snapshot), request.POST)
        draft = _on_latest(mine, snapshot) or mine
    else:
        draft = posting.draft_of(concepts.blank_sheet(snapshot, posting.class_of(request)), request.POST)
    problems = _problems(request, draft)
    listed = [
        {
            "key": problem.key,
            "severity": problem.severity,
            "message": problem.message,
            "url": concept_url(vocabulary, problem.other) if problem.other else "",
        }
        for problem in problems
    ]
    return JsonResponse({"problems": listed, "warned": posting.warnings_seen(problems)})
