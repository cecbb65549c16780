"""Fits the workspace into Wagtail's admin."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import get_language, gettext_lazy, pgettext_lazy
from wagtail import hooks
from wagtail.admin.menu import MenuItem
from wagtail.admin.search import SearchArea
from wagtail.admin.ui.sidebar import ActionMenuItem
from wagtail.permissions import register_permission_policy

from registry import policies
from workflows.screens.listings import LISTINGS, ListingPolicy, ListingViewSet
from workflows.screens.navigation import MENU

for _listing in LISTINGS.values():
    register_permission_policy(_listing.model, ListingPolicy(_listing.model), exact_class=True)


class LanguageItem(MenuItem):
    def render_component(self, request: HttpRequest) -> ActionMenuItem:
        return ActionMenuItem(self.name, self.label, self.url, icon_name="globe", attrs={"lang": self.name})


class ConceptSearch(SearchArea):
    def is_shown(self, request: HttpRequest) -> bool:
        return policies.has_role(request.user)


@hooks.register("register_admin_viewset")
def listings() -> list[ListingViewSet]:
    return [ListingViewSet(name, listing) for name, listing in LISTINGS.items()]


@hooks.register("construct_main_menu")
def menu(request: HttpRequest, items: list[Any]) -> None:
    """Of Wagtail's own entries only the page explorer stays, for the authority."""
    items[:] = [item for item in items if item.name == "explorer" and policies.is_authority(request.user)]
    for explorer in items:
        # Without a context, the word would be translated as it is for the pages of a long list.
        explorer.label = pgettext_lazy("of the web site", "Pages")
    items += (
        MenuItem(entry.label, reverse(entry.route), name=entry.route, icon_name=entry.icon, order=order)
        for order, entry in enumerate(MENU)
        if entry.allow(request.user)
    )
    items += (
        LanguageItem(name, f"{reverse('visitors:language')}?language={code}", name=code)
        for code, name in settings.LANGUAGES
        if code != get_language()
    )


@hooks.register("register_admin_search_area")
def search_box() -> SearchArea:
    """The sidebar's box looks in the first area, which would otherwise be Wagtail's pages."""
    return ConceptSearch(gettext_lazy("Concepts"), reverse("workspace:search"), name="concepts", order=0)


@hooks.register("insert_global_admin_css")
def stylesheet() -> str:
    return render_to_string("workflows/stylesheet.html")
