"""The tree editor, codes, statistics and partial exchange."""
