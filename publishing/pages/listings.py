"""Renders the items of long lists. Jinja does that ten times as fast as Django's engine."""

from functools import cache
from typing import Any

import jinja2
from django.template import Engine
from django.utils.safestring import mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _


@cache
def _template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Engine.get_default().dirs)
    return jinja2.Environment(loader=loader, autoescape=True).get_template(f"publishing/pages/{name}.jinja")


def render_items(name: str, items: list[Any]) -> str:
    if not items:
        return ""
    words = {
        "narrower": _("Narrower concepts:"),
        "ended": _("no longer in use"),
        "earlier": _("Show this list from its beginning"),
        "more": _("Show more"),
        "see": _("see"),
    }
    return mark_safe(_template(name).render(items=items, words=words, interface=get_language()))
