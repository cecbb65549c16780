"""Reading and writing RDF and tables. Imports no Django."""

from registry.formats.catalogue import FORMATS, SCHEMAS, Format, write
from registry.formats.reader import read, recognise

__all__ = ["FORMATS", "SCHEMAS", "Format", "read", "recognise", "write"]
