"""Every change to a metathesaurus: each takes the acting user, checks permission and is recorded."""
