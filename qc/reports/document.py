"""A report, with all that is needed to show it to someone."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from math import log1p
from typing import NamedTuple

from qc.catalogue import declared
from qc.findings import ERROR, NOTE, SEVERITIES, WARNING, Finding, Namer, Report, Result
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

STATISTICS = {
    "triples": gettext_noop("Statements"),
    "concepts": gettext_noop("Concepts"),
    "own_concepts": gettext_noop("Own concepts"),
    "labels": gettext_noop("Labels"),
    "schemes": gettext_noop("Concept schemes"),
    "collections": gettext_noop("Collections"),
    "clusters": gettext_noop("Clusters"),
}
TOTALS = {ERROR: gettext_noop("Errors"), WARNING: gettext_noop("Warnings"), NOTE: gettext_noop("Notes")}


class Row(NamedTuple):
    """A finding in the reader's language. `iri` is the first of its resources."""

    severity: str
    iri: str
    label: str
    message: str
    waiver: str
    finding: Finding

    @property
    def others(self) -> list[str]:
        """The first few of its other resources, unless the message names them."""
        values = (value if isinstance(value, list) else [value] for value in self.finding.params.values())
        named = [item for items in values for item in items]
        return [iri for iri in self.finding.resources[1:6] if iri not in named]


@dataclass
class Document:
    title: str
    report: Report
    label: Namer = lambda iri: ""
    subtitle: str = ""
    language: str = "en"
    link: Callable[[str], str] = lambda iri: ""
    """Gives the address of a resource's page, if it has one."""
    waivers: Mapping[str, str] = field(default_factory=dict)
    """The reason for each waiver, by the key of a finding or the name of a whole check."""
    limit: int | None = None
    """How many findings of each check to list. By default, what suits the format; 0 lists all."""

    def found(self) -> list[Result]:
        """The checks with findings, gravest first."""
        results = (result for result in self.report.results.values() if result.findings)
        return sorted(results, key=lambda result: list(SEVERITIES).index(gravest(result)))

    def passed(self) -> list[str]:
        """The titles of the checks that found nothing."""
        return [
            _(declared(name).title) for name, result in self.report.results.items() if not result.findings
        ]

    def statistics(self) -> list[tuple[str, int]]:
        known = self.report.statistics
        return [(_(title), known[name]) for name, title in STATISTICS.items() if name in known]

    def totals(self) -> list[tuple[str, str, int]]:
        counts = self.report.counts()
        return [(severity, _(title), counts[severity]) for severity, title in TOTALS.items()]

    def listed(self, result: Result, usual_limit: int = 0) -> list[Finding]:
        """Where a list is cut, the gravest findings stay."""
        limit = usual_limit if self.limit is None else self.limit
        if not limit or len(result.findings) <= limit:
            return result.findings
        present = [severity for severity in SEVERITIES if severity in result.counts()]
        ranked = (f for severity in present for f in result.findings if result.severity_of(f) == severity)
        return list(islice(ranked, limit))

    def waiver(self, check: str, finding: Finding) -> str:
        if not self.waivers or self.report.results[check].severity_of(finding) != ERROR:
            return ""
        return self.waivers.get(check) or self.waivers.get(finding.key(check), "")

    def rows(self, result: Result, usual_limit: int = 0) -> Iterator[Row]:
        for finding in self.listed(result, usual_limit):
            iri = finding.resources[0] if finding.resources else ""
            waiver = self.waiver(result.check, finding)
            yield Row(
                result.severity_of(finding), iri, self.label(iri), finding.text(self.label), waiver, finding
            )


def gravest(result: Result) -> str:
    return min(result.counts(), key=list(SEVERITIES).index, default=result.severity)


def bar_width(count: int, largest: int) -> int:
    """In per cent, on a logarithmic scale, so that three errors show beside 100,000 notes."""
    return max(round(100 * log1p(count) / log1p(largest)), 1) if count else 0
