"""Vocabularies kept in spreadsheets and text: reading them, previewing them, and writing CSV and Excel."""

from registry.formats.tables.export import left_out
from registry.formats.tables.reader import read_table
from registry.formats.tables.writers import write_csv, write_xlsx

__all__ = ["left_out", "read_table", "write_csv", "write_xlsx"]
