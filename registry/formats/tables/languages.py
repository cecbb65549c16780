"""Gives text a language where the file names none."""

import re

from registry.formats.tables.entries import Draft
from registry.formats.tables.report import Place
from registry.i18n import gettext_noop

_EAST_ASIAN = ("zh", "ja", "ko", "lzh", "yue", "cmn")


def mostly_han(values: list[str]) -> bool:
    """Whether these texts are Chinese: most have Han characters, and hardly any kana or hangul."""
    values = values[:: len(values) // 500 + 1]
    han = sum(bool(re.search("[\u3400-\u9fff]", value)) for value in values)
    others = sum(bool(re.search("[\u3041-\u30fa\uac00-\ud7a3]", value)) for value in values)
    return han > 0.6 * len(values) and others <= 0.02 * len(values)


def assume_language(values: list[str], draft: Draft, place: Place, *, beside_other: bool = False) -> str:
    """The language that the user chose; Chinese for Han text where they chose none.

    `beside_other` says that the sheet has labels in a second language, for which the choice may be meant.
    """
    chosen = draft.language
    east_asian = chosen.partition("-")[0] in _EAST_ASIAN
    if not mostly_han(values):
        return "" if beside_other and east_asian and values else chosen
    if chosen and (east_asian or not beside_other):
        return chosen
    message = gettext_noop("Text in Chinese characters was marked as Chinese (zh) in %(place)s.")
    if not any(notice.message == message for notice in draft.report.notices):
        draft.report.remark("language", place, message)
    return "zh"
