"""The whole path, as its four kinds of user take it: from signing up to downloading."""

from playwright.sync_api import expect

from registry import formats
from tests.support import EX, PROLOGUE, turtle
from tests.world import ANIMALS

PASSWORD = "correct horse battery"
CLASH = ":cat skos:related :animal ."
FILE = ANIMALS + CLASH + ':wolf a skos:Concept ; skos:prefLabel "wolf"@en ; skos:broader :mammal .'


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def fill_account(page, name):
    page.get_by_label("Your name").fill(name.title())
    page.get_by_label("Your e-mail").fill(f"{name}@example.org")
    page.get_by_label("Username").fill(name)
    page.fill("[name=password1]", PASSWORD)
    page.fill("[name=password2]", PASSWORD)


def open_task(page, name):
    page.goto("/workspace/")
    click(page, name, "link")


def test_from_signing_up_to_downloading(live_world, visit, tmp_path):
    submitter, expert, reader = visit(), visit(), visit()
    authority = visit(live_world.authority)

    submitter.goto("/sign-up/")
    fill_account(submitter, "lin")
    submitter.fill("[name=organization-name]", "Zoo")
    click(submitter, "Sign up")
    expect(submitter.get_by_text("Zoo: Waiting for verification")).to_be_visible()
    expert.goto("/sign-up/expert/")
    fill_account(expert, "wu")
    expert.get_by_label("Fields of expertise").fill("Mammals")
    click(expert, "Apply")
    expect(expert.get_by_text("Your application to be an expert is waiting")).to_be_visible()
    for name in ("Zoo", "Wu"):
        open_task(authority, f"Verify : {name}")
        click(authority, "Verify")
        expect(authority.locator("h1 .th-state--verified")).to_be_visible()

    open_task(submitter, "Register a vocabulary")
    submitter.fill("[name=title]", "Zoo animals")
    submitter.fill("[name=token]", "zoo")
    click(submitter, "Register")
    click(submitter, "Upload a file", "link")
    (tmp_path / "zoo.ttl").write_text(PROLOGUE + FILE, encoding="utf-8")
    submitter.set_input_files("[name=file]", tmp_path / "zoo.ttl")
    click(submitter, "Upload")
    click(submitter, "Submit for review")
    expect(submitter.get_by_text("How to mend it")).to_be_visible()
    expect(submitter.locator(".qc-findings").get_by_role("link", name="cat")).to_be_visible()
    expect(submitter.locator(".th-chart__node--new")).to_have_attribute("data-node", "mend")
    click(submitter, "Ask for a waiver", "link")
    submitter.locator("main textarea").fill("Old catalogues rely on it")
    submitter.locator("main .th form button").last.click()

    open_task(authority, "Decide : Zoo animals")
    click(authority, "Grant")
    expect(authority.get_by_text("Old catalogues rely on it").first).to_be_visible()
    submitter.goto("/workspace/v/zoo/")
    click(submitter, "Submission", "link")
    expect(submitter.locator(".th-chart__node--new")).to_have_attribute("data-node", "review")

    open_task(expert, "Review : Zoo animals")
    rows = expert.locator(".th-review tbody tr")
    expect(rows).to_have_count(7)
    # From the keyboard: the last row is the wolf, which gives way to the dog.
    expert.wait_for_load_state()
    expert.keyboard.type("j" * 7 + "s")
    expert.keyboard.type("Kept as a breed")
    expert.keyboard.press("Enter")
    expert.keyboard.type("do")
    expect(expert.get_by_role("option", name="dog")).to_be_visible()
    expert.keyboard.press("Enter")
    expert.keyboard.press("Enter")
    expect(rows).to_have_count(6)
    rows.filter(has=expert.get_by_role("checkbox", name="mammal")).get_by_role(
        "link", name="Its branch"
    ).click()
    expect(rows).to_have_count(3)
    expert.get_by_label("All 3 that match the filter").check()
    click(expert, "Qualify")
    click(expert, "Clear", "link")
    expert.get_by_label("All 3 that match the filter").check()
    click(expert, "Qualify")
    expect(expert.get_by_text("The review of “Zoo animals” is complete.")).to_be_visible()

    assert reader.goto("/v/zoo/").status == 404
    open_task(authority, "Publish : Zoo animals")
    click(authority, "Publish the release")
    expect(authority.get_by_role("link", name="Release 1", exact=True)).to_be_visible()

    reader.goto("/vocabularies/")
    click(reader, "Zoo animals", "link")
    with reader.expect_download() as download:
        click(reader, "Turtle", "link")
    download.value.save_as(tmp_path / "release.ttl")
    deprecation = ":wolf owl:deprecated true ; dcterms:isReplacedBy :dog ."
    assert set(formats.read(tmp_path / "release.ttl").graph) == set(turtle(FILE + deprecation))
    for name in ("animal", "mammal", "cat"):
        reader.locator("main").get_by_role("link", name=name, exact=True).first.click()
    expect(reader.get_by_text("A small hunter that lives with people.")).to_be_visible()
    reader.goto(f"/resolve?iri={EX}wolf")
    expect(reader.locator("main").get_by_role("link", name="dog").first).to_be_visible()
