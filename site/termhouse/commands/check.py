"""`termhouse check`: report on the quality of a file, and optionally mend it."""

import gc
import gzip
import io
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from itertools import chain
from pathlib import Path

from qc import catalogue, engine, reports
from qc.findings import SEVERITIES
from qc.settings import LEAST_SIMILARITY, OFF, Settings
from qc.survey import Surroundings, Survey
from registry import formats
from registry.errors import InputError
from registry.rdf.graph import building
from registry.rdf.namespaces import RDF, SKOS, SKOSXL
from registry.rdf.skos import Skos
from termhouse.commands.reading import add_read_arguments, read_file

_RDF_BY_EXTENSION = {".xml": "rdfxml", ".owl": "rdfxml", ".json": "jsonld"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add(
        "--format",
        choices=list(reports.FORMATS),
        help="of the report; by default text, or what F's name implies",
    )
    add("--output", "-o", type=Path, metavar="F", help="write the report here; with --fix, the mended file")
    add("--checks", type=_words, metavar="a,b", help="run only these; `default` stands for the usual ones")
    add("--namespace", default="", metavar="IRI", help="own concepts are exactly those within this")
    add("--scope", choices=["own", "all"], default="own", help="the concepts to report on (default: own)")
    add(
        "--gate", choices=["candidate", "qualified", "published"], help="also apply this gate's SHACL profile"
    )
    add("--shapes", type=Path, metavar="F", help="also apply these SHACL shapes")
    add("--fix", action="store_true", help="apply the certain remedies, and report on the result")
    add("--limit", type=_count, metavar="N", help="list this many findings of each check; 0 lists all")
    add = parser.add_argument_group("settings of the checks").add_argument
    add(
        "--severity",
        type=_severity,
        action="append",
        default=[],
        metavar="CHECK=LEVEL",
        help="error, warning, note or off; may be repeated",
    )
    add(
        "--similarity",
        type=_similarity,
        default=1.0,
        metavar="X",
        help="below 1, also find nearly equal labels",
    )
    add("--accept", type=_words, default=[], metavar="a,b", help="words that are not misspellings")
    add("--min-terms", type=_count, metavar="N", help="the fewest labels that a concept may have")
    add("--max-terms", type=_count, metavar="N", help="the most labels that a concept may have")
    add(
        "--translation",
        default="",
        metavar="TAG",
        help="the language that preferred labels are translated into",
    )
    add(
        "--classification",
        default="",
        metavar="IRI|F",
        help="a scheme or namespace, or the file of a classification",
    )
    add("--min-categories", type=_count, metavar="N", help="the fewest categories of a concept (default: 1)")
    add("--max-categories", type=_count, metavar="N", help="the most categories of a concept")
    add("--definitions", choices=["distinct", "sourced"], default="", help="what definitions must be")
    add(
        "--shapes-seconds",
        type=_count,
        default=Settings.shapes_seconds,
        metavar="N",
        help="the time limit of --shapes",
    )
    add_read_arguments(parser)


def _words(argument: str) -> list[str]:
    if words := argument.replace(",", " ").split():
        return words
    raise ArgumentTypeError("give at least one")


def _count(argument: str) -> int:
    if not argument.isdecimal():
        raise ArgumentTypeError("give a whole number")
    return int(argument)


def _similarity(argument: str) -> float:
    if not LEAST_SIMILARITY <= float(argument) <= 1:
        raise ArgumentTypeError(f"give a number from {LEAST_SIMILARITY} to 1")
    return float(argument)


def _severity(argument: str) -> tuple[str, str]:
    name, _equals, level = argument.partition("=")
    if level not in (*SEVERITIES, OFF):
        raise ArgumentTypeError("give a check and error, warning, note or off, as in orphan-concept=off")
    return name, level


def run(arguments: Namespace) -> int:
    settings = _settings(arguments)
    names = _names(arguments, settings)
    format = (
        arguments.format or (not arguments.fix and _by_extension(arguments.output, reports.FORMATS)) or "text"
    )
    _refuse_bad_output(arguments, format)
    with building():
        survey = _survey(arguments, settings, names or [])
        if arguments.fix:
            survey = _fix(survey, names, arguments)
        report = engine.run(survey, names)
        for name in report.skipped:
            print(f"{name} did not run: it needs {catalogue.declared(name).needs}.", file=sys.stderr)
        document = reports.Document(
            arguments.file.name,
            report,
            lambda iri: survey.label(iri, arguments.language),
            limit=arguments.limit,
        )
        if arguments.output and not arguments.fix:
            content = io.BytesIO()
            reports.write(document, format, content)
            arguments.output.write_bytes(content.getbuffer())
        else:
            reports.write(document, format, sys.stdout.buffer)
            sys.stdout.buffer.flush()
        _abandon(document)
    return 1 if any(report.errors()) else 0


def _abandon(*objects: object) -> None:
    """The process is about to end. A frozen cycle spares it freeing millions of objects one by one."""
    cycle: list[object] = [objects]
    cycle.append(cycle)
    gc.freeze()


def _settings(arguments: Namespace) -> Settings:
    catalogue.named(name for name, _level in arguments.severity)
    settings = Settings(
        severities=dict(arguments.severity),
        similarity=arguments.similarity,
        accepted_words=arguments.accept,
        language=arguments.language,
        min_terms=arguments.min_terms,
        max_terms=arguments.max_terms,
        translation_language=arguments.translation,
        classification=arguments.classification,
        min_categories=arguments.min_categories,
        max_categories=arguments.max_categories,
        definitions=arguments.definitions,
        shapes_seconds=arguments.shapes_seconds,
    )
    if problems := settings.problems():
        raise InputError(" ".join(problems.values()))
    if arguments.shapes:
        from qc.shacl import custom

        settings.shapes = custom.load(arguments.shapes)
    return settings


def _names(arguments: Namespace, settings: Settings) -> list[str] | None:
    if arguments.checks is None:
        return None
    names = [name for name in arguments.checks if name != engine.DEFAULT]
    catalogue.named(names)
    return [*arguments.checks, *(["custom-shapes"] if settings.shapes else [])]


def _by_extension(path: Path | None, choices: dict) -> str:
    extension = path.suffix[1:].lower() if path else ""
    return next((name for name, format in choices.items() if format.extension == extension), "")


def _refuse_bad_output(arguments: Namespace, format: str) -> None:
    output = arguments.output
    if arguments.fix and not output:
        raise InputError("--fix needs --output, the file to write the mended vocabulary to.")
    if output and not output.parent.is_dir():
        raise InputError(f"The folder {output.parent} does not exist.")
    if output and not arguments.fix and output.resolve() == arguments.file.resolve():
        raise InputError("The report would overwrite the vocabulary. Choose another --output.")
    if format in ("xlsx", "pdf") and (arguments.fix or not output) and sys.stdout.isatty():
        raise InputError(f"A terminal cannot show {format}. Send the report to a file.")


def _survey(arguments: Namespace, settings: Settings, names: list[str]) -> Survey:
    reading = read_file(arguments.file, arguments)
    skos = Skos(reading.graph, arguments.namespace)
    terms = chain(skos.columns, (kind for _subject, kind in skos.links(RDF.type)))
    if not any(term.startswith((SKOS.base, SKOSXL.base)) for term in terms) and not skos.concepts:
        raise InputError(f"{arguments.file.name} holds no SKOS concepts.")
    if skos.concepts and not skos.own and arguments.namespace:
        example = min(Skos(reading.graph).own or skos.concepts)
        raise InputError(
            f"No concept is within the namespace {arguments.namespace}. One concept is {example}"
        )
    surroundings = Surroundings.of(reading)
    if settings.classification and (
        ":" not in settings.classification or os.path.isfile(settings.classification)
    ):
        classification = Skos(read_file(settings.classification, arguments).graph)
        surroundings.classification = lambda: classification
    if "broken-link" in names:
        from qc.links import Prober, cache_file

        surroundings.probe = Prober(cache_file())
    focus = skos.concepts if arguments.scope == "all" else None
    return Survey(skos, settings, surroundings, focus=focus, gate=arguments.gate or "")


def _fix(survey: Survey, names: list[str] | None, arguments: Namespace) -> Survey:
    from qc import fixes

    survey, made = fixes.mend(survey, (check.name for check in engine.chosen(survey.settings, names)))
    packed = arguments.output.suffix == ".gz"
    name = arguments.output.with_suffix("") if packed else arguments.output
    format = _RDF_BY_EXTENSION.get(name.suffix.lower()) or _by_extension(name, formats.FORMATS) or "turtle"
    content = io.BytesIO()
    formats.write(survey.graph, format, content, language=arguments.language, base=arguments.base)
    arguments.output.write_bytes(gzip.compress(content.getbuffer(), 6) if packed else content.getbuffer())
    for check, edits in made.items():
        print(f"{check}: {fixes.REMEDIES[check].title} (statements: {len(edits):,})", file=sys.stderr)
    print(f"Wrote {arguments.output}{'' if made else ', with nothing to mend'}.", file=sys.stderr)
    # The file that was written holds the repaired IRIs and tags.
    survey.surroundings.repaired_iris, survey.surroundings.mistagged = {}, {}
    return survey
