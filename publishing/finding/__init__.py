"""The public search page and its type-ahead."""
