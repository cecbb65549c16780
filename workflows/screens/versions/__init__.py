"""A concept's history, and its earlier forms."""
