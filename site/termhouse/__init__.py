"""Assembles the product: settings, URLs, the command line and the editorial pages."""
