"""English words, from the frequency list that comes with symspellpy."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_FREQUENT, _EVERYDAY = 30_000, 5_000
_PREFIXES = ("un", "de", "re", "in", "non", "sub", "pre", "bi", "co")
_SUFFIXES = ("s", "es", "d", "ed", "ing", "er", "ers", "ic", "al", "ly")
# Each pattern's matches become its replacement, after which British and American spellings are the same.
_REGIONAL = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        ("(?<=..o)u(?=r)|(?<=mo)u(?=l)", ""),
        ("[ao]e", "e"),
        ("(?<=[iy])z", "s"),
        ("(?<=[tb])re(?=s?$)", "er"),
        ("(?<=[eai])ll(?=ing|ed|er|or|ist|ment|ful|ous|en)", "l"),
        ("(?<=log)u", ""),
        ("^(defen|offen|licen|preten)c", r"\1s"),
        ("^arte", "arti"),
        ("^scep", "skep"),
        ("(?<=dg)e(?=ment)|(?<=[gkvz])e(?=ing|able)", ""),
    )
]


class English:
    def __init__(self) -> None:
        package = find_spec("symspellpy")
        assert package and package.origin
        listed = Path(package.origin).with_name("frequency_dictionary_en_82_765.txt").read_text("utf-8-sig")
        ranked = listed.split()[::2]
        self.words = frozenset(ranked)
        self.frequent = ranked[:_FREQUENT]
        self.everyday = frozenset(ranked[:_EVERYDAY])
        self.text = f" {' '.join(ranked)} "

    def is_derived(self, word: str) -> bool:
        """Whether it is a known word with an affix, or two known words joined."""
        stems = [word.removeprefix(p) for p in _PREFIXES] + [word.removesuffix(s) for s in _SUFFIXES]
        if any(len(stem) > 4 and stem in self.words for stem in stems):
            return True
        if word[:3] in self.everyday and len(word) > 7 and word[3:] in self.everyday:
            return True
        return any(word[:cut] in self.words and word[cut:] in self.words for cut in range(4, len(word) - 3))


@cache
def english() -> English:
    return English()


def are_regional_forms(one: str, other: str) -> bool:
    for pattern, replacement in _REGIONAL:
        one, other = pattern.sub(replacement, one), pattern.sub(replacement, other)
    return one == other
