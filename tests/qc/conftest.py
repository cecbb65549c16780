import pytest

from tests.qc.web import serving


@pytest.fixture
def server():
    with serving() as web:
        yield web
