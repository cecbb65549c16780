"""Routes."""

from django.urls import path

from publishing.reconciliation import views

urlpatterns = [
    path("reconcile/<token>", views.service, name="reconcile"),
    path("reconcile/<token>/preview", views.preview, name="reconcile-preview"),
    path("reconcile/<token>/properties", views.propose_properties, name="reconcile-properties"),
    path("reconcile/<token>/suggest/entity", views.suggest_entity, name="reconcile-entities"),
    path("reconcile/<token>/suggest/type", views.suggest_type, name="reconcile-types"),
    path("reconcile/<token>/suggest/property", views.suggest_property, name="reconcile-property-names"),
]
