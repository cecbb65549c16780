"""The registry as a DCAT catalogue: a dataset for each vocabulary, with its latest release's dumps."""

from collections.abc import Iterable

from django.conf import settings

from publishing.models import Dump, Release
from publishing.pages.names import web_address
from publishing.routing import route_address
from registry import minting
from registry.formats import FORMATS
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, RDF, XSD, Namespace
from registry.rdf.terms import Literal, Node

DCAT = Namespace("http://www.w3.org/ns/dcat#")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
SPDX = Namespace("http://spdx.org/rdf/terms#")
VOID = Namespace("http://rdfs.org/ns/void#")
_PREFIXES = {"dcat": DCAT.base, "foaf": FOAF.base, "spdx": SPDX.base, "void": VOID.base}
_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"


def _state(graph: Graph, subject: str, *pairs: tuple[str, Node]) -> None:
    """Empty values are left out."""
    for predicate, value in pairs:
        if value.text if isinstance(value, Literal) else value:
            graph.add(subject, predicate, value)


def dataset(release: Release, dumps: Iterable[Dump], graph: Graph | None = None) -> Graph:
    graph = Graph(prefixes=_PREFIXES) if graph is None else graph
    vocabulary, figures = release.vocabulary, release.statistics
    page, version = (
        route_address("vocabulary", vocabulary.token),
        route_address("release", vocabulary.token, release.number),
    )
    node, owner = f"{page}#dataset", f"_:owner{vocabulary.organization_id}"
    licence = web_address(vocabulary.licence)
    terms = (DCTERMS.license, licence) if licence else (DCTERMS.rights, Literal(vocabulary.licence))
    date = Literal(release.created.isoformat(timespec="seconds"), "", XSD.dateTime)
    _state(
        graph,
        node,
        (RDF.type, DCAT.Dataset),
        (DCTERMS.identifier, Literal(vocabulary.token)),
        (DCTERMS.title, Literal(vocabulary.title)),
        (DCTERMS.description, Literal(vocabulary.description)),
        (DCTERMS.publisher, owner),
        (DCTERMS.modified, date),
        (DCAT.version, Literal(str(release.number))),
        (DCAT.keyword, Literal(vocabulary.subject)),
        (DCAT.landingPage, page),
        (VOID.uriSpace, Literal(minting.namespace_of(vocabulary))),
        (VOID.triples, Literal(str(figures["statements"]), "", XSD.integer)),
        *((DCTERMS.language, Literal(tag, "", DCTERMS.RFC5646)) for tag in sorted(figures["languages"])),
        terms,
    )
    _state(graph, owner, (RDF.type, FOAF.Organization), (FOAF.name, Literal(vocabulary.organization.name)))
    folder = route_address("download", vocabulary.token, release.number, "_")[:-1]
    for dump in dumps:
        if not dump.error:
            file, checksum = f"{version}#{dump.format}", f"{version}#{dump.format}-checksum"
            graph.add(node, DCAT.distribution, file)
            _state(
                graph,
                file,
                (RDF.type, DCAT.Distribution),
                (DCTERMS.title, Literal(FORMATS[dump.format].label, "en")),
                (DCTERMS.issued, date),
                (DCAT.accessURL, version),
                (DCAT.downloadURL, folder + dump.format),
                (DCAT.mediaType, _MEDIA_TYPES + FORMATS[dump.format].media_type),
                (DCAT.byteSize, Literal(str(dump.size), "", XSD.nonNegativeInteger)),
                (SPDX.checksum, checksum),
                terms,
            )
            _state(
                graph,
                checksum,
                (RDF.type, SPDX.Checksum),
                (SPDX.algorithm, SPDX.checksumAlgorithm_sha256),
                (SPDX.checksumValue, Literal(dump.sha256, "", XSD.hexBinary)),
            )
    return graph


def of_registry(releases: Iterable[Release]) -> Graph:
    graph, node = Graph(prefixes=_PREFIXES), route_address("catalogue")
    _state(
        graph,
        node,
        (RDF.type, DCAT.Catalog),
        (DCTERMS.title, Literal(settings.SITE_NAME)),
        (DCTERMS.description, Literal("The vocabularies that this terminology registry publishes.", "en")),
        (DCTERMS.publisher, "_:registry"),
        (FOAF.homepage, settings.BASE_URL + "/"),
    )
    _state(graph, "_:registry", (RDF.type, FOAF.Agent), (FOAF.name, Literal(settings.SITE_NAME)))
    for release in releases:
        graph.add(node, DCAT.dataset, route_address("vocabulary", release.vocabulary.token) + "#dataset")
        dataset(release, release.dumps.all(), graph)
    return graph
