"""Merging registered vocabularies into one concept base."""
