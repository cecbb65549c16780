"""Vocabularies kept in spreadsheets and text. Imports no Django."""
