"""Choosing, ranking, mapping and reviewing the sources."""

from collections.abc import Mapping
from dataclasses import asdict

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.errors import Conflict, InputError, Refused
from registry.metathesaurus.actions.base import HUMAN_STEPS, differences, lock, log
from registry.metathesaurus.models import Project, Source, Step, Verdict
from registry.metathesaurus.policies import can_curate, can_lead, can_review
from registry.metathesaurus.properties import STANDARD, UNMAPPED
from registry.metathesaurus.selection import Selection
from registry.models import User, Vocabulary


@transaction.atomic
def add(user: User, project: Project, vocabulary: Vocabulary) -> Source:
    """The whole of its latest release, below the other sources."""
    policies.require(can_lead(user, project))
    lock(project, Step.SELECT)
    if not vocabulary.is_public or vocabulary.pk == project.vocabulary_id:
        raise Refused(_("A source must be another vocabulary, and a published one."))
    source = project.sources.create(
        vocabulary=vocabulary,
        release=vocabulary.release_number,
        rank=(project.ranked_sources().aggregate(last=Max("rank"))["last"] or 0) + 1,
        field=vocabulary.subject,
        selection=asdict(Selection()),
    )
    _log(user, source, gettext_noop("Added the source %(source)s, release %(release)s"))
    return source


@transaction.atomic
def select(
    user: User, source: Source, selection: Selection, release: int | None = None, field: str | None = None
) -> None:
    """Take another part, or another release. That needs a new survey, and a new review."""
    _open(user, source, Step.SELECT)
    release = release or source.release
    if not 1 <= release <= source.vocabulary.release_number:
        raise InputError(_("%(source)s has no release %(release)s.") % {"source": source, "release": release})
    before = _taken(source)
    source.field = source.field if field is None else field
    if (asdict(selection), release) != (source.selection, source.release):
        source.selection, source.release = asdict(selection), release
        source.selection_verdict, source.size, source.extracted = Verdict.NONE, None, False
    source.save()
    if fields := differences(before, _taken(source)):
        summary = gettext_noop("Changed what is taken from %(source)s, release %(release)s")
        _log(user, source, summary, fields=fields)


def _taken(source: Source) -> dict[str, object]:
    """For history, with schemes and branches by their labels."""
    selected = source.selected
    found = source.snapshot.find([*selected.schemes, *selected.branches])
    named = {
        key: [str(found.get(iri, iri)) for iri in getattr(selected, key)] for key in ("schemes", "branches")
    }
    return asdict(selected) | named | {"release": source.release, "field": source.field}


@transaction.atomic
def remove(user: User, source: Source) -> None:
    _open(user, source, Step.SELECT)
    _log(user, source, gettext_noop("Removed the source %(source)s"))
    source.removed = True
    source.save()
    _renumber(list(source.project.ranked_sources()))
    if not source.members.exists():
        source.delete()


@transaction.atomic
def rank(user: User, source: Source, place: int) -> None:
    """Put the source at this place, counted from 1."""
    _open(user, source, *HUMAN_STEPS)
    project, before = source.project, source.rank
    ordered = list(project.ranked_sources().exclude(pk=source.pk))
    ordered.insert(max(place, 1) - 1, source)
    _renumber(ordered)
    if source.rank != before:
        project.needs_merge |= bool(project.merged_by)
        project.save(update_fields=["needs_merge"])
        summary = gettext_noop("Moved %(source)s from rank %(before)s to rank %(after)s")
        _log(user, source, summary, before=before, after=source.rank)


@transaction.atomic
def map_properties(user: User, source: Source, mapping: Mapping[str, str]) -> None:
    policies.require(can_curate(user, source.project))
    lock(source.project, Step.MAP)
    _reread(source)
    for name, target in mapping.items():
        if name not in source.mapping or target not in (*STANDARD, UNMAPPED):
            raise InputError(
                _("%(name)s cannot be mapped onto %(target)s.") % {"name": name, "target": target}
            )
    changed = {
        name: [source.mapping[name], new] for name, new in mapping.items() if source.mapping[name] != new
    }
    if changed:
        source.mapping |= mapping
        source.mapping_verdict, source.extracted = Verdict.NONE, False
        source.save()
        _log(user, source, gettext_noop("Changed the mapping of %(source)s"), fields=changed)


@transaction.atomic
def review(user: User, source: Source, selection: Verdict, mapping: Verdict, feedback: str = "") -> None:
    policies.require(can_review(user, source.project))
    lock(source.project, Step.REVIEW)
    _reread(source)
    if source.selection_verdict and source.mapping_verdict:
        raise Conflict(_("Someone has already reviewed this source."))
    if not (selection and mapping):
        raise Refused(_("Say “pass” or “redo” to both the selection and the mapping."))
    if Verdict.REDO in (selection, mapping) and not feedback.strip():
        raise Refused(_("Say what has to be redone."))
    source.selection_verdict, source.mapping_verdict, source.feedback = selection, mapping, feedback
    source.save()
    passed = gettext_noop("Passed the selection and mapping of %(source)s")
    summary = passed if source.has_passed else gettext_noop("Sent %(source)s back to be redone")
    _log(user, source, summary, feedback, selection=selection, mapping=mapping)


def _open(user: User, source: Source, *steps: str) -> None:
    policies.require(can_lead(user, source.project))
    lock(source.project, *steps)
    _reread(source)


def _reread(source: Source) -> None:
    project = source.project
    if not project.ranked_sources().filter(pk=source.pk).exists():
        raise Conflict(_("This source has been removed."))
    source.refresh_from_db()
    source.project = project


def _renumber(sources: list[Source]) -> None:
    for place, source in enumerate(sources, 1):
        source.rank = place
    Source.objects.bulk_update(sources, ["rank"], 200)


def _log(user: User, source: Source, summary: str, reason: str = "", **data: object) -> None:
    log(user, source.project, summary, {"source": str(source), "release": source.release, **data}, reason)
