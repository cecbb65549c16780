"""Saves comparisons, runs them, and reads their results back."""

from typing import Any

import orjson
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from registry import policies
from registry.alignment.comparison import Category, Result, Row, compare
from registry.alignment.models import Comparison, ComparisonRow
from registry.alignment.stored import reach
from registry.models import User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.store import sql


def visible(user: User) -> QuerySet[Comparison]:
    """The user's own and their colleagues', for as long as they may read what was compared."""
    found = Comparison.objects.select_related("first", "second", "user")
    if policies.is_authority(user):
        return found
    colleagues = Q(user__organization=user.organization_id) if policies.is_submitter(user) else Q()
    found = found.filter(Q(user=user) | colleagues)
    for side in ("first", "second"):
        released = Q(**{f"{side}_release__gt": 0, f"{side}__withdrawn": False})
        found = found.filter(Q(**{f"{side}__in": policies.viewable(user)}) | released)
    return found


def can_change(user: User, comparison: Comparison) -> bool:
    return comparison.user_id == user.pk and policies.has_role(user)


def create(user: User, first: Vocabulary, second: Vocabulary, **choices: Any) -> Comparison:
    """`choices` are `first_levels`, `second_levels` and `threshold`."""
    releases = {
        "first_release": reach.snapshot_for(user, first).release,
        "second_release": reach.snapshot_for(user, second).release,
    }
    return Comparison.objects.create(user=user, first=first, second=second, **releases, **choices)


def delete(user: User, comparison: Comparison) -> None:
    policies.require(can_change(user, comparison))
    comparison.delete()


def run(user: User, comparison: Comparison, choices: dict[str, Any], progress: Progress = silent) -> None:
    """Compare the vocabularies as they are now. The earlier result and choices stay until this succeeds."""
    policies.require(can_change(user, comparison))
    progress(gettext_noop("Reading the vocabularies"), 0)
    first, second = reach.snapshot_for(user, comparison.first), reach.snapshot_for(user, comparison.second)
    outlines = reach.outline_of(first), reach.outline_of(second)
    result = compare(*outlines, **choices, progress=portion(progress, 0.2, 0.9))
    progress(gettext_noop("Saving the result"), 0.9)
    rows = [
        (comparison.pk, row.kind, _level(row), orjson.dumps(row, default=tuple).decode())
        for row in result.rows
    ]
    outcome = {"first_release": first.release, "second_release": second.release, "tallies": result.levels}
    with transaction.atomic():
        if Comparison.objects.filter(pk=comparison.pk).update(finished=timezone.now(), **choices, **outcome):
            comparison.rows.all().delete()
            sql.insert(ComparisonRow, ("comparison_id", "kind", "level", "content"), rows)


def _level(row: Row) -> int:
    return next(category.level for category in (row.first, row.second) if category)


def decode(content: str) -> Row:
    kind, first, second, *rest = orjson.loads(content)
    return Row(kind, first and Category(*first), second and Category(*second), *rest)


def result_of(comparison: Comparison) -> Result:
    contents = comparison.rows.order_by("pk").values_list("content", flat=True)
    return Result(comparison.levels, [decode(content) for content in contents.iterator(2000)])
