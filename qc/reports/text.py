"""The report for a terminal."""

from collections.abc import Iterator
from typing import IO

from qc.catalogue import declared
from qc.findings import SEVERITIES, visible
from qc.reports.document import Document, gravest
from registry.i18n import gettext as _

_LISTED = 20


def write(document: Document, stream: IO[bytes]) -> None:
    stream.writelines(f"{line}\n".encode() for line in _lines(document))


def _lines(document: Document) -> Iterator[str]:
    yield document.title
    yield ", ".join(f"{title}: {count:,}" for title, count in document.statistics())
    for result in document.found():
        check = declared(result.check)
        yield ""
        yield f"{_(SEVERITIES[gravest(result)])}: {_(check.title)} [{check.name}] ({len(result.findings):,})"
        rows = list(document.rows(result, _LISTED))
        for row in rows:
            subject = f"{visible(row.label)} <{row.iri}>" if row.label else f"<{row.iri}>" if row.iri else ""
            yield f"  {subject}: {row.message}" if subject else f"  {row.message}"
            yield from (f"    + {visible(document.label(iri))} <{iri}>" for iri in row.others)
        if rest := len(result.findings) - len(rows):
            yield "  " + _("… and %(count)s more. Use --limit 0 to list all.") % {"count": f"{rest:,}"}
        yield f"  {_('How to mend it')}: {_(check.mend)}"
    yield ""
    totals = [f"{title}: {count:,}" for _severity, title, count in document.totals()]
    yield ", ".join([*totals, f"{_('Checks with no findings')}: {len(document.passed())}"])
