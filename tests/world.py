"""A small registry for tests, filled through the real actions and the real flow."""

from django.core.files.base import ContentFile
from django.test import Client

from registry.actions import editing, importing, people, vocabularies
from registry.models import Organization, User
from registry.store.snapshot import Snapshot
from termhouse.editorial import create_first_pages
from tests.support import EX, PROLOGUE, turtle
from workflows import jobs, publication, reviewing, submissions
from workflows.models import Job

PASSWORD = "a test's password"
ANIMALS = """
:scheme a skos:ConceptScheme ; skos:prefLabel "Animals"@en, "动物"@zh ; skos:hasTopConcept :animal .
:animal a skos:Concept ; skos:prefLabel "animal"@en, "动物"@zh ; skos:inScheme :scheme .
:mammal a skos:Concept ; skos:prefLabel "mammal"@en, "哺乳动物"@zh ; skos:broader :animal ; skos:inScheme :scheme .
:bird a skos:Concept ; skos:prefLabel "bird"@en, "鸟"@zh ; skos:broader :animal ; skos:inScheme :scheme .
:cat a skos:Concept ; skos:prefLabel "cat"@en, "猫"@zh ; skos:altLabel "house cat"@en ; skos:broader :mammal ;
    skos:definition "A small hunter that lives with people."@en ; skos:inScheme :scheme .
:dog a skos:Concept ; skos:prefLabel "dog"@en, "狗"@zh ; skos:broader :mammal ; skos:related :cat ; skos:inScheme :scheme .
"""


class World:
    """`submitter` belongs to `organization`, and `outsider` to another. `applicant` has no role yet."""

    def __init__(self):
        create_first_pages()
        self.operator = people.operator()
        self.organization = people.create_organization(self.operator, "Library")
        self.submitter = self.person("submitter", organization=self.organization)
        self.outsider = self.person(
            "outsider", organization=people.create_organization(self.operator, "Museum")
        )
        self.applicant = self.person("applicant", organization=Organization.objects.create(name="Archive"))
        self.expert = self.person("expert", expert_status="verified")
        self.second_expert = self.person("second-expert", expert_status="verified")
        self.authority = self.person("authority")
        people.appoint_authority(self.operator, self.authority)

    def person(self, name, **fields):
        return User.objects.create_user(name, f"{name}@example.org", PASSWORD, **fields)

    def client(self, user=None):
        client = Client()
        if user:
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    def run_jobs(self, upkeep=True):
        """Do what a worker would, raising the first failure. Upkeep brings the search index up to date."""
        waiting = Job.objects.filter(status=Job.Status.WAITING)
        while job := (waiting if upkeep else waiting.exclude(user=None)).last():
            if failure := jobs.run(job.pk):
                raise failure

    def register(self, token="animals", user=None, **values):
        user = user or self.submitter
        return vocabularies.register(user, user.organization, token, **{"title": token.title(), **values})

    def owner(self, vocabulary):
        return vocabulary.organization.members.earliest("pk")

    def upload(self, vocabulary, content=ANIMALS, name="upload.ttl"):
        """Import a few lines of Turtle (prefixes as in `support.turtle`), or the file at a path."""
        if isinstance(content, str):
            file = ContentFile((PROLOGUE + content).encode(), name)
        else:
            file = ContentFile(content.read_bytes(), content.name)
        upload = importing.receive(self.owner(vocabulary), vocabulary, file)
        importing.import_upload(self.owner(vocabulary), upload)
        return upload

    def edit(self, vocabulary, text, user=None):
        """Give each subject in these lines of Turtle that whole description."""
        graph = turtle(text)
        described = {s: [(s, p, o) for p, o in pairs] for s, pairs in graph.subjects.items()}
        return editing.save(user or self.owner(vocabulary), vocabulary, described)

    def submit(self, vocabulary, iris=None):
        submission = submissions.submit(self.owner(vocabulary), vocabulary, iris)
        self.run_jobs(upkeep=False)
        submission.refresh_from_db()
        return submission

    def decide(self, submission, decision="qualify", names=None, user=None, **details):
        ids = names and [self.record(submission.vocabulary, name).pk for name in names]
        return reviewing.decide(user or self.expert, submission, ids, decision, **details)

    def release(self, vocabulary, **options):
        publication.request(self.authority, vocabulary, **options)
        self.run_jobs(upkeep=False)
        vocabulary.refresh_from_db()
        return vocabulary.releases.first()

    def publish(self, vocabulary):
        """Take all that is incomplete through to a release, waiving what would block."""
        from workflows import operating

        operating.publish(
            vocabulary, lambda: self.run_jobs(upkeep=False), lambda *_: None, "A test's waiver", ""
        )
        vocabulary.refresh_from_db()
        return vocabulary.releases.first()

    def draft(self, content=ANIMALS, token="animals", user=None, **values):
        vocabulary = self.register(token, user, **values)
        self.upload(vocabulary, content)
        return vocabulary

    def published(self, content=ANIMALS, token="animals", user=None, **values):
        vocabulary = self.draft(content, token, user, **values)
        self.publish(vocabulary)
        return vocabulary

    def record(self, vocabulary, name):
        """The working form of `:name`."""
        return Snapshot.working(vocabulary).get(EX + name)
