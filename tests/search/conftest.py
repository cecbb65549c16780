from tests.search.engines import backend, elasticsearch_url  # noqa: F401
