"""Routes."""

from django.urls import path

from workflows.screens.uploads import views

urlpatterns = [
    path("v/<token>/files/", views.listing, name="uploads"),
    path("v/<token>/files/<int:pk>/", views.detail, name="upload"),
    path("v/<token>/files/<int:pk>/confirm/", views.confirm, name="upload-confirm"),
    path("v/<token>/files/<int:pk>/original/", views.original, name="upload-original"),
]
