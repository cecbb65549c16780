"""The names and writing directions of languages, and which one to show a vocabulary in."""

import re
from collections.abc import Mapping
from functools import lru_cache

import icu
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from registry.text import pick_language

# How an address asks for labels that have no language.
UNTAGGED = "und"
_TAG = re.compile(r"[a-z]{1,8}(-[a-z0-9]{1,8}){0,6}")


def clean_tag(text: str) -> str:
    """A lower-case language tag, or nothing if the text is none."""
    tag = text.strip().lower().replace("_", "-")
    return tag if _TAG.fullmatch(tag) else ""


def language_name(tag: str) -> str:
    """In the interface language."""
    return _name(tag, get_language() or "en") if tag not in ("", UNTAGGED) else _("No language")


@lru_cache(maxsize=2048)
def _name(tag: str, interface: str) -> str:
    if not clean_tag(tag):
        return tag
    return icu.Locale(tag.replace("-", "_")).getDisplayName(icu.Locale(interface.replace("-", "_"))) or tag


@lru_cache(maxsize=512)
def direction(tag: str) -> str:
    try:
        script = icu.Locale.forLanguageTag(tag).addLikelySubtags().getScript() if tag else ""
        return "rtl" if script and icu.Script(icu.Script.getCode(script)[0]).isRightToLeft() else "ltr"
    except (icu.ICUError, IndexError):
        return "ltr"


def content_language(counts: Mapping[str, int], asked: str, main: str) -> str:
    """The one asked for; else the reader's, if it labels half as many concepts as any; else the main one.

    `counts` gives each language's number of preferred labels.
    """
    if asked == UNTAGGED and "" in counts:
        return ""
    most = max(counts.values(), default=0)
    ample = [tag for tag, count in counts.items() if 2 * count >= most]
    for wanted, among in ((asked, counts), (get_language() or "", ample), (main.lower(), counts)):
        found = pick_language(among, wanted)
        if found and found.split("-")[0] == wanted.split("-")[0]:
            return found
    return max(sorted(counts), key=counts.__getitem__, default="")
