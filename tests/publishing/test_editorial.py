"""The home and guide pages, the interface language and the error pages."""

import json

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from wagtail.models import Page

from termhouse.editorial import create_first_pages
from termhouse.models import GuidePage, HomePage


@pytest.fixture(autouse=True)
def english_afterwards():
    """A request leaves its language active in the thread."""
    with translation.override("en"):
        yield


def test_first_pages_are_made_once_and_speak_both_languages(world):
    GuidePage.objects.get(slug="contribute").delete()
    create_first_pages()
    assert list(Page.objects.values_list("slug", flat=True)) == ["root", "registry", "guide"]
    client = world.client()
    assert "Citing a concept" in client.get("/guide/").text
    switched = client.post("/interface-language", {"language": "zh-hans", "next": "/guide/"}, follow=True)
    assert "引用概念" in switched.text
    assert '<a href="/guide/">使用指南</a>' in client.get("/").text


def test_only_the_authority_edits_them(world):
    home = HomePage.objects.get()
    url = reverse("wagtailadmin_pages:edit", args=[home.pk])
    text = json.dumps({"blocks": [{"key": "a", "type": "unstyled", "text": "Open daily"}], "entityMap": {}})
    form = {"title": "Soil terms", "slug": home.slug, "body": text, "body_zh": "null", "action-publish": "1"}
    for user in (None, world.submitter, world.expert):
        world.client(user).post(url, form)
    assert "Soil terms" not in world.client().get("/").text
    authority = world.client(world.authority)
    assert authority.get(url).status_code == 200
    authority.post(url, form)
    assert "Open daily" in world.client().get("/", headers={"Accept-Language": "zh-CN"}).text
    assert not home.permissions_for_user(world.authority).can_delete()


def test_the_pages_for_failures_need_no_database():
    assert "Something went wrong" in render_to_string("500.html")
    assert "cannot be answered" in render_to_string("400.html")


def test_a_stale_form_is_explained_in_the_sites_own_page(world):
    client = world.client()
    client.handler.enforce_csrf_checks = True
    response = client.post("/workspace/login/")
    assert (response.status_code, "Nothing was saved" in response.text) == (403, True)
