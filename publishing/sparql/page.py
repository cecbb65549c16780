"""What the endpoint says of itself: examples and results for people, a service description for programs."""

from typing import Any

import orjson
from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pyoxigraph import RdfFormat, parse, serialize

from publishing.pages.names import web_address
from publishing.routing import route_address
from publishing.sparql import stores
from publishing.sparql.querying import PREFIXES, Answer, Limits
from registry.models import Vocabulary

EXAMPLES = {
    "labels": gettext_noop("Concepts and their preferred labels"),
    "sizes": gettext_noop("The number of concepts in each vocabulary"),
    "words": gettext_noop("Labels that contain a word"),
    "ancestors": gettext_noop("Everything above a concept"),
    "untranslated": gettext_noop("Concepts with an English label and no Chinese one"),
    "mappings": gettext_noop("Mappings, as RDF"),
}
_ROWS_SHOWN, _CHARACTERS_SHOWN = 1000, 200_000


def example(name: str) -> str:
    return render_to_string(f"publishing/sparql/examples/{name}.rq").strip()


def context(given: QueryDict) -> dict[str, Any]:
    vocabularies = Vocabulary.objects.public().values_list("token", "title")
    return {
        "query": given.get("query") or example("labels"),
        "chosen": given.getlist("default-graph-uri"),
        "graphs": [(stores.graph_of(token), title) for token, title in vocabularies],
        "examples": [(_(title), example(name)) for name, title in EXAMPLES.items()],
        "prefixes": list(PREFIXES),
        "limits": Limits.in_force(),
        "endpoint": route_address("sparql"),
    }


def _cell(term: dict[str, Any]) -> dict[str, str]:
    kind, value = term.get("type"), term.get("value", "")
    text = f"_:{value}" if kind == "bnode" else str(value)
    return {
        "text": text,
        "lang": term.get("xml:lang", ""),
        "href": web_address(text) if kind == "uri" else "",
    }


def shown(answer: Answer) -> dict[str, Any]:
    """The beginning of the results, as a table, a truth value or Turtle."""
    outcome: dict[str, Any] = {"answered": True, "is_loading": not answer.is_latest}
    if answer.media_type == "text/turtle":
        text = answer.content.decode()
        return outcome | {"turtle": text[:_CHARACTERS_SHOWN], "is_cut": len(text) > _CHARACTERS_SHOWN}
    found = orjson.loads(answer.content)
    if "boolean" in found:
        return outcome | {"verdict": _("Yes") if found["boolean"] else _("No")}
    names, rows = found["head"]["vars"], found["results"]["bindings"]
    return outcome | {
        "names": names,
        "rows": [[_cell(row.get(name, {})) for name in names] for row in rows[:_ROWS_SHOWN]],
        "count": len(rows),
        "is_cut": len(rows) > _ROWS_SHOWN,
    }


def description(media_type: str) -> bytes:
    graphs = [source.graph for source in stores.public_sources()]
    endpoint = route_address("sparql")
    text = render_to_string("publishing/sparql/service.ttl", {"endpoint": endpoint, "graphs": graphs})
    return serialize(parse(text, RdfFormat.TURTLE), format=RdfFormat.from_media_type(media_type)) or b""
