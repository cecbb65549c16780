"""From two small sources to a published metathesaurus, with one redo, one split and a second merge."""

import re

from playwright.sync_api import expect

from registry.metathesaurus.models import Project
from registry.rdf.namespaces import SKOS
from tests.merging import FARMING, NATURE
from tests.support import EX


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.locator(".th").get_by_role("link", name=name, exact=True).first.click()


def wait_at(page, step):
    expect(page.get_by_role("heading", name=step, exact=True)).to_be_visible()


def give_verdict(page, mapping, feedback=""):
    expect(page.get_by_role("heading", name="Registration")).to_be_visible()
    page.check("[name=selection][value=pass]")
    page.check(f"[name=mapping][value={mapping}]")
    page.fill("[name=feedback]", feedback)
    with page.expect_navigation():
        press(page, "Give the verdict")


def open_review(page):
    page.goto("/workspace/")
    page.get_by_role("link", name=re.compile(r"^Review\W+Union")).click()


def for_all(page, button):
    page.check("[name=scope][value=all]")
    with page.expect_navigation():
        press(page, button)


def test_two_sources_become_a_published_metathesaurus(live_world, visit):
    live_world.published(FARMING, "farming")
    live_world.published(NATURE, "nature")
    lead, expert = visit(live_world.submitter), visit(live_world.expert)

    lead.get_by_role("link", name="Metathesauri").click()
    follow(lead, "Start a metathesaurus")
    lead.fill("[name=title]", "Union")
    lead.fill("[name=token]", "union")
    press(lead, "Start")
    lead.get_by_role("checkbox", name="Farming").check()
    lead.get_by_role("checkbox", name="Nature").check()
    press(lead, "Add the ticked vocabularies")
    expect(lead.get_by_label("Rank of Nature")).to_have_value("2")
    press(lead, "Check the sources and go on")
    wait_at(lead, "Mapping the properties")
    press(lead, "Send for review")
    wait_at(lead, "Selection and mapping in review")

    open_review(expert)
    give_verdict(expert, "redo", "The trade names are entry terms.")
    give_verdict(expert, "pass")
    lead.reload()
    follow(lead, "Farming has to be redone:")
    expect(lead.get_by_text("The trade names are entry terms.")).to_be_visible()
    lead.select_option(f'[name="property:{EX}trade"]', label="Entry term")
    press(lead, "Save the mapping")
    press(lead, "Send for review")
    wait_at(lead, "Selection and mapping in review")
    open_review(expert)
    give_verdict(expert, "pass")

    lead.reload()
    follow(lead, "Open the concepts")
    wait_at(lead, "Concepts: 6")
    follow(lead, "Crane")
    lead.get_by_label("Cranes (Nature)").check()
    press(lead, "Split off the ticked source concepts")
    expect(lead.get_by_text("“Cranes” is now a concept of its own")).to_be_visible()
    follow(lead, "Overview")
    with lead.expect_navigation():
        press(lead, "Merge again")
    follow(lead, "Open the doubtful merges")
    press(lead, "Keep apart")
    wait_at(lead, "Doubtful merges waiting: 0")
    follow(lead, "Concepts")
    wait_at(lead, "Concepts: 7")
    for_all(lead, "Send for review")
    open_review(expert)
    for_all(expert, "Pass")

    follow(lead, "Overview")
    press(lead, "Hand over the result")
    follow(lead, "Follow the submission")
    wait_at(lead, "With the experts")
    project = Project.objects.get()
    live_world.decide(project.vocabulary.submissions.get())
    authority = visit(live_world.authority)
    authority.get_by_role("link", name=re.compile(r"^Publish\W+Union")).click()
    authority.get_by_role("button", name="Publish").click()
    expect(authority.get_by_role("link", name="Public page")).to_be_visible()

    reader = visit()
    reader.goto("/v/union/")
    expect(reader.get_by_role("heading", name="Union").first).to_be_visible()
    graph = project.vocabulary.releases.get().snapshot.graph()
    home = {value: concept for concept, name, value in graph if name == SKOS.exactMatch}
    assert home[EX + "f-crane"] != home[EX + "n-crane"]
    assert home[EX + "f-maize"] == home[EX + "n-corn"]
    assert "Toadstools" in {label.text for label in graph.values(home[EX + "f-fungi"], SKOS.altLabel)}
