"""From a report to a mended vocabulary, in a browser."""

from playwright.sync_api import expect

from tests.world import ANIMALS


def test_a_submitter_checks_reads_fixes_and_undoes(live_world, visit):
    live_world.draft(ANIMALS + ":cat skos:related :animal .")
    page = visit(live_world.submitter)
    page.goto("/workspace/v/animals/quality/")
    page.get_by_role("button", name="Check now").click()
    page.locator(".qc-chart").get_by_role("link", name="Related and also broader").click()
    expect(page.locator(".qc-findings")).to_contain_text("“cat” is related to “animal”")
    page.get_by_role("button", name="Preview the fix for all").click()
    expect(page.locator(".th-removed")).to_contain_text("animal")
    page.get_by_role("button", name="Make these changes").click()
    expect(page.get_by_text("The fix has been made.")).to_be_visible()
    page.get_by_role("button", name="Undo this fix").click()
    expect(page.get_by_text("This fix has been undone.")).to_be_visible()
    page.get_by_role("link", name="Back to the report").click()
    expect(page.locator(".qc-chart tr").first).to_contain_text("1 new")
