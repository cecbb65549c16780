"""Rate limits for the forms that anyone can send."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from registry import throttling

View = Callable[..., HttpResponseBase]


def limited(name: str) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            if request.method == "POST" and (wait := throttling.seconds_to_wait(request, name)):
                response = render(request, "workflows/visitors/too_often.html", status=429)
                response["Retry-After"] = wait
                return response
            return view(request, **arguments)

        return guarded

    return decorate
