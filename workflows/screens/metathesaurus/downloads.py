"""Sends one of a project's tables as Excel, CSV or PDF."""

import io
from collections.abc import Sequence
from itertools import islice
from typing import Any

from django.http import FileResponse, StreamingHttpResponse
from django.template.loader import render_to_string

from qc.pdf import render_pdf
from registry.metathesaurus.models import Project
from workflows.screens import tables

PRINTED_ROWS = 2000


def table(
    project: Project,
    name: str,
    title: str,
    headings: Sequence[Any],
    rows: tables.Rows,
    kind: str,
    scope: str = "",
) -> StreamingHttpResponse:
    name = f"{project.vocabulary.token}-{name}"
    if kind != "pdf":
        return tables.send(name, kind, headings, rows, title=f"{project}: {title}", comments=scope)
    shown = list(islice(rows, PRINTED_ROWS + 1))
    context = {"project": project, "title": title, "scope": scope, "headings": headings}
    context |= {"rows": shown[:PRINTED_ROWS], "cut": len(shown) > PRINTED_ROWS}
    pdf = render_pdf(render_to_string("workflows/metathesaurus/printed.html", context))
    return FileResponse(io.BytesIO(pdf), as_attachment=True, filename=f"{name}.pdf")
