"""How the registry tells the layers above it that something happened."""

from django.dispatch import Signal

vocabulary_changed = Signal()
"""Statements, states or visibility changed. Sent with `vocabulary`, inside the changing transaction."""
