"""Routes."""

from django.urls import path

from workflows.visitors import feedback, language, signing_up

urlpatterns = [
    path("sign-up/", signing_up.sign_up, name="sign-up"),
    path("sign-up/expert/", signing_up.apply, name="apply"),
    path("join/<slug:secret>/", signing_up.join, name="join"),
    path("feedback/", feedback.give, name="feedback"),
    path("interface-language", language.switch, name="language"),
]
