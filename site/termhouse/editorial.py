"""The pages that a new registry starts with."""

from django.conf import settings
from django.contrib.auth.models import Group, Permission
from django.db import transaction
from django.template.loader import render_to_string
from wagtail.models import GroupPagePermission, Locale, Page, Site

from registry.actions.people import AUTHORITY_GROUP
from termhouse.models import GuidePage, HomePage

_GUIDES = [("guide", "Guide", "使用指南"), ("contribute", "Contribute", "参与共建")]
_RIGHTS = ("add_page", "change_page", "publish_page")


def _texts(name: str) -> dict[str, str]:
    fields = {"body": "en", "body_zh": "zh"}
    return {field: render_to_string(f"termhouse/first/{name}.{lang}.html") for field, lang in fields.items()}


def create_first_pages() -> None:
    """Does nothing once there is a home page, so that what the authority has changed or deleted stays so."""
    if HomePage.objects.exists():
        return
    with transaction.atomic():
        locale = Locale.objects.get_or_create(language_code=settings.LANGUAGE_CODE)[0]
        root = Page.get_first_root_node() or Page.add_root(title="Root", slug="root", locale=locale)
        home = HomePage(
            title="Vocabularies you can rely on", title_zh="值得信赖的词表", slug="registry", **_texts("home")
        )
        root.add_child(instance=home)
        for slug, title, chinese in _GUIDES:
            home.add_child(instance=GuidePage(title=title, title_zh=chinese, slug=slug, **_texts(slug)))
        site = {"hostname": "localhost", "site_name": settings.SITE_NAME, "root_page": home}
        Site.objects.update_or_create(is_default_site=True, defaults=site)
        # Wagtail's own migrations leave a welcome page.
        root.get_children().exclude(pk=home.pk).delete()
        group = Group.objects.get_or_create(name=AUTHORITY_GROUP)[0]
        rights = Permission.objects.filter(content_type__app_label="wagtailcore", codename__in=_RIGHTS)
        GroupPagePermission.objects.bulk_create(
            GroupPagePermission(group=group, page=home, permission=right) for right in rights
        )
