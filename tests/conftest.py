"""Fixtures for every test that needs the database."""

import pytest
from hypothesis import settings as hypothesis

hypothesis.register_profile("quick", derandomize=True, deadline=None, database=None)
hypothesis.load_profile("quick")


@pytest.fixture
def home(settings, tmp_path):
    """Files and indexes of this test alone."""
    settings.HOME = tmp_path / "home"
    settings.MEDIA_ROOT = settings.HOME / "files"
    settings.HOME.mkdir()
    return settings.HOME


@pytest.fixture
def world(db, home):
    """A registry with one person in each role: see `World`."""
    from tests.world import World

    return World()


@pytest.fixture
def live_world(transactional_db, home):
    """The same with real transactions, for threads, browsers and other processes."""
    from tests.world import World

    return World()
