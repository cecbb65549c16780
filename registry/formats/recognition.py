"""Tells a file's format from its first lines. Its name counts only where those leave a doubt."""

import re
from pathlib import Path

from registry.formats.charsets import marked_encoding
from registry.rdf.namespaces import RDF

TABLE = "table"
PLAIN_XML_NAMESPACE = "urn:termhouse:vocabulary"
_HEAD = 2**17
_BY_EXTENSION = {
    **dict.fromkeys(("ttl", "turtle", "n3"), "turtle"),
    **dict.fromkeys(("rdf", "rdfs", "owl", "xml", "skos"), "rdfxml"),
    **dict.fromkeys(("jsonld", "json", "json-ld"), "jsonld"),
    **dict.fromkeys(("nt", "ntriples"), "ntriples"),
    **dict.fromkeys(("nq", "nquads"), "nquads"),
    "trig": "trig",
}
_COMMENTS = re.compile(r"(?:\s++|#[^\n\r]*+)*+")
_NODE = r"(?:<[^<>\n]*+>|_:[^\s<]++)"
_VALUE = rf'(?:{_NODE}|"(?:[^"\\\n]++|\\.)*+"(?:@[\w-]++|\^\^<[^<>\n]*+>)?)'
_LINE = re.compile(rf"{_NODE}[ \t]*+<[^<>\n]*+>[ \t]*+{_VALUE}[ \t]*+({_NODE})?[ \t]*+\.")
_TURTLE = re.compile(
    rf"""@(?i:prefix|base|version)\b | (?i:prefix)\s+[\w.-]*:\s*< | (?i:base|graph)\s+< | VERSION\s+["']
    | (?:{_NODE}|\[\s*\]?)\s*(?:<[\w+.-]+:|<\#|a\s+<|\{{) | {_NODE}\s+{_NODE}\s+{_VALUE} | \{{\s*{_NODE}""",
    re.X,
)
_XML = re.compile(r"<\?xml|<!--|<!DOCTYPE|<html|<(?:\w+:)?RDF[\s>]|<[\w:.-]+\s[^<>]*xmlns", re.I)
_XML_ROOT = re.compile(r"<!--.*?-->|<([A-Za-z_][\w:.-]*)", re.S)
_JSON = re.compile(r'(?:\[\s*)*\{\s*["}]|\[\s*\]\s*\Z')
_PLAIN_JSON = re.compile(r'"format"\s*:\s*"termhouse-vocabulary"|\A\{\s*"(?:concepts|schemes)"\s*:\s*\[')
_HEADER = re.compile(
    r"(?i)(?=[^<{\n]*[,;\t])[^<{\n]*(label|term|concept|broader|level|code|notation|词|詞|类|類)"
)


def syntax_of(path: Path, name: str) -> str:
    """For a file that is not packed. `html`, `other-xml` and `binary` are formats that cannot be read."""
    with path.open("rb") as file:
        head = file.read(_HEAD)
    if head.startswith((b"PK", b"\xd0\xcf\x11\xe0")) and b"\0" in head:
        return TABLE
    if head.startswith(
        (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"Rar!\x1a", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")
    ):
        return "binary"
    text = head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff").lstrip()
    named = _BY_EXTENSION.get(name.lower().rpartition(".")[2])
    if _XML.match(text):
        return _kind_of_xml(text, named)
    if _JSON.match(text):
        return "json" if _PLAIN_JSON.search(text) and '"@context"' not in text else "jsonld"
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if line := _LINE.match(text, start):
        return "nquads" if line[1] or named == "nquads" else "ntriples"
    if _TURTLE.match(text, start):
        return "trig" if named == "trig" else "turtle"
    return TABLE if not named or _HEADER.match(text) else named


def _kind_of_xml(text: str, named: str | None) -> str:
    root = next((match[1] for match in _XML_ROOT.finditer(text) if match[1]), "").rpartition(":")[2].lower()
    if root == "vocabulary" and PLAIN_XML_NAMESPACE in text:
        return "xml"
    if root == "html":
        return "html"
    if not root and not named and not text.startswith("<?"):
        return TABLE  # Markdown that opens with a comment
    is_owl_xml = root == "ontology" and "ontologyIRI" in text
    return "rdfxml" if root in ("rdf", "") or (RDF.base in text and not is_owl_xml) else "other-xml"
