"""Comments and proposed terms."""
