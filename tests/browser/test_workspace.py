"""The screens of experts and the authority, under axe-core."""

from axe_playwright_python.sync_playwright import Axe

from tests.support import EX


def test_the_screens_for_review_and_governing_pass_axe(live_world, visit):
    world = live_world
    submission = world.submit(world.draft()).get_absolute_url().removeprefix("/workspace/")
    governing = ("", "v/", "v/animals/", submission, f"people/{world.expert.pk}/", "tasks/", "feedback/")
    screens = {
        None: ("login/",),
        world.authority: governing,
        world.expert: (f"{submission}review/", f"v/animals/concept/?iri={EX}cat"),
    }
    for user, urls in screens.items():
        page = visit(user)
        for url in urls:
            assert page.goto(f"/workspace/{url}").ok, url
            found = Axe().run(page, context="main").response["violations"]
            assert not [v["id"] for v in found if v["impact"] in ("serious", "critical")], url
