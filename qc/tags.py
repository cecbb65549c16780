"""Whether a language tag is valid BCP 47, and what an invalid one stands for."""

from functools import lru_cache

# Countries' codes that get used for their languages. None of them is itself a language.
_COUNTRIES = {"cn": "zh", "jp": "ja", "gr": "el", "cz": "cs", "dk": "da", "ua": "uk", "vn": "vi"}
# These spare most runs the loading of the subtag registry.
_EVERYDAY = {"ar", "de", "en", "es", "fr", "it", "ja", "nl", "pt", "ru", "zh", "zh-hans", "zh-hant"}
_REGIONS = {"en-uk": "en-gb", "zh-chs": "zh-hans", "zh-cht": "zh-hant"}


@lru_cache(maxsize=4096)
def is_valid(tag: str) -> bool:
    tag = tag.lower()
    if tag in _EVERYDAY:
        return True
    import langcodes

    if "_" in tag or tag in _REGIONS or not langcodes.tag_is_valid(tag):
        return False
    # A language that has a two-letter code is registered under that alone: "eng" is not a tag.
    first = tag.partition("-")[0]
    return len(first) != 3 or not _two_letter_form(first)


def _two_letter_form(code: str) -> str:
    import langcodes

    short = langcodes.Language.get(code).language or ""
    if len(short) != 2:
        return ""
    language = langcodes.Language.get(short, normalize=False)
    return short if code in (language.to_alpha3(), language.to_alpha3("B")) else ""


@lru_cache(maxsize=4096)
def mended(tag: str) -> str:
    """The valid tag that this one certainly means, or nothing."""
    import icu
    import langcodes

    tag = tag.lower().strip().replace("_", "-")
    first, dash, rest = _REGIONS.get(tag, tag).partition("-")
    if len(first) == 3 and langcodes.tag_is_valid(first):
        first = _two_letter_form(first) or first
    elif len(first) > 3:
        codes = (code for code in icu.Locale.getISOLanguages() if len(code) == 2)
        english = icu.Locale("en")
        first = next((c for c in codes if icu.Locale(c).getDisplayLanguage(english).lower() == first), first)
    candidate = _COUNTRIES.get(first, first) + dash + rest
    return langcodes.Language.get(candidate, normalize=False).to_tag() if is_valid(candidate) else ""
