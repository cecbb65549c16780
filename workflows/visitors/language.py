"""One choice of interface language for the public site, the workspace and mail."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.i18n import set_language
from wagtail.users.models import UserProfile

from registry.models import User


def remember(user: User, language: str | None) -> None:
    if language in dict(settings.LANGUAGES):
        UserProfile.objects.update_or_create(user=user, defaults={"preferred_language": language})


@csrf_exempt
def switch(request: HttpRequest) -> HttpResponse:
    """Public pages carry no CSRF token. The workspace's menu can name the language only in the address."""
    choice = request.POST.copy()
    choice.setdefault("language", request.GET.get("language", ""))
    request.POST = choice  # type: ignore[assignment]
    if request.method == "POST" and isinstance(request.user, User):
        remember(request.user, request.POST["language"])
    return set_language(request)


def follow_sign_in(request: HttpRequest, user: User, **signal: Any) -> None:
    """A language chosen before signing in holds after it."""
    remember(user, request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME))
