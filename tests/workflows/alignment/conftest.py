import pytest

from tests.workflows.alignment.zoo import ZOO


@pytest.fixture
def animals(world):
    return world.draft()


@pytest.fixture
def zoo(world):
    return world.published(ZOO, "zoo", world.outsider)
