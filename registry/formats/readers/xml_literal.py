"""Writes the content of an XML literal back out, in the canonical form that RDF asks for."""

from registry.formats.readers.xml_parser import SEPARATOR


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\r", "&#xD;")


def _quote(text: str) -> str:
    return '"' + _escape(text).replace('"', "&quot;").replace("\t", "&#x9;").replace("\n", "&#xA;") + '"'


def _name(name: str) -> tuple[str, str, str]:
    """Namespace, prefix and the name as written."""
    match name.split(SEPARATOR):
        case [namespace, local, prefix]:
            return namespace, prefix, f"{prefix}:{local}"
        case [namespace, local]:
            return namespace, "", local
    return "", "", name


class XmlLiteral:
    def __init__(self) -> None:
        self.open: list[tuple[str, dict[str, str]]] = []
        self._pieces: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        declared = self.open[-1][1] if self.open else {"": ""}
        namespace, prefix, tag = _name(name)
        needed, rest = {prefix: namespace}, ""
        for key in sorted(attributes, key=lambda key: (SEPARATOR in key, key)):
            namespace, prefix, written = _name(key)
            if prefix not in ("", "xml"):
                needed[prefix] = namespace
            rest += f" {written}={_quote(attributes[key])}"
        declarations = "".join(
            f" xmlns{':' if prefix else ''}{prefix}={_quote(namespace)}"
            for prefix, namespace in sorted(needed.items())
            if declared.get(prefix) != namespace
        )
        self._pieces.append(f"<{tag}{declarations}{rest}>")
        self.open.append((tag, declared | needed))

    def text(self, text: str) -> None:
        self._pieces.append(_escape(text).replace(">", "&gt;"))

    def end(self) -> None:
        self._pieces.append(f"</{self.open.pop()[0]}>")

    def __str__(self) -> str:
        return "".join(self._pieces)
