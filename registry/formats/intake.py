"""Where a reader puts what it finds: terms are repaired and shared, and remarks are gathered."""

from collections.abc import Callable
from typing import Any

from pyoxigraph import Literal as CheckedLiteral

from registry.errors import InputError
from registry.formats import iris, limits
from registry.formats.base import Notice, Reading, ReadOptions
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.progress import Progress
from registry.rdf.graph import Graph

NO_BASE = "http://base.invalid/"
"""Stands in where nobody gave a base. IRIs that come out under it show that one is needed."""
KEPT = "-as-written-in-the-file"
"""Put after `xsd:string` to carry it through a parser that would drop that datatype."""
_EXAMPLES = 10


def syntax_error(line: int | None, reason: str) -> InputError:
    if line is None:
        return InputError(_("Syntax error: %(reason)s") % {"reason": reason})
    return InputError(_("Syntax error on line %(line)s: %(reason)s") % {"line": line, "reason": reason})


def too_deep(line: int) -> InputError:
    return InputError(_("Line %(line)s: %(reason)s") % {"line": line, "reason": limits.NESTING.refusal()})


class Memo(dict[str, str]):
    """Gives every use of a term the same string, and so examines each term once."""

    def __init__(self, examine: Callable[[str], str]) -> None:
        self._examine = examine

    def __missing__(self, term: str) -> str:
        result = self[term] = self._examine(term)
        return result


class Intake:
    """`iris[text]`, `blanks[name]` and `tags[text]` give the terms that belong in `graph`."""

    def __init__(self, options: ReadOptions, progress: Progress, base: str = "") -> None:
        self.options = options
        self.base = base or NO_BASE
        self.graph = Graph()
        self.iris = Memo(self._iri)
        self.tags = Memo(self._tag)
        self.blanks = Memo(lambda name: self.new_blank())
        self.blank_count = 0
        self.graph_names: set[str] = set()
        self.unresolved: list[str] = []
        self.notices: list[Notice] = []
        self.repaired_iris: dict[str, str] = {}
        self.repaired_tags: dict[str, str] = {}
        self._progress = progress

    def new_blank(self) -> str:
        self.blank_count += 1
        return f"_:n{self.blank_count}"

    def _iri(self, written: str) -> str:
        iri = written.removesuffix(KEPT)
        if not iris.is_valid(iri):
            iri = self.resolve(iri, self.base)
        if iri.startswith(NO_BASE):
            self.unresolved.append(iri[len(NO_BASE) :])
        return iri

    def resolve(self, written: str, base: str) -> str:
        whole = iris.resolve(written, base)
        if not written[:1].isspace() and iris.is_valid(whole):
            return whole
        iri = iris.repair(iris.resolve(written.strip(), base))
        self.repaired_iris.setdefault(iri, written)
        return iri

    def _tag(self, written: str) -> str:
        tag = iris.repair_tag(written)
        if tag != written:
            self.repaired_tags[written] = tag
        return tag

    def advance(self, done: float, statements: int) -> None:
        limits.STATEMENTS.check(statements)
        self._progress(gettext_noop("Reading the file"), min(done, 1.0))

    def remark(self, kind: str, message: str, **params: Any) -> None:
        self.notices.append(Notice(kind, message, params))

    def reading(self, format: str) -> Reading:
        self._remark_on_iris()
        self._remark_on_tags()
        if self.graph_names:
            message = gettext_noop("The file's named graphs were merged, and their names left out: %(names)s")
            self.remark("graph-names", message, names=examples(self.graph_names))
        return Reading(self.graph, format, self.notices, self.repaired_iris, self.repaired_tags)

    def _remark_on_iris(self) -> None:
        for iri, written in list(self.repaired_iris.items())[:_EXAMPLES]:
            message = gettext_noop("The IRI “%(written)s” is not valid, and was repaired to %(iri)s")
            self.remark("repaired-iri", message, written=written, iri=iri)
        if len(self.repaired_iris) > _EXAMPLES:
            message = gettext_noop("IRIs repaired in all: %(count)s. The quality report lists each one.")
            self.remark("repaired-iri", message, count=len(self.repaired_iris))

    def _remark_on_tags(self) -> None:
        for written, tag in list(self.repaired_tags.items())[:100]:
            message = gettext_noop(
                "The language tag “%(written)s” is not valid, and was repaired to “%(tag)s”."
            )
            self.remark("repaired-tag", message, written=written, tag=tag)
        if doubtful := {tag for tag in self.tags.values() if tag and not _is_well_formed(tag)}:
            message = gettext_noop("These language tags are not valid, and were kept as written: %(tags)s")
            self.remark("doubtful-tag", message, tags=examples(doubtful))


def _is_well_formed(tag: str) -> bool:
    try:
        CheckedLiteral("", language=tag)
    except ValueError:
        return False
    return True


def examples(items: set[str]) -> str:
    return ", ".join(sorted(items)[:_EXAMPLES]) + (" …" if len(items) > _EXAMPLES else "")
