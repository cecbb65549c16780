"""The whole site's routes. Wagtail's editorial pages take whatever is left."""

from django.urls import include, path, re_path
from wagtail import views as wagtail_views
from wagtail.admin import urls as wagtail_admin_urls
from wagtail.urls import serve_pattern

from publishing.routing import EitherSlash
from termhouse import health

urlpatterns = [
    EitherSlash([path("healthz", health.healthz, name="healthz")]),
    path("workspace/", include("workflows.screens.urls")),
    path("workspace/", include(wagtail_admin_urls)),
    path("", include(("workflows.visitors.urls", "visitors"))),
    path("", include("workflows.api.urls")),
    path("", include("publishing.urls")),
    re_path(serve_pattern, wagtail_views.serve, name="wagtail_serve"),
]
