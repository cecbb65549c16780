"""Finds pairs of nearly equal texts without comparing every pair."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

_REMEMBERED = 100


def _trigrams(text: str) -> set[str]:
    padded = f"\0\0{text}\0\0"
    return {padded[n : n + 3] for n in range(len(text) + 2)}


def near_pairs(texts: Iterable[str], threshold: float) -> Iterator[tuple[str, str]]:
    """Pairs whose similarity, one less the share of characters to edit, reaches the threshold.

    One edit spoils at most three trigrams, so texts within `d` edits share one of their `3d + 1` rarest.
    Each trigram remembers only the latest texts in alphabetical order, which keeps the work linear and can
    miss a pair only where even those rarest trigrams are very common.
    """
    ordered = sorted(texts)
    counts = Counter(gram for text in ordered for gram in _trigrams(text))
    rank = {gram: n for n, gram in enumerate(sorted(counts, key=lambda gram: (counts[gram], gram)))}
    recent: dict[int, deque[str]] = {}
    for text in ordered:
        edits = int(len(text) * (1 - threshold) / threshold + 1e-6)
        candidates: set[str] = set()
        for gram in sorted(map(rank.__getitem__, _trigrams(text)))[: 3 * edits + 1] if edits else ():
            others = recent.get(gram) or recent.setdefault(gram, deque(maxlen=_REMEMBERED))
            candidates.update(others)
            others.append(text)
        matches = process.extract(
            text, list(candidates), scorer=Levenshtein.distance, score_cutoff=edits, limit=None
        )
        for other, distance, _place in matches:
            if 1 - distance / max(len(text), len(other)) >= threshold - 1e-6:
                yield other, text
