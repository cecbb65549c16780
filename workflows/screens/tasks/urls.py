"""Routes."""

from django.urls import path

from workflows.screens.tasks import views

urlpatterns = [
    path("tasks/", views.listing, name="tasks"),
    path("v/<token>/tasks/", views.of_vocabulary, name="vocabulary-tasks"),
    path("v/<token>/tasks/new/", views.assign, name="assign"),
    path("v/<token>/tasks/<key:pk>/", views.detail, name="task"),
    path("v/<token>/tasks/<key:pk>/close/", views.close, name="task-close"),
]
