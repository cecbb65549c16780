"""Making a token, reading the API's reference, and running a SPARQL example."""

from playwright.sync_api import expect


def test_a_token_from_the_screen_works_until_it_is_revoked(live_world, visit):
    page = visit(live_world.submitter)
    page.goto("/workspace/tokens/")
    page.fill("[name=name]", "Nightly build")
    page.get_by_role("button", name="Make a token").click()
    headers = {"Authorization": f"Bearer {page.input_value('#secret')}"}
    assert page.request.get("/api/v1/workspace/me", headers=headers).json()["organization"] == "Library"
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_role("cell", name="Revoked")).to_be_visible()
    assert page.request.get("/api/v1/workspace/me", headers=headers).status == 401
    page.get_by_role("link", name="API reference").click()
    page.get_by_text("Upload a file").click()
    expect(page.locator("#upload").get_by_text("Such as gb18030.")).to_be_visible()


def test_a_reader_runs_a_query(live_world, visit):
    live_world.published()
    page = visit()
    page.goto("/sparql")
    page.get_by_role("button", name="Run the query").click()
    expect(page.get_by_role("cell", name="哺乳动物")).to_be_visible()
