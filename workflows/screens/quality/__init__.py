"""Running checks, reading reports, waiving and fixing."""
