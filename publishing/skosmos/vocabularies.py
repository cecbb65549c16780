"""Routes that describe whole vocabularies."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from publishing.pages.contents import Contents
from publishing.pages.languages import language_name
from publishing.skosmos.protocol import MOST, Call, Json, route, stretch
from registry.models import Record, Term, Vocabulary
from registry.rdf.namespaces import LABELS, SKOS, shorten
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot
from registry.text import alphabet, pick_language
from search.audiences import Public
from search.finder import Question
from search.modes import Plan
from search.query import All

_OTHER_LETTERS = "!*"


@route
def vocabularies(call: Call) -> Json:
    rows = Vocabulary.objects.public().order_by("token").values_list("token", "title")
    listed = [{"uri": token, "id": token, "title": title} for token, title in rows]
    return call.framed(
        {"vocabularies": listed}, vocabularies="onki:hasVocabulary", id="onki:vocabularyIdentifier"
    )


def _identity(call: Call) -> Json:
    return {"id": call.token, "title": call.snapshot.vocabulary.title}


@route
def information(call: Call) -> Json:
    schemes = [
        {"uri": scheme.iri, "type": "skos:ConceptScheme"}
        | dict.fromkeys(("label", "prefLabel", "title"), scheme.label(call.lang))
        for scheme in Contents(call.release).schemes
    ]
    languages = sorted(filter(None, call.release.statistics.get("languages", ())))
    return call.framed(
        _identity(call)
        | {"defaultLanguage": call.default_language, "languages": languages, "conceptschemes": schemes},
        id="onki:vocabularyIdentifier",
        defaultLanguage="onki:defaultLanguage",
        languages="onki:language",
        conceptschemes="onki:hasConceptScheme",
    )


def _subclasses(snapshot: Snapshot, lang: str) -> list[Json]:
    """The vocabulary's own kinds of concept and collection, as far as its release declares them."""
    declared = {
        iri: parent
        for iri, parents in snapshot.vocabulary.declarations.items()
        for parent in parents
        if parent in (SKOS.Concept, SKOS.Collection)
    }
    described = snapshot.find(declared) if declared else {}
    return [
        {"uri": iri, "label": described[iri].label(lang), "superclass": declared[iri]}
        for iri in sorted(described)
    ]


@route
def types(call: Call) -> Json:
    found = {SKOS.Concept: {"uri": SKOS.Concept, "label": _("Concept")}}
    found[SKOS.Collection] = {"uri": SKOS.Collection, "label": _("Collection")}
    for vocabulary in [call.named] if call.named else Vocabulary.objects.public().exclude(declarations={}):
        lang = call.get("lang") or vocabulary.language
        found |= {each["uri"]: each for each in _subclasses(Snapshot.released(vocabulary), lang)}
    superclass = {"@id": "rdfs:subClassOf", "@type": "@id"}
    return call.framed({"types": list(found.values())}, types="onki:hasType", superclass=superclass)


@route
def vocabulary_statistics(call: Call) -> Json:
    audience = Public([call.snapshot.vocabulary])

    def counted(kind: Json) -> Json:
        question = Question("", filters={"type": [kind["uri"]]}, limit=0, facets=True)
        answer = audience.complete_finder().run(Plan((All(),)), question)
        deprecated = answer.count - answer.facets.get("status", {}).get("current", 0)
        return {
            "type": kind["uri"],
            "label": kind["label"],
            "count": answer.count,
            "deprecatedCount": deprecated,
        }

    figures = call.release.statistics
    concepts = {"count": figures["concepts"], "deprecatedCount": figures["deprecated"]}
    groups = {"count": figures["collections"], "deprecatedCount": 0}
    kinds = [kind for kind in _subclasses(call.snapshot, call.lang) if kind["superclass"] == SKOS.Concept]
    return call.framed(
        _identity(call)
        | {
            "concepts": {"class": SKOS.Concept, "label": _("Concept"), **concepts},
            "subTypes": [counted(kind) for kind in kinds],
            "conceptGroups": {"class": SKOS.Collection, "label": _("Collection"), **groups},
        }
    )


@route
def label_statistics(call: Call) -> Json:
    languages = [
        {
            "language": tag,
            "literal": language_name(tag),
            "properties": [
                {"property": shorten(p), "labels": n} for p, n in zip(LABELS, counts, strict=True)
            ],
        }
        for tag, counts in sorted(call.release.statistics.get("languages", {}).items())
    ]
    return call.framed(_identity(call) | {"languages": languages})


def _filed(call: Call) -> tuple[str, QuerySet[Term], dict[int, str]]:
    """The language of the index, its terms in order, and the letter for each first byte of their keys."""
    lang = pick_language(call.release.statistics.get("languages", ()), call.lang) or ""
    terms = call.snapshot.terms(lang).exclude(role=Term.Role.HIDDEN).order_by("sort_key", "pk")
    letters: dict[int, str] = {}
    while (
        key := terms.filter(sort_key__gte=bytes([max(letters, default=-1) + 1]))
        .values_list("sort_key", flat=True)
        .first()
    ):
        bucket = bytes(key)[0]
        letters[bucket] = alphabet(lang).letter(bucket).replace("#", _OTHER_LETTERS)
    return lang, terms, letters


@route
def index_letters(call: Call) -> Json:
    letters = sorted(dict.fromkeys(_filed(call)[2].values()), key=_OTHER_LETTERS.__eq__)
    return call.framed(
        {"indexLetters": letters}, indexLetters={"@id": "onki:indexLetters", "@container": "@list"}
    )


@route
def index_concepts(call: Call, letter: str) -> Json:
    lang, terms, letters = _filed(call)
    if letter != "*":
        wanted, under = _OTHER_LETTERS if letter == "0-9" else letter.upper(), Q(pk__in=[])
        for bucket in (bucket for bucket, name in letters.items() if name.upper() == wanted):
            under |= Q(sort_key__gte=bytes([bucket]), sort_key__lt=bytes([bucket + 1]))
        terms = terms.filter(under)
    found = [
        {
            "uri": term.record.iri,
            "localname": local_name(term.record.iri),
            "prefLabel": term.record.label(lang),
            "lang": lang,
        }
        | ({"altLabel": term.text} if term.role else {})
        for term in terms.select_related("record")[stretch(call, MOST)]
    ]
    return call.framed(
        {"indexConcepts": found}, indexConcepts={"@id": "onki:indexConcepts", "@container": "@list"}
    )


def _changes(call: Call, records: QuerySet[Record]) -> Json:
    """A concept is dated by the release that brought its present form."""
    dates = dict(call.snapshot.vocabulary.releases.values_list("number", "created"))
    latest = records.order_by("-since", "-pk")[stretch(call, 200)]
    found = [
        call.brief(each) | {"date": dates[each.since or 0].isoformat(timespec="seconds")} for each in latest
    ]
    return call.framed({"changeList": found}, changeList="onki:changeList", date="dct:date")


@route
def new(call: Call) -> Json:
    """Concepts that have not changed since they were first published."""
    earlier = call.snapshot.vocabulary.records.filter(iri=OuterRef("iri"), until__isnull=False)
    return _changes(call, call.snapshot.concepts().filter(~Exists(earlier)))


@route
def modified(call: Call) -> Json:
    return _changes(call, call.snapshot.concepts())
