"""Pages of the API's lists."""

from typing import Any

from django.http import HttpRequest

from publishing.api.schemas import Window


def address_with(request: HttpRequest, **changes: object) -> str:
    query = request.GET.copy()
    for name, value in changes.items():
        query[name] = str(value)
    return request.build_absolute_uri(f"?{query.urlencode()}")


def page_of(request: HttpRequest, items: Any, window: Window) -> dict[str, Any]:
    """`items` is a queryset, or anything with a length that can be sliced."""
    count, end = items.count() if hasattr(items, "query") else len(items), window.offset + window.limit
    following = address_with(request, offset=end) if end < count else None
    return {"count": count, "next": following, "results": list(items[window.offset : end])}
