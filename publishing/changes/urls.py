"""Routes of comparisons and feeds."""

from django.urls import path

from publishing.changes import views
from publishing.changes.feeds import ReleaseFeed
from publishing.http import public

urlpatterns = [
    path("releases.atom", public(ReleaseFeed()), name="feed"),
    path("v/<token>/releases.atom", public(ReleaseFeed()), name="vocabulary-feed"),
    path("v/<token>/compare/", views.compare, name="compare"),
]
