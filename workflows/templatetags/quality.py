"""Tags for the quality screens, and for the screens that show what blocks a gate."""

from typing import Any

from django import template
from django.utils.translation import gettext

from qc.catalogue import declared
from qc.entries import Entry
from qc.findings import SEVERITIES
from qc.fixes import REMEDIES
from qc.models import CheckRun
from workflows.screens.quality.rows import rows_of

register = template.Library()
_SHOWN = 10


@register.simple_tag
def blocker_groups(run: CheckRun) -> list[dict[str, Any]]:
    """The first few blocking findings of each check."""
    by_check: dict[str, list[Entry]] = {}
    for entry in run.blockers():
        by_check.setdefault(entry.check, []).append(entry)
    return [
        {
            "check": declared(check),
            "count": len(entries),
            "rows": rows_of(run, run.labelled(entries[:_SHOWN])),
            "remedy": any(entry.finding.fixable for entry in entries) and REMEDIES[check],
        }
        for check, entries in by_check.items()
    ]


@register.filter
def severity_name(severity: str) -> str:
    return gettext(SEVERITIES[severity])
