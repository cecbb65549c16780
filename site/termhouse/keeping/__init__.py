"""Keeping the data: backups, restoring them, and finding out what is wrong."""
