import pytest

from tests.merging import Merging


@pytest.fixture
def picked(world):
    return Merging(world)


@pytest.fixture
def grouped(picked):
    return picked.group()
