"""A release's quality report, as a file that shows nothing of any working copy."""

from typing import BinaryIO

from django.conf import settings
from django.utils.formats import date_format
from django.utils.timezone import localtime
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from publishing.models import Release
from publishing.pages.place import Place
from qc import reports, storage
from qc.models import labels_in

FILES = {f"quality.{name}": reports.FORMATS[name] for name in ("html", "xlsx", "json")}
# It judges by a classification of the same owner, which need not be published.
_WITHHELD = "abnormal-classification"


def write(release: Release, file: str, stream: BinaryIO) -> None:
    """The gate checked the release's own statements. The labels, too, must be the release's."""
    report, _labels = storage.load(release.report.report)
    report.results.pop(_WITHHELD, None)
    labels, href = labels_in(release.snapshot), Place(release, pinned=True).href
    day = date_format(localtime(release.created))
    document = reports.Document(
        release.vocabulary.title,
        report,
        lambda iri: labels.get(iri, ""),
        _("Release %(number)s, %(day)s") % {"number": release.number, "day": day},
        get_language() or "en",
        lambda iri: settings.BASE_URL + href(iri) if iri in labels else "",
        release.waiver_reasons,
    )
    reports.write(document, FILES[file].extension, stream)
