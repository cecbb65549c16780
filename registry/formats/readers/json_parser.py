"""Loads JSON within the nesting limit, naming the line of a fault and losing no repeated key."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from registry.formats import limits
from registry.formats.intake import Intake, syntax_error, too_deep
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

JsonObject = dict[str, Any]
_FLAT = r'[^"\[\]{}]++|"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_BRACKET = re.compile(rf'(?:{_FLAT}|[\[{{](?:{_FLAT})*+[\]}}])*+(?:([\[{{])|([\]}}])|"|\Z)', re.S)
_SURROGATE = re.compile(r"\\\\|\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f])", re.I)


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def line_of(path: Path, value: Any) -> int | None:
    """The line on which a string is first used as an identifier, or else first found."""
    if not isinstance(value, str):
        return None
    text = path.read_text("utf-8")
    forms = "|".join(re.escape(json.dumps(value, ensure_ascii=plain)) for plain in (False, True))
    match = re.search(rf'"(?:@?id|iri)"\s*:\s*(?:{forms})', text) or re.search(forms, text)
    return _line(text, match.start()) if match else None


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _check(text: str) -> None:
    depth, deepest = 0, limits.NESTING.value
    for match in _BRACKET.finditer(text):
        if not match.lastindex:
            break
        depth += 1 if match.lastindex == 1 else -1
        if depth > deepest:
            raise too_deep(_line(text, match.end()))
    if "\\ud" in text or "\\uD" in text:
        for match in _SURROGATE.finditer(text):
            if match[1]:
                raise syntax_error(
                    _line(text, match.start()), _("a \\u escape gives only half of a character.")
                )


def load(path: Path, intake: Intake, adjust: Callable[[JsonObject], JsonObject] = lambda item: item) -> Any:
    """`adjust` sees each object, innermost first."""
    text = path.read_bytes().decode()
    _check(text)
    repeated: set[str] = set()

    def build(pairs: list[tuple[str, Any]]) -> JsonObject:
        item = dict(pairs)
        if len(item) < len(pairs):
            item = {}
            for key, value in pairs:
                if item.get(key, value) != value:
                    repeated.add(key)
                    # Two definitions of one term cannot both hold; two values of one property can.
                    value = _Repeated([*as_list(item[key]), *as_list(value)])
                item[key] = value
        if "@context" in item:
            for context in as_list(item["@context"]):
                if isinstance(context, dict):
                    context.update({k: v[-1] for k, v in context.items() if isinstance(v, _Repeated)})
        return adjust(item)

    try:
        document = json.loads(text, object_pairs_hook=build)
    except json.JSONDecodeError as error:
        raise syntax_error(error.lineno, error.msg.removesuffix(" at").removesuffix(" starting")) from error
    except ValueError as error:
        raise syntax_error(None, _("a number has too many digits.")) from error
    except RecursionError as error:
        raise limits.NESTING.refusal() from error
    for key in sorted(repeated)[:10]:
        message = gettext_noop(
            "The key “%(key)s” is repeated within one object. Each of its values was read."
        )
        intake.remark("repeated-key", message, key=key)
    return document


class _Repeated(list[Any]):
    """The values of a key that one object gives more than once."""
