"""Tells damaged text from text that is merely not English."""

import re
from html import unescape
from typing import NamedTuple

from registry.i18n import gettext_noop as _

# What bytes 80 to BF, which continue a character in UTF-8, become when read as Windows-1252.
_TAIL = "\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ"
_NEVER = "\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff"
# What a Chinese character in UTF-8 begins with when it is read as GBK.
_GBK_STARTS = bytes(
    b for lead in range(0xE4, 0xEA) for trail in range(0x80, 0xC0) for b in (lead, trail)
).decode("gbk")
_ODD = f"{_NEVER}\t\n\r&\xa1-\xbf\u200b\ufeff\ufffc\ufffd\ue000-\uf8ff√锟{_GBK_STARTS}"
SUSPECT = re.compile(f"[{_ODD}?\xc0-\xffРС烫]")
"""Text without any of these is sound. One class of characters is far quicker to search for than a pattern."""
_TELLTALE = re.compile(f"[{_ODD}]|\\?\\?|烫烫|[\xc0-\xff][{_TAIL}\xc0-\xff]|[РС][Ђ-Џђ-џ]")
_CONTROL = re.compile(f"[{_NEVER}]")
_BREAK = re.compile(r"\S *([\t\n\r])\s*\S")
_LOST = re.compile("[\ufffc\ufffd]|锟斤拷|烫烫烫|^[? ]*\\?\\?[? ]*$")
_INVISIBLE = re.compile("[\xad\u200b\ufeff]")
_UNSPACED_SCRIPTS = re.compile("[\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff]")
_PRIVATE = re.compile("[\ue000-\uf8ff]")
_MISREAD_UTF8 = re.compile(f"[\xc2-\xf0][{_TAIL}]|√[\xa0-\xff†-≥]|[РС][\xa0-\xbfЂ-Џђ-џ][РС]")
_MISREAD_CHINESE = re.compile("(?<![A-Za-z\xa1-\xff])(?:[\xb0-\xf7][\xa1-\xfe]){2,}(?![A-Za-z\xa1-\xff])")
_GIBBERISH = re.compile("[\xa1-\xaa\xac-\xba\xbc-\xff]{5,}")
# One Indic letter amid Latin text: the repair guessed wrongly, though the damage is real.
_STRAY_LETTER = re.compile("[a-z ][\u0800-\u0fff][a-z ]")
_ENTITY = re.compile(r"&(?:#\d+|#x[0-9a-fA-F]+|[A-Za-z]{2,8});")


class Damage(NamedTuple):
    message: str
    """A template that takes `text` and `detail`."""
    detail: str
    place: int = 0


def damage(text: str, *, is_label: bool) -> Damage | None:
    """Notes may hold line breaks, markup and hints for hyphenation. Labels, which get searched, may not."""
    if not _TELLTALE.search(text):
        return None
    meant = _decoded_again(text)
    found = _GIBBERISH.search(meant or text)
    is_gibberish = found and len(set(found[0])) > 3 and sum(not c.isalnum() for c in found[0]) > 1
    if is_gibberish or _STRAY_LETTER.search(meant):
        return Damage(_("“%(text)s” was wrongly decoded, or typed in a font with a coding of its own."), "")
    if meant:
        place = next((n for n, (a, b) in enumerate(zip(text, meant, strict=False)) if a != b), 0)
        return Damage(
            _("“%(text)s” was wrongly decoded. It probably reads “%(detail)s”."), around(meant, place), place
        )
    if found := _LOST.search(text):
        return Damage(
            _("“%(text)s” has lost characters, where it shows “%(detail)s”."), found[0], found.start()
        )
    if found := _CONTROL.search(text):
        return Damage(_("“%(text)s” holds the control character %(detail)s."), _code(found[0]), found.start())
    if found := _PRIVATE.search(text):
        message = _("“%(text)s” holds %(detail)s, a private character that only one font can show.")
        return Damage(message, _code(found[0]), found.start())
    if not is_label:
        return None
    if found := _BREAK.search(text):
        return Damage(_("The label “%(text)s” holds a line break or a tab (%(detail)s)."), _code(found[1]))
    if (found := _INVISIBLE.search(text)) and not (found[0] == "\u200b" and _UNSPACED_SCRIPTS.search(text)):
        return Damage(_("The label “%(text)s” holds the invisible character %(detail)s."), _code(found[0]))
    if (found := _ENTITY.search(text)) and unescape(found[0]) != found[0]:
        return Damage(
            _("The label “%(text)s” holds the HTML code %(detail)s in place of a character."), found[0]
        )
    return None


def around(text: str, place: int = 0) -> str:
    """The stretch of a long text that holds this place."""
    if len(text) <= 100:
        return text
    start = max(place - 40, 0)
    return ("…" if start else "") + text[start : start + 90] + ("…" if start + 90 < len(text) else "")


def _code(character: str) -> str:
    return f"U+{ord(character):04X}"


def _decoded_again(text: str) -> str:
    """What the text was before it was read in the wrong encoding, or nothing if it was not."""
    if _MISREAD_UTF8.search(text):
        import ftfy

        if (meant := ftfy.fix_encoding(text)) != text:
            return meant
    for found in _MISREAD_CHINESE.finditer(text):
        word = found[0]
        could_be_a_word = (word.isalpha() and word[1:].islower()) or len(set(word)) <= 2
        if not could_be_a_word and (meant := _recoded(word, "latin-1", "gb2312")):
            return text.replace(word, meant)
    for found in re.finditer("[\u4e00-\u9fff]{3,}", text) if max(text) >= "\u4e00" else ():
        # Two characters in UTF-8 read as three in GBK.
        word = found[0][: len(found[0]) // 3 * 3]
        meant = _recoded(word, "gbk", "utf-8")
        if len(meant) * 3 == len(word) * 2 and _recoded(meant, "gb2312", "gb2312") and meant.isalpha():
            return text.replace(word, meant)
    return ""


def _recoded(text: str, read_as: str, written_as: str) -> str:
    try:
        return text.encode(read_as).decode(written_as)
    except UnicodeError:
        return ""
