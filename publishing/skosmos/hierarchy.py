"""Routes that follow links between concepts, and those for collections."""

from collections.abc import Iterable

from django.db.models import QuerySet

from publishing.pages.contents import Contents
from publishing.skosmos.protocol import MOST, Call, Json, route, stretch
from registry.models import Kind, Record
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import local_name
from registry.store.forms import list_items
from registry.store.snapshot import BROADER, NARROWER

# For each relation: the statements from a concept, and those to it that say the same.
RELATIONS = {
    "broader": ([BROADER], [NARROWER]),
    "narrower": ([NARROWER], [BROADER]),
    "related": (["skos:related"], ["skos:related"]),
}
_TOP = (["skos:topConceptOf"], ["skos:hasTopConcept"])
_MEMBER = ["skos:member"]
_TRANSITIVE_LIMIT = _SIBLINGS = 1000
_KEYED = {
    name: {"@id": f"skos:{name}", "@container": "@index"}
    for name in ("broaderTransitive", "narrowerTransitive")
}


def _briefs(call: Call, iris: Iterable[str]) -> dict[str, Json]:
    """In the vocabulary's order. What it only refers to comes last, under the end of its IRI."""
    iris = set(iris)
    records = sorted(
        call.snapshot.find(iris).values(), key=lambda record: (bytes(record.sort_key), record.pk)
    )
    found = {record.iri: call.brief(record) for record in records}
    return found | {iri: {"uri": iri, "prefLabel": local_name(iri)} for iri in sorted(iris - found.keys())}


@route
def neighbours(call: Call, relation: str) -> Json:
    iri = call.record.iri
    linked = call.snapshot.neighbours([iri], *RELATIONS[relation]).get(iri, ())
    return call.framed({relation: list(_briefs(call, linked).values())[stretch(call, MOST)]}, iri)


def _reached(call: Call, relation: str, limit: int) -> dict[str, Json]:
    """The concept itself and the nearest that the relation leads to, each with its direct links."""
    links: dict[str, set[str]] = {}
    level = [call.record.iri]
    while level:
        found = call.snapshot.neighbours(level, *RELATIONS[relation])
        links |= {iri: found.get(iri, set()) for iri in level}
        level = sorted({other for others in found.values() for other in others} - links.keys())[
            : limit - len(links)
        ]
    briefs = _briefs(call, links)
    return {
        iri: briefs[iri] | ({relation: sorted(others)} if others else {}) for iri, others in links.items()
    }


@route
def transitive(call: Call, relation: str) -> Json:
    part, name = stretch(call, _TRANSITIVE_LIMIT), f"{relation}Transitive"
    return call.framed({name: _reached(call, relation, part.stop - part.start)}, call.record.iri, **_KEYED)


def _openable(call: Call, records: QuerySet[Record], part: slice, key: str) -> list[Json]:
    return [call.brief(record, key) for record in call.snapshot.with_has_children(records)[part]]


def _children(call: Call, iri: str) -> QuerySet[Record]:
    """A concept that names itself as its parent would open without end in a client's tree."""
    return call.snapshot.children(iri).exclude(iri=iri)


@route
def children(call: Call) -> Json:
    below = _openable(call, _children(call, call.record.iri), stretch(call, MOST), "prefLabel")
    return call.framed({"narrower": below}, call.record.iri, hasChildren="onki:hasChildren")


@route
def hierarchy(call: Call) -> Json:
    """Every path to the top, with the children of each concept on the way."""
    above = _reached(call, "broader", _TRANSITIVE_LIMIT)
    tops = call.snapshot.neighbours(above, *_TOP)
    for iri, concept in above.items():
        below = _openable(call, _children(call, iri), slice(_SIBLINGS), "label")
        concept |= {"hasChildren": bool(below)} | ({"narrower": below} if below else {})
        if schemes := sorted(tops.get(iri, ())):
            concept |= {"top": schemes[0], "tops": schemes}
    return call.framed(
        {"broaderTransitive": above}, call.record.iri, hasChildren="onki:hasChildren", **_KEYED
    )


@route
def top_concepts(call: Call) -> Json:
    scheme = call.get("scheme")
    found = _openable(call, call.snapshot.roots(scheme), stretch(call, MOST), "label")
    iris = [] if scheme else [concept["uri"] for concept in found]
    schemes = call.snapshot.neighbours(iris, ["skos:inScheme"], []) | call.snapshot.neighbours(iris, *_TOP)
    for concept in found:
        if top_of := scheme or min(schemes.get(concept["uri"], ()), default=""):
            concept["topConceptOf"] = top_of
    return call.framed(
        {"topconcepts": found}, scheme, topconcepts="skos:hasTopConcept", hasChildren="onki:hasChildren"
    )


@route
def groups(call: Call) -> Json:
    collections = {record.iri: record for record in Contents(call.release).collections}
    members = call.snapshot.neighbours(collections, _MEMBER, [])
    found = []
    for iri, record in collections.items():
        inner = sorted(members.get(iri, set()) & collections.keys())
        found.append(
            call.brief(record) | {"hasMembers": iri in members} | ({"childGroups": inner} if inner else {})
        )
    return call.framed({"groups": found}, groups="onki:hasGroup", hasMembers="onki:hasMembers")


@route
def group_members(call: Call) -> Json:
    group = call.record
    records = call.snapshot.find(call.snapshot.neighbours([group.iri], _MEMBER, []).get(group.iri, ()))
    listed = (
        item
        for head in group.graph.values(group.iri, SKOS.memberList)
        for item in list_items(group.graph, head)
    )
    places = {iri: place for place, iri in enumerate(listed)}
    inner = {iri for iri, record in records.items() if record.kind == Kind.COLLECTION}
    filled = call.snapshot.neighbours(inner, _MEMBER, [])
    ordered = sorted(
        records.values(), key=lambda each: (places.get(each.iri, len(places)), bytes(each.sort_key))
    )
    found = [
        call.brief(member)
        | {"type": ["skos:Collection" if member.iri in inner else "skos:Concept"]}
        | {"isSuper": member.iri in inner, "hasMembers": member.iri in filled}
        for member in ordered[stretch(call, MOST)]
    ]
    return call.framed({"members": found}, group.iri, members="skos:member", hasMembers="onki:hasMembers")
