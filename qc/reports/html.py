"""The report as one self-contained page, which is also what the PDF is made from."""

from pathlib import Path
from typing import IO, Any

import jinja2

from qc.catalogue import declared
from qc.findings import SEVERITIES, Result, visible
from qc.reports.document import Document, bar_width, gravest
from registry.i18n import gettext as _

_LISTED = 1000
_ROOT = Path(__file__).resolve().parents[2]
_TEMPLATES = (_ROOT / "termhouse" / "templates", _ROOT / "templates")


def write(document: Document, stream: IO[bytes]) -> None:
    stream.write(render(document, _LISTED).encode())


def render(document: Document, usual_limit: int) -> str:
    found = document.found()
    largest = max((len(result.findings) for result in found), default=0)
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True, trim_blocks=True
    )
    templates.filters |= {"number": "{:,}".format, "visible": visible}
    return templates.get_template("qc/report.jinja").render(
        document=document,
        sections=[_section(document, result, usual_limit, largest) for result in found],
        severities={severity: _(title) for severity, title in SEVERITIES.items()},
        words={
            "report": _("Quality report"),
            "summary": _("Summary"),
            "scale": _("Bars are drawn to a logarithmic scale."),
            "clean": _("Nothing was found."),
            "passed": _("Checks with no findings"),
            "why": _("Why it matters"),
            "mend": _("How to mend it"),
            "where": _("Where"),
            "finding": _("Finding"),
            "whole": _("The whole vocabulary"),
            "waived": _("Waived"),
        },
    )


def _section(document: Document, result: Result, usual_limit: int, largest: int) -> dict[str, Any]:
    check, count = declared(result.check), len(result.findings)
    rows = list(document.rows(result, usual_limit))
    cut = _(
        "This list is cut: it shows %(shown)s of %(count)s findings. The Excel and JSON reports hold all."
    )
    return {
        "name": check.name,
        **{text: _(getattr(check, text)) for text in ("title", "finds", "why", "mend")},
        "severity": gravest(result),
        "count": count,
        "width": bar_width(count, largest),
        "rows": rows,
        "cut": cut % {"shown": f"{len(rows):,}", "count": f"{count:,}"} if len(rows) < count else "",
    }
