"""Routes."""

from django.urls import path

from workflows.screens.tokens import views

urlpatterns = [
    path("tokens/", views.listing, name="tokens"),
    path("tokens/<key:pk>/revoke/", views.revoke, name="token-revoke"),
]
