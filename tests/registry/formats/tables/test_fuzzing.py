"""Damaged files give a reading or a clear error, and nothing else."""

import io
import os
import random
import zipfile

import pytest

from registry import formats
from registry.errors import InputError
from registry.formats.tables.model import Layout
from registry.formats.tables.previews import summarise
from tests.registry.formats.tables.sheets import read, said, workbook
from tests.registry.formats.tables.test_layouts import TABLES, TEXTS
from tests.registry.formats.tables.test_workbooks import SKOS_PLAY

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "400"))
PIECES = [
    *',;\t\n"|:@ -*#%([²\0',
    "\n\n",
    "BT ",
    "用",
    "Level 2",
    "skos:broader",
    "Termhouse IRI",
    "Language",
    "Use",
    "Type",
    "http://a b",
    "#REF!",
    "9" * 30,
]
SEEDS = [*TABLES.values(), *TEXTS.values(), "\n".join(map(",".join, SKOS_PLAY))]


def damaged(data, chance):
    for _round in range(chance.randint(1, 6)):
        at = chance.randrange(len(data) + 1)
        piece = chance.choice(
            [chance.choice(PIECES).encode()] * 8 + [b"", chance.randbytes(1), data[at : at + 20]]
        )
        data = data[:at] + piece + data[at + chance.choice([0, 0, 1, 9]) :]
    return data


def attempt(content, name, **options):
    try:
        reading = read(content, name, **options)
    except InputError as error:
        assert str(error)
        return
    said(reading)
    summarise(reading)
    formats.write(reading.graph, "ntriples", stream := io.BytesIO())
    assert stream.getvalue() or not len(reading.graph)


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_damaged_text(name):
    chance = random.Random(name)
    for _round in range(ROUNDS):
        sheet = chance.choice(
            [{}, {}, {}, {"layout": chance.choice(list(Layout))}, {"header_row": chance.randrange(9)}]
        )
        attempt(damaged(chance.choice(SEEDS).encode(), chance), name, table={"sheets": {"": sheet}})


def test_damaged_workbooks():
    chance, whole = random.Random(1), workbook({"Pets": SKOS_PLAY})
    with zipfile.ZipFile(io.BytesIO(whole)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for _round in range(ROUNDS // 8):
        victim, stream = chance.choice([name for name in members if name.startswith("xl/")]), io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, damaged(data, chance) if name == victim else data)
        attempt(stream.getvalue(), "a.xlsx")
        attempt(damaged(whole, chance), "a.xlsx")
