"""Every write goes through one of these: it takes the acting user, checks permission and is recorded."""
