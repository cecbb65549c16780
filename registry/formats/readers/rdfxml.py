"""RDF/XML, read straight from expat.

pyoxigraph's reader names no line, takes a file that was cut short for a whole one and lower-cases language
tags; rdflib's is many times slower. The tests hold this one to the statements that they find.
"""

from pathlib import Path

from registry.formats import iris, limits
from registry.formats.intake import NO_BASE, Intake, Memo, too_deep
from registry.formats.readers.xml_literal import XmlLiteral
from registry.formats.readers.xml_parser import SEPARATOR, XML, XmlParser
from registry.i18n import gettext as _
from registry.rdf.namespaces import RDF
from registry.rdf.terms import Literal, Node

# What an open element expects inside it.
_NODES, _PROPERTIES, _VALUE, _NOTHING, _MEMBERS, _MARKUP = range(6)
_UNQUALIFIED = ("about", "resource", "ID", "nodeID", "datatype", "parseType", "type")
_ATTRIBUTES = {RDF.about, RDF.resource, RDF.ID, RDF.nodeID, RDF.datatype, RDF.parseType}
_SYNTAX = {*_ATTRIBUTES, RDF.li, RDF.Description, RDF.RDF}
_LANG = XML + "lang"
_COMMON = (_LANG, RDF.resource)


class _Element:
    __slots__ = ("base", "datatype", "expects", "items", "lang", "members", "predicate", "reified", "subject")

    def __init__(self, expects: int, base: str, lang: str) -> None:
        self.expects, self.base, self.lang = expects, base, lang
        self.subject = self.predicate = self.datatype = self.reified = ""
        self.items = 0
        self.members: list[str]


_FINISHED = _Element(_NOTHING, "", "")


class _Reader:
    def __init__(self, intake: Intake) -> None:
        self.intake = intake
        self.parser = XmlParser()
        self.names = Memo(self._name)
        self.stack = [_Element(_NODES, intake.base, "")]
        self.text: list[str] = []
        self.markup: XmlLiteral | None = None
        self.statements = 0
        self.deepest = limits.NESTING.value
        expat = self.parser.expat
        expat.namespace_prefixes = True
        expat.StartElementHandler, expat.EndElementHandler = self._start, self._end
        expat.CharacterDataHandler = self.text.append
        expat.StartNamespaceDeclHandler = self._declare

    def _declare(self, prefix: str | None, namespace: str | None) -> None:
        if namespace and not namespace.startswith(NO_BASE):
            self.intake.graph.prefixes.setdefault(prefix or "", namespace)

    def _name(self, name: str) -> str:
        namespace, found, rest = name.partition(SEPARATOR)
        if found:
            return self.intake.iris[namespace + rest.partition(SEPARATOR)[0]]
        if name in _UNQUALIFIED:
            return RDF.base + name
        if name.lower().startswith("xml"):
            return XML + name
        reason = _('“%(name)s” has no namespace. Markup inside a note needs rdf:parseType="Literal".')
        raise self.parser.error(reason % {"name": name})

    def _iri(self, written: str, base: str) -> str:
        if not written.startswith(("http://", "https://")) and not iris.is_absolute(written):
            written = self.intake.resolve(written, base)
        return self.intake.iris[written]

    def _add(self, subject: str, predicate: str, value: Node) -> None:
        self.statements += 1
        subjects = self.intake.graph.subjects
        if subject in subjects:
            subjects[subject].append((predicate, value))
        else:
            subjects[subject] = [(predicate, value)]

    def _give(self, element: _Element, value: Node) -> None:
        """Make the statement that a property element stands for."""
        self._add(element.subject, element.predicate, value)
        element.expects = _NOTHING
        if statement := element.reified:
            self._add(statement, RDF.type, RDF.Statement)
            self._add(statement, RDF.subject, element.subject)
            self._add(statement, RDF.predicate, element.predicate)
            self._add(statement, RDF.object, value)

    def _flush_text(self) -> None:
        text = "".join(self.text)
        self.text.clear()
        if self.markup is not None:
            self.markup.text(text)
        elif not text.isspace():
            reason = _("the text “%(text)s” stands where it is not the value of any property.")
            raise self.parser.error(reason % {"text": text.strip()[:60]})

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        """Takes the commonest elements, a property with a text or a link, by the shortest way."""
        stack, parent = self.stack, self.stack[-1]
        if parent.expects == _PROPERTIES and len(attributes) < 2 and len(stack) <= self.deepest:
            predicate, key, value = self.names[name], _LANG, parent.lang
            for written, value in attributes.items():  # noqa: B007 (there is at most one)
                key = self.names[written]
            if key in _COMMON and predicate not in _SYNTAX:
                if self.text:
                    self._flush_text()
                if key == _LANG:
                    element = _Element(_VALUE, parent.base, self.intake.tags[value])
                    element.subject, element.predicate = parent.subject, predicate
                else:
                    element = _FINISHED
                    self._add(parent.subject, predicate, self._iri(value, parent.base))
                stack.append(element)
                return
        self._start_any(name, attributes)

    def _start_any(self, name: str, attributes: dict[str, str]) -> None:
        stack, names = self.stack, self.names
        if len(stack) + (len(self.markup.open) if self.markup else 0) > self.deepest:
            raise too_deep(self.parser.line)
        if self.markup is not None:
            self._flush_text()
            self.markup.start(name, attributes)
            return
        iri, parent = names[name], stack[-1]
        if self.text:
            self._flush_text()
        element = _Element(_VALUE, parent.base, parent.lang)
        given: dict[str, str] = {}
        for key, value in attributes.items():
            key = names[key]
            if not key.startswith(XML):
                given[key] = value
            elif key == _LANG:
                element.lang = self.intake.tags[value]
            elif key == XML + "base":
                element.base = iris.repair(iris.resolve(value.strip(), parent.base))
        if iri in _ATTRIBUTES or parent.expects == _NOTHING:
            reason = _("the element %(name)s does not belong here: a property has one value.")
            raise self.parser.error(reason % {"name": iri})
        if parent.expects == _PROPERTIES:
            self._start_property(iri, given, element, parent)
        elif iri == RDF.RDF:
            element.expects = _NODES
        else:
            self._start_node(iri, given, element, parent)
        stack.append(element)

    def _start_node(self, iri: str, given: dict[str, str], element: _Element, parent: _Element) -> None:
        if RDF.about in given:
            subject = self._iri(given.pop(RDF.about), element.base)
        elif RDF.ID in given:
            subject = self._iri("#" + given.pop(RDF.ID), element.base)
        elif RDF.nodeID in given:
            subject = self.intake.blanks[given.pop(RDF.nodeID)]
        else:
            subject = self.intake.new_blank()
        element.expects, element.subject = _PROPERTIES, subject
        if parent.expects == _VALUE:
            self._give(parent, subject)
        elif parent.expects == _MEMBERS:
            parent.members.append(subject)
        if iri != RDF.Description:
            self._add(subject, RDF.type, iri)
        self._add_attributes(subject, given, element)

    def _add_attributes(self, subject: str, given: dict[str, str], element: _Element) -> None:
        for key, value in given.items():
            if key in _ATTRIBUTES:
                reason = _("the attribute rdf:%(name)s does not belong on this element.")
                raise self.parser.error(reason % {"name": key.removeprefix(RDF.base)})
            is_type = key == RDF.type
            self._add(
                subject, key, self._iri(value, element.base) if is_type else Literal(value, element.lang)
            )

    def _start_property(self, iri: str, given: dict[str, str], element: _Element, parent: _Element) -> None:
        if iri == RDF.li:
            parent.items += 1
            iri = self.intake.iris[f"{RDF.base}_{parent.items}"]
        elif iri in (RDF.Description, RDF.RDF):
            raise self.parser.error(_("a resource stands where a property belongs."))
        element.subject, element.predicate = parent.subject, iri
        if not given:
            return
        if RDF.ID in given:
            element.reified = self._iri("#" + given.pop(RDF.ID), element.base)
        if RDF.datatype in given:
            element.datatype = self._iri(given.pop(RDF.datatype), element.base)
        kind = given.pop(RDF.parseType, None)
        if kind == "Collection" and not given:
            element.expects, element.members = _MEMBERS, []
        elif kind not in (None, "Resource") and not given:
            element.expects, self.markup = _MARKUP, XmlLiteral()
        elif kind or given:
            if RDF.resource in given:
                value = self._iri(given.pop(RDF.resource), element.base)
            elif RDF.nodeID in given:
                value = self.intake.blanks[given.pop(RDF.nodeID)]
            else:
                value = self.intake.new_blank()
            self._give(element, value)
            self._add_attributes(value, given, element)
            if kind == "Resource":
                element.expects, element.subject = _PROPERTIES, value

    def _end(self, name: str) -> None:
        element = self.stack[-1]
        if element.expects == _VALUE:
            text, datatype = "".join(self.text), element.datatype
            self.text.clear()
            self._give(element, Literal(text, "" if datatype else element.lang, datatype))
        elif self.text:
            self._flush_text()
        if self.markup is not None:
            if self.markup.open:
                self.markup.end()
                return
            self._give(element, Literal(str(self.markup), "", RDF.XMLLiteral))
            self.markup = None
        elif element.expects == _MEMBERS:
            cells = [*(self.intake.new_blank() for _member in element.members), RDF.nil]
            self._give(element, cells[0])
            for place, member in enumerate(element.members):
                self._add(cells[place], RDF.first, member)
                self._add(cells[place], RDF.rest, cells[place + 1])
        self.stack.pop()


def read(path: Path, intake: Intake) -> None:
    reader = _Reader(intake)
    reader.parser.parse(path, lambda done: intake.advance(done, reader.statements))
