"""From sending a file to the working copy, through the screens."""

import io
import json
from contextlib import suppress

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from registry.alignment.stored import mapping
from registry.errors import InputError
from registry.models import Upload
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX, PROLOGUE
from tests.world import ANIMALS
from workflows import sheets, uploads

SHEET = "Term,Broader,Nickname\nAnimals,,\nCats,Animals,<b>Puss</b>\n"


class Desk:
    """The submitter, at the upload screens of one vocabulary."""

    def __init__(self, world, vocabulary):
        self.world, self.vocabulary, self.client = world, vocabulary, world.client(world.submitter)

    def url(self, name, *arguments):
        return reverse(f"workspace:{name}", args=[self.vocabulary.token, *arguments])

    def settle(self):
        with suppress(InputError):
            self.world.run_jobs(upkeep=False)
        self.upload = self.vocabulary.uploads.first()
        self.vocabulary.refresh_from_db()
        self.page = self.client.get(uploads.url_of(self.upload))
        return self.page.text

    def send(self, content, name="terms.csv"):
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        self.client.post(self.url("uploads"), {"file": file})
        return self.settle()

    def press(self, button, **changes):
        """Send the form as a browser would, with these fields changed."""
        values = {
            field.name: field.value() for field in self.page.context["form"] if field.value() is not None
        }
        changes = {name.replace("__", "-"): value for name, value in changes.items()}
        response = self.client.post(uploads.url_of(self.upload), values | changes | {button: "1"})
        return self.settle() if response.status_code == 302 else response.text

    def texts(self, predicate):
        return {o for _s, p, o in Snapshot.working(self.vocabulary).graph() if p == predicate}


@pytest.fixture
def empty(world):
    return Desk(world, world.register())


@pytest.fixture
def filled(world):
    return Desk(world, world.draft())


def test_a_first_rdf_file_goes_straight_in_and_is_summed_up(empty):
    page = empty.send(PROLOGUE + ANIMALS + "<http://example.org/a b> a skos:Concept .", "animals.ttl")
    assert empty.upload.status == "imported"
    assert all(text in page for text in ("<strong>6</strong> Concepts", "a%20b", "Submit for review"))


def test_a_sheet_is_previewed_corrected_and_remembered(empty):
    page = empty.send(SHEET)
    assert (empty.upload.status, empty.vocabulary.revision) == ("examined", 0)
    assert all(text in page for text in ("A row for each concept", "Left out column C", "&lt;b&gt;Puss"))
    assert empty.page.context["preview"]["tree"]["children"][0]["children"][0]["label"] == "Cats"
    empty.press("confirm", language="en", sheet0__C__meaning=SKOS.altLabel)
    assert empty.upload.status == "examined"
    assert empty.upload.options["table"] == {
        "sheets": {"": {"columns": {"nickname": {"meaning": SKOS.altLabel}}}}
    }
    empty.press("confirm")
    assert empty.texts(SKOS.altLabel) == {Literal("<b>Puss</b>", "en")}
    page = empty.send("Nickname,Term,Broader\n,Animals,\nKitty,Cats,Animals\n")
    assert "Changed: 1" in page and "Added:</summary>" not in page and "Left out column" not in page
    assert "Left out column A" in empty.press("forget")


def test_a_sheet_that_names_no_language_asks_for_one(empty):
    page = empty.send(SHEET)
    assert "does not say what language" in page and page.count('name="language"') == 1
    page = empty.press("confirm", language="en")
    assert "does not say what language" not in page and page.count('name="language"') == 1
    empty.press("confirm")
    assert Snapshot.working(empty.vocabulary).records().get(kind="scheme").labels == {"en": "Animals"}
    assert "Nothing to change" in empty.send(SHEET)


def test_a_sheet_that_would_drop_a_mapping_says_so_and_names_its_target(empty):
    empty.world.published(token="fauna", user=empty.world.outsider)
    empty.send(SHEET)
    empty.press("confirm")
    iri = Snapshot.working(empty.vocabulary).roots().get().iri
    mapping.add(empty.world.submitter, empty.vocabulary, [iri], SKOS.exactMatch, EX + "animal")
    page = empty.send(SHEET)
    assert "will be removed" in page and "animal (Fauna)" in page


def test_bad_rows_are_listed_and_can_be_passed_over_once(empty):
    bad = "Term,Broader\nAnimals,\nCats,Anmals\nDogs,Animals\nHens,Birds\n"
    page = empty.send(bad)
    assert empty.upload.status == "failed"
    assert "row 3, column B" in page and "row 5, column B" in page
    assert "Left out as you asked" in empty.press("again", skip_problems=True)
    empty.press("confirm")
    assert Snapshot.working(empty.vocabulary).concepts().count() == 4
    assert "row 3, column B" in empty.send(bad) and empty.upload.status == "failed"


def test_an_encoding_can_be_chosen_and_a_wrong_language_is_refused(empty):
    empty.send("Term\nΖώα\nΓάτες και σκύλοι\n".encode("cp1253"))
    assert "Γάτες" in empty.press("again", encoding="cp1253")
    assert "Give a language tag" in empty.press("again", language="not a tag")


def test_a_missing_context_can_be_supplied(empty):
    document = {
        "@context": "https://example.org/context",
        "@id": EX + "cat",
        "@type": "Concept",
        "prefLabel": "cat",
    }
    assert "https://example.org/context" in empty.send(json.dumps(document), "cat.jsonld")
    assert "not a JSON-LD context" in empty.press("again", context=SimpleUploadedFile("c.json", b"<html>"))
    context = json.dumps({"@context": {"@vocab": SKOS.base}}).encode()
    empty.press("again", context=SimpleUploadedFile("c.json", context))
    assert empty.texts(SKOS.prefLabel) == {Literal("cat")}


def test_download_edit_and_upload_changes_one_cell(filled):
    before = set(Snapshot.working(filled.vocabulary).graph())
    book = openpyxl.load_workbook(io.BytesIO(filled.client.get(filled.url("upload-sheet")).getvalue()))
    next(cell for row in book["Concepts"] for cell in row if cell.value == "house cat").value = "moggy"
    book.save(stream := io.BytesIO())
    page = filled.send(stream.getvalue(), "animals.xlsx")
    assert all(text in page for text in ("Changed: 1", "house cat", "moggy"))
    filled.press("confirm")
    difference = before ^ set(Snapshot.working(filled.vocabulary).graph())
    assert difference == {(EX + "cat", SKOS.altLabel, Literal(text, "en")) for text in ("house cat", "moggy")}


def test_a_large_sheet_is_made_by_a_job(filled, monkeypatch):
    monkeypatch.setattr(sheets, "MADE_AT_ONCE", 1)
    assert filled.client.post(filled.url("upload-sheet"), {"format": "csv"}).status_code == 302
    filled.world.run_jobs(upkeep=False)
    assert b"house cat" in filled.client.get(filled.url("upload-sheet"), {"format": "csv"}).getvalue()
    filled.world.edit(filled.vocabulary, ':hen a skos:Concept ; skos:prefLabel "hen"@en .')
    assert filled.client.get(filled.url("upload-sheet"), {"format": "csv"}).status_code == 302


def test_an_edition_is_compared_again_after_someone_edits(filled):
    filled.send(PROLOGUE + ANIMALS.replace("house cat", "moggy"), "next.ttl")
    filled.world.edit(filled.vocabulary, ':hen a skos:Concept ; skos:prefLabel "hen"@en .')
    assert "The working copy has changed" in filled.settle()
    page = filled.press("confirm")
    assert filled.upload.status == "examined" and "Removed: 1" in page
    filled.client.post(filled.url("upload-confirm", filled.upload.pk))
    filled.settle()
    assert filled.upload.status == "imported"


def test_each_role_at_each_route(filled, world):
    filled.send(SHEET)
    pk = filled.upload.pk
    reads = [
        filled.url("uploads"),
        filled.url("upload", pk),
        filled.url("upload-original", pk),
        filled.url("upload-sheet"),
    ]
    writes = [filled.url("uploads"), filled.url("upload", pk), filled.url("upload-confirm", pk)]
    for user, read, write in (
        (None, 302, 302),
        (world.outsider, 404, 404),
        (world.expert, 404, 404),
        (world.authority, 200, 403),
    ):
        client = world.client(user)
        assert {client.get(url).status_code for url in reads} == {read}
        assert {client.post(url, {"forget": "1"}).status_code for url in writes} == {write}
    assert Upload.objects.get(pk=pk).status == "examined"
    template = reverse("workspace:upload-template")
    assert [
        world.client(user).get(template).status_code for user in (None, world.applicant, world.submitter)
    ] == [302, 403, 200]
