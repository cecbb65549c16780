"""Routes."""

from django.urls import path

from workflows.screens.registration import views

urlpatterns = [path("register/", views.register, name="register")]
