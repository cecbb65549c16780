"""Sample vocabularies and an account for each role, made through the real actions and flows."""

from collections.abc import Callable
from pathlib import Path

from django.core.files import File

from registry.actions import importing, people, vocabularies
from registry.models import Organization, User, Vocabulary
from termhouse.accounts import SignIn, with_new_password
from workflows import jobs, publication, reviewing, submissions

ORGANIZATION = "Demo Library 示范图书馆"
ROLES = {"demo-submitter": "Submitter", "demo-expert": "Expert", "demo-authority": "Registration authority"}


def install() -> list[SignIn]:
    """The content is made once. The passwords are kept nowhere, so each start makes new ones."""
    if not User.objects.filter(username__in=ROLES).exists():
        with jobs.here() as run_jobs:
            _fill(*_people(), run_jobs)
    return [with_new_password(role, User.objects.get(username=name)) for name, role in ROLES.items()]


def _people() -> tuple[User, User, User]:
    submitter, expert, authority = (
        User(username=name, first_name=f"Demo {role.lower()}") for name, role in ROLES.items()
    )
    people.appoint_authority(people.operator(), authority)
    organization = Organization(name=ORGANIZATION, language="en")
    people.sign_up_organization(submitter, organization)
    people.decide_on_organization(authority, organization, Organization.Status.VERIFIED)
    people.apply_as_expert(expert)
    people.decide_on_expert(authority, expert, User.Expertise.VERIFIED)
    return submitter, expert, authority


def _fill(submitter: User, expert: User, authority: User, run_jobs: Callable[[], None]) -> None:
    from termhouse.demo import metathesaurus

    published = []
    for token in ("water", "farming", "bookcraft"):
        vocabulary = _uploaded(submitter, token)
        submission = submissions.submit(submitter, vocabulary)
        run_jobs()
        if token != "bookcraft":
            reviewing.decide(expert, submission, None, reviewing.Decision.QUALIFY)
            publication.request(authority, vocabulary, "The first release.")
            run_jobs()
            published.append(Vocabulary.objects.get(pk=vocabulary.pk))
    metathesaurus.install(submitter, expert, published)
    run_jobs()


def _uploaded(submitter: User, name: str) -> Vocabulary:
    """The token gives way to one that the registry already uses."""
    assert submitter.organization is not None
    token = f"demo-{name}" if Vocabulary.objects.filter(token=name).exists() else name
    vocabulary = vocabularies.register(submitter, submitter.organization, token, title=token)
    with Path(__file__).with_name(f"{name}.ttl").open("rb") as file:
        importing.import_upload(submitter, importing.receive(submitter, vocabulary, File(file)))
    return vocabulary
