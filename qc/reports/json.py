"""The report for scripts."""

from functools import cache
from typing import IO, Any

import orjson

from qc.findings import Finding, Result
from qc.reports.document import Document

_BATCH = 5000


def write(document: Document, stream: IO[bytes]) -> None:
    """Written piece by piece, so that a million findings need no more memory than a few."""
    label = cache(document.label)

    def entry(result: Result, finding: Finding) -> dict[str, Any]:
        fields: dict[str, Any] = {"resources": finding.resources, "message": finding.text(label)}
        if finding.severity:
            fields["severity"] = result.severity_of(finding)
        if finding.fixable:
            fields["fixable"] = True
        if waiver := document.waiver(result.check, finding):
            fields["waiver"] = waiver
        return fields

    stream.write(b'{"statistics":%b,\n"checks":{' % orjson.dumps(document.report.statistics))
    for number, (name, result) in enumerate(document.report.results.items()):
        head = orjson.dumps({"severity": result.severity, "count": len(result.findings)})[:-1]
        stream.write(b'%b\n%b:%b,"findings":[' % (b"," if number else b"", orjson.dumps(name), head))
        findings = document.listed(result)
        for start in range(0, len(findings), _BATCH):
            batch = orjson.dumps([entry(result, finding) for finding in findings[start : start + _BATCH]])
            stream.write((b"," if start else b"") + batch[1:-1])
        stream.write(b"]}")
    stream.write(b"\n}}\n")
