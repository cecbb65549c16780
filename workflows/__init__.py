"""Flows, gates, background jobs and the signed-in screens."""
