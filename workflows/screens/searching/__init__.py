"""Searching unpublished work, and picking concepts."""
