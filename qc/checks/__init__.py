"""The checks of a vocabulary, a module for each topic. Imports no Django."""
