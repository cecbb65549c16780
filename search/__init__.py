"""One query language over an embedded and an Elasticsearch back end."""
