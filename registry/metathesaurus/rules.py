"""The rules for merging that a project's lead sets, and the reasons that merging gives."""

from dataclasses import dataclass, field

from registry.i18n import gettext_noop

IGNORE, QUEUE, SUPPORTED, MERGE = "ignore", "queue", "supported", "merge"
ENTRY_RULES = {
    SUPPORTED: gettext_noop("Merge where there is further evidence, and queue the rest"),
    MERGE: gettext_noop("Merge unless the term is ambiguous"),
    QUEUE: gettext_noop("Queue them all for a person"),
    IGNORE: gettext_noop("Ignore them"),
}
AGREEMENT, RANK = "agreement", "rank"
PREFERENCES = {
    AGREEMENT: gettext_noop("The term that most sources prefer; rank settles a tie"),
    RANK: gettext_noop("The term of the source of highest rank"),
}

GROUNDS = {
    "same": gettext_noop("Two sources hold the same concept."),
    "exact": gettext_noop("A source states an exact match."),
    "preferred": gettext_noop("They share the preferred term “%(term)s”."),
    "entry": gettext_noop("They share the term “%(term)s”."),
    "person": gettext_noop("A curator put it here."),
}
DOUBTS = {
    "ambiguous": gettext_noop("That term has more than one meaning in the sources."),
    "abbreviation": gettext_noop("An abbreviation can stand for different things."),
    "translation": gettext_noop("Their terms in another language differ."),
    "entry": gettext_noop("An entry term is often narrower than its concept, not a synonym."),
    "distinct": gettext_noop("Merging would join two concepts that one source keeps apart."),
    "chain": gettext_noop("Merging would chain together concepts that share no term."),
    "established": gettext_noop("Both already have an identifier."),
}


@dataclass
class Rules:
    """Stored as JSON. No languages means all of them."""

    exact_matches: bool = True
    preferred_terms: bool = True
    entry_terms: str = SUPPORTED
    languages: list[str] = field(default_factory=list)
    preference: str = AGREEMENT
