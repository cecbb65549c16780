"""Assembles `/api/v1/`. What lies under `workspace/` needs a token, and the rest is public."""

from functools import cache, wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.urls import URLPattern, path, re_path
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView
from ninja import NinjaAPI
from ninja.operation import Operation

from publishing import http
from publishing.api import concepts, vocabularies
from publishing.finding import api as finding
from publishing.routing import EitherSlash
from workflows.api import checks, failures, following, reference, uploads
from workflows.api import vocabularies as working_copies
from workflows.api.access import Token
from workflows.api.parsing import StrictParser

ROOT = "api/v1/"


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__


api = Api(
    title="Termhouse",
    version="1",
    description="Read what is published. With a token, register, upload, check and submit.",
    urls_namespace="api",
    docs_url=None,
    openapi_url=None,
    parser=StrictParser(),
)
for _router in (vocabularies.router, concepts.router, finding.router):
    api.add_router("", _router)
for _module in (working_copies, uploads, checks, following):
    api.add_router("/workspace", _module.router, auth=Token())
for _kind in failures.EXPECTED:
    api.add_exception_handler(_kind, failures.explain)  # type: ignore[arg-type]


def _door(view: http.View) -> http.View:
    """Public answers get an ETag and CORS. Those to a token are never cached, nor opened to other sites."""

    @csrf_exempt
    @wraps(view)
    def serve(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        is_public, method = not request.path_info.startswith(f"/{ROOT}workspace/"), request.method
        if is_public and method == "OPTIONS":
            return http.finish(request, http.preflight(("GET", "HEAD", "OPTIONS")))
        request.method = "GET" if method == "HEAD" else method
        response = view(request, **arguments)
        request.method = method
        if response.status_code == 405:
            message = _("This address does not take that method.")
            response = failures.failure(405, message, headers={"Allow": response["Allow"]})
        if is_public:
            return http.finish(request, response)
        add_never_cache_headers(response)
        return response

    return serve


@cache
def _description() -> dict[str, Any]:
    return api.get_openapi_schema(path_prefix=f"/{ROOT}")


@http.public
def openapi(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_description())


@http.public
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "publishing/api/docs.html", reference.outline(_description()))


_operations, _app, _namespace = api.urls
_routes = [route for route in _operations if isinstance(route, URLPattern) and route.name != "api-root"]
for _route in _routes:
    _route.callback = _door(_route.callback)

urlpatterns = [
    EitherSlash(
        [
            # Where a developer starts who has been given only the beginning of an address.
            *(
                path(start, RedirectView.as_view(pattern_name="api-docs"), name="api-home")
                for start in ("api/", "rest/v1/", "reconcile/", ROOT)
            ),
            path(ROOT + "docs", docs, name="api-docs"),
            path(ROOT + "openapi.json", openapi, name="api-openapi"),
            path(ROOT, (_routes, _app, _namespace)),
        ]
    ),
    re_path(f"^{ROOT}", _door(failures.not_found), name="api-unknown"),
]
