"""Runs a query on one document, as a back end would. On a few hits that is quicker than asking it again."""

from collections.abc import Callable
from fnmatch import fnmatchcase

from rapidfuzz.distance import OSA

from search.entries import Document
from search.query import All, Among, Either, How, Match, Node


def matches(node: Node, document: Document) -> bool:
    match node:
        case Match():
            return any(
                _holds(node, mark, marked, value)
                for field, mark, marked in node.targets()
                for value in document.get(field, ())
            )
        case Among(field, values):
            held = document[field]
            return any(value in values for value in (held if isinstance(held, list) else [held]))
        case Either(parts):
            return any(matches(part, document) for part in parts)
        case All(parts, without):
            return all(matches(part, document) for part in parts) and not matches(Either(without), document)


def _holds(match: Match, mark: str, marked: tuple[str, ...], value: str) -> bool:
    if match.how is How.EQUAL:
        return f" {' '.join(marked)} " in f" {value} "
    passes = token_test(match)
    return any(passes(token[len(mark) :]) for token in value.split() if token.startswith(mark))


def token_test(match: Match) -> Callable[[str], bool]:
    text = match.tokens[0]
    if match.how is How.PREFIX:
        return lambda token: token.startswith(text)
    if match.how is How.PATTERN:
        return lambda token: fnmatchcase(token, text.replace("[", "[[]"))
    if match.how is How.NEAR:
        return lambda token: OSA.distance(token, text, score_cutoff=match.edits) <= match.edits
    return text.__eq__
