"""Mappings between vocabularies: making, suggesting and comparing."""
