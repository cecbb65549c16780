"""Parses boolean queries: AND, OR, NOT, brackets, phrases, wildcards, typos and fields."""

import re
from typing import NamedTuple

from registry.errors import InputError
from registry.i18n import gettext as _
from search.analysis import analyse, code_key, is_solo, pattern_key
from search.fields import CODES, IN_A_LANGUAGE, LABELS, Form, Kind
from search.pinyin import syllables
from search.query import All, How, Match, Node, all_of, any_of

FIELDS: dict[str, tuple[Kind, ...]] = {
    "label": (*LABELS, Kind.PINYIN),
    **dict.fromkeys(("pref", "preflabel", "preferred"), (Kind.PREFERRED,)),
    **dict.fromkeys(("alt", "altlabel", "alternative"), (Kind.ALTERNATIVE,)),
    **dict.fromkeys(("definition", "def", "note"), (Kind.DEFINITION,)),
    "notation": (Kind.NOTATION,),
    **dict.fromkeys(("id", "identifier", "iri"), (Kind.IDENTIFIER,)),
}
_DEEPEST = 12
_MOST_TERMS = 40
_FULL_WIDTH = str.maketrans("（）：＊？＂“”～", '():*?"""~')
_SYMBOL = re.compile(
    r"""(?P<open>\() | (?P<close>\)) | (?P<phrase>"[^"]*") | (?P<quote>")
      | (?P<operator>(?:AND|OR|NOT)(?![^\s("）)]) | -(?=[^\s\d)-]))
      | (?P<field>(?!(?:urn|doi|ark|info|tag):)[A-Za-z]+:(?!//)) | (?P<word>[^\s()"]+)""",
    re.VERBOSE,
)
_SIGNS_OF_SYNTAX = re.compile(
    rf'(?<![^\s)])(?:AND|OR)(?![^\s(])|(?<![^\s(])NOT(?![^\s(])|"[^"]+"|\*|\w\?\w|\w~[12]?(?!\S)'
    rf"|(?<![^\s(])(?i:{'|'.join(FIELDS)}):\S"
)


class QueryError(InputError):
    """A malformed query. `position` counts characters from 0."""

    def __init__(self, reason: str, query: str, position: int) -> None:
        place = {"reason": reason, "position": position + 1}
        super().__init__(_("%(reason)s (at character %(position)s)") % place)
        self.query = query
        self.position = position

    def pieces(self) -> tuple[str, str, str]:
        """The query before the fault, the symbol at it, and the rest."""
        rest = self.query[self.position :]
        symbol = _SYMBOL.match(rest.translate(_FULL_WIDTH))
        length = symbol.end() if symbol else 1
        return self.query[: self.position], rest[:length], rest[length:]


class _Symbol(NamedTuple):
    kind: str
    text: str
    position: int


def looks_boolean(query: str) -> bool:
    """Brackets, colons and question marks are common in labels, so they alone do not count."""
    return "://" not in query.split(" ")[0] and bool(_SIGNS_OF_SYNTAX.search(query.translate(_FULL_WIDTH)))


def parse(query: str) -> Node:
    """NOT binds tightest, then AND, then OR. Words side by side are joined by AND."""
    return _Parser(query).whole()


class _Parser:
    def __init__(self, query: str) -> None:
        self.query = query
        self.symbols = [
            _Symbol(
                found[0] if found.lastgroup == "operator" else str(found.lastgroup), found[0], found.start()
            )
            for found in _SYMBOL.finditer(query.translate(_FULL_WIDTH))
        ]
        self.symbols.append(_Symbol("end", "", len(query)))
        self.place = 0
        self.terms = 0

    @property
    def next(self) -> _Symbol:
        return self.symbols[self.place]

    def take(self, *kinds: str) -> bool:
        taken = self.next.kind in kinds
        self.place += taken
        return taken

    def error(self, reason: str, symbol: _Symbol) -> QueryError:
        return QueryError(reason, self.query, symbol.position)

    def whole(self) -> Node:
        node = self.alternatives(tuple(Kind), 0)
        if self.next.kind != "end":
            raise self.error(_("This closing bracket has no opening bracket"), self.next)
        return node

    def alternatives(self, kinds: tuple[Kind, ...], depth: int) -> Node:
        parts = [self.conjunction(kinds, depth)]
        while self.take("OR"):
            parts.append(self.conjunction(kinds, depth))
        return any_of(parts)

    def conjunction(self, kinds: tuple[Kind, ...], depth: int) -> Node:
        parts: list[Node] = []
        without: list[Node] = []
        while True:
            negated = False
            while self.take("NOT", "-"):
                negated = not negated
            (without if negated else parts).append(self.operand(kinds, depth))
            if not self.take("AND") and self.next.kind in ("OR", "close", "end"):
                return All(tuple(parts), tuple(without)) if without else all_of(parts)

    def operand(self, kinds: tuple[Kind, ...], depth: int) -> Node:
        symbol = self.next
        if depth > _DEEPEST or self.terms >= _MOST_TERMS:
            raise self.error(_("The query is too complex from here on"), symbol)
        if self.take("field"):
            if symbol.text[:-1].lower() not in FIELDS:
                names = {"name": symbol.text[:-1], "fields": "label, pref, alt, definition, notation, id"}
                reason = _("There is no field “%(name)s”. Use one of %(fields)s, or put the text in quotes")
                raise self.error(reason % names, symbol)
            return self.operand(FIELDS[symbol.text[:-1].lower()], depth + 1)
        if self.take("open"):
            node = self.alternatives(kinds, depth + 1)
            if not self.take("close"):
                raise self.error(_("This bracket is never closed"), symbol)
            return node
        if self.take("phrase", "word"):
            self.terms += 1
            return self.term(symbol, kinds)
        if symbol.kind == "quote":
            raise self.error(_("This quotation mark is never closed"), symbol)
        if self.place == 0:
            raise self.error(_("A word is missing before “%(symbol)s”") % {"symbol": symbol.text}, symbol)
        before = self.symbols[self.place - 1]
        raise self.error(_("A word is missing after “%(symbol)s”") % {"symbol": before.text}, before)

    def term(self, symbol: _Symbol, kinds: tuple[Kind, ...]) -> Node:
        if symbol.kind == "phrase":
            if not symbol.text[1:-1].strip():
                raise self.error(_("There is nothing between these quotation marks"), symbol)
            return _phrase(symbol.text[1:-1], kinds)
        if typos := re.fullmatch(r"(.+)~(\d*)", symbol.text):
            if typos[2] not in ("", "1", "2"):
                raise self.error(_("After ~, allow 1 or 2 typos"), symbol)
            return _near(typos[1], int(typos[2] or 1), kinds)
        if "*" in symbol.text or "?" in symbol.text:
            if not symbol.text.strip("*?"):
                raise self.error(_("A wildcard needs at least one letter beside it"), symbol)
            return _wildcard(symbol.text, kinds)
        return _phrase(symbol.text, kinds)


def _only(kinds: tuple[Kind, ...], allowed: tuple[Kind, ...]) -> tuple[Kind, ...]:
    return tuple(kind for kind in kinds if kind in allowed)


def _phrase(text: str, kinds: tuple[Kind, ...]) -> Node:
    tokens = analyse(text).tokens
    ways = [Match(_only(kinds, CODES), Form.WHOLE, (code_key(text),))]
    if tokens:
        ways.append(Match(_only(kinds, IN_A_LANGUAGE), Form.WORDS, tuple(tokens)))
    if tokens and Kind.PINYIN in kinds:
        ways += [Match((Kind.PINYIN,), Form.WORDS, way) for way in syllables(tokens)]
    return any_of(way for way in ways if way.kinds)


def _near(text: str, edits: int, kinds: tuple[Kind, ...]) -> Node:
    tokens, key = analyse(text)
    form = Form.WORDS if len(tokens) == 1 and not is_solo(key) else Form.WHOLE
    return any_of([_phrase(text, kinds), Match(_only(kinds, IN_A_LANGUAGE), form, (key,), How.NEAR, edits)])


def _wildcard(text: str, kinds: tuple[Kind, ...]) -> Node:
    code = pattern(_only(kinds, CODES), Form.WHOLE, code_key(text))
    key, texts = pattern_key(text), _only(kinds, IN_A_LANGUAGE)
    bare = key.strip("*")
    if not bare.strip("_?*"):
        return code
    if not is_solo(key):
        return any_of([code, all_of(pattern(texts, Form.WORDS, word) for word in key.split("_"))])
    # Chinese has no words to fit a pattern to, so any part of a label may fit it.
    if "*" in bare or "?" in bare:
        return any_of([code, pattern(texts, Form.WHOLE, f"*{bare}*")])
    return any_of([code, Match(texts, Form.WORDS, tuple(analyse(bare).tokens))])


def pattern(kinds: tuple[Kind, ...], form: Form, key: str) -> Match:
    """The cheapest test that does what a key with wildcards asks for."""
    start = key.removesuffix("*")
    if "*" in start or "?" in start or not start:
        return Match(kinds, form, (key,), How.PATTERN)
    return Match(kinds, form, (start,), How.EQUAL if start == key else How.PREFIX)
