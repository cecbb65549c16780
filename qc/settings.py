"""The choices that shape a run of the checks."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

OFF = "off"


@dataclass
class Settings:
    """Kept for each vocabulary as JSON. A bound of `None` is no bound."""

    severities: dict[str, str] = field(default_factory=dict)
    """By check name: a severity in place of the default, or `off`."""
    similarity: float = 1.0
    accepted_words: list[str] = field(default_factory=list)
    language: str = ""
    """The language of text that has no tag, for the fix that sets one."""
    min_terms: int | None = None
    max_terms: int | None = None
    translation_language: str = ""
    original_language: str = ""
    """What is translated from. By default, the commonest other language."""
    classification: str = ""
    """The IRI of a scheme, or a namespace. In a registry it may be a vocabulary's token."""
    min_categories: int | None = None
    max_categories: int | None = None
    definitions: str = ""
    """`distinct` looks for repeated definitions; `sourced` also wants a source for each."""
    shapes: str = ""
    """Extra SHACL shapes, as Turtle."""
    shapes_seconds: int = 120

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Settings":
        return cls(**{item.name: stored[item.name] for item in fields(cls) if item.name in stored})

    def to_json(self) -> dict[str, Any]:
        return asdict(self)
