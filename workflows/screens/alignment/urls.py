"""Routes of mappings, suggestions and comparisons."""

from django.urls import path

from workflows.screens.alignment import (
    classifying,
    comparisons,
    concept,
    files,
    mappings,
    picking,
    suggestions,
)

urlpatterns = [
    path("v/<token>/mappings/", mappings.listing, name="mappings"),
    path("v/<token>/mappings/within/", mappings.within, name="links-within"),
    path("v/<token>/mappings/concept/", concept.panel, name="concept-mappings"),
    path("v/<token>/mappings/change/", concept.change, name="mapping-change"),
    path("v/<token>/mappings/pick/", picking.pick, name="mapping-pick"),
    path("v/<token>/mappings/import/", files.upload, name="mappings-import"),
    path("v/<token>/mappings/export/", files.export, name="mappings-export"),
    path("v/<token>/mappings/classify/", classifying.classify, name="classify"),
    path("v/<token>/suggestions/", suggestions.listing, name="suggestions"),
    path("v/<token>/suggestions/start/", suggestions.start, name="suggestions-start"),
    path("v/<token>/suggestions/accept/", suggestions.accept_all, name="suggestions-accept"),
    path("v/<token>/suggestions/<key:pk>/", suggestions.decide, name="suggestion-decide"),
    path("comparisons/", comparisons.listing, name="comparisons"),
    path("comparisons/<key:pk>/", comparisons.detail, name="comparison"),
    path("comparisons/<key:pk>/run/", comparisons.run_again, name="comparison-run"),
    path("comparisons/<key:pk>/delete/", comparisons.delete, name="comparison-delete"),
    path("comparisons/<key:pk>/export/", comparisons.export, name="comparison-export"),
]
