"""Every route that needs no sign-in and changes nothing."""

from django.urls import include, path

from publishing.routing import EitherSlash

_AREAS = ("changes", "finding", "reconciliation", "skosmos", "sparql", "pages")

app_name = "public"
urlpatterns = [EitherSlash([path("", include(f"publishing.{area}.urls")) for area in _AREAS])]
