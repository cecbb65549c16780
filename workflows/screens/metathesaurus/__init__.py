"""The screens of a metathesaurus project."""
