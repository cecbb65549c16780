"""Random actions by random people never reach a forbidden state, and never alter a release."""

from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from publishing import dumps
from registry.actions import editing
from registry.errors import TermhouseError
from registry.models import REVIEWED, Record, State, Transition
from registry.rdf.descriptions import fingerprint
from registry.store.snapshot import Snapshot
from registry.store.transitions import SOURCES
from tests.support import EX
from tests.world import ANIMALS
from workflows import deprecating, publication, submissions

NAMES = ["mammal", "cat", "dog", "fish"]
ROLES = ["submitter", "expert", "authority", "outsider"]
USUAL = {"edit": 0, "remove": 0, "upload": 0, "submit": 0, "withdraw": 0, "publish": 2, "deprecate": 1}
DECISIONS = ["qualify", "qualify", "qualify", "return", "supersede", "retire"]
# Mostly the person whose job it is, so that the walk gets somewhere; sometimes anyone.
STEP = st.tuples(
    st.sampled_from([*USUAL, "edit", "submit", "submit", "publish", *DECISIONS]),
    st.sampled_from([None] * 8 + ROLES),
    st.sampled_from(NAMES),
    st.sampled_from(NAMES),
)


def act(world, vocabulary, action, user, name, other):
    submission = vocabulary.submissions.filter(finished=None).first()
    if action == "edit":
        world.edit(
            vocabulary,
            f':{name} a skos:Concept ; skos:prefLabel "{other}"@en ; skos:broader :{other} .',
            user,
        )
    elif action == "remove":
        editing.save(user, vocabulary, {EX + name: None})
    elif action == "upload":
        world.upload(
            vocabulary,
            "\n".join(line for line in ANIMALS.splitlines() if f":{name} a" not in line or name == "cat"),
        )
    elif action == "submit":
        submissions.submit(user, vocabulary, None if name == other else [EX + name])
    elif action == "publish":
        publication.request(user, vocabulary, leave_out=name != other)
    elif action == "deprecate":
        state = State.RETIRED if name == other else State.SUPERSEDED
        deprecating.deprecate(user, vocabulary, [EX + name], state, "Why", EX + other)
    elif submission and action == "withdraw":
        submissions.withdraw(user, submission)
    elif submission:
        world.decide(submission, action, user=user, reason="Why", successor=EX + other)
    world.run_jobs(upkeep=False)


def content(release):
    with dumps.unpacked(release.dumps.get(format="ntriples")) as stream:
        return fingerprint(release.snapshot.graph()), [r.iri for r in release.snapshot.roots()], stream.read()


def check(world, vocabulary, frozen):
    for release in vocabulary.releases.all():
        assert frozen.setdefault(release.number, content(release)) == content(release)
    ever = set(Record.objects.filter(since__isnull=False, kind="concept").values_list("iri", flat=True))
    assert ever == set(Snapshot.released(vocabulary).concepts().values_list("iri", flat=True))
    assert not Record.objects.filter(since__isnull=False).exclude(state__in=REVIEWED).exists()
    working = list(Snapshot.working(vocabulary).records())
    assert len({record.iri for record in working}) == len(working)
    for record in working:
        assert (record.state == State.CANDIDATE) == (record.review is not None)
        assert record.state not in REVIEWED or record.state == record.proposal
    actors = {"candidate": world.submitter, "published": world.authority}
    for before, after, user in Transition.objects.values_list("before", "after", "change__user"):
        assert before in (REVIEWED if after == "published" else SOURCES[State(after)])
        allowed = (
            [world.submitter, world.expert] if after == "incomplete" else [actors.get(after, world.expert)]
        )
        assert user in [person.pk for person in allowed]
    for submission in vocabulary.submissions.filter(finished=None):
        assert submission.open_task().flow_task.name == submission.step
        assert submission.step != "review" or submission.pending().exists()


def test_random_actions(world):
    vocabulary = world.draft()
    world.decide(world.submit(vocabulary))
    world.release(vocabulary)

    @settings(max_examples=8, suppress_health_check=list(HealthCheck))
    @given(st.lists(STEP, min_size=25, max_size=25))
    def walk(steps):
        frozen = {}
        with transaction.atomic():
            for action, role, name, other in steps:
                vocabulary.refresh_from_db()
                user = getattr(world, role or ROLES[USUAL.get(action, 1)])
                with suppress(TermhouseError, PermissionDenied):
                    act(world, vocabulary, action, user, name, other)
                vocabulary.refresh_from_db()
                check(world, vocabulary, frozen)
            transaction.set_rollback(True)

    walk()
