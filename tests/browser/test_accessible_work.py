"""axe-core finds nothing serious on the screens where a submitter works."""

from axe_playwright_python.sync_playwright import Axe
from django.core.files.base import ContentFile

from registry.alignment.stored import suggesting
from tests.support import EX
from tests.workflows.alignment.zoo import ZOO
from tests.world import ANIMALS
from workflows import checking, jobs, uploads

OPTIONS = {"resultTypes": ["violations"], "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}


def test_the_submitters_screens_pass_axe(live_world, visit):
    user = live_world.submitter
    animals = live_world.draft(ANIMALS + ":cat skos:related :animal .")
    suggesting.suggest(user, animals, live_world.draft(ZOO, "zoo"), 0.78)
    with jobs.here(upkeep=False) as run:
        upload = uploads.send(user, animals, ContentFile(b"Label,Broader\nfish,\neel,fish\n", "fish.csv"))
        checking.start_check(user, animals)
        run()
    page, axe = visit(user), Axe()
    for screen in (
        f"files/{upload.pk}/",
        "registration/schema/",
        "registration/values/",
        f"concept/edit/?iri={EX}cat",
        f"quality/runs/{animals.check_runs.get().pk}/",
        "quality/odd/",
        f"mappings/concept/?iri={EX}cat",
        "suggestions/",
    ):
        assert page.goto(f"/workspace/v/animals/{screen}").ok
        results = axe.run(page, context=".th", options=OPTIONS)
        assert not results.violations_count, f"{screen}\n{results.generate_report()}"
