"""The published figures for real vocabularies, and the text checks on real labels."""

import csv
from functools import lru_cache

import pytest

from qc import engine
from qc.survey import Survey
from registry import formats
from registry.rdf.graph import building
from registry.rdf.skos import Skos
from tests.qc.support import findings_of
from tests.support import shared


@lru_cache(maxsize=1)
def graph_of(name):
    return formats.read(shared(f"corpus/{name}")).graph


@pytest.mark.parametrize(
    "name",
    [
        "geonames.rdf",
        "ipsv.rdf",
        "meketre.rdf",
        "naics.ttl",
        pytest.param("gtaa.ttl.gz", marks=pytest.mark.slow),
    ],
)
def test_every_expected_figure_is_reproduced(name):
    with shared("corpus/expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"] == f"paper/{name}"]
    assert rows
    for options in {row["options"] for row in rows}:
        flag, value = options.split()
        expected = {row["figure"]: int(row["expected"]) for row in rows if row["options"] == options}
        with building():
            skos = Skos(graph_of(f"paper/{name}"), value if flag == "--namespace" else "")
            survey = Survey(skos, focus=skos.concepts if options == "--scope all" else None)
            report = engine.run(survey, [figure for figure in expected if "-" in figure])
        figures = report.statistics | {
            check: len(result.findings) for check, result in report.results.items()
        }
        assert {figure: figures[figure] for figure in expected} == expected
    graph_of.cache_clear()


def test_only_the_damaged_script_is_reported_among_many():
    findings = findings_of(Survey(Skos(graph_of("real/cgi-simplelithology.ttl"))), "abnormal-character")
    assert {finding.params["language"] for finding in findings} == {"lo"}


def test_misspellings_in_a_thesaurus_are_real_and_technical_terms_are_left_alone():
    def words(name):
        return {f.params["word"].lower() for f in findings_of(Survey(Skos(graph_of(name))), "misspelling")}

    assert words("paper/ipsv.rdf") == {"accomodation", "cemetaries", "opthalmology"}
    assert words("real/physh-2.7.0.ttl") == set()
