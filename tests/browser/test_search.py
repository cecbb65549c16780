"""Searching in a browser."""

from playwright.sync_api import expect


def test_type_ahead_then_a_full_search(live_world, request):
    live_world.published()
    live_world.run_jobs()
    page = request.getfixturevalue("visit")()
    page.goto("/search/")
    box = page.get_by_role("combobox", name="Words to look for")
    box.fill("mamal")
    box.press("Enter")
    page.locator(".search-suggestion a").click()
    expect(page.locator(".search-hits h3 mark")).to_have_text("mammal")

    box.fill("hou")
    expect(page.locator(".search-form [role=option]")).to_contain_text(["house cat → cat"])
    box.press("ArrowDown")
    box.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_contain_text("cat")
