"""Each role's first screen: what is waiting for them."""

from collections.abc import Iterator

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from qc.actions import requested_waivers
from registry import policies
from registry.models import Assignment, Feedback, Organization, State, User, Vocabulary
from registry.store import revisions
from registry.store.snapshot import Snapshot
from workflows import reviewing
from workflows.addresses import concept_url
from workflows.models import Job, Submission
from workflows.screens.access import POST, Request, screen
from workflows.screens.filters import returned
from workflows.screens.metathesaurus import inbox as metathesauri
from workflows.screens.waiting import Item

Step = Submission.Step


@screen(policies.is_signed_in)
def inbox(request: Request) -> HttpResponse:
    user = request.user
    items = [
        *_for_authority(user),
        *_for_expert(user),
        *_for_submitter(user),
        *_tasks(user),
        *_feedback(user),
        *metathesauri.items(user),
    ]
    own = Vocabulary.objects.filter(organization=user.organization_id) & policies.viewable(user)
    context = {
        "items": items,
        "is_submitter": policies.is_submitter(user),
        "vocabularies": own.order_by("-modified")[:10],
        "notifications": user.notifications.filter(read=False)[:20],
    }
    return render(request, "workflows/inbox.html", context)


@screen(policies.is_signed_in, POST)
def mark_read(request: Request) -> HttpResponse:
    request.user.notifications.update(read=True)
    return redirect("workspace:inbox")


def _waiting(user: User, step: str, *conditions: Q) -> dict[Vocabulary, list[Submission]]:
    """Oldest first."""
    found = Submission.objects.filter(*conditions, step=step, vocabulary__in=policies.viewable(user))
    waiting: dict[Vocabulary, list[Submission]] = {}
    for submission in found.select_related("vocabulary").defer("iris").order_by("pk"):
        waiting.setdefault(submission.vocabulary, []).append(submission)
    return waiting


def _for_authority(user: User) -> Iterator[Item]:
    if not policies.is_authority(user):
        return
    for organization in Organization.objects.filter(status=Organization.Status.APPLIED):
        url = reverse("workspace:organization", args=[organization.pk])
        yield Item(organization, _("This organization has signed up."), _("Verify"), url)
    for person in User.objects.filter(expert_status=User.Expertise.APPLIED, is_active=True):
        yield Item(
            person,
            _("Has applied to be an expert."),
            _("Verify"),
            reverse("workspace:person", args=[person.pk]),
        )
    asked = dict(requested_waivers().order_by().values_list("vocabulary").annotate(Count("pk")))
    for vocabulary in Vocabulary.objects.filter(pk__in=asked):
        detail = _("Waivers asked for: %(count)s") % {"count": asked[vocabulary.pk]}
        yield Item(vocabulary, detail, _("Decide"), reverse("workspace:waivers", args=[vocabulary.token]))
    for vocabulary in _waiting(user, Step.PUBLISH):
        url = reverse("workspace:publish", args=[vocabulary.token])
        yield Item(vocabulary, _("Reviewed, and ready for a release."), _("Publish"), url)


def _for_expert(user: User) -> Iterator[Item]:
    for vocabulary in _waiting(user, Step.REVIEW) if policies.is_expert(user) else ():
        for submission, count in sorted(reviewing.workload(user, vocabulary).items()):
            url = reverse("workspace:review", args=[vocabulary.token, submission])
            detail = _("Waiting for your decision: %(count)s") % {"count": f"{count:,}"}
            yield Item(vocabulary, detail, _("Review"), url)


def _for_submitter(user: User) -> Iterator[Item]:
    if not policies.is_submitter(user):
        return
    stopped = _waiting(user, Step.CHECK, ~Q(job__status__in=Job.ACTIVE))
    for waiting, detail, action in (
        (_waiting(user, Step.MEND), _("The gate found errors."), _("Mend")),
        (stopped, _("A job stopped before it had finished."), _("Open")),
    ):
        for vocabulary, submissions in waiting.items():
            if policies.can_edit(user, vocabulary):
                yield from (Item(vocabulary, detail, action, each.get_absolute_url()) for each in submissions)
    drafts = Vocabulary.objects.filter(organization=user.organization_id, state=State.INCOMPLETE)
    drafts = drafts.exclude(revision=0, metathesaurus__isnull=False)
    drafts = drafts.exclude(submissions__step__in=[Step.CHECK, Step.MEND])
    for vocabulary in drafts.order_by("-modified")[:50]:
        if count := returned(revisions.unreleased(Snapshot.working(vocabulary), State.INCOMPLETE)).count():
            detail = _("Read the feedback on what was returned (%(count)s)") % {"count": f"{count:,}"}
            url = reverse("workspace:concepts", args=[vocabulary.token])
            yield Item(vocabulary, detail, _("Mend"), f"{url}?state=returned")
            continue
        detail = (
            _("Has work that is not submitted yet.") if vocabulary.revision else _("Has no concepts yet.")
        )
        yield Item(
            vocabulary, detail, _("Continue"), reverse("workspace:vocabulary", args=[vocabulary.token])
        )


def _tasks(user: User) -> Iterator[Item]:
    for task in policies.assignments_of(user).select_related("vocabulary") if policies.has_role(user) else ():
        token, detail = (
            task.vocabulary.token,
            _("Assigned to you: %(work)s.") % {"work": task.get_work_display()},
        )
        if task.due:
            due = _("Overdue since %(date)s.") if task.is_overdue else _("Due on %(date)s.")
            detail += " " + due % {"date": task.due.isoformat()}
        if task.work == Assignment.Work.EDIT:
            yield Item(task.vocabulary, detail, _("Open"), concept_url(task.vocabulary, task.branch, "tree"))
        else:
            yield Item(task.vocabulary, detail, _("Open"), reverse("workspace:task", args=[token, task.pk]))


def _feedback(user: User) -> Iterator[Item]:
    url, unanswered = reverse("workspace:feedback"), Feedback.objects.filter(status=Feedback.Status.OPEN)
    count = (
        unanswered.filter(vocabulary__organization=user.organization).count()
        if user.organization and policies.is_submitter(user)
        else 0
    )
    if policies.is_authority(user):
        count += unanswered.filter(vocabulary=None).count()
        if held := Feedback.objects.filter(status=Feedback.Status.HELD).count():
            detail = _("Waiting for moderation: %(count)s") % {"count": held}
            yield Item(_("Feedback"), detail, _("Read"), f"{url}?status=held")
    if count:
        detail = _("Waiting for an answer: %(count)s") % {"count": count}
        yield Item(_("Feedback"), detail, _("Answer"), f"{url}?status=open")
