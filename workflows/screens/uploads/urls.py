"""Routes."""

from django.urls import path

from workflows.screens.uploads import downloads, views

urlpatterns = [
    path("template.xlsx", downloads.template, name="upload-template"),
    path("v/<token>/files/", views.listing, name="uploads"),
    path("v/<token>/files/sheet/", downloads.sheet, name="upload-sheet"),
    path("v/<token>/files/<key:pk>/", views.detail, name="upload"),
    path("v/<token>/files/<key:pk>/confirm/", views.confirm, name="upload-confirm"),
    path("v/<token>/files/<key:pk>/original/", downloads.original, name="upload-original"),
]
