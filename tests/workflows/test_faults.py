"""Killed processes, a full disk and a lost database lose nothing, and leave nothing stuck."""

import errno
import gzip
import multiprocessing
import os
import random
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.core.files.base import ContentFile
from django.db import OperationalError, connection

from publishing import dumps
from registry.actions import importing
from registry.models import Content, Record, Term
from registry.store.snapshot import Snapshot
from tests.support import PROLOGUE, turtle
from tests.world import ANIMALS, PASSWORD
from workflows import jobs, publication, reviewing, uploads
from workflows.models import Job

EDITION = ANIMALS.replace("house cat", "puss") + "".join(
    f':c{n} a skos:Concept ; skos:prefLabel "breed {n}"@en ; skos:broader :dog .\n' for n in range(30)
)


def start_import(world, vocabulary):
    upload = importing.receive(
        world.submitter, vocabulary, ContentFile((PROLOGUE + EDITION).encode(), "next.ttl")
    )
    return uploads.start(world.submitter, upload, confirmed=True)


def killed_at(query, work):
    """Run in another process, which gets SIGKILL just before its nth query. False if it finished first."""

    def child():
        queries = iter(range(1, 10**6))

        def count(execute, *arguments):
            if next(queries) == query:
                os.kill(os.getpid(), signal.SIGKILL)
            return execute(*arguments)

        with connection.execute_wrapper(count):
            work()
        os._exit(0)

    connection.close()
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


def public(vocabulary):
    vocabulary.refresh_from_db()
    snapshot = Snapshot.released(vocabulary)
    with dumps.unpacked(vocabulary.releases.first().dumps.get(format="ntriples")) as stream:
        assert len(stream.read().splitlines()) == len(snapshot.graph())
    assert snapshot.roots().count() == 1
    return set(snapshot.graph())


@pytest.mark.parametrize("seed", [1, 2])
def test_a_worker_that_is_killed_at_random_points(live_world, seed):
    world, chance = live_world, random.Random(seed)
    vocabulary = world.published()
    old, new = set(turtle(ANIMALS)), set(turtle(EDITION))
    world.client().get("/healthz")

    def survive(job, is_whole):
        """Each attempt gets a little further, so the kills cover the whole job."""
        query, kills = chance.randint(2, 8), 0
        while killed_at(query, lambda: jobs.run(job.pk)):
            assert is_whole() and public(vocabulary) in (old, new)
            Job.objects.filter(pk=job.pk).update(attempts=1)
            jobs.recover()
            query, kills = query + chance.randint(5, 22), kills + 1
        job.refresh_from_db()
        assert kills > 1
        assert job.status == "done" or "already" in job.error

    survive(start_import(world, vocabulary), lambda: set(Snapshot.working(vocabulary).graph()) in (old, new))
    assert set(Snapshot.working(vocabulary).graph()) == new
    assert Record.objects.count() == Content.objects.count() == 6 + 31
    assert Term.objects.filter(text="breed 7").count() == 1

    submission = world.submit(vocabulary)
    ids = list(submission.pending().values_list("pk", flat=True))
    review = reviewing.decide_later(world.expert, submission, ids, "qualify", "", "", "")
    survive(review, lambda: submission.pending().count() in (0, 31))

    survive(publication.request(world.authority, vocabulary), lambda: vocabulary.releases.count() in (1, 2))
    submission.refresh_from_db()
    assert (public(vocabulary), vocabulary.release_number, submission.step) == (new, 2, "published")


def test_a_server_that_is_killed_during_a_review(live_world):
    world = live_world
    submission = world.submit(world.draft())
    expert, url = world.client(world.expert), f"{submission.get_absolute_url()}review/"
    query = 20
    while killed_at(query, lambda: expert.post(url, {"decision": "qualify", "everything": "on"})):
        submission.refresh_from_db()
        assert (submission.step, submission.pending().count()) in [("review", 6), ("publish", 0)]
        query += 23
    submission.refresh_from_db()
    assert query > 60 and submission.step == "publish"


def test_a_job_that_keeps_killing_its_worker_is_given_up(live_world):
    job = start_import(live_world, live_world.register())
    for _attempt in range(jobs.ATTEMPTS):
        assert killed_at(6, lambda: jobs.run(job.pk))
        jobs.recover()
    job.refresh_from_db()
    assert (job.status, "interrupted" in job.error) == ("failed", True)


def no_space(*arguments):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_full_disk_stops_a_publication_and_an_upload_cleanly(world, monkeypatch):
    vocabulary = world.draft()
    world.decide(world.submit(vocabulary))
    job = publication.request(world.authority, vocabulary)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", no_space)
        jobs.run(job.pk)
        page = world.client(world.submitter).post(
            "/workspace/v/animals/files/", {"file": ContentFile(b"a", "a.ttl")}
        )
    assert (page.status_code, "disk is full" in page.text) == (507, True)
    authority = world.client(world.authority)
    assert "disk is full" in authority.get(f"/workspace/jobs/{job.pk}/").text
    assert not vocabulary.releases.exists() and not dumps.folder(vocabulary, 1).exists()
    authority.post(f"/workspace/jobs/{job.pk}/retry/")
    world.run_jobs(upkeep=False)
    assert public(vocabulary) == set(turtle(ANIMALS))


def test_a_dump_whose_last_write_fails_is_not_published(world, monkeypatch):
    vocabulary = world.draft()
    world.decide(world.submit(vocabulary))
    monkeypatch.setattr(gzip.GzipFile, "write", no_space)
    assert jobs.is_disk_full(jobs.run(publication.request(world.authority, vocabulary).pk))
    assert not vocabulary.releases.exists()


@pytest.mark.skipif(connection.vendor != "sqlite", reason="fills SQLite's own file")
def test_a_full_database_file_stops_an_import_cleanly(live_world):
    vocabulary = live_world.published()
    big = "".join(f':c{n} a skos:Concept ; skos:prefLabel "{"long " * 200}{n}"@en .' for n in range(3000))
    job = uploads.start(
        live_world.submitter,
        importing.receive(
            live_world.submitter, vocabulary, ContentFile((PROLOGUE + big).encode(), "big.ttl")
        ),
        confirmed=True,
    )
    with connection.cursor() as cursor:
        cursor.execute(f"PRAGMA max_page_count = {cursor.execute('PRAGMA page_count').fetchone()[0] + 10}")
    jobs.run(job.pk)
    connection.close()
    job.refresh_from_db()
    assert "disk is full" in job.error
    assert set(Snapshot.working(vocabulary).graph()) == set(turtle(ANIMALS))


@contextmanager
def connection_lost_at(text):
    """PostgreSQL really ends the connection. SQLite has none to lose, so its error is raised for it."""
    lost = []

    def cut(execute, sql, *rest):
        if text in sql and not lost:
            lost.append(sql)
            if connection.vendor != "postgresql":
                raise OperationalError("disk I/O error")
            sql, rest = "SELECT pg_terminate_backend(pg_backend_pid())", (None, False, rest[-1])
        return execute(sql, *rest)

    with connection.execute_wrapper(cut):
        yield
    connection.close()
    assert lost


def test_a_lost_database_gives_a_clear_message_and_loses_nothing(live_world):
    world = live_world
    vocabulary = world.published()
    job = start_import(world, vocabulary)
    with connection_lost_at('INSERT INTO "registry_change"'):
        jobs.run(job.pk)
    job.refresh_from_db()
    assert "database could not be reached" in job.error
    assert set(Snapshot.working(vocabulary).graph()) == set(turtle(ANIMALS))
    for url in ("/v/animals/", "/healthz"):
        with connection_lost_at("registry_vocabulary"):
            page = world.client().get(url)
        assert (page.status_code, "database" in page.text) == (503, True)
    jobs.retry(world.submitter, job)
    world.run_jobs(upkeep=False)
    assert set(Snapshot.working(vocabulary).graph()) == set(turtle(EDITION))


def test_a_job_is_cancelled_and_retried_from_its_screen(world):
    vocabulary = world.draft()
    job = start_import(world, vocabulary)
    submitter, url = world.client(world.submitter), f"/workspace/jobs/{job.pk}/"
    assert world.client(world.outsider).post(url + "cancel/").status_code == 404
    jobs.run(job.pk, lambda step, done: step == "Sorting terms and links" and submitter.post(url + "cancel/"))
    page = submitter.get(url).text
    assert "The job was cancelled." in page and "Storing concepts" in page
    assert Snapshot.working(vocabulary).revision == 1
    submitter.post(url + "retry/")
    world.run_jobs(upkeep=False)
    assert Snapshot.working(vocabulary).revision == 2


def test_others_work_on_at_every_step_of_an_import_and_a_publication(live_world):
    world = live_world
    other = world.published(":x a skos:Concept ; skos:prefLabel 'x'@en .", "other", world.outsider)
    vocabulary, steps = world.register(), []

    def work(step):
        client = world.client()
        assert (
            client.post("/workspace/login/", {"username": "outsider", "password": PASSWORD}).status_code
            == 302
        )
        assert client.get("/v/other/").status_code == 200
        assert world.edit(other, f":x a skos:Concept ; skos:prefLabel 'x {len(steps)}'@en .")
        connection.close()

    def meanwhile(step, done):
        if step not in steps and len(steps) < 40:
            steps.append(step)
            with ThreadPoolExecutor(1) as pool:
                pool.submit(work, step).result(timeout=60)

    assert jobs.run(start_import(world, vocabulary).pk, meanwhile) is None
    world.decide(world.submit(vocabulary))
    assert jobs.run(publication.request(world.authority, vocabulary).pk, meanwhile) is None
    assert {"Storing concepts", "Writing the downloads", "Switching the release on"} <= set(steps)
