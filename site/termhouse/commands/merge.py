"""`termhouse merge`: merge files into a metathesaurus, by the default rules."""

import csv
import gc
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from registry import formats
from registry.errors import InputError
from registry.formats.iris import is_absolute, is_valid
from registry.metathesaurus import automatic, completeness, result
from registry.metathesaurus.grouping import Doubt
from registry.metathesaurus.records import Origin, SourceConcept
from registry.metathesaurus.relations import Relations
from registry.metathesaurus.rules import DOUBTS, ENTRY_RULES, GROUNDS, PREFERENCES, Rules
from registry.metathesaurus.selection import Selection
from registry.rdf.namespaces import SKOS, TITLES
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, is_iri
from registry.text import pick_label
from termhouse.commands.reading import add_read_arguments, read_file

DEFAULT_BASE = "https://example.org/metathesaurus/"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the sources, highest rank first")
    parser.add_argument("--to", required=True, choices=list(formats.FORMATS), help="the format to write")
    parser.add_argument("--title", default="Metathesaurus", help="the title of the result")
    parser.add_argument("--doubts", type=Path, metavar="F", help="list the doubtful merges here, as TSV")
    parser.add_argument("--entry-terms", choices=list(ENTRY_RULES), default=Rules.entry_terms)
    parser.add_argument("--prefer", choices=list(PREFERENCES), default=Rules.preference)
    add_read_arguments(parser)


def run(arguments: Namespace) -> int:
    if len(arguments.files) < 2:
        raise InputError("Give at least two files to merge.")
    scheme = arguments.base or DEFAULT_BASE
    if not (is_absolute(scheme) and is_valid(scheme)):
        raise InputError(f"--base must be a full IRI, such as {DEFAULT_BASE}, but is {scheme}.")
    base = scheme if scheme.endswith(("/", "#", ":")) else scheme + "/"
    sources: list[Origin] = []
    concepts: list[SourceConcept] = []
    for rank, path in enumerate(arguments.files):
        # Each file has a base of its own, or the rows of two tables would be taken for the same concepts.
        own_base = f"{base.rstrip('#')}{'/' if base.endswith('#') else ''}source/{rank + 1}/"
        skos = Skos(read_file(path, Namespace(**{**vars(arguments), "base": own_base})).graph)
        if not skos.own:
            raise InputError(f"{path.name} holds no concepts.")
        origin = _origin(skos, path, own_base)
        if any(origin.iri == other.iri for other in sources):
            _say(f"{path.name}: an earlier file has the same scheme, {origin.iri}.")
            origin = origin._replace(iri=own_base)
        sources.append(origin)
        concepts += _extract(skos, rank, path)
        gc.freeze()

    rules = Rules(entry_terms=arguments.entry_terms, preference=arguments.prefer)
    merged, grouping = automatic.merge(concepts, sources, rules, base)
    relations = Relations(merged)
    graph = result.vocabulary(Origin(scheme, arguments.title), sources, relations)
    if arguments.doubts:
        _write_doubts(arguments.doubts, grouping.doubts, concepts)
    formats.write(graph, arguments.to, sys.stdout.buffer, language=arguments.language, base=base)
    sys.stdout.buffer.flush()
    _say(
        f"Source terms: {sum(len(concept.terms) for concept in concepts):,}. "
        f"Source concepts: {len(concepts):,}. Merged concepts: {len(merged):,}. "
        f"Doubtful merges left apart: {len(grouping.doubts):,}."
    )
    if relations.set_aside:
        _say(f"Conflicting links, kept as th:sourceBroader or th:sourceRelated: {relations.set_aside:,}.")
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr)


def _origin(skos: Skos, path: Path, fallback: str) -> Origin:
    schemes = list(filter(is_iri, skos.schemes))
    if len(schemes) != 1:
        return Origin(fallback, path.name)
    about = skos.graph.about(schemes[0])
    titles = {
        o.lang.lower(): o.text for p, o in about if p in (*TITLES, SKOS.prefLabel) and type(o) is Literal
    }
    return Origin(schemes[0], pick_label(titles) or path.name)


def _extract(skos: Skos, rank: int, path: Path) -> list[SourceConcept]:
    concepts, mapping = automatic.extract_whole(skos, rank)
    if unmapped := [name for name, target in mapping.items() if not target]:
        _say(f"{path.name}: left out, as no standard property resembles them: {', '.join(unmapped)}")
    missing = completeness.compare(skos, Selection(), mapping, concepts).missing
    for item in missing[:10]:
        _say(f"{path.name}: {item.concept}: “{item.value}” is not usable as a {item.kind}, and is left out.")
    if len(missing) > 10:
        _say(f"{path.name}: {len(missing) - 10:,} more such values are left out.")
    return concepts


def _write_doubts(path: Path, doubts: list[Doubt], concepts: list[SourceConcept]) -> None:
    def named(place: int) -> tuple[str, str]:
        concept = concepts[place]
        return concept.iri, concept.label()

    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, dialect="excel-tab")
        writer.writerow(["concept", "label", "other", "other_label", "for", "against"])
        for ground, reason in doubts:
            evidence = GROUNDS[ground.kind] % {"term": ground.term}
            writer.writerow([*named(ground.one), *named(ground.other), evidence, DOUBTS[reason]])
