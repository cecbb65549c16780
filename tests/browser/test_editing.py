"""A vocabulary built by hand, and one concept's life after publication."""

from playwright.sync_api import expect

from registry.models import Vocabulary
from registry.rdf.namespaces import DCTERMS, OWL, SKOS, SKOSXL, TH, TRUE
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.editor.forms import Editor
from workflows.addresses import concept_url


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def rows(page, panel):
    return page.locator(f"[data-panel={panel}] [data-row]")


def add_row(page, panel, predicate=None):
    page.locator(f"[data-panel={panel}] [data-add]").click()
    row = page.locator(f"[data-row={rows(page, panel).last.get_attribute('data-row')}]")
    if predicate:
        row.get_by_label("Property").select_option(label=predicate)
    return row


def pick(within, text):
    within.locator("[role=combobox]").first.fill(text)
    within.locator("li[data-iri]").first.click()


def name(page, english, chinese=""):
    rows(page, "labels").nth(0).get_by_label("Preferred label").fill(english)
    rows(page, "labels").nth(1).get_by_label("Preferred label").fill(chinese)


def decide(page, vocabulary, decision, reason=""):
    page.goto(vocabulary.submissions.latest("pk").get_absolute_url())
    click(page, "Review", "link")
    page.get_by_label("Tick the whole page").check()
    page.fill("[name=reason]", reason)
    with page.expect_navigation():
        click(page, decision)


def publish(page, vocabulary, number):
    page.goto(f"/workspace/v/{vocabulary.token}/publish/")
    click(page, "Publish the release")
    expect(page.get_by_text(f"Published in release {number}.")).to_be_visible()
    expect(page.get_by_role("link", name=f"Release {number}", exact=True)).to_be_visible()
    vocabulary.refresh_from_db()


def test_a_vocabulary_is_built_by_hand_and_published(live_world, visit):
    live_world.register("rocks", live_world.outsider, abbreviation="ST")
    page = visit(live_world.submitter)
    click(page, "Register a vocabulary", "link")
    page.fill("[name=title]", "Soil types")
    page.fill("[name=token]", "soils")
    click(page, "Register")
    click(page, "Go through the steps", "link")

    page.fill("[name=country]", "China")
    click(page, "Confirm and continue")
    page.fill("[name=base_domain]", "https://vocab.example.org")
    page.fill("[name=abbreviation]", "st")
    expect(page.locator("#namesakes-abbreviation")).to_contain_text("“Rocks” (not published)")
    click(page, "Confirm and continue")
    expect(page.locator("[name=namespace]")).to_have_value("https://vocab.example.org/soils/")
    page.fill("[name=languages]", "en, zh")
    page.get_by_label("A field letter").check()
    click(page, "Confirm and continue")

    click(page, "Add a concept scheme", "link")
    name(page, "Soil types", "土壤类型")
    click(page, "Save")
    click(page, "Add a top concept", "link")
    name(page, "soil", "土壤")
    page.get_by_label("Field letter").fill("n")
    click(page, "Save")
    click(page, "Confirm and continue")

    page.get_by_text("Register a property").click()
    page.fill("[name=label]", "Depth in cm")
    page.select_option("[name=value_kind]", label="A whole number")
    click(page, "Register the property")
    click(page, "Confirm and continue")

    click(page, "Add a concept", "link")
    name(page, "Soil", "黑土")
    expect(rows(page, "labels").first).to_contain_text("The concept “soil” has this label too.")
    name(page, "black soil", "黑土")
    expect(rows(page, "labels").first).not_to_contain_text("has this label too")
    pick(rows(page, "relations").first, "soi")
    chinese = rows(page, "labels").nth(1)
    click(chinese, "Details")
    click(chinese, "Fill in pinyin")
    expect(chinese.get_by_label("Phonetic notation")).to_have_value("hēi tǔ")
    add_row(page, "labels").get_by_label("Alternative label").fill("blak soil")
    relation = add_row(page, "label-relations", "Misspelling of")
    relation.locator("[data-labels]").first.select_option(label="blak soil (en)")
    relation.locator("[data-labels]").last.select_option(label="black soil (en)")
    depth = add_row(page, "others", "Depth in cm")
    depth.locator("textarea").fill("deep")
    expect(depth).to_contain_text("Give a whole number")
    depth.locator("textarea").fill("70")
    click(page, "Save")
    expect(page.locator(".th-values")).to_contain_text("hēi tǔ")
    click(page, "Confirm and finish")
    click(page, "Submit for review")
    expect(page.get_by_text("With the experts").first).to_be_visible()

    vocabulary = Vocabulary.objects.get(token="soils")
    decide(visit(live_world.expert), vocabulary, "Qualify")
    publish(visit(live_world.authority), vocabulary, 1)
    base = "https://vocab.example.org/soils/"
    graph = Snapshot.released(vocabulary).graph()
    assert graph.values(base + "N000001", SKOS.topConceptOf) == [base + "scheme"]
    assert graph.values(base + "N000002", SKOS.broader) == [base + "N000001"]
    assert graph.values(base + "N000002", base + "depthInCm")[0].text == "70"
    (misspelling,) = graph.values(base + "N000002", SKOSXL.hiddenLabel)
    (correct,) = graph.values(misspelling, TH.misspellingOf)
    assert graph.values(correct, SKOSXL.literalForm) == [Literal("black soil", "en")]
    reader = visit()
    reader.goto(f"/resolve?iri={base}N000002")
    expect(reader.locator("h1")).to_contain_text("black soil")
    expect(reader.locator("body")).not_to_contain_text("blak soil")


def test_a_concept_is_edited_returned_qualified_and_superseded(live_world, visit):
    vocabulary = live_world.published()
    page, expert, authority = map(visit, (live_world.submitter, live_world.expert, live_world.authority))
    address = concept_url(vocabulary, EX + "bird")

    page.goto(address)
    click(page, "Edit", "link")
    clash = add_row(page, "relations", "Related concept")
    pick(clash, "animal")
    expect(clash).to_contain_text("“animal” is above or below this concept")
    clash.get_by_label("Remove").check()
    add_row(page, "notes").get_by_label("Definition").fill("It flies.")
    click(page, "Save and submit for review")
    expect(page.get_by_text("With the experts").first).to_be_visible()
    decide(expert, vocabulary, "Return", "Penguins do not.")

    page.goto(address)
    expect(page.locator(".th-notice")).to_contain_text("Penguins do not.")
    click(page, "Edit", "link")
    rows(page, "notes").get_by_label("Definition").fill("It has feathers.")
    colleague = Editor(live_world, vocabulary, "bird")
    colleague.set("It flies.", value="It lays eggs.")
    assert colleague.save()
    click(page, "Save")
    expect(page.locator("[data-theirs]")).to_contain_text("It lays eggs.")
    expect(page.locator("[data-yours]")).to_contain_text("It has feathers.")
    rows(page, "notes").filter(has_text="Theirs").get_by_label("Remove").check()
    click(page, "Save")
    click(page, "Submit this alone")
    expect(page.get_by_text("With the experts").first).to_be_visible()
    decide(expert, vocabulary, "Qualify")
    bird = live_world.record(vocabulary, "bird")
    assert bird.state == "qualified"
    assert bird.graph.values(bird.iri, SKOS.definition) == [Literal("It has feathers.", "en")]

    page.goto(address)
    click(page, "Delete", "link")
    click(page, "Propose to supersede or retire", "link")
    pick(page, "animal")
    page.get_by_label("Reason").fill("Too fine a distinction.")
    click(page, "Submit the proposal")
    expect(page.get_by_text("With the experts").first).to_be_visible()
    decide(expert, vocabulary, "Qualify")
    publish(authority, vocabulary, 2)

    superseded = Snapshot.released(vocabulary).get(bird.iri)
    assert superseded.state == "superseded"
    assert {(OWL.deprecated, TRUE), (DCTERMS.isReplacedBy, EX + "animal")} <= {
        t[1:] for t in superseded.triples
    }
    assert not Snapshot.released(vocabulary, 1).get(bird.iri).deprecated
    assert live_world.record(vocabulary, "animal").since == 1
