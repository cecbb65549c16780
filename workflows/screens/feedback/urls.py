"""Routes."""

from django.urls import path

from workflows.screens.feedback import views

urlpatterns = [
    path("feedback/", views.listing, name="feedback"),
    path("feedback/<key:pk>/", views.respond, name="feedback-respond"),
    path("v/<token>/feedback/", views.about, name="vocabulary-feedback"),
    path("v/<token>/concept/feedback/", views.about, name="comment"),
]
