"""Statements in memory, and their meaning as SKOS. Imports no Django."""
