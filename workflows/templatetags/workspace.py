"""Tags for the workspace's templates."""

from typing import Any

from django import template
from django.conf import settings
from django.utils.translation import gettext
from viewflow.workflow.models import Process

from registry import policies
from registry.models import Change, User, Vocabulary
from workflows import jobs
from workflows.addresses import concept_url
from workflows.models import Job
from workflows.screens import naming
from workflows.screens.navigation import TABS
from workflows.screens.process_chart import HEIGHT, lay_out

register = template.Library()
register.simple_tag(concept_url)
register.simple_tag(naming.summaries)


@register.simple_tag
def rights(user: User, vocabulary: Vocabulary) -> dict[str, bool]:
    return {
        "edit": policies.can_edit(user, vocabulary),
        "manage": policies.can_manage(user, vocabulary),
        "review": policies.can_review(user, vocabulary),
        "govern": policies.is_authority(user),
    }


@register.inclusion_tag("workflows/tabs.html")
def vocabulary_tabs(vocabulary: Vocabulary, current: str) -> dict[str, Any]:
    return {
        "vocabulary": vocabulary,
        "tabs": [(t.label, f"workspace:{t.route}", t.route == current) for t in TABS],
    }


@register.inclusion_tag("workflows/process_chart.html")
def process_chart(process: Process) -> dict[str, Any]:
    """Any flow, drawn with the steps that this process has done and the one it waits at."""
    return {"chart": lay_out(process), "box_height": HEIGHT}


@register.simple_tag
def registry_name() -> str:
    """Django's sign-in views put the host's name in `site_name`."""
    return settings.SITE_NAME


@register.simple_tag
def sends_mail() -> bool:
    return settings.EMAIL_ENABLED


@register.filter
def translated(phrase: str) -> str:
    """For stored `gettext_noop` phrases."""
    return gettext(phrase) if phrase else ""


@register.filter
def controlled_by(job: Job, user: User) -> bool:
    return jobs.can_control(user, job)


@register.filter
def summary_for(change: Change, user: User) -> str:
    """For a long list, the tag `summaries` is cheaper."""
    return naming.summaries(user, [change])[0][1]
