"""Mappings, suggestions and comparisons in the registry. The rest of the package needs no Django."""
