"""What a user may read of other vocabularies: the working copy if it is theirs to see, else the release."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import F, Q, QuerySet

from registry import policies
from registry.alignment.outline import Name, Outline
from registry.alignment.records import RELATIONS
from registry.models import Kind, Record, Term, User, Vocabulary
from registry.store.lines import Line
from registry.store.snapshot import BROADER, NARROWER, Snapshot


def readable(user: User) -> QuerySet[Vocabulary]:
    public = Vocabulary.objects.public()
    return Vocabulary.objects.filter(Q(pk__in=policies.viewable(user)) | Q(pk__in=public))


def snapshot_for(user: User, vocabulary: Vocabulary) -> Snapshot:
    if policies.can_view(user, vocabulary):
        return Snapshot.working(vocabulary)
    policies.require(policies.has_role(user) and vocabulary.is_public)
    return Snapshot.released(vocabulary)


def within_reach(user: User, path: str = "") -> Q:
    """Whether the record at `path` is in the snapshot that `snapshot_for` gives of its vocabulary."""

    def alive(start: str, end: str, at: str) -> Q:
        now = F(f"{path}vocabulary__{at}")
        ended = Q(**{path + end: None}) | Q(**{f"{path}{end}__gt": now})
        return Q(**{f"{path}{start}__lte": now}) & ended

    viewable = policies.viewable(user).values_list("pk", flat=True)
    theirs = Q(**{f"{path}vocabulary__id__among": [*viewable]})
    released = alive("since", "until", "release_number") & Q(**{f"{path}vocabulary__withdrawn": False})
    return (theirs & alive("born", "died", "revision")) | (~theirs & released)


def concepts_for(user: User) -> QuerySet[Record]:
    """The concepts of every vocabulary. Look them up by IRI."""
    return Record.objects.filter(within_reach(user), kind=Kind.CONCEPT)


def resolve(user: User, iris: Iterable[str], home: Vocabulary) -> dict[str, Record]:
    """Where several vocabularies hold an IRI, `home` speaks for it; then one that deprecates it."""
    found = concepts_for(user).filter(iri__among=iris).prefetch_related("vocabulary")
    ranked = sorted(found, key=lambda r: (r.vocabulary_id == home.pk, r.deprecated, -r.vocabulary_id))
    return {record.iri: record for record in ranked}


def name_targets(user: User, home: Vocabulary, lines: list[Line]) -> list[Line]:
    """With the label and vocabulary, in place of the IRI, of each mapped concept that the user may read."""
    mapped = {line for line in lines if line.predicate in RELATIONS and not line.iri}
    found = resolve(user, {line.text for line in mapped}, home) if mapped else {}
    names = {iri: f"{record} ({record.vocabulary})" for iri, record in found.items()}
    return [line._replace(text=names.get(line.text, line.text)) if line in mapped else line for line in lines]


def outline_of(snapshot: Snapshot) -> Outline:
    """Read from the derived tables, without decoding any statement."""
    live = snapshot.concepts().filter(deprecated=False).order_by("iri").values_list("pk", "iri", "notation")
    iris, outline = {}, Outline()
    for pk, iri, notation in live.iterator(5000):
        iris[pk], outline.names[iri], outline.codes[iri] = iri, [], notation
    terms = Term.objects.filter(snapshot.holds("record__"), vocabulary=snapshot.vocabulary)
    rows = terms.exclude(lang__in=[Term.NOTATION, Term.IDENTIFIER]).values_list(
        "record", "text", "lang", "role"
    )
    for pk, text, lang, role in rows.iterator(5000):
        if pk in iris:
            outline.names[iris[pk]].append(Name(text, lang, role == Term.Role.PREFERRED))
    for names in outline.names.values():
        names.sort(key=lambda name: (not name.preferred, name.lang, name.text))
    parents = defaultdict(set)
    links = snapshot.links().filter(record__vocabulary=snapshot.vocabulary, relation__in=[BROADER, NARROWER])
    for pk, relation, target in links.values_list("record", "relation", "target").iterator(5000):
        if pk in iris and target in outline.names:
            child, parent = (iris[pk], target) if relation == BROADER else (target, iris[pk])
            parents[child].add(parent)
    outline.parents = {child: sorted(above) for child, above in parents.items()}
    return outline
