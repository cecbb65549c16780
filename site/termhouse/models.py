"""The home and guide pages, which the registration authority edits in English and Chinese."""

from typing import Any

from django.db import models
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from wagtail.admin.panels import FieldPanel, MultiFieldPanel
from wagtail.fields import RichTextField
from wagtail.models import Page, PagePermissionTester

from publishing.http import finish
from publishing.pages.vocabularies import card, latest_releases

_FEATURES = ["h2", "h3", "bold", "italic", "code", "ol", "ul", "blockquote", "hr", "link"]
_RELEASES_SHOWN = 6


def reads_chinese() -> bool:
    return (get_language() or "").startswith("zh")


class EditorialPage(Page):
    """Where its Chinese is left empty, Chinese readers get the English."""

    body = RichTextField(_("text"), blank=True, features=_FEATURES)
    title_zh = models.CharField(_("title in Chinese"), max_length=255, blank=True)
    body_zh = RichTextField(_("text in Chinese"), blank=True, features=_FEATURES)

    content_panels = [
        *Page.content_panels,
        FieldPanel("body"),
        MultiFieldPanel([FieldPanel("title_zh"), FieldPanel("body_zh")], _("Chinese")),
    ]
    subpage_types = ["termhouse.GuidePage"]
    private_page_options: list[str] = []

    class Meta:
        abstract = True

    @property
    def heading(self) -> str:
        return self.title_zh if reads_chinese() and self.title_zh else self.title

    @property
    def text(self) -> str:
        return self.body_zh if reads_chinese() and self.body_zh else self.body

    def serve(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return finish(request, super().serve(request, *args, **kwargs))


class _Permanent(PagePermissionTester):
    """A site without its home page would have no guide pages either."""

    def can_delete(self, ignore_bulk: bool = False) -> bool:
        return False

    def can_unpublish(self) -> bool:
        return False

    def can_move(self) -> bool:
        return False


class HomePage(EditorialPage):
    parent_page_types = ["wagtailcore.Page"]
    max_count = 1

    class Meta:
        verbose_name = _("home page")
        verbose_name_plural = _("home pages")

    def permissions_for_user(self, user: Any) -> PagePermissionTester:
        return _Permanent(user, self)

    def get_context(self, request: HttpRequest, *args: Any, **kwargs: Any) -> dict[str, Any]:
        newest = latest_releases().order_by("-created")[:_RELEASES_SHOWN]
        return super().get_context(request, *args, **kwargs) | {"cards": list(map(card, newest))}


class GuidePage(EditorialPage):
    parent_page_types = ["termhouse.HomePage", "termhouse.GuidePage"]
    show_in_menus_default = True

    class Meta:
        verbose_name = _("guide page")
        verbose_name_plural = _("guide pages")

    def get_context(self, request: HttpRequest, *args: Any, **kwargs: Any) -> dict[str, Any]:
        below = GuidePage.objects.child_of(self).live() if self.pk else []
        return super().get_context(request, *args, **kwargs) | {"subpages": below}
