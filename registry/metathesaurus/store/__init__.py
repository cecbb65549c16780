"""Reads and writes the term base and the merged concepts in bulk. Only actions and jobs call this."""
