"""Routes."""

from django.urls import path

from workflows.screens.inbox import inbox

urlpatterns = [
    path("organizations/<int:pk>/", inbox, name="organization"),
    path("people/<int:pk>/", inbox, name="person"),
]
