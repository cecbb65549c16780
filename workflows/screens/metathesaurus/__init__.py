"""Building a metathesaurus."""
