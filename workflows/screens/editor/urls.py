"""Routes."""

from django.urls import path

from workflows.screens.editor import lookups, proposals, removal, views

urlpatterns = [
    path("v/<token>/concept/new/", views.new, name="concept-new"),
    path("v/<token>/concept/edit/", views.edit, name="concept-edit"),
    path("v/<token>/concept/check/", views.check, name="concept-check"),
    path("v/<token>/concept/pinyin/", lookups.pinyin, name="concept-pinyin"),
    path("v/<token>/concept/delete/", removal.delete, name="concept-delete"),
    path("v/<token>/concept/propose/", proposals.propose, name="concept-propose"),
    path("v/<token>/pick/collections/", lookups.collections, name="pick-collection"),
    path("v/<token>/pick/elsewhere/", lookups.elsewhere, name="pick-elsewhere"),
    path("v/<token>/bin/", removal.contents, name="bin"),
]
