"""SPARQL queries over the latest releases."""
