"""Atom feeds of releases: the whole registry's, and each vocabulary's."""

import re
from datetime import datetime

from django.conf import settings
from django.contrib.syndication.views import Feed
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.utils.feedgenerator import Atom1Feed
from django.utils.translation import gettext as _

from publishing.models import Release
from publishing.routing import route_address
from registry.models import Vocabulary

_NEWEST = 50
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _printable(text: str) -> str:
    return _NOT_XML.sub(" ", text)


class ReleaseFeed(Feed):
    feed_type = Atom1Feed

    def get_object(self, request: HttpRequest, token: str = "") -> Vocabulary | None:  # type: ignore[override]
        return get_object_or_404(Vocabulary.objects.public(), token=token) if token else None

    def title(self, vocabulary: Vocabulary | None) -> str:
        return _printable(_("Releases of %(title)s") % {"title": vocabulary or settings.SITE_NAME})

    def link(self, vocabulary: Vocabulary | None) -> str:
        return route_address("vocabulary", vocabulary.token) if vocabulary else route_address("vocabularies")

    def feed_url(self, vocabulary: Vocabulary | None) -> str:
        return route_address("vocabulary-feed", vocabulary.token) if vocabulary else route_address("feed")

    feed_guid = feed_url

    def author_name(self) -> str:
        return settings.SITE_NAME

    def items(self, vocabulary: Vocabulary | None) -> QuerySet[Release]:
        releases = Release.objects.filter(
            vocabulary__in=[vocabulary] if vocabulary else Vocabulary.objects.public()
        )
        return releases.select_related("vocabulary__organization").order_by("-created", "-pk")[:_NEWEST]

    def item_title(self, item: Release) -> str:  # type: ignore[override]
        return _printable(
            _("%(title)s, release %(number)s") % {"title": item.vocabulary, "number": item.number}
        )

    def item_link(self, item: Release) -> str:
        return route_address("release", item.vocabulary.token, item.number)

    def item_description(self, item: Release) -> str:
        compare = f"{route_address('compare', item.vocabulary.token)}?from={item.number - 1}&to={item.number}"
        return _printable(
            render_to_string("publishing/changes/feed_entry.html", {"release": item, "compare": compare})
        )

    def item_author_name(self, item: Release) -> str:
        return _printable(str(item.vocabulary.organization))

    def item_pubdate(self, item: Release) -> datetime:
        return item.created

    item_updateddate = item_pubdate
