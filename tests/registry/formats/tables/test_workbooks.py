"""Excel and OpenDocument files: VocExcel, SKOS Play, formulas, formats and limits."""

import io
import zipfile

import openpyxl
import pytest
import xlwt

from registry.errors import InputError
from registry.formats.tables import write_template
from registry.rdf.namespaces import DCTERMS, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal
from tests.registry.formats.tables.sheets import iri_of, read, said, tree, values, workbook

SKOS_PLAY = [
    ["ConceptScheme URI", "http://e.org/pets"],
    ["PREFIX", "pet", "http://e.org/pets/"],
    ["dct:title@en", "Pets"],
    [],
    [
        "Identifiant",
        "skos:prefLabel@en",
        'skos:altLabel@en(separator=",")',
        "skos:broader",
        "^skos:member",
        "rdf:type",
    ],
    ['=CONCATENATE("pet:",SUBSTITUTE(LOWER(B6)," ","-"))', "Small animals"],
    ['=$B$1&"/"&ROW()-6', "Cats", "Felines, Kitties", "=A6", "pet:best"],
    ["pet:best", "Best", "", "", "", "skos:Collection"],
]


def saved_without_results(rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("save", [saved_without_results, lambda rows: workbook({"Pets": rows})])
def test_skos_play_with_formulas(save):
    reading = read(save(SKOS_PLAY))
    assert reading.survey.plans[0].layout == "skosplay"
    assert tree(reading) == {"Small animals", "Small animals>Cats"}
    assert (iri_of(reading, "Small animals"), iri_of(reading, "Cats")) == (
        "http://e.org/pets/small-animals",
        "http://e.org/pets/1",
    )
    assert values(reading, "Cats", SKOS.altLabel) == {"Felines@en", "Kitties@en"}
    assert values(reading, "Best", SKOS.member) == {"Cats"}
    assert ("http://e.org/pets", DCTERMS.title, Literal("Pets", "en")) in reading.graph
    assert values(reading, "Cats", SKOS.inScheme) == {"http://e.org/pets"}


def test_a_saved_result_is_used_and_a_missing_one_reported():
    rows = [["Term", "Note"], ["Cat"]]
    cached = workbook(
        {"S": rows}, lambda book: book.worksheets()[0].write_formula("B2", "=VLOOKUP(1,C:D,2)", None, "Purrs")
    )
    assert values(read(cached), "Cat", SKOS.note) == {"Purrs"}
    with pytest.raises(
        InputError, match=r"sheet “Sheet”, row 2, column B \(Note\): The formula has no saved"
    ):
        read(saved_without_results([rows[0], ["Cat", "=VLOOKUP(1,C:D,2)"]]))


def test_vocexcel_with_help_rows_and_several_sheets():
    reading = read(
        workbook(
            {
                "Introduction": [["Welcome"], ["Fill in the sheets"]],
                "Concept Scheme": [
                    ["Concept Scheme"],
                    [],
                    ["Vocabulary IRI*", "http://e.org/v"],
                    ["Title*", "Pets"],
                ],
                "Concepts": [
                    ["Concepts"],
                    [
                        "Concept IRI*",
                        "Preferred Label*",
                        "Definition*",
                        "Alternate Labels",
                        "Narrower Concept IRIs",
                    ],
                    [
                        "The address of this concept",
                        "Its name",
                        "What it means",
                        "Other names",
                        "Its children",
                    ],
                    [":a", "Animals", "Alive", "Beasts, Fauna", ":c, :d"],
                    [":c", "Cats", "Purr"],
                    [":d", "Dogs", "Bark"],
                ],
                "Additional Concept Properties": [
                    ["More"],
                    ["Concept IRI*", "Exact Match", "Notation"],
                    [":c", "http://x.org/cat", "007"],
                ],
                "Collections": [
                    ["Collections"],
                    ["Collection IRI", "Preferred Label", "Member IRIs"],
                    [":k", "Kept", ":c,:d"],
                ],
                "Prefixes": [["Prefixes"], ["Prefix", "Namespace"], [":", "http://e.org/v/"]],
            }
        )
    )
    assert tree(reading) == {"Animals", "Animals>Cats", "Animals>Dogs"}
    assert values(reading, "Animals", SKOS.altLabel) == {"Beasts", "Fauna"}
    assert values(reading, "Cats", SKOS.exactMatch) == {"http://x.org/cat"}
    assert values(reading, "Kept", SKOS.member) == {"Cats", "Dogs"}
    assert (iri_of(reading, "Cats"), iri_of(reading, "Pets")) == ("http://e.org/v/c", "http://e.org/v")
    assert "sheet “Introduction”" in said(reading)


def test_numbers_read_as_they_are_shown():
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.write_number("A2", 7, book.add_format({"num_format": "000"}))
        sheet.write_number("A3", 1.1, book.add_format({"num_format": "00.00"}))

    reading = read(
        workbook({"S": [["Notation", "Term"], ["", "a"], ["", "b"], [12, "c"], ["01.20", "d"]]}, finish)
    )
    assert [values(reading, text, SKOS.notation) for text in "abcd"] == [
        {"007"},
        {"01.10"},
        {"12"},
        {"01.20"},
    ]


def test_indents_and_merged_cells_give_the_hierarchy():
    def indent(book):
        book.worksheets()[0].write("A3", "Cats", book.add_format({"indent": 1}))

    def merge(book):
        book.worksheets()[0].merge_range("B2:B3", "Animals", book.add_format())

    assert tree(read(workbook({"S": [["Term", "Note"], ["Animals"]]}, indent))) == {"Animals", "Animals>Cats"}
    merged = workbook({"S": [["Term", "Broader"], ["Cats"], ["Dogs"], ["Animals"]]}, merge)
    assert tree(read(merged)) == {"Animals", "Animals>Cats", "Animals>Dogs"}


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def ods_row(*texts, rows=1, columns=1):
    cell = (
        '<table:table-cell table:number-columns-repeated="%s" '
        'office:value-type="string"><text:p>%s</text:p></table:table-cell>'
    )
    cells = "".join(cell % (columns, text) for text in texts)
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def test_opendocument():
    reading = read(ods(ods_row("Code", "Label") + ods_row("01", "Animals") + ods_row("01.10", "Cats")))
    assert (reading.format, tree(reading)) == ("ods", {"Animals", "Animals>Cats"})


def test_padded_numbers_in_opendocument_and_old_excel():
    number = '<table:table-cell office:value-type="float" office:value="1.1"><text:p>01.10</text:p>'
    row = ods_row("Cats").replace("<table:table-cell", number + "</table:table-cell><table:table-cell")
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for place, text in {(0, 0): "Code", (0, 1): "Label", (1, 1): "Cats"}.items():
        sheet.write(*place, text)
    sheet.write(1, 0, 1.1, xlwt.easyxf(num_format_str="00.00"))
    book.save(stream := io.BytesIO())
    for kind, content in (("ods", ods(ods_row("Code", "Label") + row)), ("xls", stream.getvalue())):
        reading = read(content)
        assert (reading.format, values(reading, "Cats", SKOS.notation)) == (kind, {"01.10"})


def test_a_far_off_cell_is_refused_before_it_fills_memory():
    far = workbook({"S": [["Term"], ["Cat"]]}, lambda book: book.worksheets()[0].write("XFD1048576", "x"))
    for content in (far, ods(ods_row("x", rows=1_000_000, columns=16_000))):
        with pytest.raises(InputError, match="TERMHOUSE_MAX_CELLS"):
            read(content)


def test_the_row_limit_is_adjustable(monkeypatch):
    monkeypatch.setenv("TERMHOUSE_MAX_ROWS", "2")
    with pytest.raises(InputError, match="more than 2 rows"):
        read("Term\na\nb\nc")


def test_the_template_is_empty_until_filled_in_and_its_example_reads():
    stream = io.BytesIO()
    write_template(stream)
    with pytest.raises(InputError, match="no concepts"):
        read(stream.getvalue())
    book = openpyxl.load_workbook(stream)
    for row in list(book["Example"].values)[1:]:
        book["Concepts"].append(row)
    book.save(filled := io.BytesIO())
    reading = read(filled.getvalue())
    assert len(Skos(reading.graph).own) == 3
    assert values(reading, "Cats", SKOS.broader) == {"Mammals"}
    assert values(reading, "Cats", SKOS.prefLabel) == {"Cats@en", "猫@zh"}
