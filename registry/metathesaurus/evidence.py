"""What speaks for and against two source concepts being one."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from registry.metathesaurus.records import HIDDEN, PREFERRED, SourceConcept, Term, form_of, wording
from registry.metathesaurus.selection import in_languages
from registry.rdf.namespaces import SKOS
from registry.text import has_han
from registry.word_forms import words

Holder = tuple[int, Term]
"""A source concept, by its place in the list, and one of its terms."""

_QUALIFIED = re.compile(r"(.+?)\s*[(（][^()（）]+[)）]$")
_LONGEST_ABBREVIATION = 8
# Among many sources, one that lists a term twice does not make it ambiguous.
_AMBIGUOUS_ONE_IN = 5


class Evidence:
    """Indexes the terms that count: those of live concepts, in the chosen languages, and not hidden."""

    def __init__(self, concepts: Sequence[SourceConcept], languages: list[str]) -> None:
        self.concepts = concepts
        tags = {term.lang for concept in concepts for term in concept.terms}
        self._tags = {tag for tag in tags if not tag or in_languages(tag, languages)}
        self.places: dict[str, list[int]] = {}
        self.shared: dict[str, list[Holder]] = {}
        """For each form that several concepts have, those that have it."""
        first: dict[str, int] = {}
        capitals: Counter[int] = Counter()
        qualified: Counter[tuple[int, str]] = Counter()
        for place, concept in enumerate(concepts):
            self.places.setdefault(concept.iri, []).append(place)
            for term in self.terms(place):
                earlier = first.setdefault(term.form, place)
                if earlier != place:
                    holders = self.shared.get(term.form)
                    if holders is None:
                        its = next(other for other in self.terms(earlier) if other.form == term.form)
                        holders = self.shared[term.form] = [(earlier, its)]
                    if holders[-1][0] != place:
                        holders.append((place, term))
                if term.role == PREFERRED:
                    if len(term.text) > _LONGEST_ABBREVIATION:
                        capitals[concept.source] += 1 if term.text.isupper() else -1
                    if term.text[-1] in ")）" and (match := _QUALIFIED.match(term.text)):
                        qualified[concept.source, form_of(match[1], term.lang)] += 1
        self._in_capitals = {source for source, balance in capitals.items() if balance > 0}
        self._homographs = {form for (_source, form), count in qualified.items() if count > 1}

    def terms(self, place: int) -> list[Term]:
        concept = self.concepts[place]
        if concept.deprecated:
            return []
        return [term for term in concept.terms if term.role != HIDDEN and term.lang in self._tags]

    def is_abbreviation(self, holder: Holder) -> bool:
        text = holder[1].text.replace(".", "").strip()
        if len(text) > _LONGEST_ABBREVIATION or " " in text or has_han(text):
            return False
        if len(text) <= 2:
            return text.isascii() or text.isupper()
        if self.concepts[holder[0]].source in self._in_capitals:
            return len(text) == 3
        return not any(map(str.isalpha, text)) or sum(map(str.isupper, text)) * 2 >= len(text)

    def is_ambiguous(self, holders: list[Holder]) -> bool:
        """Whether sources give the term to several concepts, or tell its senses apart in brackets."""
        if holders[0][1].form in self._homographs:
            return True
        uses = Counter(self.concepts[place].source for place, _term in holders)
        return sum(count > 1 for count in uses.values()) * _AMBIGUOUS_ONE_IN >= len(uses)

    def supports(self, one: int, other: int, form: str) -> bool:
        """Whether the two share more than this form: another term in full, or a parent's name."""
        theirs = {term.form for term in self.terms(other)}
        return any(
            term.form in theirs
            and wording(term.form) != wording(form)
            and not self.is_abbreviation((one, term))
            for term in self.terms(one)
        ) or not set(self._above(one)).isdisjoint(self._above(other))

    def spelled_out(self, place: int, abbreviation: Term) -> bool:
        language = abbreviation.form.partition(":")[0] + ":"
        return any(t.form.startswith(language) and t.form != abbreviation.form for t in self.terms(place))

    def translations_differ(self, one: int, other: int) -> bool:
        """Whether they are named unlike in as many languages as alike, and nothing else speaks for them."""
        mine, theirs = self._by_language(one), self._by_language(other)
        both = mine.keys() & theirs.keys()
        if len(both) < 2:
            return False
        unlike = sum(_pieces(mine[lang]).isdisjoint(_pieces(theirs[lang])) for lang in both)
        if unlike * 2 < len(both):
            return False
        above, others = set(self._above(one)), set(self._above(other))
        return above.isdisjoint(others) and (unlike * 2 > len(both) or bool(above and others))

    def _by_language(self, place: int) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for term in self.terms(place):
            language = term.form.partition(":")[0]
            if term.role == PREFERRED or language in found:
                found.setdefault(language, []).append(term.text)
        return found

    def _above(self, place: int) -> Iterator[str]:
        for parent in self.concepts[place].targets(SKOS.broader):
            for found in self.places.get(parent, ())[:1]:
                yield from (term.form for term in self.terms(found))


def _pieces(texts: list[str]) -> set[str]:
    """The beginnings of words, or the characters of Chinese."""
    found = [word for text in texts for word in words(text)]
    return {piece for word in found for piece in (word if has_han(word) else [word[:4]])}
