"""A submitter sends a spreadsheet, corrects how it is read, and imports it."""

from django.urls import reverse
from playwright.sync_api import expect

from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot

SHEET = "动物词表\n\n首选词;上位词;英文名称;昵称\n动物;;Animals;\n哺乳动物;动物;Mammals;\n猫;%s;Cats;喵星人\n"


def test_a_sheet_is_mended_previewed_corrected_and_imported(live_world, visit):
    vocabulary = live_world.register()
    page = visit(live_world.submitter)

    def send(parent):
        file = {"name": "动物.csv", "mimeType": "text/csv", "buffer": (SHEET % parent).encode("gb18030")}
        page.set_input_files("[name=file]", file)
        page.get_by_role("button", name="Upload", exact=True).click()

    page.goto(reverse("workspace:uploads", args=[vocabulary.token]))
    with page.expect_download() as template:
        page.get_by_role("link", name="Excel template").click()
    assert template.value.suggested_filename == "vocabulary.xlsx"

    send("哺乳类")
    expect(page.locator(".th-problems")).to_contain_text("row 6, column B (上位词)")
    page.get_by_role("link", name="Send a mended file").click()
    send("哺乳动物")
    expect(page.locator(".th-preview li li li")).to_have_text("Cats")
    expect(page.get_by_role("heading", name="A row for each concept")).to_be_visible()
    expect(page.locator(".th-unused")).to_contain_text("喵星人")

    page.get_by_label("Meaning of 昵称").select_option(label="Alternative label")
    page.get_by_role("button", name="Read again with these choices").click()
    expect(page.get_by_role("button", name="Forget my choices")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("button", name="Submit for review")).to_be_visible()
    vocabulary.refresh_from_db()
    assert Literal("喵星人", "zh") in {
        o for _s, p, o in Snapshot.working(vocabulary).graph() if p == SKOS.altLabel
    }
