"""Resolving and repairing IRIs and language tags."""

import re
import unicodedata
from urllib.parse import quote

from pyoxigraph import NamedNode

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_PARTS = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*:)?(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.S)
_FORBIDDEN = re.compile(
    r'[\x00-\x20<>"{}|\\^`\[\]\x7f-\x9f\ud800-\uf8ff\ufdd0-\ufdef\ufff0-\uffff]|%(?![0-9A-Fa-f]{2})'
)
_TAG = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")


def is_absolute(iri: str) -> bool:
    return _SCHEME.match(iri) is not None


def is_valid(iri: str) -> bool:
    try:
        NamedNode(iri)
    except ValueError:
        return False
    return True


def _parts(iri: str) -> tuple[str, ...]:
    match = _PARTS.fullmatch(iri)
    assert match
    return match.groups("")


def resolve(reference: str, base: str) -> str:
    """As RFC 3986 has it, for any scheme. `urljoin` knows only some, and drops an empty fragment."""
    if is_absolute(reference):
        return reference
    _none, host, path, query, fragment = _parts(reference)
    scheme, base_host, base_path, base_query, _fragment = _parts(base)
    if not host and not path:
        return scheme + base_host + base_path + (query or base_query) + fragment
    if not host and not path.startswith("/"):
        path = (base_path[: base_path.rfind("/") + 1] or ("/" if base_host else "")) + path
    segments, kept = path.split("/"), list[str]()
    for segment in segments:
        if segment not in (".", ".."):
            kept.append(segment)
        elif segment == ".." and kept not in ([], [""]):
            kept.pop()
    if segments[-1] in (".", ".."):
        kept.append("")
    return scheme + (host or base_host) + "/".join(kept) + query + fragment


def _escape(match: re.Match[str]) -> str:
    return quote(match[0], safe="", errors="replace")


def repair(iri: str) -> str:
    """Trim blanks, and percent-encode what an IRI may not hold. A valid IRI comes back as it is."""
    if is_valid(iri):
        return iri
    iri = iri.strip()
    if is_valid(iri):
        return iri
    start, mark, fragment = _FORBIDDEN.sub(_escape, iri).partition("#")
    iri = start + mark + fragment.replace("#", "%23")
    if is_valid(iri) or not is_absolute(iri):
        return iri
    scheme, host, *rest = _parts(re.sub(r"[^\x00-\uffff]", _escape, iri))
    iri = "".join([scheme, host, *rest])
    return iri if is_valid(iri) else "".join([scheme, re.sub("[:@]", _escape, host), *rest])


def repair_tag(tag: str) -> str:
    """A tag that every RDF syntax can hold, with its case kept: `en_US` becomes `en-US`."""
    if not tag or _TAG.fullmatch(tag):
        return tag
    tag = unicodedata.normalize("NFKC", tag)
    parts = re.findall(r"[A-Za-z0-9]+", re.sub(r"(?i)\.utf-?8$|--(ltr|rtl)$", "", tag))
    if parts and not parts[0].isalpha():
        parts = ["und", "x", *parts]
    return "-".join(parts) or ("und" if tag.strip() else "")
