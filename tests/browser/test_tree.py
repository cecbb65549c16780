"""A classification built in the tree editor, by dragging and by keyboard, and then published."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from registry.classification.hierarchy import Hierarchy
from registry.store.snapshot import Snapshot
from tests.workflows.classification.bench import FARMING, outline


def node(page, label, pane="own"):
    rows = page.locator(f"[data-pane={pane}] [role=treeitem]")
    return rows.filter(has=page.get_by_text(label, exact=True))


def confirm(page, verb, said):
    page.get_by_role("dialog").get_by_role("button", name=verb, exact=True).click()
    expect(page.locator("[data-status]")).to_contain_text(said)


def expect_rows(page, labels):
    expect(page.locator("[data-pane=own] .th-tree__label")).to_have_text(labels.split())


def expect_accessible(page):
    results = Axe().run(page, context=".th")
    assert not results.violations_count, results.generate_report()


def test_dragging_a_branch_across_reordering_coding_and_publishing(live_world, visit):
    live_world.published(FARMING, "farming", live_world.outsider)
    ours = live_world.register("ours", identifier_pattern="{field}{number:06}", language="en")
    page = visit(live_world.submitter, bypass_csp=True)
    page.goto("/workspace/v/ours/tree/")
    page.get_by_role("button", name="Add at the top").click()
    page.get_by_label("Label (en)").fill("agriculture")
    page.get_by_role("textbox", name="Field letter").fill("N")
    confirm(page, "Add", "agriculture")

    page.get_by_label("Open beside it").select_option("farming")
    node(page, "crops", "source").drag_to(node(page, "agriculture"))
    expect(page.get_by_role("dialog")).to_contain_text("Categories: 4")
    expect_accessible(page)
    confirm(page, "Copy", "Copied “crops”")
    node(page, "crops").locator(".th-tree__twist").click()
    node(page, "fruit").drag_to(node(page, "cereals"), target_position={"x": 90, "y": 2})
    confirm(page, "Move", "among its siblings")
    expect_rows(page, "agriculture crops fruit cereals")
    node(page, "crops").drag_to(node(page, "fruit"))
    expect(page.locator("[data-status]")).to_contain_text("makes a cycle")
    node(page, "cereals").drag_to(node(page, "agriculture"))
    confirm(page, "Move", "under “agriculture”")
    expect(node(page, "cereals")).to_have_attribute("aria-level", "2")
    page.get_by_role("tab", name="Mappings").click()
    expect(page.get_by_role("tabpanel")).to_contain_text("exact match")
    expect_accessible(page)

    page.get_by_role("link", name="Codes", exact=True).click()
    page.get_by_label("agriculture").fill("05")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row", name="rice")).to_contain_text("050201")
    page.get_by_role("button", name="Save these codes").click()
    expect(node(page, "agriculture")).to_contain_text("05")

    page.get_by_role("link", name="Overview").click()
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator(".th-chart__node--new[data-node=review]")).to_be_attached()
    live_world.decide(ours.submissions.get())
    authority = visit(live_world.authority)
    authority.goto("/workspace/v/ours/publish/")
    authority.get_by_role("button", name="Publish the release").click()
    expect(authority.get_by_role("link", name="Public page")).to_be_visible()
    ours.refresh_from_db()
    released = Snapshot.released(ours)
    published = [released.get(iri) for iri in Hierarchy.of(released).walk()]
    assert [(str(record), record.notation, record.iri[-7:]) for record in published] == [
        ("agriculture", "05", "N000001"),
        ("crops", "0501", "N000002"),
        ("fruit", "050101", "N000005"),
        ("cereals", "0502", "N000003"),
        ("rice", "050201", "N000004"),
    ]


def test_the_keyboard_the_dialog_search_and_undo(live_world, visit):
    animals = live_world.draft()
    page = visit(live_world.submitter, bypass_csp=True)
    page.goto("/workspace/v/animals/tree/")
    page.get_by_role("searchbox", name="Search by label").fill("dog")
    page.keyboard.press("Enter")
    expect(node(page, "dog")).to_be_focused()
    expect_rows(page, "animal mammal dog")
    page.keyboard.press("Alt+Shift+ArrowUp")
    expect(page.get_by_role("dialog")).to_contain_text("before “cat”")
    page.keyboard.press("Enter")
    expect_rows(page, "animal bird mammal dog cat")
    expect(node(page, "dog")).to_be_focused()

    for key in ("Control+x", "ArrowLeft", "ArrowUp", "Control+v"):
        page.keyboard.press(key)
    confirm(page, "Move", "under “bird”")
    expect_rows(page, "animal bird dog mammal cat")
    page.keyboard.press("Control+z")
    expect_rows(page, "animal bird mammal dog cat")
    expect(node(page, "bird")).not_to_have_attribute("aria-expanded", "true")

    page.get_by_role("button", name="Move to…").click()
    page.get_by_label("Place").select_option("after")
    page.get_by_role("combobox", name="Category").fill("bi")
    page.locator("[data-picker] li[data-iri]").first.click()
    page.get_by_role("button", name="Continue").click()
    confirm(page, "Move", "under “animal”")
    assert outline(animals) == "animal(bird dog mammal(cat))"
    page.goto("/workspace/v/animals/statistics/")
    expect_accessible(page)
