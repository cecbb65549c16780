"""Termhouse's plain JSON."""

from pathlib import Path

from registry.formats.intake import Intake
from registry.formats.plain import SECTIONS
from registry.formats.readers.json_parser import as_list, line_of, load
from registry.formats.readers.plain_records import (
    MOST_PROBLEMS,
    BadRecord,
    RecordReader,
    check_keys,
    check_version,
    refusal,
)


def read(path: Path, intake: Intake) -> None:
    document = load(path, intake)
    try:
        check_keys(document, {"$schema", "format", "version", *SECTIONS})
        check_version(document.get("version", 1))
    except BadRecord as error:
        raise refusal([(1, str(error))]) from error
    reader = RecordReader(intake)
    records = [(name, record) for name in SECTIONS for record in as_list(document.pop(name, []))]
    problems: list[tuple[int | None, str]] = []
    for place, (section, record) in enumerate(records):
        records[place] = section, None
        if not place % 5000:
            intake.advance(place / len(records), reader.statements)
        try:
            reader.take(section, record)
        except BadRecord as error:
            iri = record.get("iri") if isinstance(record, dict) else record
            name = iri if isinstance(iri, str) else section
            problems.append((line_of(path, name), f"{name}: {error}"))
            if len(problems) == MOST_PROBLEMS:
                break
    if problems:
        raise refusal(problems)
