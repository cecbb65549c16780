"""SHACL: the profile of each gate, and the extra shapes that a vocabulary may be given."""
