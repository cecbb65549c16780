"""Editing a vocabulary as a tree of coded categories."""
