"""Releases, dumps and everything public."""
