"""The part of `/api/v1/` that reads what is published."""
