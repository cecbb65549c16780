"""One merged concept, with its five parts to curate and review."""

import hashlib
from typing import Any

import orjson
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from registry import policies
from registry.errors import Conflict, InputError, Refused
from registry.metathesaurus.actions import parts, synonyms
from registry.metathesaurus.actions.base import CURATING_STEPS, lock
from registry.metathesaurus.merged import Definition, recommend
from registry.metathesaurus.models import Concept, Member, Part, PartState, Project, SourceTerm
from registry.metathesaurus.policies import can_curate, can_review
from registry.metathesaurus.selection import in_languages
from registry.metathesaurus.store import concepts, rows
from registry.models import User
from registry.models.vocabularies import validate_language
from registry.rdf.namespaces import SKOS
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows.metathesaurus import gates
from workflows.screens.access import POST, Request
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.metathesaurus.doubts import name_parents
from workflows.screens.parameters import numbers
from workflows.screens.widgets import Picker


def _seen(concept: Concept, part: Part) -> str:
    """A digest of one part, so that nobody acts on a form of it that they have not seen."""
    values = {
        Part.SYNONYMS: sorted(concept.terms.values_list("pk", flat=True)) if part == Part.SYNONYMS else (),
        Part.PREFERRED: (concept.label, concept.label_lang),
        Part.TRANSLATION: concept.translation,
        Part.CLASSIFICATION: concept.categories,
        Part.DEFINITION: concept.definitions,
    }
    return hashlib.blake2b(orjson.dumps(values[part]), digest_size=8).hexdigest()


def _offered_definitions(members: list[Member]) -> list[dict[str, Any]]:
    return [
        {"key": f"{member.pk}-{place}", "text": text, "lang": lang, "source": member.source}
        for member in members
        for place, (name, text, lang) in enumerate(member.notes)
        if name in (SKOS.definition, SKOS.scopeNote, SKOS.note)
    ]


def _members(concept: Concept) -> list[Member]:
    return list(concept.members.select_related("source__vocabulary").order_by("source__rank", "pk"))


@project_screen()
def detail(request: Request, project: Project, pk: int) -> HttpResponse:
    concept = get_object_or_404(project.concepts, pk=pk)
    members, places = _members(concept), rows.ranks(project)
    name_parents(members)
    terms = list(concept.terms.select_related("source__vocabulary", "member").order_by("source__rank", "pk"))
    groups: dict[Member, list[SourceTerm]] = {member: [] for member in members}
    for term in terms:
        groups.setdefault(term.member, []).append(term)
    choices = recommend(
        concepts.placed(concept.terms.all(), places).get(pk, []), project.merge_rules.preference
    )
    choice = concepts.main_choice(project, choices)
    by_place = {places[term.source_id]: term.source for term in terms}
    distinct = list({(term.text, term.lang): term for term in reversed(terms)}.values())[::-1]
    changes = list(concept.changes.all()[:100])
    feedback = {
        change.data.get("part"): change
        for change in reversed(changes)
        if change.data.get("state") == "returned"
    }
    origins = {member.source.origin.iri: member.source for member in members}
    classification = project.classification
    categories = Snapshot.released(classification).find(concept.categories or ()) if classification else {}
    pickers = {"other": Picker("meta-pick", project.pk)}
    if classification:
        pickers["category"] = Picker("meta-pick-released", classification.pk, classification.release_number)
    return show(
        request,
        project,
        "concept",
        "meta-concepts",
        concept=concept,
        members=members,
        groups=groups.items(),
        parts={
            part.value: {
                "part": part,
                "state": concept.state(part),
                "to_do": concept.state(part) in PartState.to_do(),
                "seen": _seen(concept, part),
                "feedback": feedback.get(part) if concept.state(part) == PartState.RETURNED else None,
            }
            for part in Part
        },
        recommended=choice
        and {"text": choice[1].text, "why": choice[1].explained(str(by_place[choice[1].source]))},
        candidates=[t for t in distinct if in_languages(t.lang or project.language, [project.language])]
        or distinct,
        translations=[t for t in distinct if in_languages(t.lang, [project.translation_language])],
        categories=[(iri, categories.get(iri, iri)) for iri in concept.categories or ()],
        definitions=[(each, origins.get(each.source, each.source)) for each in concept.chosen_definitions],
        offered=_offered_definitions(members),
        pickers={name: picker.render(name, "", {"id": f"id_{name}"}) for name, picker in pickers.items()},
        doubts=concept.doubts().select_related("one", "other")[:50],
        findings=[gates.entry(defect) for defect in concept.defects.all()[:50]],
        changes=changes,
    )


@project_screen(POST)
def change(request: Request, project: Project, pk: int) -> HttpResponse:
    user, posted, action = request.user, request.POST, request.POST.get("action", "")
    policies.require((can_review if action in ("pass", "redo") else can_curate)(user, project))
    if posted.get("part") not in Part.values:
        raise Http404
    part = Part(posted["part"])
    with transaction.atomic():
        lock(project, *CURATING_STEPS)
        concept = get_object_or_404(project.concepts, pk=pk)
        if posted.get("seen") != _seen(concept, part):
            raise Conflict(
                _("Someone changed this part while you had it open. The page shows how it stands now.")
            )
        alone = project.concepts.filter(pk=pk)
        if action in ("pass", "redo"):
            if not parts.review(user, project, alone, [part], action == "pass", _text(posted, "feedback")):
                raise Refused(_("None of these parts is waiting for your review."))
        elif action == "submit":
            parts.submit(user, project, alone, [part])
        elif part == Part.SYNONYMS:
            _regroup(request, concept, action)
        else:
            _edit(user, concept, part, posted)
    return redirect(f"{reverse('workspace:meta-concept', args=[project.pk, pk])}#{part}")


def _text(posted: QueryDict, name: str) -> str:
    return plain(posted.get(name, "")).strip()


def _regroup(request: Request, concept: Concept, action: str) -> None:
    user, posted, reason = request.user, request.POST, _text(request.POST, "reason")
    named = _text(posted, "other")
    other = concept.project.concepts.filter(identifier=named, active=True).first()
    if other is None and (action == "merge" or (action == "move" and named)):
        raise InputError(_("Pick a concept from the list that appears as you type."))
    if action == "merge" and other:
        synonyms.merge(user, concept, other, reason)
        messages.success(request, _("“%(concept)s” has been merged into this concept.") % {"concept": other})
    elif action == "split":
        new = synonyms.split(user, concept, numbers(posted.getlist("member")), reason)
        message = _("“%(concept)s” is now a concept of its own, %(identifier)s.")
        messages.success(request, message % {"concept": new, "identifier": new.identifier})
    elif action == "move":
        target = synonyms.move_terms(user, concept, numbers(posted.getlist("term")), other, reason)
        message = _("The terms are now in “%(concept)s”, %(identifier)s.")
        messages.success(request, message % {"concept": target, "identifier": target.identifier})


def _edit(user: User, concept: Concept, part: Part, posted: QueryDict) -> None:
    text, project = _text(posted, "text"), concept.project
    if part == Part.PREFERRED:
        term = None if text else concept.terms.filter(pk__in=numbers(posted.getlist("term"))).first()
        parts.choose_preferred(user, concept, *((term.text, term.lang) if term else (text, project.language)))
    elif part == Part.TRANSLATION:
        parts.translate(user, concept, text)
    elif part == Part.CLASSIFICATION:
        parts.classify(user, concept, [plain(iri) for iri in posted.getlist("category") if iri])
    elif "remove" in posted:
        parts.define(user, concept, Definition("", _text(posted, "remove"), ""))
    elif "choose" in posted:
        offered = {each["key"]: each for each in _offered_definitions(_members(concept))}
        if not (chosen := offered.get(posted["choose"])):
            raise Conflict(_("That definition is no longer among those of this concept's sources."))
        parts.define(user, concept, Definition(chosen["text"], chosen["lang"], chosen["source"].origin.iri))
    elif text:
        validate_language(_text(posted, "lang"))
        parts.define(user, concept, Definition(text, _text(posted, "lang").lower(), _text(posted, "source")))
    else:
        raise InputError(_("Write the definition, or choose one from a source."))
