"""A registry with one of everything that a route can name, for the tests that visit every route."""

from contextlib import contextmanager

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.test import override_settings
from django.utils import timezone
from rdflib import Literal
from wagtail.users.models import UserProfile

from qc import actions as quality
from qc import mending, runs
from qc.settings import Settings
from registry.actions import assigning, bin, feedback, membership, people, vocabularies
from registry.alignment.stored import comparing, suggesting
from registry.classification import importing, moving, teams
from registry.classification.spots import Spot
from registry.metathesaurus.actions import projects, sources
from registry.metathesaurus.models import Part
from registry.models import Feedback, Organization, Team, User
from termhouse.models import GuidePage
from tests.merging import Merging
from tests.support import EX, PROLOGUE
from tests.world import World
from workflows import checking, classifying, jobs, sheets, submissions, tokens
from workflows.metathesaurus import rounds
from workflows.models import ApiToken, Job

IN_REVIEW, IN_DRAFT = "sesame", "mellon"
"""These mark what experts may see before the public does, and what they may not see yet."""
CONTENT = """
:{n}scheme a skos:ConceptScheme ; skos:prefLabel {a}@en ; skos:hasTopConcept :{n}top ;
    dcterms:license <{link}> .
:{n}top a skos:Concept ; skos:prefLabel {b}@en, {b}@zh ; skos:notation {b} ; skos:inScheme :{n}scheme .
:{n}one a skos:Concept ; skos:prefLabel {c}@en, {c}@zh ; skos:altLabel {a}@en ; skos:hiddenLabel {d}@en ;
    skos:notation {c} ; skos:definition {a}@en ; skos:scopeNote <{link}> ; skos:broader :{n}top ;
    skos:related <{link}> ; skos:closeMatch <{link}/far>, :public-top ; dcterms:source <{link}>, {a} ;
    rdfs:seeAlso "{link}"^^xsd:anyURI ; <{link}/property> {a} ; skos:inScheme :{n}scheme .
<{link}> a skos:Concept ; skos:prefLabel {d}@en ; skos:broader :{n}top ; skos:inScheme :{n}scheme .
:{n}spare a skos:Concept ; skos:prefLabel {e}@en ; skos:broader :{n}one ; skos:inScheme :{n}scheme .
:{n}set a skos:Collection ; skos:prefLabel {a}@en ; skos:member :{n}one, <{link}> .
<{link}/property> a rdf:Property ; rdfs:label {a}@en .
"""


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def furnished(blocker, folder, text):
    """For a fixture that lasts a whole module."""
    limits = dict.fromkeys(("signup", "feedback", "query"), (10**6, 60))
    changed = {"HOME": folder, "MEDIA_ROOT": folder / "files", "EMAIL_ENABLED": True, "RATE_LIMITS": limits}
    with blocker.unblock(), override_settings(**changed), undone():
        yield Furnished(text)


class Furnished(World):
    """Whatever people typed begins with `text`. `names` holds what the table of routes refers to.

    The submitter has the vocabularies `public`, `private` (in review) and `draft`. The outsider has `theirs`.
    """

    def __init__(self, text):
        super().__init__()
        self.text, self.secret, self.names = text, f"{text} {IN_REVIEW}", {}
        self._people()
        self._vocabularies()
        self._metathesaurus()
        self._editing()
        self._quality()
        self._review()
        self.run_jobs()
        self.names |= {"page": GuidePage.objects.first()}
        self.names["revision"] = self.names["page"].save_revision(self.authority)
        self.names = {name: str(getattr(value, "pk", value)) for name, value in self.names.items()}

    def content(self, name, text):
        labels = {letter: Literal(f"{text} {letter}").n3() for letter in "abcde"}
        return CONTENT.format(n=f"{name}-", link=f"javascript:alert({name!r})", **labels)

    def _people(self):
        """The suspended colleague holds every role, and has a session and a token from before."""
        self.suspended = self.person("suspended", organization=self.organization, expert_status="verified")
        people.appoint_authority(self.operator, self.suspended)
        self.colleague = self.person("colleague", organization=self.organization)
        User.objects.filter(is_operator=False).update(first_name=self.text, expertise=self.text)
        for organization in Organization.objects.all():
            details = {"name": f"{self.text} {organization}", "address": self.text}
            people.update_organization(self.operator, organization, **details)
        roles = ("applicant", "submitter", "outsider", "expert", "authority", "suspended")
        for role in roles:
            getattr(self, role).refresh_from_db()
        self.sessions = {role: self.client(getattr(self, role)).session.session_key for role in roles}
        holders = ("submitter", "outsider", "suspended")
        self.tokens = {role: tokens.issue(getattr(self, role), self.text[:100]) for role in holders}
        ApiToken.objects.update(last_used=timezone.now())
        people.suspend(self.authority, self.suspended, self.text)
        for role in roles:
            UserProfile.get_for_user(getattr(self, role))
        self.names |= {
            "secret": membership.invite(self.submitter, self.organization, "guest@example.org"),
            "invitation": self.organization.invitations.get(),
            "organization": self.organization,
            "submitter": self.submitter,
            "colleague": self.colleague,
            "api-token": ApiToken.objects.get(user=self.submitter),
        }

    def _described(self, token, text, user=None):
        fields = ("title", "description", "community", "licence", "subject", "documentation_note")
        values = dict.fromkeys(fields, f"{text} {token}")
        vocabulary = self.register(token, user, language="en", namespace=f"{EX}{token}-", **values)
        self.names["upload"] = self.upload(vocabulary, self.content(token, text), f"{self._file(text)}.ttl")
        vocabulary.refresh_from_db()
        return vocabulary

    def _file(self, text):
        return text.replace("/", "")

    def _vocabularies(self):
        self.public = self._described("public", self.text)
        self.publish(self.public)
        self.edit(self.public, f':public-new a skos:Concept ; skos:prefLabel "{IN_REVIEW}"@en .')
        self.theirs = self._described("theirs", self.text, self.outsider)
        self.edit(self.theirs, ":theirs-spare a skos:Concept ; skos:exactMatch :private-one, :public-new .")
        self._described("draft", f"{self.text} {IN_DRAFT}")
        self.private = self._described("private", self.secret)
        self.edit(self.private, f':private-odd a skos:Concept ; skos:prefLabel "odd"@en, "{IN_REVIEW}"@en .')
        self.names |= {"published": self.public, "label": f"{self.text} c"}

    def _metathesaurus(self):
        merging = Merging(self)
        sources.add(self.submitter, merging.project, self.public)
        merging.group()
        project, concept = merging.project, merging.concept("public-one")
        vocabularies.update_registration(self.submitter, project.vocabulary, title=self.secret)
        held = project.concepts.filter(pk=concept.pk)
        merging.do(rounds.run_checks)
        self.names |= {
            "project": project,
            "their-project": rounds.begin(
                self.outsider, self.outsider.organization, "own", "en", title="Own"
            ),
            "source": merging.source("public"),
            "member": merging.member("public-one"),
            "merged": concept,
            "defect": project.defects.first(),
            "part-name": Part.values[0],
            "part": projects.assign(
                self.submitter, project, held, next(iter(Part)), self.colleague, self.secret
            ),
        }

    def _editing(self):
        user, private = self.submitter, self.private
        self.names["record"] = self.record(private, "private-spare")
        self.names["change"] = bin.delete(user, private, EX + "private-spare", reason=self.secret)
        private.refresh_from_db()
        self.names["move"] = moving.add(user, private, Spot(EX + "private-top"), {"en": self.secret}, "", "")[
            1
        ]
        private.refresh_from_db()
        team = teams.save(user, Team(vocabulary=private), self.secret, [self.colleague])
        file = ContentFile(
            (PROLOGUE + self.content("part", self.secret)).encode(), self._file(self.secret) + ".ttl"
        )
        excerpt = importing.receive(user, private, file, importing.Graft(parent=EX + "private-top"))
        importing.examine(user, excerpt)
        suggesting.suggest(user, private, self.public, 0.1)
        comparison = comparing.create(user, private, self.public, threshold=0.5)
        comparing.run(user, comparison, {"threshold": 0.5})
        sheets.prepare(user, private, "xlsx")
        self.names |= {
            "team": team,
            "branch": teams.give_branch(user, team, EX + "private-top"),
            "excerpt": excerpt,
            "export": classifying.start(classifying.export_part, user, private, part={}, format="csv"),
            "suggestion": private.suggestions.first(),
            "comparison": comparison,
        }

    def _quality(self):
        user, private = self.submitter, self.private
        quality.configure(self.authority, private, Settings(shapes=f"# {IN_REVIEW}\n{PROLOGUE}"))
        file = ContentFile((PROLOGUE + self.content("file", self.secret)).encode())
        stored = [default_storage.save("checking/file", file), f"{self._file(self.secret)}.ttl"]
        choices = {"checks": ["relation-clash", "one-way-relation"], "namespace": "", "every_concept": False}
        choices |= {"encoding": "", "settings": {}}
        jobs.start(checking.check_file, user, None, files={"file": stored}, choices=choices)
        blocked = submissions.submit(user, private, note=self.secret)
        self.run_jobs(upkeep=False)
        blocked.refresh_from_db()
        entry = blocked.run.blockers()[0]
        self.names |= {
            "gate": blocked.run,
            "blocker": entry.check,
            "waiver": quality.request_waiver(user, private, entry.check, entry.finding, self.secret),
            "run": runs.check_vocabulary(user, private),
            "file-run": runs.file_runs(user).get(),
            "fix": mending.preview(user, private, "one-way-relation"),
            "submission": blocked,
        }

    def _review(self):
        user, private, submission = self.submitter, self.private, self.names["submission"]
        quality.waive_all(self.authority, submission.run, self.secret)
        submissions.check_again(user, submission)
        self.run_jobs(upkeep=False)
        submission.refresh_from_db()
        self.decide(submission, "return", ["private-set"], reason=self.secret)
        comment = Feedback(vocabulary=private, iri=EX + "private-one", text=self.secret, term=self.secret)
        feedback.give(self.expert, comment)
        feedback.give(None, Feedback(vocabulary=self.public, name=self.text, text=self.secret))
        job = submission.job or private.jobs.exclude(user=None).first()
        Job.objects.filter(pk=job.pk).update(error=self.secret)
        self.names |= {
            "one": self.record(private, "private-one"),
            "feedback": comment,
            "job": job,
            "task": assigning.assign(user, private, "check", self.colleague, note=self.secret),
        }
