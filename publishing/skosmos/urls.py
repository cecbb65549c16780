"""Routes."""

from django.urls import include, path

from publishing.skosmos import concepts, hierarchy, searching, vocabularies

# These answer for one vocabulary, and also for all.
_EITHER = {
    "search": searching.search,
    "label": concepts.label,
    "data": concepts.data,
    "types": vocabularies.types,
}
_OF_A_VOCABULARY = {
    **_EITHER,
    "lookup": searching.lookup,
    "mappings": concepts.mappings,
    "topConcepts": hierarchy.top_concepts,
    "children": hierarchy.children,
    "hierarchy": hierarchy.hierarchy,
    "groups": hierarchy.groups,
    "groupMembers": hierarchy.group_members,
    "vocabularyStatistics": vocabularies.vocabulary_statistics,
    "labelStatistics": vocabularies.label_statistics,
    "new": vocabularies.new,
    "modified": vocabularies.modified,
}
_ROUTES = [
    path("vocabularies", vocabularies.vocabularies, name="skosmos-vocabularies"),
    *(path(name, view, name=f"skosmos-all-{name}") for name, view in _EITHER.items()),
    path("<token>/", vocabularies.information, name="skosmos-vocabulary"),
    path("<token>/index/", vocabularies.index_letters, name="skosmos-letters"),
    path("<token>/index/<letter>", vocabularies.index_concepts, name="skosmos-index"),
    *(path(f"<token>/{name}", view, name=f"skosmos-{name}") for name, view in _OF_A_VOCABULARY.items()),
    *(
        path(f"<token>/{name}", hierarchy.neighbours, {"relation": name}, name=f"skosmos-{name}")
        for name in hierarchy.RELATIONS
    ),
    *(
        path(
            f"<token>/{name}Transitive", hierarchy.transitive, {"relation": name}, name=f"skosmos-{name}-all"
        )
        for name in ("broader", "narrower")
    ),
]

urlpatterns = [path("rest/v1/", include(_ROUTES))]
