"""Registering a vocabulary, in six steps."""
