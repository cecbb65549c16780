"""Groups the term base into concepts. Run again, it places only what changed, and keeps every identifier."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Q, Subquery
from django.utils.translation import gettext_noop

from registry.metathesaurus.grouping import Grouping, group
from registry.metathesaurus.models import Concept, Doubt, Member, Part, PartState, Project, SourceTerm
from registry.metathesaurus.records import SourceConcept
from registry.metathesaurus.store import concepts
from registry.metathesaurus.store.rows import BATCH, Loaded, load, ranks, update
from registry.progress import Progress, portion
from registry.rdf.graph import building
from registry.store import sql


def merge(project: Project, progress: Progress) -> dict[str, int]:
    """Each batch is whole in itself, so an interrupted merge is finished by running it again."""
    places = ranks(project)
    basis = _basis(project, places)
    members = Member.objects.filter(source__project=project)
    with building():
        progress(gettext_noop("Reading the term base"), 0)
        loaded = list(load(members, places))
        new_rules = bool(project.merged_by) and project.merged_by["rules"] != basis["rules"]
        established = _established(project, loaded, new_rules)
        records = [_as_evidence(each) for each in loaded]
        grouping = group(records, project.merge_rules, established.values(), portion(progress, 0.2, 0.5))
        homes = _place(project, loaded, established, grouping, portion(progress, 0.5, 0.7))
        _queue(project, grouping, homes)

    active = project.concepts.filter(active=True)
    stale = list(
        (active if project.merged_by != basis else active.filter(stale=True)).values_list("pk", flat=True)
    )
    refresher = concepts.Refresher(project)
    for number, ids in enumerate(sql.batches(stale, BATCH)):
        progress(gettext_noop("Recommending preferred terms"), 0.7 + 0.3 * number * BATCH / len(stale))
        with transaction.atomic():
            if project.merged_by:
                decided = project.concepts.filter(pk__among=ids, stale=True).exclude(
                    synonyms_state=PartState.OPEN
                )
                decided.update(synonyms_state=PartState.CHANGED)
            refresher.refresh(ids)
    with transaction.atomic():
        members.filter(changed=True).update(changed=False)
        project.merged_by, project.needs_merge = basis, False
        project.save(update_fields=["merged_by", "needs_merge"])
    sql.refresh_statistics(Concept, Member, SourceTerm, Doubt)
    return {"concepts": active.count(), "doubts": project.doubts.filter(apart=False).count()}


def _basis(project: Project, places: dict[int, int]) -> dict[str, Any]:
    """All that the grouping (`rules`) and the recommendations depend on, besides the terms."""
    rules = asdict(project.merge_rules)
    others = [
        rules.pop("preference"),
        project.language,
        project.translation_language,
        project.classification_id,
    ]
    return {"rules": rules, "recommending": [*others, *places]}


def _as_evidence(loaded: Loaded) -> SourceConcept:
    """A term that a curator moved away no longer speaks for its source concept."""
    record = loaded.record
    return (
        record._replace(terms=tuple(t for t in record.terms if t not in loaded.moved))
        if loaded.moved
        else record
    )


def _established(project: Project, loaded: list[Loaded], new_rules: bool) -> dict[int, list[int]]:
    """For each concept, the members that stay in it whatever the merge finds.

    All stay where a person has decided on the group. Elsewhere those that changed, or under new rules all,
    are placed afresh; but one stays to hold the identifier, if anyone may have come to rely on it.
    """
    held: dict[int, list[int]] = {}
    for place, each in enumerate(loaded):
        if each.concept is not None:
            held.setdefault(each.concept, []).append(place)
    decided = set(project.concepts.exclude(synonyms_state=PartState.OPEN).values_list("pk", flat=True))
    untouched = project.concepts.filter(Q(**{part.column: PartState.OPEN for part in Part}))
    free = (
        set(untouched.values_list("pk", flat=True))
        if new_rules and not project.vocabulary.revision
        else set()
    )
    return {
        concept: places
        if concept in decided
        else [place for place in places if not (new_rules or loaded[place].changed)] or places[:1]
        for concept, places in held.items()
        if concept not in free
    }


def _place(
    project: Project,
    loaded: list[Loaded],
    established: dict[int, list[int]],
    grouping: Grouping,
    progress: Progress,
) -> list[int]:
    """Store each group in its concept. Gives the concept of each source concept."""
    anchors = {places[0]: concept for concept, places in established.items()}
    taken = set(established)
    grounds = {place: (merge.kind, merge.term) for merge in reversed(grouping.merges) for place in merge[:2]}
    homes = [0] * len(loaded)
    for number, groups in enumerate(sql.batches(grouping.groups, BATCH)):
        progress(gettext_noop("Storing the concepts"), number * BATCH / len(grouping.groups))
        owners = []
        for places in groups:
            anchored = (anchors[place] for place in places if place in anchors)
            former = Counter(c for place in places if (c := loaded[place].concept) and c not in taken)
            owners.append(next(anchored, 0) or max(former, key=former.__getitem__, default=0))
            taken.add(owners[-1])
        with transaction.atomic():
            fresh = iter(concepts.create(project, owners.count(0)))
            moves = []
            for places, owner in zip(groups, owners, strict=True):
                home = owner or next(fresh)
                for place in places:
                    homes[place] = home
                    if loaded[place].concept != home:
                        moves.append((home, *grounds.get(place, ("", "")), loaded[place].pk))
            _move(moves)
    gone = {
        each.concept: homes[place]
        for place, each in enumerate(loaded)
        if each.concept and each.concept not in taken
    }
    with transaction.atomic():
        update(Concept, ["successor_id"], [(successor, pk) for pk, successor in gone.items()])
    return homes


def _move(moves: list[tuple[int, str, str, int]]) -> None:
    members = Member.objects.filter(pk__among=[move[-1] for move in moves])
    touched = Concept.objects.filter(pk__in=members.values("concept"), stale=False)
    touched.update(stale=True)
    update(Member, ("concept_id", "ground", "ground_term"), moves)
    touched.update(stale=True)
    home = Subquery(Member.objects.filter(pk=OuterRef("member")).values("concept"))
    SourceTerm.objects.filter(member__in=members.values("pk"), moved=False).update(concept=home)


def _queue(project: Project, grouping: Grouping, homes: list[int]) -> None:
    """Add the new doubts, and drop those that the terms no longer raise. Decisions stay."""
    found = {
        tuple(sorted((homes[ground.one], homes[ground.other]))): (ground.kind, ground.term, reason)
        for ground, reason in grouping.doubts
    }
    known = project.doubts.values_list("pk", "one", "other", "apart")
    settled = [pk for pk, one, other, apart in known if found.pop((one, other), None) is None and not apart]
    Doubt.objects.filter(pk__among=settled).delete()
    columns = ("project_id", "one_id", "other_id", "ground", "term", "reason")
    for batch in sql.batches(found.items(), BATCH * 5):
        with transaction.atomic():
            sql.insert(Doubt, columns, [(project.pk, *pair, *why) for pair, why in batch])
