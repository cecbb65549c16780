"""Writes a report into a run, and reads it back."""

import zlib
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from typing import Any

from django.utils import timezone

from qc.entries import Entry, decode, encode, identity
from qc.findings import SEVERITIES, Finding, Namer, Report, Result
from qc.models import CheckRun, Page
from registry.i18n import gettext_noop
from registry.progress import Progress, silent
from registry.store.sql import batches

_PAGES_AT_ONCE = 100
_FINDINGS_IN_A_BUCKET = 100
_ABANDONED_AFTER = timedelta(days=1)


def save(
    run: CheckRun, report: Report, *, label: Namer | None = None, progress: Progress = silent
) -> CheckRun:
    """Compares with `run.previous`. `label` is for a file, whose labels cannot be looked up later."""
    CheckRun.objects.filter(finished=False, created__lt=timezone.now() - _ABANDONED_AFTER).delete()
    run.statistics = report.statistics
    run.save()
    for done, result in enumerate(report.results.values()):
        progress(gettext_noop("Saving the findings"), 0.6 * done / len(report.results))
        run.results.append(_save_result(run, result, label))
    if run.conditions:
        _file_by_resource(run, report)
    run.finished = True
    run.save()
    return run


def write(run: CheckRun, section: str, entries: Iterable[Entry], label: Namer | None = None) -> None:
    _insert(run, section, enumerate(batches(entries, Page.SIZE)), label)


def _insert(
    run: CheckRun, section: str, pages: Iterable[tuple[int, list[Entry]]], label: Namer | None
) -> None:
    def page(number: int, entries: list[Entry]) -> Page:
        labels = {iri: label(iri) for entry in entries for iri in entry.finding.shown()} if label else {}
        return Page(run=run, section=section, number=number, content=encode(entries, labels))

    for batch in batches((page(*numbered) for numbered in pages), _PAGES_AT_ONCE):
        Page.objects.bulk_create(batch)


def _save_result(run: CheckRun, result: Result, label: Namer | None) -> dict[str, Any]:
    check, new, mended = result.check, set(), []
    if run.previous and any(earlier["name"] == check for earlier in run.previous.results):
        places = {identity(finding): place for place, finding in enumerate(result.findings)}
        new = set(places.values())
        for entry in run.previous.entries(check):
            if (place := places.get(identity(entry.finding))) is None:
                mended.append(entry._replace(new=False))
            new.discard(place)
    entries = (
        Entry(check, result.severity_of(f), f, place in new) for place, f in enumerate(result.findings)
    )
    write(run, check, entries, label)
    write(run, Page.MENDED + check, mended)
    counts = result.counts()
    return {
        "name": check,
        "severity": result.severity,
        "count": len(result.findings),
        "counts": {severity: counts[severity] for severity in SEVERITIES if counts[severity]},
        "fixable": sum(finding.fixable for finding in result.findings),
        "new": len(new),
        "mended": len(mended),
    }


def _bucket(iri: str, buckets: int) -> int:
    return zlib.crc32(iri.encode()) % buckets


def _file_by_resource(run: CheckRun, report: Report) -> None:
    total = sum(len(result.findings) for result in report.results.values())
    run.buckets = size = total // _FINDINGS_IN_A_BUCKET + 1
    filed: list[list[tuple[Result, Finding]]] = [[] for _bucket_number in range(size)]
    for result in report.results.values():
        for finding in result.findings:
            if len(finding.resources) == 1:
                filed[_bucket(finding.resources[0], size)].append((result, finding))
                continue
            shown = finding.shown()
            for iri in dict.fromkeys(finding.resources):
                # Each copy leads with the resource that it is filed under, and names few others.
                filed[_bucket(iri, size)].append((result, finding._replace(resources=(iri, *shown))))
    pages = ([Entry(r.check, r.severity_of(f), f) for r, f in bucket] for bucket in filed)
    _insert(run, Page.ABOUT, enumerate(pages), None)


def about(run: CheckRun, iris: Collection[str]) -> Iterator[Entry]:
    """The findings of a whole run that name these resources. Each one's `iri` is the resource."""
    pages = run.pages.filter(section=Page.ABOUT, number__among={_bucket(iri, run.buckets) for iri in iris})
    wanted = set(iris)
    return (e for page in pages.values_list("content", flat=True) for e in decode(page) if e.iri in wanted)


def stretch(run: CheckRun, section: str, start: int, stop: int) -> list[Entry]:
    """Some entries of a section, from the pages that hold them."""
    first, skipped = divmod(start, Page.SIZE)
    pages = run.pages.filter(section=section, number__range=(first, (stop - 1) // Page.SIZE)).order_by(
        "number"
    )
    entries = [entry for page in pages.values_list("content", flat=True) for entry in decode(page)]
    return entries[skipped : skipped + stop - start]


def load(run: CheckRun) -> tuple[Report, dict[str, str]]:
    """The whole report, and the labels that were kept with it."""
    report = Report(statistics=run.statistics)
    labels: dict[str, str] = {}
    for stored in run.results:
        result = report.results[stored["name"]] = Result(stored["name"], stored["severity"], [])
        for page in (
            run.pages.filter(section=result.check).order_by("number").values_list("content", flat=True)
        ):
            entries = decode(page)
            result.findings += (entry.finding for entry in entries)
            labels.update(entries[0].labels)
    return report, labels
