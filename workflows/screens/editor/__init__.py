"""Creating, editing and deleting concepts."""
