"""Mappings, suggestions and comparisons."""
