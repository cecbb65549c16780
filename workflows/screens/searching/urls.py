"""Routes."""

from django.urls import path

from workflows.screens.searching import picking, search

urlpatterns = [
    path("v/<token>/pick/", picking.pick, name="pick"),
    path("search/", search.search, name="search"),
    path("search/suggest", search.suggest, name="suggest"),
]
