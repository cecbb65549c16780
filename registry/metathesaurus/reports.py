"""The reports on a metathesaurus. Each is a table, which names the concepts and says where they come from."""

from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet, Window
from django.db.models.functions import RowNumber
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry.metathesaurus import trouble
from registry.metathesaurus.completeness import KINDS
from registry.metathesaurus.models import Concept, Member, Project, SourceTerm
from registry.metathesaurus.records import PREFERRED, form_of
from registry.store.sql import batches


class Row(NamedTuple):
    cells: list[Any]
    concept: int | None = None
    """The concept that the row is about. Its identifier is then one of the cells."""
    share: float | None = None
    """In a distribution, the length of the row's bar, from 0 to 100."""


class Report(NamedTuple):
    title: Any
    explanation: Any
    headings: list[Any]
    rows: Callable[[Project, QuerySet[Concept]], Iterable[Row]]


_CONCEPT = [_("Identifier"), _("Concept")]
_WHERE = _("Source concepts")


def _place(member: Member) -> str:
    return f"{member.source}: {member} <{member.iri}>"


def located(concepts: QuerySet[Concept]) -> Iterator[tuple[Concept, str]]:
    """Each concept, with its source concepts on a line each."""
    for batch in batches(concepts.iterator(500), 500):
        members = Member.objects.filter(concept__among=[concept.pk for concept in batch]).defer(
            "links", "notes"
        )
        places: dict[int | None, list[str]] = {}
        for member in members.prefetch_related("source__vocabulary").order_by("source__rank", "pk"):
            places.setdefault(member.concept_id, []).append(_place(member))
        yield from ((concept, "\n".join(places.get(concept.pk, ()))) for concept in batch)


def _shared_forms(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    """A concept outside the scope is named too, where it shares the form with one inside."""
    within = project.terms.filter(concept__in=scope.values("pk")).values("form")
    terms = trouble.shared_forms(project).filter(form__in=within, concept__isnull=False)
    terms = terms.select_related("concept", "member").prefetch_related("member__source__vocabulary")
    for term in terms.order_by("form", "concept", "pk").iterator(500):
        assert term.concept
        cells = [term.form, term.concept.identifier, str(term.concept), term.text, term.role_name]
        yield Row([*cells, _place(term.member)], term.concept_id)


def _sharing(project: Project, scope: QuerySet[Concept], key: str) -> Iterator[tuple[Concept, str]]:
    concepts = project.concepts.filter(trouble.sharing(project, key), active=True)
    return located(concepts.filter(**{f"{key}__in": scope.values(key)}).order_by(key, "pk"))


def _shared_translations(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    for concept, where in _sharing(project, scope, "translation_key"):
        yield Row([concept.translation, concept.identifier, str(concept), where], concept.pk)


def _shared_definitions(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    for concept, where in _sharing(project, scope, "definition_key"):
        yield Row([concept.definition(project.language), concept.identifier, str(concept), where], concept.pk)


def _parents_with_children(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    for upper, lower in trouble.parents_with_children(scope):
        assert upper.concept
        yield Row(
            [upper.concept.identifier, str(upper.concept), _place(upper), _place(lower)], upper.concept_id
        )


def _entry_terms_preferred(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    for concept, where in located(scope.filter(label_is_entry=True).order_by("sort_key", "pk")):
        language = form_of(concept.label, concept.label_lang).partition(":")[0] + ":"
        preferred = SourceTerm.objects.filter(concept=concept, role=PREFERRED, form__startswith=language)
        instead = "\n".join(sorted(set(preferred.values_list("text", flat=True))))
        yield Row([concept.identifier, str(concept), instead, where], concept.pk)


def _distribution(column: str) -> Callable[[Project, QuerySet[Concept]], Iterator[Row]]:
    def rows(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
        counts = dict(scope.order_by(column).values_list(column).annotate(Count("pk")))
        first = scope.annotate(place=Window(RowNumber(), partition_by=column, order_by="sort_key"))
        named: dict[int, list[str]] = {}
        for value, label, identifier in first.filter(place__lte=5).values_list(column, "label", "identifier"):
            named.setdefault(value, []).append(f"{label} ({identifier})")
        for value, count in counts.items():
            names = named.get(value, [])
            examples = "; ".join([*names, *repeat("…", count > len(names))])
            share = f"{count / sum(counts.values()):.1%}"
            yield Row([value, count, share, examples], share=100 * count / max(counts.values()))

    return rows


def _completeness(project: Project, scope: QuerySet[Concept]) -> Iterator[Row]:
    for source in project.ranked_sources().filter(extracted=True):
        for kind, name in KINDS.items():
            selected, arrived = (source.completeness[side].get(kind, 0) for side in ("selected", "arrived"))
            yield Row([str(source), gettext(name), selected, arrived, selected - arrived])


_SPREAD = [_("Concepts"), _("Share"), _("For example")]
REPORTS = {
    "shared-forms": Report(
        _("Concepts that share a normalised form"),
        _("They may be one concept, or the term may be ambiguous."),
        [_("Normalised form"), *_CONCEPT, _("Term"), _("Role"), _("Source concept")],
        _shared_forms,
    ),
    "shared-translations": Report(
        _("Concepts that share a translation"),
        _("Readers of the translation cannot tell them apart."),
        [_("Translation"), *_CONCEPT, _WHERE],
        _shared_translations,
    ),
    "shared-definitions": Report(
        _("Concepts that share a definition"),
        _("They may be one concept, or the definition may be too wide."),
        [_("Definition"), *_CONCEPT, _WHERE],
        _shared_definitions,
    ),
    "parent-and-child": Report(
        _("Concepts that hold a parent and its child"),
        _("One source puts one of these source concepts above the other."),
        [*_CONCEPT, _("Parent"), _("Child")],
        _parents_with_children,
    ),
    "entry-term-preferred": Report(
        _("Concepts whose preferred term is only an entry term"),
        _("No source prefers the term that names the concept."),
        [*_CONCEPT, _("The sources prefer"), _WHERE],
        _entry_terms_preferred,
    ),
    "sizes": Report(
        _("Distribution of concept size"),
        _("How many concepts have each number of source terms."),
        [_("Source terms"), *_SPREAD],
        _distribution("term_count"),
    ),
    "categories": Report(
        _("Distribution of the number of categories"),
        _("How many concepts have each number of categories."),
        [_("Categories"), *_SPREAD],
        _distribution("category_count"),
    ),
    "completeness": Report(
        _("Completeness of the term base"),
        _("What was selected in each source, against what arrived."),
        [_("Source"), _("Kind"), _("Selected"), _("Arrived"), _("Missing")],
        _completeness,
    ),
}
