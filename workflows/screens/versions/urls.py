"""Routes."""

from django.urls import path

from workflows.screens.versions import changes, views

urlpatterns = [
    path("v/<token>/history/", changes.listing, name="history"),
    path("v/<token>/history/<key:pk>/", changes.detail, name="change"),
    path("v/<token>/history/<key:pk>/undo/", changes.undo, name="undo"),
    path("v/<token>/concept/history/", views.concept_history, name="concept-history"),
    path("v/<token>/concept/history/<key:pk>/", views.earlier_form, name="concept-form"),
]
