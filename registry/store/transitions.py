"""Moves records between states in bulk. Only the flows call this, once a gate has let them."""

from django.db.models import Case, Expression, F, QuerySet, Value, When

from registry.models import Approval, Change, Kind, Record, State, Transition
from registry.store import sql

APPROVED = Case(
    When(kind=Kind.CONCEPT, deprecated=True, successor="", then=Value(State.RETIRED.value)),
    When(kind=Kind.CONCEPT, deprecated=True, then=Value(State.SUPERSEDED.value)),
    default=Value(State.QUALIFIED.value),
)
"""`Record.proposal`, for the database."""

PUBLISHED = Value(State.PUBLISHED.value)

SOURCES = {
    State.INCOMPLETE: (State.CANDIDATE,),
    State.CANDIDATE: (State.INCOMPLETE,),
    State.QUALIFIED: (State.CANDIDATE,),
    State.SUPERSEDED: (State.CANDIDATE, State.QUALIFIED),
    State.RETIRED: (State.CANDIDATE, State.QUALIFIED, State.SUPERSEDED),
}
"""The states from which each state can be reached."""


def note(change: Change, records: QuerySet[Record], after: Expression | F) -> QuerySet[Record]:
    """Enter the change in the records' histories. Gives them as a set that updating them cannot alter."""
    columns = {"change_id": Value(change.pk), "record_id": F("pk"), "before": F("state"), "after": after}
    sql.refresh_statistics(Transition, changed=sql.insert_selected(Transition, records, **columns))
    return Record.objects.filter(pk__in=change.transitions.values("record"))


def move(change: Change, records: QuerySet[Record], state: Expression | State, **fields: object) -> int:
    """Gives the number of concepts moved, which the change also keeps as `count`."""
    after = Value(state.value) if isinstance(state, State) else state
    moved = note(change, records, after)
    sql.refresh_statistics(Record, changed=moved.update(state=after, **fields))
    if Approval.objects.exists():
        Approval.objects.filter(record__in=moved).delete()
    return tally(change, moved)


def tally(change: Change, records: QuerySet[Record]) -> int:
    change.data["count"] = records.filter(kind=Kind.CONCEPT).count()
    change.save(update_fields=["data"])
    return change.data["count"]
