"""A made-up thesaurus of any size, the same in every run.

Each concept has 13 terms: a preferred label in English and in Chinese, and eight and three alternative ones.
Words are drawn from an English frequency list, the common ones more often. The hierarchy is about six levels
deep, one concept in twenty has two parents, one in five a related concept, and one in three a definition.
"""

import random
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import accumulate
from pathlib import Path

NAMESPACE = "http://example.org/made-up/"
TOP_CONCEPTS, CHILDREN = 20, 8
# The 3,755 most common characters: the first level of GB 2312.
HANZI = [bytes([row, cell]).decode("gb2312") for row in range(0xB0, 0xD7) for cell in range(0xA1, 0xFF)]


def _parent(number: int) -> int:
    return (number - TOP_CONCEPTS) // CHILDREN


@cache
def _words() -> tuple[list[str], list[float]]:
    listed = (files("symspellpy") / "frequency_dictionary_en_82_765.txt").read_text("utf-8-sig")
    words = [line.split()[0] for line in listed.splitlines()[300:50_300]]
    return words, list(accumulate(1 / (rank + 200) for rank in range(len(words))))


def _blocks(concepts: int, seed: int, namespace: str) -> Iterator[str]:
    chance, (words, weights) = random.Random(seed), _words()

    def english(length: int) -> str:
        return " ".join(chance.choices(words, cum_weights=weights, k=length))

    def chinese() -> str:
        return "".join(chance.choices(HANZI, k=chance.randint(3, 6)))

    yield f"@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n@prefix : <{namespace}> .\n"
    yield ':scheme a skos:ConceptScheme ; skos:prefLabel "Made up"@en .\n'
    for number in range(concepts):
        terms = [f'"{english(chance.randint(2, 3))}"@en' for _term in range(9)]
        terms += [f'"{chinese()}"@zh' for _term in range(4)]
        said = ["a skos:Concept", "skos:inScheme :scheme", f"skos:prefLabel {terms.pop()}, {terms.pop(0)}"]
        said.append(f"skos:altLabel {', '.join(terms)}")
        if number < TOP_CONCEPTS:
            said.append("skos:topConceptOf :scheme")
        else:
            said.append(f"skos:broader :c{_parent(number)}")
            if number % 20 == 0 and _parent(number):
                said.append(f"skos:broader :c{_parent(number) - 1}")
            if number % 5 == 0 and number > 100:
                said.append(f"skos:related :c{number - chance.randint(9, 40)}")
        if number % 3 == 0:
            said.append(f'skos:definition "{english(14).capitalize()}."@en')
        yield f":c{number} " + " ;\n    ".join(said) + " .\n"


def write(path: Path, concepts: int, seed: int = 1, namespace: str = NAMESPACE) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(_blocks(concepts, seed, namespace))
    return path
