"""Chooses checks and runs them."""

from collections.abc import Iterable
from operator import itemgetter
from typing import Any

from qc import catalogue
from qc.catalogue import Check
from qc.findings import ERROR, Finding, Report, Result
from qc.settings import OFF, Settings
from qc.survey import Survey
from registry.i18n import gettext_noop
from registry.progress import Progress, silent

DEFAULT = "default"


def severity(check: Check, settings: Settings) -> str:
    """As the settings have it. A check that is off but asked for by name keeps its default."""
    chosen = settings.severities.get(check.name, OFF)
    return check.severity if chosen == OFF else chosen


def enabled(checks: Iterable[Check], settings: Settings) -> list[Check]:
    """Those that run when none is named."""
    return [check for check in checks if not check.on_request and settings.severities.get(check.name) != OFF]


def blocking(settings: Settings) -> list[Check]:
    """Those that can close a gate."""
    checks = enabled(catalogue.vocabulary_checks().values(), settings)
    return [check for check in checks if severity(check, settings) == ERROR]


def run_checks(
    checks: Iterable[Check], subject: Any, settings: Settings, progress: Progress = silent
) -> Report:
    """Run those of the checks that have what they need, on a survey or whatever else they take."""
    ready = [check for check in checks if check.ready(subject)]
    report = Report()
    for done, check in enumerate(ready):
        progress(gettext_noop("Running the checks"), done / len(ready))
        findings = check.find(subject)
        if not check.by_concept:
            findings = sorted(
                _in_scope(findings, subject) if isinstance(subject, Survey) else findings, key=itemgetter(0)
            )
        report.results[check.name] = Result(check.name, severity(check, settings), list(findings))
    return report


def _in_scope(findings: Iterable[Finding], survey: Survey) -> Iterable[Finding]:
    focus, concepts = survey.focus, survey.skos.concepts
    return (f for f in findings if not focus.isdisjoint(f.resources) or concepts.isdisjoint(f.resources))


def chosen(settings: Settings, names: Iterable[str] | None) -> list[Check]:
    """The named checks. `DEFAULT`, like no names at all, stands for those that the settings leave on."""
    wanted = {DEFAULT} if names is None else set(names)
    if DEFAULT in wanted:
        wanted.update(check.name for check in enabled(catalogue.vocabulary_checks().values(), settings))
    return catalogue.named(wanted - {DEFAULT})


def run(survey: Survey, names: Iterable[str] | None = None, progress: Progress = silent) -> Report:
    """Run the chosen checks. At a gate, those that can block always run."""
    asked = [DEFAULT] if names is None else list(names)
    required = [check.name for check in blocking(survey.settings)] if survey.gate else []
    report = run_checks(chosen(survey.settings, [*asked, *required]), survey, survey.settings, progress)
    report.skipped = [name for name in asked if name != DEFAULT and name not in report.results]
    report.statistics = survey.statistics()
    return report
