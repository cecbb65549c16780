"""The addresses of public routes, and how they are matched."""

from collections.abc import Sequence
from functools import lru_cache
from urllib.parse import quote

from django.conf import settings
from django.urls import Resolver404, ResolverMatch, URLPattern, URLResolver, reverse
from django.urls.resolvers import RoutePattern


@lru_cache(maxsize=8192)
def route_path(route: str, *args: object) -> str:
    return reverse(f"public:{route}", args=args)


def route_address(route: str, *args: object) -> str:
    """Under the registry's own address, so that it is the same however the site is reached."""
    return settings.BASE_URL + route_path(route, *args)


def query_string(**values: object) -> str:
    """Empty values are left out."""
    pairs = "&".join(f"{name}={quote(str(value), safe=':/')}" for name, value in values.items() if value)
    return pairs and f"?{pairs}"


class EitherSlash(URLResolver):
    """Answers with or without a final slash, since clients write both and a POST is not redirected."""

    def __init__(self, routes: Sequence[URLPattern | URLResolver]) -> None:
        super().__init__(RoutePattern(""), routes)

    def resolve(self, path: object) -> ResolverMatch:
        path = str(path)
        try:
            return super().resolve(path)
        except Resolver404:
            return super().resolve(path[:-1] if path.endswith("/") else path + "/")
