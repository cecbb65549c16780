"""`search` and `lookup`. As in Skosmos, a query must fit a whole label, and `*` stands for any characters."""

from collections.abc import Iterator
from itertools import islice

from django.http import Http404
from django.utils.translation import gettext as _

from publishing.finding import limits
from publishing.skosmos.hierarchy import RELATIONS
from publishing.skosmos.protocol import Call, Json, published, route, stretch
from registry.errors import InputError
from registry.models import Record, Vocabulary
from registry.rdf.namespaces import PREFIXES, SKOS, shorten
from registry.rdf.terms import Literal, local_name
from registry.store import sql
from registry.store.snapshot import Snapshot
from registry.text import pick_language
from search import modes
from search.analysis import language_key
from search.audiences import Public
from search.entries import Entry, Term
from search.fields import LABELS, RECORD, Kind
from search.finder import LONGEST_QUERY, Question
from search.marking import Marker
from search.query import in_language

_DEFAULT_HITS = 1000
_RESULTS = {"@id": "onki:results", "@container": "@list"}


@route
def search(call: Call) -> Json:
    chosen = [call.named] if call.named else [published(token) for token in call.get("vocab").split()[:100]]
    audience = Public(chosen or None)
    limits.ration_wildcards(call.request, call.get("query"))
    part = stretch(call, _DEFAULT_HITS, "maxhits")
    matches = _matches(call, audience, modes.whole_label(_text(call, "query")), part.stop)
    each = ((entry, term) for entry, terms in matches for term in terms[: 1 if call.flag("unique") else None])
    shown = list(islice(each, part.start, part.stop))
    found = [_result(call, audience.records[entry.record], entry, term) for entry, term in shown]
    for name in call.get("fields").split()[:20]:
        _add_field(call, name, [audience.records[entry.record] for entry, _term in shown], found)
    return call.framed({"results": found}, results=_RESULTS)


@route
def lookup(call: Call) -> Json:
    """The best matches only: preferred labels before others, then the label just as it is written."""
    label, audience = _text(call, "label"), Public([call.snapshot.vocabulary])
    ranked: dict[tuple[bool, bool], list[Json]] = {}
    for entry, terms in _matches(
        call, audience, modes.whole_label(label.replace("*", " "), LABELS), _DEFAULT_HITS
    ):
        rank, term = min(((term.kind is not Kind.PREFERRED, term.text != label), term) for term in terms)
        ranked.setdefault(rank, []).append(_result(call, audience.records[entry.record], entry, term))
    if not ranked or not label.strip("* "):
        raise Http404(_("No concept has the label “%(label)s”.") % {"label": label})
    return call.framed({"result": ranked[min(ranked)]}, result=_RESULTS)


def _text(call: Call, name: str) -> str:
    if len(call.required(name)) > LONGEST_QUERY:
        raise InputError(_("A query can have at most %(count)s characters.") % {"count": LONGEST_QUERY})
    return call.required(name)


def _matches(call: Call, audience: Public, plan: modes.Plan, most: int) -> Iterator[tuple[Entry, list[Term]]]:
    """Each concept with its matching terms, preferred ones first."""
    filters = {"type": _types(call), "scheme": call.get("scheme").split()} | _subset(call, audience)
    if filters.get(RECORD) == []:
        return
    lang = call.get("lang")
    finder = audience.complete_finder() if call.named else audience.finder
    marker = Marker(in_language(plan.found, language_key(lang)) if lang else plan.found)
    for ids in sql.batches(finder.records(plan, Question("", language=lang, filters=filters), most), 500):
        for entry in audience.load(ids).values():
            terms = [term for term in entry.terms if marker.test(term)[1]]
            terms.sort(key=lambda term: list(Kind).index(term.kind))
            shown = pick_language(entry.preferred(), lang) or ""
            yield entry, terms or [Term(Kind.PREFERRED, entry.label(shown), shown)]


def _types(call: Call) -> list[str]:
    named = [name.partition(":") for name in call.get("type").split()]
    types = [
        PREFIXES[prefix] + rest if prefix in PREFIXES else prefix + colon + rest
        for prefix, colon, rest in named
    ]
    return [] if SKOS.Concept in types else types


def _subset(call: Call, audience: Public) -> dict[str, list]:
    """The records below `parent`, and within `group`, where those are given."""
    subsets = []
    for name, (outgoing, incoming) in {
        "parent": RELATIONS["narrower"],
        "group": (["skos:member"], []),
    }.items():
        if iri := call.get(name):
            holders = audience.visible().filter(iri=iri).values("vocabulary")
            ids: set[int] = set()
            for vocabulary in audience.vocabularies.filter(pk__in=holders):
                snapshot = Snapshot.released(vocabulary)
                within = snapshot.walk([iri], outgoing, incoming).keys() - {iri}
                ids.update(snapshot.concepts().filter(iri__among=within).values_list("pk", flat=True))
            subsets.append(ids)
    return {RECORD: sorted(set.intersection(*subsets))} if subsets else {}


def _result(call: Call, record: Record, entry: Entry, term: Term) -> Json:
    """A hidden label finds its concept, and is not named."""
    wanted = (call.get("labellang"), term.lang, call.get("lang"), record.vocabulary.language)
    found: Json = {
        "uri": record.iri,
        "type": list(dict.fromkeys(["skos:Concept", *map(shorten, entry.types)])),
        "localname": local_name(record.iri),
        "prefLabel": record.label(*wanted),
        "lang": pick_language(record.labels, *wanted) or "",
        "vocab": record.vocabulary.token,
    }
    if term.kind is Kind.ALTERNATIVE:
        found["altLabel"] = term.text
    elif term.kind is Kind.PREFERRED and term.text.strip() not in ("", found["prefLabel"]):
        found["matchedPrefLabel"] = term.text
    return found | ({"notation": record.notation} if record.notation else {})


def _add_field(call: Call, name: str, records: list[Record], results: list[Json]) -> None:
    """A further SKOS property: texts as a list, and linked concepts with their labels."""
    if name == "hiddenLabel":
        return
    by_vocabulary: dict[Vocabulary, list[tuple[Record, Json]]] = {}
    for record, result in zip(records, results, strict=True):
        by_vocabulary.setdefault(record.vocabulary, []).append((record, result))
    for vocabulary, pairs in by_vocabulary.items():
        snapshot = Snapshot.released(vocabulary)
        relation = RELATIONS.get(name, ([f"skos:{name}"], []))
        linked = snapshot.neighbours([record.iri for record, _result in pairs], *relation)
        targets = snapshot.find({other for others in linked.values() for other in others})
        for record, result in pairs:
            stated = [
                node
                for node in record.graph.values(record.iri, SKOS.base + name)
                if isinstance(node, Literal)
            ]
            values: list[Json | str] = [
                {"uri": iri} | ({"prefLabel": targets[iri].label(result["lang"])} if iri in targets else {})
                for iri in sorted(linked.get(record.iri, ()))
            ]
            if name == "prefLabel":
                result["prefLabels"] = record.labels
            elif values := values + [
                node.text for node in stated if node.lang.lower() in ("", result["lang"])
            ]:
                result[name if name in RELATIONS else f"skos:{name}"] = values
