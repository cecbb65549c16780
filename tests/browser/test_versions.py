"""Comparing releases and restoring a concept, in a browser."""

from playwright.sync_api import expect

from tests.support import EX
from tests.world import ANIMALS


def test_a_reader_sees_a_change_and_the_owner_takes_it_back(live_world, request):
    vocabulary = live_world.published()
    live_world.upload(vocabulary, ANIMALS.replace('"dog"', '"hound"'))
    live_world.publish(vocabulary)
    visit = request.getfixturevalue("visit")  # its worker starts only now, and so takes none of those jobs

    reader = visit()
    reader.goto("/v/animals/compare/")
    reader.get_by_role("link", name="Relabelled (1)").click()
    expect(reader.locator("dd.removed")).to_contain_text("dog")
    with reader.expect_download() as download:
        reader.get_by_role("link", name="Download for a spreadsheet").click()
    assert download.value.suggested_filename == "animals-changes-1-2.csv"

    owner = visit(live_world.submitter)
    owner.goto(f"/workspace/v/animals/concept/?iri={EX}dog")
    owner.get_by_role("link", name="Whole history and earlier forms").click()
    owner.get_by_role("link", name="View or restore").click()
    owner.get_by_role("button", name="Restore this form").click()
    expect(owner.get_by_role("heading", name="dog Incomplete")).to_be_visible()
