"""Assigning work, and following it."""
