"""The choices that shape a run of the checks."""

from dataclasses import dataclass, field, fields

import orjson

from qc import tags
from registry.i18n import gettext as _

OFF = "off"
LEAST_SIMILARITY = 0.7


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
    shapes_name: str = ""
    shapes_seconds: int = 120

    @classmethod
    def from_json(cls, text: str) -> "Settings":
        stored = orjson.loads(text)
        return cls(**{item.name: stored[item.name] for item in fields(cls) if item.name in stored})

    def to_json(self) -> str:
        return orjson.dumps(self, option=orjson.OPT_SORT_KEYS).decode()

    def problems(self) -> dict[str, str]:
        """What is wrong with these settings, by the name of the setting."""
        found = {}
        for least, most in (("min_terms", "max_terms"), ("min_categories", "max_categories")):
            low, high = getattr(self, least), getattr(self, most)
            if low is not None and high is not None and low > high:
                found[most] = _("The greatest number cannot be below the least.")
        for name in ("language", "translation_language", "original_language"):
            if (tag := getattr(self, name)) and not tags.is_valid(tag):
                found[name] = _("“%(tag)s” is not a language tag. Use one such as en or zh.") % {"tag": tag}
        return found
