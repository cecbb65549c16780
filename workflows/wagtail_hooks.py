"""Fits the workspace into Wagtail's admin."""

from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import NoReverseMatch, reverse
from wagtail import hooks
from wagtail.admin.menu import MenuItem
from wagtail.permissions import register_permission_policy

from registry import policies
from workflows.screens.listings import LISTINGS, ListingPolicy, ListingViewSet
from workflows.screens.navigation import MENU

for _listing in LISTINGS.values():
    register_permission_policy(_listing.model, ListingPolicy(_listing.model), exact_class=True)


@hooks.register("register_admin_viewset")
def listings() -> list[ListingViewSet]:
    return [ListingViewSet(name, listing) for name, listing in LISTINGS.items()]


@hooks.register("construct_main_menu")
def menu(request: HttpRequest, items: list[Any]) -> None:
    """Of Wagtail's own entries only the page explorer stays, for the authority."""
    items[:] = [item for item in items if item.name == "explorer" and policies.is_authority(request.user)]
    for order, entry in enumerate(MENU):
        if entry.allow(request.user):
            try:
                items.append(
                    MenuItem(
                        entry.label, reverse(entry.route), name=entry.route, icon_name=entry.icon, order=order
                    )
                )
            except NoReverseMatch:
                continue


@hooks.register("insert_global_admin_css")
def stylesheet() -> str:
    return render_to_string("workflows/stylesheet.html")
