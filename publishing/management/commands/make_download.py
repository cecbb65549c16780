"""The process in which a large download is made. The site starts it; see `publishing.pages.workshop`."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from publishing.models import Release
from publishing.pages import workshop
from registry.errors import TermhouseError


def give_way() -> None:
    """Yield the processor to the site, and be the first to go if memory runs out."""
    os.nice(10)
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


class Command(BaseCommand):
    help = "Makes one download of a release. The site runs this by itself."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("release", type=int)
        parser.add_argument("order", type=json.loads)

    def handle(self, *args: Any, **options: Any) -> None:
        give_way()
        release, order = Release.objects.get(pk=options["release"]), workshop.Order(*options["order"])
        try:
            workshop.make(release, order)
        except TermhouseError as error:
            workshop.note_failure(workshop.path_of(release, order), error)
