"""Limits how often one address may do something costly, or something that reaches other people."""

import time
from datetime import UTC, datetime

from django.conf import settings
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from registry.models import Tally


def client_address(request: HttpRequest) -> str:
    """Only the entries that our own proxies appended to X-Forwarded-For can be believed."""
    forwarded = [
        part.strip() for part in request.headers.get("x-forwarded-for", "").split(",") if part.strip()
    ]
    if settings.PROXY_COUNT and len(forwarded) >= settings.PROXY_COUNT:
        return forwarded[-settings.PROXY_COUNT]
    return request.META.get("REMOTE_ADDR", "")


def seconds_to_wait(request: HttpRequest, name: str) -> int:
    """Count this request against one of `settings.RATE_LIMITS`. Gives 0 where it may go ahead."""
    most, period = settings.RATE_LIMITS[name]
    end = (int(time.time()) // period + 1) * period
    key = salted_hmac(name, f"{client_address(request)} {end}").hexdigest()
    tally, is_new = Tally.objects.get_or_create(
        key=key, defaults={"count": 1, "expires": datetime.fromtimestamp(end, UTC)}
    )
    if is_new:
        Tally.objects.filter(expires__lt=timezone.now()).delete()
    elif tally.count >= most or not Tally.objects.filter(key=key, count__lt=most).update(
        count=F("count") + 1
    ):
        return max(end - int(time.time()), 1)
    return 0
