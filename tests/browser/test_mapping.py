"""Suggestions, mappings, classifying and a comparison, in the browser."""

from playwright.sync_api import expect

from tests.workflows.alignment.zoo import ZOO, mapped, url


def pick(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.locator("[data-picker] li[data-iri]").first.click()


def test_suggesting_mapping_classifying_and_comparing(live_world, visit):
    live_world.published(ZOO, "zoo", live_world.outsider)
    animals = live_world.draft()
    page = visit(live_world.submitter)

    page.goto(url("mappings", "animals"))
    page.get_by_role("link", name="Suggestions").click()
    page.get_by_label("Look for matches in").select_option("zoo")
    page.get_by_role("button", name="Suggest mappings").click()
    expect(page.locator("[data-suggestions] tbody tr").first).to_be_focused()
    # Accept mammals; reject dogs, undo, and take them as close; accept animals; reject cats.
    for key in "aru2ar":
        page.keyboard.press(key)
    expect(page.locator("[data-suggestions] [data-status=pending]")).to_have_count(0)
    assert mapped(animals) == {
        ("mammal", "exactMatch", "z-mammal"),
        ("dog", "closeMatch", "z-dog"),
        ("animal", "exactMatch", "z-animal"),
    }

    page.get_by_role("link", name="To other vocabularies").click()
    pick(page, "Add a mapping from the concept", "ca")
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Kind of mapping").select_option(label="related match")
    page.get_by_label("In the vocabulary").select_option("zoo")
    pick(page, "Concept to map to", "fel")
    page.get_by_role("button", name="Add the mapping").click()
    expect(page.get_by_role("row", name="related match Felines")).to_contain_text("submitter")
    page.get_by_label("Kind of link").select_option(label="see also")
    pick(page, "Concept of this vocabulary", "bi")
    page.get_by_role("button", name="Add the link").click()
    expect(page.get_by_role("row", name="see also bird")).to_be_visible()
    page.get_by_role("row", name="related match Felines").get_by_role("button", name="Remove").click()
    expect(page.get_by_text("No mappings yet.")).to_be_visible()

    page.get_by_role("link", name="Classify").click()
    page.get_by_label("Classification").select_option("zoo")
    page.get_by_role("button", name="Filter").click()
    page.get_by_role("checkbox", name="cat").check()
    pick(page, "Category", "Z1")
    page.get_by_role("button", name="Put the ticked concepts in it").click()
    expect(page.get_by_text("Concepts put in “Mammals”: 1")).to_be_visible()
    assert ("cat", "broadMatch", "z-mammal") in mapped(animals)

    page.get_by_role("link", name="Compare", exact=True).click()
    page.get_by_label("Second vocabulary").select_option("zoo")
    page.get_by_role("button", name="Compare").click()
    page.get_by_role("link", name="Only in Animals (1)").click()
    expect(page.get_by_role("cell", name="bird")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Export to Excel").click()
    assert download.value.suggested_filename == "animals-zoo-comparison.xlsx"
