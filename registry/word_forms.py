"""Reduces a term to a key that its spellings and inflected forms share. Keys are compared, never shown."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

import Stemmer

from registry.text import fold

# Marks belong to words in Indic and South-East Asian scripts.
_MARKS = "".join(chr(code) for code in range(0x300, 0x1C00) if unicodedata.category(chr(code))[0] == "M")
# Signs that tell terms apart stay: C++, C#, 2.5.
_WORD = re.compile(rf"\d+(?:\.\d+)+|(?:[^\W_]|[{_MARKS}])+(?:[+#]+(?!\w))?")
_APOSTROPHE_S = re.compile(r"(?<=\w)['’]s\b")
_SILENT_E = re.compile(r"(?:ch|sh|ss|us|[xzoi])e$")
_STEMMER_FOR = {"": "en", "und": "en", "nb": "no", "nn": "no", "hr": "sr", "bs": "sr"}
# In these languages a longer ending makes another word (Bild, Bildung), so the key keeps a trace of it.
_SHORT_INFLECTIONS = {"ca", "de", "es", "fr", "it", "nl", "pt"}
_SHORTEST = 4


def primary_language(lang: str) -> str:
    return lang.partition("-")[0].lower()


def words(text: str) -> list[str]:
    """The folded words of a term. A run of Chinese characters is one word."""
    return _WORD.findall(_APOSTROPHE_S.sub("", fold(text)))


def normal_form(text: str, lang: str) -> str:
    """Drop case, accents, spacing, punctuation, the Traditional script and inflection.

    Word order stays. Untagged text is taken as English; a language without a stemmer is only folded.
    """
    lang = primary_language(lang)
    return " ".join([uninflected(word, lang) for word in words(text)]) or fold(text)


@lru_cache(maxsize=1 << 17)
def uninflected(word: str, lang: str) -> str:
    """One folded word. English loses only its plural: its stemmer would join `animal` and `animation`."""
    if _STEMMER_FOR.get(lang, lang) != "en":
        root = stem(word, lang)
        derived = lang in _SHORT_INFLECTIONS and len(word) - len(root) > 2
        return root + word[len(root) : len(root) + 2] if derived else root
    if len(word) < _SHORTEST:
        return word
    if word.endswith("sis"):
        return word[:-2] + "e"
    if word.endswith("s") and not word.endswith(("ss", "us", "is")) and stem(word, lang) != word:
        word = word[:-1]
    if len(word) >= _SHORTEST and word.endswith("y"):
        return word[:-1] + "i"
    return word[:-1] if len(word) >= _SHORTEST and _SILENT_E.search(word) else word


def stem(word: str, lang: str) -> str:
    """One folded word without any of its endings: looser than `uninflected`."""
    stemmer = _stemmer(lang)
    if stemmer is None or len(word) < _SHORTEST:
        return word
    # Folding turns the Russian short i, on which many endings turn, into a plain one.
    return stemmer.stemWord(re.sub("(?<=[аеиоуыэюя])и$", "й", word) if lang == "ru" else word)


@lru_cache(maxsize=256)
def _stemmer(lang: str) -> Any:
    try:
        return Stemmer.Stemmer(_STEMMER_FOR.get(lang, lang), 0)
    except (KeyError, UnicodeError):
        return None
