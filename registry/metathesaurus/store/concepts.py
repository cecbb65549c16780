"""Makes merged concepts, and works out again what follows from their terms."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from django.db.models import QuerySet

from registry import minting
from registry.metathesaurus.merged import Placed, Recommendation, recommend, recommend_definitions
from registry.metathesaurus.models import Concept, Member, PartState, Project, SourceTerm
from registry.metathesaurus.properties import CLASSIFYING
from registry.metathesaurus.records import PREFERRED, Link, Note, SourceConcept, Term, form_of
from registry.metathesaurus.selection import in_languages
from registry.metathesaurus.store.rows import as_json, ranks, update
from registry.store import sql
from registry.store.snapshot import Snapshot
from registry.text import alphabet, fold, pick_language

_DERIVED = (
    *("active", "stale", "label", "label_lang", "label_written", "label_is_entry", "sort_key"),
    *("translation", "translation_key", "definition_key", "preferred_state", "definition_state"),
    *("term_count", "distinct_count", "form_count", "member_count", "category_count"),
)


def create(project: Project, count: int) -> Sequence[int]:
    """Empty concepts, with identifiers that the result's vocabulary gives out. Needs a transaction."""
    minted = minting.mint(project.vocabulary, count) if count else []
    ids = sql.reserve_ids(Concept, count)
    rows = [(pk, project.pk, *name) for pk, name in zip(ids, minted, strict=True)]
    sql.insert(Concept, ("id", "project_id", "identifier", "iri"), rows)
    return ids


def placed(terms: QuerySet[SourceTerm], places: dict[int, int]) -> dict[int, list[Placed]]:
    found: dict[int, list[Placed]] = {}
    for concept, source, iri, *term in terms.values_list(
        "concept", "source", "member__iri", "text", "lang", "role", "form"
    ):
        found.setdefault(concept, []).append(Placed(places[source], iri, Term(*term)))
    return found


def main_choice(project: Project, choices: dict[str, Recommendation]) -> tuple[str, Recommendation] | None:
    """The language and term to recommend: in the project's language, or else in the nearest there is."""
    lang = pick_language(choices, project.language)
    return None if lang is None else (lang, choices[lang])


class Refresher:
    """Proposes a value for each part that is still open, and leaves people's decisions alone."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.places = ranks(project)
        self.preference = project.merge_rules.preference

    @cached_property
    def addresses(self) -> list[str]:
        sources = {source.pk: source for source in self.project.sources.select_related("vocabulary")}
        return [sources[pk].origin.iri for pk in self.places]

    def refresh(self, ids: Collection[int]) -> None:
        terms = placed(SourceTerm.objects.filter(concept__among=ids), self.places)
        members: dict[int, list[SourceConcept]] = {}
        rows = Member.objects.filter(concept__among=ids).values_list(
            "concept", "source", "iri", "links", "notes"
        )
        for concept_id, source, iri, links, notes in rows:
            said = tuple(Link(*link) for link in links), tuple(Note(*note) for note in notes)
            members.setdefault(concept_id, []).append(SourceConcept(self.places[source], iri, (), *said))
        categories = self._categories(member for group in members.values() for member in group)
        changed = []
        for concept in Concept.objects.filter(pk__among=ids):
            self._work_out(
                concept, terms.get(concept.pk, []), sorted(members.get(concept.pk, ())), categories
            )
            derived = [getattr(concept, column) for column in _DERIVED]
            changed.append(
                (*derived, as_json(concept.categories or []), as_json(concept.definitions or []), concept.pk)
            )
        update(Concept, (*_DERIVED, "categories", "definitions"), changed)

    def _categories(self, members: Iterable[SourceConcept]) -> set[str]:
        """Those of the sources' categories and mappings that lie in the project's classification."""
        if self.project.classification is None:
            return set()
        targets = {target for member in members for target in member.targets(*CLASSIFYING)}
        classes = Snapshot.released(self.project.classification).concepts().filter(iri__among=targets)
        return set(classes.filter(deprecated=False).values_list("iri", flat=True))

    def _work_out(
        self, concept: Concept, terms: list[Placed], members: list[SourceConcept], categories: set[str]
    ) -> None:
        project = self.project
        concept.stale, concept.active = False, bool(terms or members)
        concept.term_count, concept.member_count = len(terms), len(members)
        concept.distinct_count = len({each.term[:2] for each in terms})
        concept.form_count = len({each.term.form for each in terms})
        if not concept.active:
            concept.sort_key = bytes(concept.sort_key or b"")
            return
        choices = recommend(terms, self.preference)
        self._name(concept, terms, choices)
        if concept.translation_state == PartState.OPEN:
            wanted = project.translation_language
            langs = sorted(lang for lang in choices if wanted and in_languages(lang, [wanted]))
            concept.translation = choices[langs[0]].text if langs else ""
        if concept.classification_state == PartState.OPEN:
            concept.categories = sorted({t for m in members for t in m.targets(*CLASSIFYING)} & categories)
        if concept.definition_state == PartState.OPEN:
            concept.definitions = recommend_definitions(members, self.addresses)
        elif self._definition_left(concept, members):
            concept.definition_state = PartState.CHANGED
        concept.category_count = len(concept.categories or ())
        concept.translation_key = concept.translation and form_of(
            concept.translation, project.translation_language
        )
        definition = fold(concept.definition(project.language)).encode()
        concept.definition_key = hashlib.blake2b(definition, digest_size=12).hexdigest() if definition else ""

    def _name(self, concept: Concept, terms: list[Placed], choices: dict[str, Recommendation]) -> None:
        present = {each.term[:2] for each in terms}
        if concept.preferred_state == PartState.OPEN or not (
            concept.label_written or (concept.label, concept.label_lang) in present
        ):
            choice = main_choice(self.project, choices)
            named = (choice[1].text, choice[0]) if choice else ("", "")
            if concept.preferred_state != PartState.OPEN and named != (concept.label, concept.label_lang):
                concept.preferred_state = PartState.CHANGED
            (concept.label, concept.label_lang), concept.label_written = named, False
        form = form_of(concept.label, concept.label_lang)
        roles = {each.term.role for each in terms if each.term.form == form}
        concept.label_is_entry = bool(roles) and PREFERRED not in roles
        concept.sort_key = alphabet(self.project.language).key(str(concept))

    def _definition_left(self, concept: Concept, members: list[SourceConcept]) -> bool:
        """Whether a definition that was taken from a source is no longer that of any source concept here."""
        given = {note.text for member in members for note in member.notes}
        return any(d.source in self.addresses and d.text not in given for d in concept.chosen_definitions)
