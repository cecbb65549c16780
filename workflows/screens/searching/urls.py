"""Routes."""

from django.urls import path

from workflows.screens.searching import picking

urlpatterns = [path("v/<token>/pick/", picking.pick, name="pick")]
