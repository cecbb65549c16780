"""Routes."""

from django.urls import path

from workflows.screens.registration import contents, views

urlpatterns = [
    path("register/", views.register, name="register"),
    path("register/namesakes/", views.warnings, name="namesakes"),
    path("v/<token>/registration/", views.overview, name="registration"),
    path("v/<token>/registration/organization/", views.organization, name="registration-organization"),
    path("v/<token>/registration/vocabulary/", views.description, name="registration-vocabulary"),
    path("v/<token>/registration/schema/", views.schema, name="registration-schema"),
    path("v/<token>/registration/schemes/", contents.schemes, name="registration-schemes"),
    path("v/<token>/registration/properties/", contents.properties, name="registration-properties"),
    path("v/<token>/registration/values/", contents.values, name="registration-values"),
    path("v/<token>/registration/confirm/<key:step>/", views.confirm, name="registration-confirm"),
    path("v/<token>/registration/namesakes/", views.warnings, name="registration-namesakes"),
    path("v/<token>/registration/delete/", views.delete, name="registration-delete"),
]
