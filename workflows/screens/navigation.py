"""The workspace's menu, each entry with the policy that shows it, and a vocabulary's tabs."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from registry import policies


class Entry(NamedTuple):
    label: Any
    route: str
    allow: Callable[..., bool] = policies.is_signed_in
    icon: str = ""


MENU = [
    Entry(_("Inbox"), "workspace:inbox", policies.is_signed_in, "home"),
    Entry(_("Vocabularies"), "vocabularies:index", policies.has_role, "folder-open-inverse"),
    Entry(_("Tasks"), "workspace:tasks", policies.has_role, "tasks"),
    Entry(_("Check a file"), "workspace:check-file", policies.is_signed_in, "clipboard-list"),
    Entry(_("Comparisons"), "workspace:comparisons", policies.has_role, "table"),
    Entry(_("Metathesauri"), "workspace:metathesauri", policies.has_role, "site"),
    Entry(_("Feedback"), "workspace:feedback", policies.has_role, "comment"),
    Entry(_("My organization"), "workspace:my-organization", policies.is_member, "group"),
    Entry(_("My profile"), "workspace:my-profile", policies.is_signed_in, "user"),
    Entry(_("Organizations"), "organizations:index", policies.is_authority, "group"),
    Entry(_("People"), "workspace:people", policies.is_authority, "pick"),
    Entry(_("Jobs"), "workspace:jobs", policies.has_role, "cogs"),
    Entry(_("API tokens"), "workspace:tokens", policies.is_submitter, "key"),
    Entry(_("Public site"), "public:vocabularies", policies.is_signed_in, "link-external"),
]

TABS = [
    Entry(_("Overview"), "vocabulary"),
    Entry(_("Concepts"), "concepts"),
    Entry(_("Tree"), "tree"),
    Entry(_("Files"), "uploads"),
    Entry(_("Quality"), "quality"),
    Entry(_("Mappings"), "mappings"),
    Entry(_("Statistics"), "statistics"),
    Entry(_("Tasks"), "vocabulary-tasks"),
    Entry(_("Feedback"), "vocabulary-feedback"),
    Entry(_("Registration"), "registration"),
    Entry(_("History"), "history"),
]
