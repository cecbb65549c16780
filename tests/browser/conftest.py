"""Chromium, pointed at the site with a worker behind it."""

import os
import shutil
import threading

import pytest
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from tests.world import PASSWORD
from workflows import jobs
from workflows.models import Job

# The shell is Chromium without its own windows, and needs far less of the processor.
PROGRAMS = ["chromium-headless-shell", "chromium", "google-chrome"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def chromium():
    installed = filter(None, map(shutil.which, PROGRAMS))
    path = os.environ.get("TERMHOUSE_TEST_CHROMIUM") or next(installed, None)
    if not path:
        pytest.skip("Chromium is not installed")
    # Playwright keeps an event loop in this thread, which Django would take for asynchronous code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*QUIET, "--disable-gpu"])


@pytest.fixture
def worker(live_world):
    stopped = threading.Event()

    def work():
        while not stopped.wait(0.05):
            if job := Job.objects.filter(status=Job.Status.WAITING).last():
                jobs.run(job.pk)
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    yield
    stopped.set()
    thread.join()


@pytest.fixture
def visit(chromium, live_server, worker, settings, monkeypatch):
    """`visit(user)` gives a page in a browser of that user's own, signed in; `visit()` a reader's."""
    settings.BASE_URL = live_server.url
    # WhiteNoise serves the scripts, as in use, so that the browser keeps them.
    monkeypatch.setattr(StaticFilesHandler, "_should_handle", lambda handler, path: False)
    contexts, errors = [], []

    def open_page(user=None, password=PASSWORD, **options):
        options = {"viewport": {"width": 1360, "height": 900}, "reduced_motion": "reduce", **options}
        contexts.append(chromium.new_context(base_url=live_server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("dialog", lambda dialog: dialog.accept())
        if user:
            page.goto("/workspace/login/")
            page.fill("[name=username]", getattr(user, "username", user))
            page.fill("[name=password]", password)
            page.press("[name=password]", "Enter")
            page.wait_for_url("**/workspace/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors
