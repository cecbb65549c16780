"""SHACL results as findings. pySHACL is slow to import, so it is loaded only when there are shapes to run."""

from collections.abc import Iterator

from qc.catalogue import SHAPES
from qc.findings import ERROR, Finding
from qc.shacl.gates import MESSAGES, PREFIX, PROFILES
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import shorten

PROFILE = "gate-profile"
CUSTOM = "custom-shapes"


@SHAPES.check(
    PROFILE,
    ERROR,
    title=_("Registry profile not met"),
    finds=_("A resource that does not meet the registry's SHACL profile for the state that it is to enter."),
    why=_(
        "Each state promises more than the one before: a clear status for a candidate, a scheme for a "
        "qualified concept, titles for a release, and a successor for a concept that is superseded."
    ),
    mend=_("Each finding says what is missing. Only those marked as errors close the gate."),
    needs=_("a gate"),
    ready=lambda survey: survey.gate,
    local=True,
)
def gate_profile(survey: Survey) -> Iterator[Finding]:
    from qc.shacl import profile

    messages = {
        PREFIX + shape: text for name in PROFILES[survey.gate] for shape, text in MESSAGES[name].items()
    }
    for breach in sorted(profile.breaches(survey)):
        yield Finding((breach.focus,), messages[breach.shape], severity=breach.severity)


@SHAPES.check(
    CUSTOM,
    ERROR,
    title=_("Extra shapes not met"),
    finds=_("A resource that does not meet the extra SHACL shapes that were given for this vocabulary."),
    why=_(
        "The shapes hold the house rules of a community or a publisher, which SKOS alone does not ask for."
    ),
    mend=_("Follow the message, which comes from the shapes' author. Each shape sets its own severity."),
    needs=_("a file of shapes"),
    ready=lambda survey: survey.settings.shapes,
)
def custom_shapes(survey: Survey) -> Iterator[Finding]:
    from qc.shacl import custom

    seconds = survey.settings.shapes_seconds
    try:
        breaches = custom.breaches(survey.graph, survey.settings.shapes, seconds)
    except custom.ShapesFailed as failure:
        if failure.reasons:
            yield Finding((), _("The shapes could not be run: %(reasons)s"), {"reasons": failure.reasons})
        else:
            yield Finding(
                (), _("The shapes did not finish within %(seconds)s seconds."), {"seconds": seconds}
            )
        return
    for focus, shape, severity, path, value, text, component in sorted(set(map(tuple, breaches))):
        details = [detail for detail in (shorten(path), value) if detail not in ("", focus)]
        yield Finding(
            survey.involved(focus),
            _("%(message)s (%(details)s)") if details else "%(message)s",
            {"message": text, "details": details, "shape": shape, "path": path, "component": component},
            severity,
        )
