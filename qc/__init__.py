"""Quality control: checks, SHACL shapes and reports."""
