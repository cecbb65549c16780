"""Turns a text file's bytes into text, and says so wherever the encoding had to be guessed."""

import codecs
import re
from collections.abc import Callable

from charset_normalizer.constant import COMMON_CJK_CHARACTERS

from registry.errors import InputError
from registry.formats.tables.report import Report, brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
    "gb18030": "GB18030 (GBK, GB2312)",
    "big5": "Big5",
    "cp1252": "Windows-1252 (Latin-1)",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1253": "Windows-1253",
    "cp1256": "Windows-1256",
    "cp932": "Shift JIS",
    "cp949": "EUC-KR",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
# What Windows writes under these names is a superset of the standard.
_SUPERSETS = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932"}
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WIDE_SIGNS = set("、。，；：？！（）《》〈〉【】「」『』“”‘’—…·～－／．　〔〕［］│├└─")
_WESTERN_SIGNS = set("‘’“”„–—…•·€£°§©®™«»¿¡µ±×²³½ºª´\xa0\xad")
_SAMPLE = 400_000


class EncodingError(InputError):
    """Text whose encoding the user has to name."""


def decode(data: bytes, chosen: str, language: str, report: Report) -> tuple[str, str]:
    """The text, and the name of its encoding. A byte-order mark outranks the user's choice."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not encoding and chosen and not data.isascii() and _is_utf8(data[:_SAMPLE], least=8):
        encoding = "utf-8"  # A choice remembered from an earlier file must not garble this one.
    encoding = encoding or chosen or _wide(data) or ("utf-8" if _is_utf8(data) else "")
    guessed = not encoding
    if guessed:
        if len(_CONTROLS.findall(data[:4096].decode("latin-1"))) > len(data[:4096]) / 25 + 2:
            raise InputError(_("This is not a table, a text or an RDF file."))
        encoding = _guess(data, language)
    text = _strictly(data, encoding).lstrip("\ufeff")
    if guessed and (found := _FOREIGN.search(text)):
        report.notice(
            "encoding",
            gettext_noop(
                "The file does not name its encoding, and was read as %(encoding)s. "
                "If “%(sample)s” looks wrong, choose another encoding (on the command line: --encoding)."
            ),
            encoding=ENCODINGS[encoding],
            sample=brief(text[max(0, found.start() - 10) : found.end() + 10].partition("\0")[0], 40),
        )
    return text, encoding


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(_SUPERSETS.get(codecs.lookup(encoding).name, encoding))
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise EncodingError(
            _(
                "Line %(line)s is not valid %(encoding)s, after “%(sample)s”. "
                "Save the file as UTF-8, or choose its encoding (on the command line: --encoding)."
            )
            % {
                "line": len(re.findall(r"\r\n?|\n", before)) + 1,
                "encoding": ENCODINGS.get(encoding, encoding),
                "sample": brief(before[-30:]),
            }
        ) from error
    except (LookupError, ValueError) as error:
        raise EncodingError(_("“%(name)s” is not a known encoding.") % {"name": encoding}) from error


def _is_utf8(data: bytes, least: int = 0) -> bool:
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(data, final=not least)
    except UnicodeDecodeError:
        return False
    return len(data) - len(text) >= least


def _wide(data: bytes) -> str:
    """UTF-16 without a mark shows in its ASCII characters, whose other byte is zero."""
    sample = data[:_SAMPLE]
    if len(data) % 2 or b"\0" not in sample:
        return ""
    texts = {name: sample.decode(name, "ignore") for name in ("utf-16-le", "utf-16-be")}
    plain = {
        name: len(re.findall("[ -~]", t)) + 3 * len(re.findall("[\t\r\n]", t)) for name, t in texts.items()
    }
    best = max(plain, key=plain.__getitem__)
    stray = _is_utf8(data) and sample.count(b"\0") < len(sample) / 8
    return "" if stray or not plain[best] or "\0\0" in texts[best] else best


def _between(char: str, encoding: str, low: bytes, high: bytes) -> bool:
    return low <= char.encode(encoding, "ignore") <= high


def _simplified(char: str) -> float:
    if _between(char, "gb2312", b"\xb0\xa1", b"\xd7\xf9"):
        return 0.9
    return 0.75 if _traditional(char) > 0.5 else 0.4 * _between(char, "gb2312", b"\xd8\xa1", b"\xf7\xfe")


def _traditional(char: str) -> float:
    return 0.88 if _between(char, "big5", b"\xa4\x40", b"\xc6\x7e") else 0.1


def _japanese(char: str) -> float:
    return (
        1 if "ぁ" <= char <= "ー" else 0.8 * _between(char, "cp932", b"\x88\x9f", b"\x98\x72") * (char > "一")
    )


def _korean(char: str) -> float:
    return 0.87 * _between(char, "euc_kr", b"\xb0\xa1", b"\xc8\xfe")


def _ideographic(usual: Callable[[str], float]) -> Callable[[str, str], float]:
    def score(run: str, beside: str) -> float:
        weights = [1 if c in _WIDE_SIGNS else usual(c) for c in run]
        bonus = sum(c in COMMON_CJK_CHARACTERS and w > 0.7 for c, w in zip(run, weights, strict=True))
        inside_word = len(run) == 1 and any(c.islower() for c in beside)
        return (sum(weights) + 0.15 * bonus) / len(run) * (0.3 if inside_word else 1)

    return score


def _western(run: str, beside: str) -> float:
    if all(c in _WESTERN_SIGNS for c in run):
        return 0.95 if len(run) == 1 else 0.55
    letters = "".join(c for c in run if c not in _WESTERN_SIGNS)
    if not letters.isalpha() or len(letters) > 3:
        return 0
    if any(c.isalpha() for c in beside):
        return 1 if letters.islower() or letters.isupper() or letters.istitle() else 0.3
    return 0.9 if len(letters) == 1 else 0.3


def _cyrillic(run: str, beside: str) -> float:
    word = run.strip("«»–—№…\xa0")
    if any(c.isalpha() for c in beside) or not re.fullmatch("[А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁІЇЄ]+", word):
        return 0
    return 0.6 if word.isupper() or len(word) < 3 else 0.97 if word.istitle() else 0.85


_CANDIDATES: dict[str, tuple[Callable[[str, str], float], tuple[str, ...]]] = {
    "cp1252": (_western, ()),
    "gb18030": (_ideographic(_simplified), ("zh",)),
    "big5": (_ideographic(_traditional), ("zh",)),
    "cp932": (_ideographic(_japanese), ("ja",)),
    "cp949": (_ideographic(_korean), ("ko",)),
    "cp1251": (_cyrillic, ("ru", "uk", "bg", "be", "sr", "mk")),
}


def _guess(data: bytes, language: str) -> str:
    """The code page in which the file looks most like writing."""
    sample = b"\n".join(line for line in data[: _SAMPLE * 50].splitlines() if not line.isascii())[:20_000]
    scores = {}
    for name, (score, languages) in _CANDIDATES.items():
        try:
            text = codecs.getincrementaldecoder(_SUPERSETS.get(name, name))().decode(
                sample + b"\n"[: len(sample) < 20_000]
            )
        except UnicodeDecodeError:
            continue
        runs = [
            (m[0], text[max(m.start() - 1, 0) : m.start()] + text[m.end() : m.end() + 1])
            for m in _FOREIGN.finditer(text)
        ]
        total = sum(len(run) for run, _beside in runs) or 1
        scores[name] = sum(score(run, beside) * len(run) for run, beside in runs) / total
        scores[name] += 0.05 * (language.lower().partition("-")[0] in languages)
        if name == "cp949" and scores[name] > 0.86 and len({c for run, _beside in runs for c in run}) >= 8:
            scores[name] += 0.08  # Chinese read as Korean would have strayed from hangul by now.
    best = max(scores, key=scores.__getitem__, default="")
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    intact = sum(map(len, _FOREIGN.findall(as_utf8))) - broken
    if intact >= broken and (best in ("cp1252", "") or scores[best] < 0.9 or intact > 3 * broken):
        _strictly(data, "utf-8")  # UTF-8 with a stray byte: name its line.
    if not best or scores[best] < 0.62:
        raise EncodingError(
            _(
                "The file is not UTF-8, and its encoding cannot be told. Save it as UTF-8, "
                "or choose its encoding (on the command line: --encoding)."
            )
        )
    return best
