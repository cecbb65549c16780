"""Routes."""

from django.urls import path

from publishing.sparql import views

urlpatterns = [path("sparql", views.endpoint, name="sparql")]
