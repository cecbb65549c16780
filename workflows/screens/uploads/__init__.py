"""Uploading a file, and seeing what was read."""
