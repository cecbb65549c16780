"""Routes that describe one concept: its labels, its statements and its mappings."""

from collections import defaultdict
from io import BytesIO
from typing import Any

import orjson
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from publishing.http import preferred_type
from publishing.routing import query_string, route_path
from publishing.skosmos.hierarchy import RELATIONS
from publishing.skosmos.protocol import CONTEXT, Call, Json, route
from registry import formats
from registry.errors import InputError
from registry.models import Kind, Record
from registry.rdf.graph import Graph, comparable
from registry.rdf.namespaces import MAPPINGS, PREFIXES, RDF, SKOS, shorten
from registry.rdf.skos import labels_of
from registry.rdf.terms import Literal, Node, local_name
from registry.text import pick_language

_FORMATS = {
    "application/rdf+xml": "rdfxml",
    "text/turtle": "turtle",
    "application/n-triples": "ntriples",
    "application/ld+json": "jsonld",
    "application/json": "jsonld",
}
_SHORT = ("prefLabel", "altLabel", "hiddenLabel", "broader", "narrower", "related", "inScheme")
_DATA_TERMS = {name: f"skos:{name}" for name in (*_SHORT, *map(local_name, MAPPINGS))} | {
    "label": "rdfs:label"
}
_DATA_PREFIXES = {prefix: CONTEXT[prefix] for prefix in ("skos", "rdfs", "owl", "dct")}
_KEYWORDS = {"uri": "@id", "type": "@type", "lang": "@language", "value": "@value", "graph": "@graph"}
_NEIGHBOURS = 1000


@route
def label(call: Call) -> Json:
    record = call.record
    lang = pick_language(record.labels, call.lang)
    labels = labels_of(record.graph, record.iri, call.snapshot.vocabulary.schema)
    others = [each.text for each in labels if each.kind == SKOS.altLabel and each.lang == lang]
    return call.framed(
        {"prefLabel": record.label(call.lang)} | ({"altLabel": others} if others else {}), record.iri
    )


@route
def data(call: Call) -> Json | HttpResponseBase:
    media_type = call.get("format").replace(" ", "+") or preferred_type(call.request, list(_FORMATS))
    if media_type not in _FORMATS:
        raise InputError(_("Ask for one of these formats: %(choices)s.") % {"choices": ", ".join(_FORMATS)})
    if call.named and not call.get("uri"):
        return redirect("public:download", call.token, _FORMATS[media_type])
    graph, stream = _surroundings(call), BytesIO()
    if _FORMATS[media_type] == "jsonld":
        stream.write(orjson.dumps(_compacted(graph)))
    else:
        formats.write(graph, _FORMATS[media_type], stream)
    return HttpResponse(stream.getvalue(), f"{media_type}; charset=utf-8")


def _surroundings(call: Call) -> Graph:
    """A concept's statements, those that others imply of it, and the labels of its neighbours.

    Skosmos's clients read only plain labels, so SKOS-XL ones are given in that form too.
    """
    iri, graph = call.record.iri, Graph(call.record.triples, dict(PREFIXES))
    for each in labels_of(graph, iri, call.snapshot.vocabulary.schema):
        text = Literal(each.text, each.lang)
        if text not in map(comparable, graph.values(iri, each.kind)):
            graph.add(iri, each.kind, text)
    for name, relation in RELATIONS.items():
        linked = sorted(call.snapshot.neighbours([iri], *relation).get(iri, ()))[:_NEIGHBOURS]
        graph.update((iri, SKOS.base + name, other) for other in linked)
        for other in call.snapshot.find(linked).values():
            graph.update(
                (other.iri, SKOS.prefLabel, Literal(text, lang))
                for lang, text in other.labels.items()
                if other.iri != iri
            )
    return graph


def _compacted(graph: Graph) -> Json:
    """JSON-LD with Skosmos's short keys, which its clients read as plain JSON."""
    keys = {short: name for name, short in _DATA_TERMS.items()}

    def value(node: Node) -> Any:
        if isinstance(node, str):
            return {"uri": node}
        if node.lang:
            return {"lang": node.lang, "value": node.text}
        return {"type": node.datatype, "value": node.text} if node.datatype else node.text

    described = []
    for subject, pairs in graph.subjects.items():
        values = defaultdict(list)
        for predicate, node in pairs:
            if predicate == RDF.type and isinstance(node, str):
                values["type"].append(shorten(node, _DATA_PREFIXES))
            else:
                short = shorten(predicate, _DATA_PREFIXES)
                values[keys.get(short, short)].append(value(node))
        described.append(
            {"uri": subject} | {key: each[0] if len(each) == 1 else each for key, each in values.items()}
        )
    return {"@context": _DATA_PREFIXES | _KEYWORDS | _DATA_TERMS, "graph": described}


@route
def mappings(call: Call) -> Json:
    """Targets are described only where this registry publishes them: no other server is asked."""
    links = call.snapshot.links().filter(record=call.record, relation__in=map(shorten, MAPPINGS))
    stated = sorted(links.values_list("relation", "target"))
    public_now = {"since__isnull": False, "until": None, "vocabulary__withdrawn": False, "kind": Kind.CONCEPT}
    known = Record.objects.filter(iri__among=[target for _relation, target in stated], **public_now)
    targets = {record.iri: record for record in known.select_related("vocabulary")}
    found = [_mapping(call, relation, iri, targets.get(iri)) for relation, iri in stated]
    return {"mappings": found, "graph": orjson.dumps(_compacted(call.record.graph)).decode()}


def _mapping(call: Call, relation: str, iri: str, target: Record | None) -> Json:
    member: Json = {"uri": iri}
    found: Json = {"uri": iri, "type": [relation], "typeLabel": local_name(relation), "prefLabel": iri}
    if target:
        lang = pick_language(target.labels, call.get("clang"), call.lang) or ""
        page = route_path("concept", target.vocabulary.token) + query_string(iri=iri)
        member["prefLabel"] = [{"lang": lang, "value": target.label(lang)}]
        found |= call.brief(target) | {"prefLabel": target.label(lang), "lang": lang}
        found |= {"vocabName": target.vocabulary.title, "hrefLink": call.request.build_absolute_uri(page)}
    elif iri.startswith(("http://", "https://")):
        found["hrefLink"] = iri
    return found | {"from": {"memberSet": [{"uri": call.record.iri}]}, "to": {"memberSet": [member]}}
