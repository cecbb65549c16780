"""The addresses of screens that take an IRI."""

from django.urls import reverse

from registry.models import Vocabulary


def concept_url(vocabulary: Vocabulary, iri: str, route: str = "concept") -> str:
    return reverse(f"workspace:{route}", args=[vocabulary.token], query={"iri": iri})
