"""The JSON API: the public routers, and those that need a token."""
