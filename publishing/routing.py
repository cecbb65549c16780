"""Routes that answer with or without a final slash, since clients write both and a POST is not redirected."""

from collections.abc import Sequence

from django.urls import Resolver404, ResolverMatch, URLPattern, URLResolver
from django.urls.resolvers import RoutePattern


class EitherSlash(URLResolver):
    def __init__(self, routes: Sequence[URLPattern | URLResolver]) -> None:
        super().__init__(RoutePattern(""), routes)

    def resolve(self, path: object) -> ResolverMatch:
        path = str(path)
        try:
            return super().resolve(path)
        except Resolver404:
            return super().resolve(path[:-1] if path.endswith("/") else path + "/")
