"""Pages of long lists. They begin at a key, not an offset, so that the last is as quick as the first."""

from base64 import urlsafe_b64decode, urlsafe_b64encode

from django.http import HttpRequest
from django.utils.translation import gettext as _

from publishing.pages.queries import START, Key
from registry.errors import InputError

PAGE = 100
_ID_BYTES = 6


def bookmark(key: Key) -> str:
    return urlsafe_b64encode(key[1].to_bytes(_ID_BYTES, "big") + key[0]).decode().rstrip("=")


def start_of(request: HttpRequest) -> Key:
    """Where the page that is asked for begins."""
    if not (text := request.GET.get("start", "")):
        return START
    try:
        packed = urlsafe_b64decode(text + "==")
    except ValueError as error:
        raise InputError(_("“start” is not a place in this list. Open the list again.")) from error
    return packed[_ID_BYTES:], int.from_bytes(packed[:_ID_BYTES], "big")
