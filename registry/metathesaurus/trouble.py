"""Finds the concepts that deserve a second look."""

from collections.abc import Iterator

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from registry.metathesaurus.models import Concept, Doubt, Member, Project, SourceTerm
from registry.metathesaurus.records import PREFERRED
from registry.rdf.namespaces import SKOS


def _having(terms: QuerySet[SourceTerm]) -> Q:
    return Q(pk__in=terms.exclude(concept=None).values("concept"))


def _twins(project: Project) -> QuerySet[SourceTerm]:
    return project.terms.filter(form=OuterRef("form"), concept__isnull=False)


def shared_forms(project: Project) -> QuerySet[SourceTerm]:
    """Terms whose normalised form is also in another concept."""
    forms = project.terms.values("form").annotate(concepts=Count("concept", distinct=True))
    return project.terms.filter(form__in=forms.filter(concepts__gt=1).values("form"))


def sharing_a_form(project: Project) -> Q:
    return _having(shared_forms(project))


def sharing_a_term(project: Project) -> Q:
    same = _twins(project).filter(text=OuterRef("text")).exclude(concept=OuterRef("concept"))
    return _having(shared_forms(project).filter(Exists(same)))


def with_ambiguous_terms(project: Project) -> Q:
    """One source gives a term to several concepts, or merging stopped at a term with several meanings."""
    reused = _twins(project).filter(source=OuterRef("source")).exclude(member=OuterRef("member"))
    doubts = Doubt.objects.filter(project=project, reason__in=["ambiguous", "abbreviation", "translation"])
    doubted = Q(pk__in=doubts.values("one")) | Q(pk__in=doubts.values("other"))
    return _having(project.terms.filter(Exists(reused))) | doubted


def repeated_across_fields(project: Project) -> Q:
    """Sources of different subject fields prefer the same term, whether or not their concepts were merged."""
    preferred = project.terms.filter(role=PREFERRED).exclude(source__field="")
    forms = preferred.values("form").annotate(fields=Count("source__field", distinct=True))
    return _having(preferred.filter(form__in=forms.filter(fields__gt=1).values("form")))


def in_doubt(project: Project) -> Q:
    doubts = project.doubts.filter(apart=False)
    return Q(pk__in=doubts.values("one")) | Q(pk__in=doubts.values("other"))


def sharing(project: Project, key: str) -> Q:
    """Those whose `translation_key` or `definition_key` is also another's."""
    keys = (
        project.concepts.filter(active=True).exclude(**{key: ""}).values(key).annotate(concepts=Count("pk"))
    )
    return Q(**{f"{key}__in": keys.filter(concepts__gt=1).values(key)})


def parents_with_children(concepts: QuerySet[Concept]) -> Iterator[tuple[Member, Member]]:
    """Source concepts of one source that are in one concept although the first is above the second."""
    fellows = Member.objects.filter(concept=OuterRef("concept"), source=OuterRef("source")).exclude(
        pk=OuterRef("pk")
    )
    members = Member.objects.filter(Exists(fellows), concept__in=concepts.values("pk"))
    groups: dict[tuple[int | None, int], dict[str, Member]] = {}
    for member in members.select_related("concept", "source__vocabulary").order_by("concept__sort_key", "pk"):
        groups.setdefault((member.concept_id, member.source_id), {})[member.iri] = member
    for together in groups.values():
        for lower in together.values():
            yield from (
                (together[iri], lower) for iri in sorted(_above(lower) & together.keys() - {lower.iri})
            )


def _above(member: Member) -> set[str]:
    found: set[str] = set()
    links = member.links
    while level := {target for name, target in links if name == SKOS.broader} - found:
        found |= level
        rows = Member.objects.filter(source=member.source_id, iri__among=level).values_list(
            "links", flat=True
        )
        links = [link for row in rows for link in row]
    return found
