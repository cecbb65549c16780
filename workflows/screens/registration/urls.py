"""Routes."""

from django.urls import path

from workflows.screens.inbox import inbox

urlpatterns = [path("register/", inbox, name="register")]
