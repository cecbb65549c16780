"""Tells a proxy or a monitor whether the site is ready."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from registry.models import Vocabulary


@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Vocabulary.objects.exists()
    except DatabaseError:
        return HttpResponse("The database cannot be reached.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
