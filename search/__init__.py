"""One query language over two back ends: an embedded index and Elasticsearch."""
