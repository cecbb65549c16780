"""A vocabulary's names, prepared for looking up: their words, keys and implied synonyms."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from registry.alignment.outline import Outline
from registry.text import has_han
from registry.word_forms import primary_language, uninflected, words

# Articles, "of" and "and": the words that come and go when a heading is inverted or shortened.
_JOINING_WORDS = {
    "en": {"the", "of", "and", "for", "in"},
    "de": {"der", "die", "das", "des", "von", "und", "fur"},
    "es": {"el", "la", "los", "las", "de", "del", "y"},
    "fr": {"le", "la", "les", "l", "de", "d", "du", "des", "et"},
    "it": {"il", "la", "le", "di", "del", "della", "e"},
    "nl": {"de", "het", "van", "en"},
    "pt": {"de", "do", "da", "dos", "das", "e"},
}
_HAN_JOINERS = re.compile("(?<=..)(?:及其|以及|[与和及的])(?=..)")
_SCRIPT_RUNS = re.compile("[\u3040-\u30ff\u3400-\u9fff]+|[^\u3040-\u30ff\u3400-\u9fff]+")
_QUALIFIER = re.compile(r"\s*[(（\[][^()（）\[\]]*[)）\]]")
_MOST_SYNONYMS = 6
_MOST_WORDS = 40

# How surely a term stands for its concept.
PREFERRED, SYNONYM, IMPLIED = 1.0, 0.92, 0.9


class Term(NamedTuple):
    """`spelling` is the folded text without spaces; `tokens` are uninflected words, or character pairs."""

    concept: str
    text: str
    lang: str
    weight: float
    spelling: str
    tokens: tuple[str, ...]
    qualifier: str = ""
    """What was in brackets, where this term is a name with its brackets left out."""
    implied: bool = False


def main_language(*outlines: Outline) -> str:
    """Untagged names, unless Chinese, are read in the language that has most of them, or else most names."""
    names = [name for outline in outlines for names in outline.names.values() for name in names]
    tags = Counter(name.lang for name in names)
    untagged = {name.text.casefold() for name in names if name.lang in ("", "und")}
    shared = Counter(name.lang for name in names if untagged and name.text.casefold() in untagged)
    ranked = sorted(tags, key=lambda tag: (-shared[tag], -tags[tag]))
    return next((lang for lang in map(primary_language, ranked) if lang not in ("", "und", "zh")), "en")


class Lexicon:
    """The terms of each concept. `chosen` limits matching to some concepts; the rest still give context."""

    def __init__(self, outline: Outline, untagged: str, chosen: Collection[str] | None = None) -> None:
        self.outline = outline
        self.chosen = outline.names if chosen is None else chosen
        self.terms = {iri: list(self._stated(iri, untagged)) for iri in outline.names}
        # Implied terms rest on stated ones alone, so they are added only once all are known.
        implied = {iri: list(self._implied(iri)) for iri in outline.parents if iri in self.terms}
        for iri, terms in implied.items():
            self.terms[iri].extend(terms)
        self.context = lru_cache(maxsize=4096)(self._context)

    def __iter__(self) -> Iterator[Term]:
        return (term for iri, terms in self.terms.items() if iri in self.chosen for term in terms)

    def _stated(self, iri: str, untagged: str) -> Iterator[Term]:
        for text, tag, preferred in self.outline.names[iri]:
            lang = primary_language(tag)
            if lang in ("", "und"):
                lang = "zh" if has_han(text) else untagged
            weight = PREFERRED if preferred else SYNONYM
            if found := words(text):
                yield Term(iri, text, lang, weight, "".join(found), _tokens(found, lang))
            if (brackets := _QUALIFIER.findall(text)) and (bare := words(_QUALIFIER.sub(" ", text))):
                qualifier = " ".join(words(" ".join(brackets)))
                yield Term(iri, text, lang, weight * IMPLIED, "".join(bare), _tokens(bare, lang), qualifier)

    def _implied(self, iri: str) -> Iterator[Term]:
        """Under "Cars", also called "Automobiles", "Electric cars" implies "Electric automobiles"."""
        for parent in self.outline.parents[iri][:_MOST_SYNONYMS]:
            above = self.terms.get(parent, [])
            if len(above) < 2:
                continue
            for term in self.terms[iri]:
                if term.weight != PREFERRED or len(term.tokens) < 2:
                    continue
                synonyms = [other for other in above if other.lang == term.lang][:_MOST_SYNONYMS]
                own = set(term.tokens)
                inherited = next((other for other in synonyms if set(other.tokens) < own), None)
                if inherited is not None:
                    rest = tuple(token for token in term.tokens if token not in inherited.tokens)
                    for other in synonyms:
                        if not own.issuperset(other.tokens):
                            tokens = rest + other.tokens
                            yield Term(
                                iri, term.text, term.lang, IMPLIED, "".join(tokens), tokens, implied=True
                            )

    def _context(self, iri: str) -> frozenset[str]:
        """The words of the concepts above, which a name may leave unsaid."""
        above = (term for ancestor in self.outline.ancestors(iri) for term in self.terms.get(ancestor, ()))
        return frozenset(token for term in above if term.weight == PREFERRED for token in term.tokens)


def _tokens(found: list[str], lang: str) -> tuple[str, ...]:
    joining = _JOINING_WORDS.get(lang, ())
    tokens: list[str] = []
    for word in [word for word in found if word not in joining] or found:
        if has_han(word):
            for run in _SCRIPT_RUNS.findall(_HAN_JOINERS.sub(" ", word)):
                if has_han(run):
                    tokens.extend(run[start : start + 2] for start in range(max(len(run) - 1, 1)))
                elif run.strip():
                    tokens.append(run.strip())
        else:
            tokens.append(uninflected(word, lang))
    return tuple(tokens[:_MOST_WORDS])
