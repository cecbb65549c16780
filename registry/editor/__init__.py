"""The logic beneath the editing forms: statements as rows, checks on rows, and rows as statements again."""
