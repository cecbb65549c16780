"""A reader in a browser: with the keyboard, without scripts, on a phone, and under axe-core."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support import EX
from tests.world import ANIMALS

ARABIC = """:animal skos:prefLabel "حيوان"@ar . :mammal skos:prefLabel "ثدييات"@ar .
:cat skos:closeMatch <https://elsewhere.example/a-very-long-address/that-has-to-wrap-on-a-small-screen> ."""


def test_the_tree_works_from_the_keyboard_and_without_scripts(live_world, visit):
    live_world.published(ANIMALS + ARABIC)
    page = visit()
    for lang, inward, label in (("en", "ArrowRight", "mammal"), ("ar", "ArrowLeft", "ثدييات")):
        page.goto(f"/v/animals/hierarchy?lang={lang}")
        page.get_by_role("treeitem").focus()
        page.keyboard.press(inward)
        expect(page.get_by_role("treeitem")).to_have_count(3)
        page.get_by_role("treeitem", name=label).focus()
        page.keyboard.press(inward)
        expect(page.get_by_role("treeitem", name=label)).to_have_attribute("aria-expanded", "true")
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")
        expect(page.locator("h1")).to_have_text("cat")
    page.locator("svg a", has_text="dog").click()
    expect(page.locator("h1")).to_have_text("dog")

    page = visit(java_script_enabled=False)
    page.goto("/v/animals/hierarchy")
    page.get_by_role("link", name="Narrower concepts: animal").click()
    page.get_by_role("link", name="Narrower concepts: mammal").click()
    page.get_by_role("link", name="cat", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Turtle").click()
    assert download.value.suggested_filename == "animals-1-cat.ttl"
    page.get_by_role("button", name="简体中文").click()
    expect(page.locator("h1")).to_have_text("猫")


def test_pages_fit_a_phone_and_pass_axe(live_world, visit):
    live_world.published(ANIMALS + ARABIC)
    page = visit(viewport={"width": 340, "height": 700}, bypass_csp=True)
    inside = ("", f"concept?iri={EX}cat", f"hierarchy?iri={EX}cat&lang=ar", "index?lang=zh")
    for url in ("/", "/vocabularies/", *(f"/v/animals/{end}" for end in inside)):
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, url
        results = Axe().run(page)
        assert not results.violations_count, f"{url}\n{results.generate_report()}"
    page.locator(".menu summary").click()
    menu = page.locator(".menu ul").bounding_box()
    assert 0 <= menu["x"] <= 340 - menu["width"]
