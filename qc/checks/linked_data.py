"""How the vocabulary sits among others on the web."""

from collections.abc import Iterator
from itertools import repeat

from qc.catalogue import LINKED_DATA
from qc.findings import NOTE, WARNING, Finding
from qc.skos_terms import WITHDRAWN, is_undefined, likely_term
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import MAPPINGS, PREFIXES, RDF, SKOS, shorten

_HTTP = ("http://", "https://")
_BROKEN = {
    "status": _("%(link)s answers with status %(detail)s."),
    "failed": _("%(link)s cannot be reached: %(detail)s"),
    "slow": _("%(link)s did not answer in time."),
    "loop": _("%(link)s is redirected too many times."),
    "private": _("%(link)s was not looked up, because it leads to an address that is not public."),
}


@LINKED_DATA.check(
    "undefined-skos-term",
    WARNING,
    title=_("Undefined SKOS term"),
    finds=_("A term in the SKOS namespace that never existed, or was withdrawn."),
    why=_("Software does not know the term, and ignores whatever is said with it."),
    mend=_("Use the term that was meant. A property of your own belongs in your own namespace."),
    local=True,
)
def undefined_skos_term(survey: Survey) -> Iterator[Finding]:
    columns = survey.skos.columns
    mentioned = {value for _subjects, values in columns.values() for value in values if type(value) is str}
    for term in filter(is_undefined, mentioned.union(columns)):
        likely, certain = (WITHDRAWN[term], False) if term in WITHDRAWN else likely_term(term)
        if term in WITHDRAWN and likely:
            message = _("%(term)s was withdrawn from SKOS. Consider %(likely)s.")
        elif term in WITHDRAWN:
            message = _("%(term)s was withdrawn from SKOS.")
        elif likely:
            message = _("%(term)s is not part of SKOS. You probably mean %(likely)s.")
        else:
            message = _("%(term)s is not part of SKOS.")
        yield Finding((term,), message, {"term": shorten(term), "likely": shorten(likely)}, fixable=certain)


def _host(iri: str) -> str:
    parts = iri.split("/", 3)
    return parts[2].partition("#")[0].lower() if len(parts) > 2 and not parts[1] else ""


@LINKED_DATA.check(
    "missing-out-link",
    NOTE,
    title=_("No link to the outside"),
    finds=_(
        "A concept with no link to or from another web site, or from outside the namespace where "
        "one is given. Types and schemes do not count."
    ),
    why=_("Links let readers and software move between this vocabulary and others."),
    mend=_("Map the concept to its match in a well-known vocabulary."),
    local=True,
    by_concept=True,
)
def missing_out_link(survey: Survey) -> Iterator[Finding]:
    skos, own = survey.skos, survey.skos.own
    ignored = skos.properties(RDF.type, SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept)
    site = "/".join(min(own, default="").split("/")[:3]) + "/"
    one_host = all(map(str.startswith, own, repeat(site)))
    linked = set()
    for name in skos.columns.keys() - ignored:
        subjects, values = skos.columns[name]
        if str not in map(type, values) or (one_host and own.issuperset(values) and own.issuperset(subjects)):
            continue
        for subject, value in zip(subjects, values, strict=True):
            for concept, other in ((subject, value), (value, subject)) if isinstance(value, str) else ():
                if concept in own and concept not in linked and not other.startswith("_:"):
                    inside = (
                        other.startswith(skos.namespace) if skos.namespace else _host(other) == _host(concept)
                    )
                    if not inside:
                        linked.add(concept)
    message = _("It has no link to anything outside this vocabulary.")
    return (Finding((concept,), message) for concept in survey.own if concept not in linked)


@LINKED_DATA.check(
    "missing-in-link",
    NOTE,
    title=_("No link from other vocabularies"),
    finds=_("A concept that no other published vocabulary in this registry refers to."),
    why=_("Concepts that others link to are easier to find, and show that the vocabulary is in use."),
    mend=_("Propose mappings to the keepers of vocabularies in the same field."),
    needs=_("a registry"),
    ready=lambda survey: survey.surroundings.referred_to,
    by_concept=True,
)
def missing_in_link(survey: Survey) -> Iterator[Finding]:
    assert survey.surroundings.referred_to
    referred = survey.surroundings.referred_to()
    message = _("No other vocabulary in this registry refers to it.")
    return (Finding((concept,), message) for concept in survey.own if concept not in referred)


@LINKED_DATA.check(
    "broken-link",
    WARNING,
    title=_("Broken link"),
    finds=_("A web address in the vocabulary that does not answer with status 200, after any redirects."),
    why=_("Readers and software that follow the link get nothing."),
    mend=_(
        "Correct the address, or remove the link. A site may only be down for a while, so try again first."
    ),
    needs=_("a request to look links up"),
    ready=lambda survey: survey.surroundings.probe,
    on_request=True,
)
def broken_link(survey: Survey) -> Iterator[Finding]:
    assert survey.surroundings.probe
    concepts, standard = survey.skos.concepts, tuple(PREFIXES.values())
    users: dict[str, set[str]] = {}
    for subject, _name, value in survey.graph:
        if subject in survey.focus or subject not in concepts or value in survey.focus:
            for node in (subject, value):
                if isinstance(node, str) and node.lower().startswith(_HTTP) and not node.startswith(standard):
                    users.setdefault(node, set()).add(subject)
    outcomes = survey.surroundings.probe(sorted(users))
    for link, (outcome, detail) in outcomes.items():
        if outcome in _BROKEN:
            yield Finding(
                (link,) if link in survey.focus else (*sorted(users[link] - {link}), link),
                _BROKEN[outcome],
                {"link": f"<{link}>", "detail": detail},
                NOTE if outcome == "private" else "",
            )
    if left := len(users) - len(outcomes):
        message = _(
            "Links not looked up within the limits: %(count)s. Run the check again to go on with them."
        )
        yield Finding((), message, {"count": left}, NOTE)


@LINKED_DATA.check(
    "mapping-misuse",
    NOTE,
    title=_("Mapping within a scheme"),
    finds=_("A mapping between two concepts of one scheme."),
    why=_("Mappings are for links between schemes, and are not shown as part of the hierarchy."),
    mend=_("Use a broader, narrower or related link instead. Merge two concepts that match exactly."),
    local=True,
)
def mapping_misuse(survey: Survey) -> Iterator[Finding]:
    for one, other in survey.pairs(*MAPPINGS):
        schemes = survey.schemes_of
        if other in schemes and not set(schemes[other]).isdisjoint(schemes.get(one, ())):
            message = _("%(one)s is mapped to %(other)s, which is in the same scheme.")
            yield Finding((one, other), message, {"one": one, "other": other})


@LINKED_DATA.check(
    "non-http-iri",
    NOTE,
    title=_("IRI that cannot be looked up"),
    finds=_("A concept whose IRI is not a web address."),
    why=_("Someone who meets the IRI in other data cannot follow it to learn what it means."),
    mend=_("Use IRIs that begin with https://, on a domain that you control."),
    local=True,
    by_concept=True,
)
def non_http_iri(survey: Survey) -> Iterator[Finding]:
    message = _("Its IRI is not a web address.")
    return (
        Finding((concept,), message) for concept in survey.own if not concept[:8].lower().startswith(_HTTP)
    )
