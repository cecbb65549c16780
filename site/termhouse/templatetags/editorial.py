"""The guide pages, for the public site's menu."""

from django import template
from django.db import connection
from django.utils.encoding import iri_to_uri

from termhouse.models import reads_chinese

register = template.Library()
# Every public page runs this, and composing it through the ORM would take a tenth of a page's time.
_MENU = """SELECT page.title, guide.title_zh, page.slug FROM termhouse_guidepage guide
    JOIN wagtailcore_page page ON page.id = guide.page_ptr_id
    WHERE page.live AND page.show_in_menus AND page.depth = 3 ORDER BY page.path"""


@register.simple_tag
def guide_pages() -> list[tuple[str, str]]:
    """Title and address of those directly below the home page that are marked for menus."""
    with connection.cursor() as cursor:
        cursor.execute(_MENU)
        found = cursor.fetchall()
    return [(reads_chinese() and chinese or title, iri_to_uri(f"/{slug}/")) for title, chinese, slug in found]
