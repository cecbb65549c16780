"""Vocabularies kept in spreadsheets and text: reading them, previewing them, and writing CSV and Excel."""

from registry.formats.tables.export import left_out
from registry.formats.tables.previews import preview
from registry.formats.tables.reader import read_tables
from registry.formats.tables.template import write_template
from registry.formats.tables.writers import write_csv, write_xlsx

__all__ = ["left_out", "preview", "read_tables", "write_csv", "write_template", "write_xlsx"]
