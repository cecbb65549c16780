"""The profiles that each gate applies, and what their shapes say when they are not met."""

from registry.i18n import gettext_noop as _

PROFILES = {
    "candidate": ("candidate",),
    "qualified": ("candidate", "qualified"),
    "published": ("candidate", "qualified", "published"),
    "superseded": ("superseded",),
    "retired": ("retired",),
}
"""For each target state, its files in `profiles/`."""

PREFIX = "urn:termhouse:shapes:"

_DEPRECATED = _("It is to be taken out of use, but is not marked as deprecated.")
MESSAGES = {
    "candidate": {
        "concept-iri": _("This concept has no IRI, so it cannot be reviewed or cited. Give it one."),
        "one-status": _("It says more than once whether it is deprecated. Keep one owl:deprecated value."),
        "boolean-status": _(
            "Its owl:deprecated value is text. Write true or false, without quotation marks."
        ),
        "linked-successor": _(
            "Its successor (dcterms:isReplacedBy) is not a link. Give the successor's IRI."
        ),
        "one-position": _("Its place among its siblings (th:position) must be one whole number."),
        "one-member-list": _("This collection has more than one ordered list of members. Keep one."),
    },
    "qualified": {
        "in-a-scheme": _("It belongs to no concept scheme. Name one with skos:inScheme."),
        "one-creation-date": _("It has more than one date of creation. Keep the true one."),
        "replaced-is-deprecated": _(
            "It names a successor but is in use. Supersede it, or drop the successor."
        ),
    },
    "published": {
        "scheme-iri": _("This concept scheme has no IRI, so it cannot be cited. Give it one."),
        "scheme-title": _("This concept scheme has no title. Give it a preferred label or a title."),
        "collection-label": _("This collection has no name. Give it a preferred label."),
    },
    "superseded": {
        "deprecated": _DEPRECATED,
        "successor": _("No successor is named. Choose the concept that replaces it."),
    },
    "retired": {
        "deprecated": _DEPRECATED,
        "no-successor": _("It names a successor, so it should be superseded rather than retired."),
    },
}
"""For each file, by the name of the shape."""


def applies(message: str, gate: str) -> bool:
    """Whether a finding of the fullest profile is also one of this gate's."""
    return any(message in MESSAGES[name].values() for name in PROFILES[gate])
