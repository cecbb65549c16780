"""The quality screens: who may open each, and the jobs that they finish."""

import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from qc import actions, mending, runs, surveys
from qc.models import CheckSettings
from qc.settings import Settings
from tests.support import EX, PROLOGUE
from tests.world import ANIMALS
from workflows.models import Job
from workflows.screens.quality import reports
from workflows.screens.quality.urls import urlpatterns

CLASH = ANIMALS + ':cat skos:related :animal ; skos:altLabel "<b>puss</b> "@en .'


def url(name, *arguments):
    return reverse(f"workspace:{name}", args=["animals", *arguments])


def text_of(response):
    assert response.status_code == 200
    return " ".join(html.fromstring(response.content).text_content().split())


def after_job(world, client, response):
    """The page that the browser goes on to when the job that a request started has ended."""
    assert "/jobs/" in response.url
    world.run_jobs(upkeep=False)
    return client.get(Job.objects.exclude(user=None).first().next_url)


def test_each_route_admits_only_its_roles(world):
    vocabulary = world.draft(CLASH)
    run = world.submit(vocabulary).run
    waiver = actions.request_waiver(world.submitter, vocabulary, "class-clash", None, "Why not.")
    fix = mending.preview(world.submitter, vocabulary, "stray-space")
    mine = runs.check_file(world.submitter, "mine.ttl", surveys.whole(run.snapshot), ["class-clash"])
    actions.configure(world.authority, vocabulary, Settings(shapes="<urn:a> <urn:b> <urn:c> ."))
    everyone, both = "applicant outsider expert submitter authority", "submitter authority"
    routes = {
        **dict.fromkeys([("checks",), ("check", "orphan-concept"), ("check-file",)], everyone),
        **dict.fromkeys([("file-report", mine.pk), ("file-report-download", mine.pk, "json")], "submitter"),
        **{(name, "animals"): both for name in ("quality", "quality-start", "waivers", "quality-shapes")},
        **{
            (name, "animals"): both for name in ("accept-word", "odd-concepts", "odd-export", "odd-hand-over")
        },
        **{(name, "animals", run.pk): both for name in ("quality-report", "quality-blockers", "waive")},
        **{(name, "animals"): "authority" for name in ("quality-settings", "waivers-revoke")},
        ("quality-download", "animals", run.pk, "json"): both,
        ("waiver-decide", "animals", waiver.pk): "authority",
        ("fix-preview", "animals"): "submitter",
        ("fix", "animals", fix.pk): both,
        ("fix-apply", "animals", fix.pk): "submitter",
    }
    assert {route[0] for route in routes} == {pattern.name for pattern in urlpatterns}
    for role in ["reader", *everyone.split()]:
        client = world.client(getattr(world, role, None))
        for (name, *arguments), allowed in routes.items():
            query = {"check": "relation-clash"} if name == "waive" else {}
            status = client.get(reverse(f"workspace:{name}", args=arguments), query).status_code
            assert status in ((200, 405) if role in allowed.split() else (302, 403, 404)), (role, name)


def test_a_blocked_submitter_asks_for_a_waiver_and_the_grant_opens_the_gate(world):
    vocabulary = world.draft(CLASH)
    submission = world.submit(vocabulary)
    submitter, authority = world.client(world.submitter), world.client(world.authority)
    page = submitter.get(submission.get_absolute_url())
    assert "“cat” is related to “animal”" in text_of(page)
    assert "Remove the related link" in text_of(page)
    (link,) = html.fromstring(page.content).xpath("//a[.='Ask for a waiver']/@href")
    assert "Give a reason" in text_of(submitter.post(link, {"reason": " "}))
    assert submitter.post(link, {"reason": "Meant.", "next": "https://example.org/"}).url == url("waivers")
    assert "Waiver asked for" in text_of(submitter.get(submission.get_absolute_url()))
    assert "Meant." in text_of(authority.get(url("waivers")))
    authority.post(url("waiver-decide", vocabulary.waivers.get().pk), {"decision": "grant"})
    world.run_jobs(upkeep=False)
    submission.refresh_from_db()
    assert submission.step == "review"


def test_a_release_keeps_its_report_and_waivers_after_they_are_revoked(world):
    vocabulary = world.published(CLASH)
    client, report = world.client(world.authority), vocabulary.releases.get().report_id
    client.post(url("waivers-revoke"), {"check": "relation-clash", "reason": "Enough."})
    world.upload(vocabulary)
    assert vocabulary.waivers.get().status == "revoked"
    assert "A test's waiver" in text_of(client.get(url("quality-report", report)))
    found = json.loads(client.get(url("quality-download", report, "json")).getvalue())
    assert found["checks"]["relation-clash"]["findings"][0]["waiver"] == "A test's waiver"


def test_a_run_is_a_job_whose_report_filters_and_links_to_concepts(world):
    world.draft(CLASH)
    client = world.client(world.submitter)
    report = after_job(world, client, client.post(url("quality-start")))
    assert "“<b>puss</b> ” has stray white space" in text_of(report)
    errors = html.fromstring(client.get(report.request["PATH_INFO"], {"severity": "error"}).content)
    links = errors.xpath("//table[contains(@class, 'qc-findings')]//td[1]/a")
    assert [link.text_content() for link in links] == ["cat", "animal"]
    assert "house cat" in text_of(client.get(links[0].get("href")))
    branch = after_job(world, client, client.post(url("quality-start"), {"branch": EX + "bird"}))
    assert "Branch of bird" in text_of(branch)
    assert "stray white space" not in text_of(branch)


def test_a_long_report_is_written_by_a_job(world, monkeypatch):
    monkeypatch.setattr(reports, "_MADE_AT_ONCE", 1)
    run = runs.check_vocabulary(world.submitter, world.draft(CLASH))
    client, download = world.client(world.submitter), url("quality-download", run.pk, "xlsx")
    assert client.get(download).status_code == 302
    assert "The file is ready" in text_of(after_job(world, client, client.post(download)))
    assert "relation-clash" in openpyxl.load_workbook(io.BytesIO(client.get(download).getvalue())).sheetnames


def test_a_file_is_checked_with_the_chosen_checks_and_not_kept(world, home):
    client = world.client(world.applicant)

    def send(text, checks):
        file = SimpleUploadedFile("词表.ttl", (PROLOGUE + text).encode())
        return client.post(reverse("workspace:check-file"), {"file": file, "checks": checks})

    assert "Select a valid choice" in text_of(send(CLASH, ["broken-link"]))
    report = text_of(after_job(world, client, send(CLASH, ["relation-clash"])))
    assert "“cat” is related to “animal”" in report
    assert "stray" not in report
    send(":a :b :c .", ["relation-clash"])
    with pytest.raises(Exception, match="no SKOS concept"):
        world.run_jobs(upkeep=False)
    assert list((home / "files" / "checking").iterdir()) == []


def test_settings_are_saved_and_bad_ones_are_refused_with_the_reason(world):
    vocabulary = world.draft()
    client, usual = world.client(world.authority), {"shapes_seconds": 60}
    world.draft("<urn:c:1> a skos:Concept .", "secret", world.outsider)
    for bad, reason in [
        ({"shapes": SimpleUploadedFile("shapes.ttl", b"\n<urn:a> <urn:b> [")}, "line 2"),
        ({"min_terms": 3, "max_terms": 2}, "cannot be below"),
        ({"translation_language": "chinese"}, "not a language tag"),
        ({"classification": "secret"}, "no such classification"),
    ]:
        assert reason in text_of(client.post(url("quality-settings"), usual | bad))
    client.post(
        url("quality-settings"), usual | {"orphan-concept": "off", "max_terms": 2, "gate-profile": "off"}
    )
    world.client(world.submitter).post(url("accept-word"), {"word": "Phonon"})
    expected = Settings({"orphan-concept": "off"}, accepted_words=["phonon"], max_terms=2, shapes_seconds=60)
    assert CheckSettings.of(vocabulary) == expected


def test_a_fix_is_previewed_made_and_undone(world):
    vocabulary = world.draft(CLASH)
    client = world.client(world.submitter)
    runs.check_vocabulary(world.submitter, vocabulary)
    preview = after_job(world, client, client.post(url("fix-preview"), {"check": "stray-space"}))
    assert "Removed: <b>puss</b>␣ en Added: <b>puss</b> en" in text_of(preview)
    apply = url("fix-apply", vocabulary.fixes.get().pk)
    assert "The fix has been made" in text_of(after_job(world, client, client.post(apply)))
    assert runs.whole_runs(vocabulary).first().counts["mended"] == 1
    assert "has been undone" in text_of(after_job(world, client, client.post(apply, {"undo": ""})))
    assert runs.whole_runs(vocabulary).first().counts["new"] == 1


def test_odd_concepts_meet_every_condition_and_can_be_exported_or_handed_over(world):
    odd = ':odd a skos:Concept ; skos:prefLabel "=odd"@en, "???"@zh ; skos:definition "cafÃ©"@en .'
    odd += ":odd skos:broadMatch <urn:c:1> ."
    vocabulary = world.draft(CLASH + odd + ':bare a skos:Concept ; skos:prefLabel "bare"@en .')
    actions.configure(
        world.authority, vocabulary, Settings(translation_language="zh", classification="urn:c:")
    )
    runs.check_vocabulary(world.submitter, vocabulary)
    client = world.client(world.authority)
    for query, expected in {
        "check=relation-clash": "animal cat",
        "check=relation-clash&check=undocumented-concept": "animal",
        "min_terms=3": "cat",
        "max_terms=1&state=incomplete": "bare",
        "state=qualified": "",
        "min_categories=1": "=odd",
        "max_categories=0&definition=garbled": "",
        "definition=garbled": "=odd",
        f"definition=missing&branch={EX}mammal": "dog mammal",
        "translation=missing garbled": "=odd bare",
        f"translation=missing&language=fr&scheme={EX}scheme&max_terms=2": "animal bird dog mammal",
    }.items():
        found = client.get(f"{url('odd-concepts')}?{query}").context["page"]
        assert sorted(map(str, found)) == expected.split(), query
    exported = client.get(url("odd-export"), {"definition": "garbled", "format": "csv"}).getvalue()
    assert exported.decode("utf-8-sig").splitlines()[1] == f"{EX}odd,'=odd,,Incomplete,2,1"
    assert openpyxl.load_workbook(io.BytesIO(client.get(url("odd-export")).getvalue())).active.max_row == 8
    client.post(url("odd-hand-over") + "?check=relation-clash", {"assignee": world.expert.pk})
    assert world.expert.assignments.get().iris == [EX + "animal", EX + "cat"]
