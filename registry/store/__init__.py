"""The working copy and releases as rows: reading them, and the bulk paths that actions write through."""
