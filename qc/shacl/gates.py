"""The profiles that each gate applies, and what their shapes say when they are not met."""

from registry.i18n import gettext_noop as _

PROFILES = {
    "candidate": ("candidate",),
    "qualified": ("candidate", "qualified"),
    "published": ("candidate", "qualified", "published"),
    "retired": ("retired",),
    "superseded": ("retired", "superseded"),
}
"""For each target state, its files in `profiles/`."""

SHAPES = "urn:termhouse:shapes:"

MESSAGES = {
    "concept-iri": _("This concept has no IRI, so it cannot be reviewed or cited. Give it one."),
    "one-status": _("It says more than once whether it is deprecated. Keep one owl:deprecated value."),
    "boolean-status": _(
        "Its owl:deprecated value is not a boolean. Write true or false, without quotation marks."
    ),
    "linked-successor": _("Its successor (dcterms:isReplacedBy) is not a link. Give the successor's IRI."),
    "one-position": _("Its place among its siblings (th:position) must be one whole number."),
    "one-member-list": _("This collection has more than one ordered list of members. Keep one."),
    "in-a-scheme": _("It belongs to no concept scheme. Name one with skos:inScheme."),
    "one-creation-date": _("It has more than one date of creation. Keep the true one."),
    "replaced-is-deprecated": _(
        "It names a successor but is not deprecated. Supersede it, or drop the successor."
    ),
    "scheme-iri": _("This concept scheme has no IRI, so it cannot be cited. Give it one."),
    "scheme-title": _("This concept scheme has no title. Give it a preferred label or a title."),
    "collection-label": _("This collection has no name. Give it a preferred label."),
    "reason": _("No reason is given for taking it out of use."),
    "successor": _("No successor is named. Choose the concept that replaces it."),
}
