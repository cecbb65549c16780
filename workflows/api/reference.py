"""Arranges the OpenAPI description for the docs page, which needs no script."""

from collections import defaultdict
from typing import Any, NamedTuple

Json = dict[str, Any]


class Field(NamedTuple):
    """`shape` names the schema that describes it further, if any."""

    name: str
    type: str
    shape: str
    required: bool
    description: str
    default: str
    place: str = ""


def _shape(schema: Json) -> str:
    inner = [*schema.get("anyOf", ()), *schema.get("allOf", ()), *filter(None, [schema.get("items")])]
    return schema.get("$ref", "").rpartition("/")[2] or next(filter(None, map(_shape, inner)), "")


def _type(schema: Json) -> str:
    if "enum" in schema:
        return " | ".join(filter(None, map(str, schema["enum"])))
    if choices := schema.get("anyOf") or schema.get("allOf"):
        return " | ".join(map(_type, choices))
    if "items" in schema:
        return f"[{_type(schema['items'])}]"
    if schema.get("format") == "binary":
        return "file"
    return _shape(schema) or schema.get("type", "any")


def _field(name: str, schema: Json, required: bool, place: str = "") -> Field:
    default = schema.get("default")
    text = str(default).lower() if isinstance(default, bool) else str(default or "")
    return Field(name, _type(schema), _shape(schema), required, schema.get("description", ""), text, place)


def _fields(schema: Json, place: str = "") -> list[Field]:
    required = schema.get("required", ())
    return [
        _field(name, inner, name in required, place) for name, inner in schema.get("properties", {}).items()
    ]


def _operation(path: str, method: str, operation: Json, shapes: Json) -> Json:
    fields = [_field(p["name"], p["schema"], p["required"], p["in"]) for p in operation.get("parameters", ())]
    for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
        place = "JSON" if media_type == "application/json" else "form"
        fields += _fields(shapes.get(_shape(body["schema"]), body["schema"]), place)
    responses = [
        (status, _shape(response.get("content", {}).get("application/json", {}).get("schema", {})))
        for status, response in operation["responses"].items()
    ]
    return operation | {"path": path, "method": method.upper(), "fields": fields, "responses": responses}


def outline(description: Json) -> Json:
    shapes = description["components"]["schemas"]
    sections: dict[str, list[Json]] = defaultdict(list)
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            sections[operation["tags"][0]].append(_operation(path, method, operation, shapes))
    return {
        "sections": list(sections.items()),
        "shapes": [
            (name, shape.get("description") or _type(shape) * ("enum" in shape), _fields(shape))
            for name, shape in sorted(shapes.items())
        ],
    }
