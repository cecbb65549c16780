"""The history of a vocabulary and of each concept, with the ways back."""
