"""Routes."""

from django.urls import path

from publishing.finding import views

urlpatterns = [
    path("search/", views.search, name="search"),
    path("search/suggest", views.suggest, name="suggest"),
]
