"""Routes of a resource's history."""

from django.urls import path

from workflows.screens.versions import views

urlpatterns = [
    path("v/<token>/concept/history/", views.concept_history, name="concept-history"),
    path("v/<token>/concept/history/<key:pk>/", views.earlier_form, name="concept-form"),
]
