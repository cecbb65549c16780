"""Reads a project's concepts, as the checks and the result take them."""

from functools import cached_property

from registry.metathesaurus.merged import MergedConcept, Placed, recommend
from registry.metathesaurus.models import Member, Project
from registry.metathesaurus.records import Origin, SourceConcept
from registry.metathesaurus.relations import Relations
from registry.metathesaurus.result import vocabulary
from registry.metathesaurus.selection import in_languages
from registry.metathesaurus.store.rows import load, ranks
from registry.minting import namespace_of
from registry.rdf.graph import Graph, building
from registry.store.snapshot import Snapshot


class Contents:
    """The active concepts by primary key, and the source concepts that are in none."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.concepts: dict[int, MergedConcept] = {}
        self.unplaced: list[SourceConcept] = []
        with building():
            self._read()

    def _read(self) -> None:
        project, concepts = self.project, self.concepts
        for row in project.concepts.filter(active=True).order_by("pk").iterator(2000):
            preferred = {row.label_lang: row.label} if row.label else {}
            if row.translation and project.translation_language:
                preferred[project.translation_language] = row.translation
            concepts[row.pk] = MergedConcept(
                row.iri, [], [], preferred, row.chosen_definitions, row.categories or [], row.identifier
            )
        for _pk, home, _changed, record, moved in load(
            Member.objects.filter(source__project=project), ranks(project)
        ):
            # While curators work, a concept may have been made since the list above was read.
            if home is None or home not in concepts:
                self.unplaced.append(record)
                continue
            concepts[home].members.append(record)
            for term in record.terms:
                concepts.get(moved.get(term, home), concepts[home]).terms.append(
                    Placed(record.source, record.iri, term)
                )
        preference, translated = project.merge_rules.preference, project.translation_language
        for concept in concepts.values():
            for lang, choice in recommend(concept.terms, preference).items():
                # The translation part alone names a concept in its language, be that with nothing.
                if lang != translated and choice.reason != "entry":
                    if in_languages(lang, [translated]) and concept.preferred.get(translated) == choice.text:
                        del concept.preferred[translated]
                    concept.preferred.setdefault(lang, choice.text)

    @cached_property
    def origins(self) -> list[Origin]:
        sources = {source.pk: source for source in self.project.sources.select_related("vocabulary")}
        return [sources[pk].origin for pk in ranks(self.project)]

    @cached_property
    def graph(self) -> Graph:
        """The result. A concept that was published and has since gone stays in it, deprecated."""
        project = self.project
        scheme = Origin(namespace_of(project.vocabulary), project.vocabulary.title)
        relations = Relations([*self.concepts.values(), *self._former()])
        return vocabulary(scheme, self.origins, relations)

    def _former(self) -> list[MergedConcept]:
        gone = {row.pk: row for row in self.project.concepts.filter(active=False).order_by("pk")}
        published = Snapshot.released(self.project.vocabulary).find([row.iri for row in gone.values()])
        former = []
        for row in gone.values():
            if row.iri in published:
                heir = row.successor_id
                while heir in gone:
                    heir = gone[heir].successor_id
                successor = self.concepts[heir].iri if heir else ""
                labels = published[row.iri].labels
                former.append(
                    MergedConcept(row.iri, [], [], labels, identifier=row.identifier, successor=successor)
                )
        return former
