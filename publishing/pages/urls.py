"""Routes."""

from django.urls import path
from django.views.decorators.csrf import csrf_exempt
from django.views.i18n import set_language

urlpatterns = [path("interface-language", csrf_exempt(set_language), name="language")]
