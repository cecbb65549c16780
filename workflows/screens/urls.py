"""Every route under /workspace/ that is ours rather than Wagtail's."""

from django.urls import include, path

from workflows.screens import concepts, deprecation, inbox, jobs, publishing, review, submissions, vocabulary

_AREAS = (
    *("alignment", "classification", "editor", "feedback", "metathesaurus", "people", "quality"),
    *("registration", "searching", "tasks", "tokens", "uploads", "versions"),
)

app_name = "workspace"
urlpatterns = [
    path("", inbox.inbox, name="inbox"),
    path("notifications/read/", inbox.mark_read, name="notifications-read"),
    path("jobs/", jobs.listing, name="jobs"),
    path("jobs/<key:pk>/", jobs.detail, name="job"),
    path("jobs/<key:pk>/progress/", jobs.progress, name="job-progress"),
    path("jobs/<key:pk>/cancel/", jobs.cancel, name="job-cancel"),
    path("jobs/<key:pk>/retry/", jobs.retry, name="job-retry"),
    path("v/<token>/", vocabulary.overview, name="vocabulary"),
    path("v/<token>/concepts/", concepts.listing, name="concepts"),
    path("v/<token>/concept/", concepts.detail, name="concept"),
    path("v/<token>/concept/deprecate/", deprecation.deprecate, name="deprecate"),
    path("v/<token>/submit/", submissions.submit, name="submit"),
    path("v/<token>/submissions/<key:pk>/", submissions.detail, name="submission"),
    path("v/<token>/submissions/<key:pk>/check/", submissions.check_again, name="check-again"),
    path("v/<token>/submissions/<key:pk>/withdraw/", submissions.withdraw, name="withdraw"),
    path("v/<token>/submissions/<key:pk>/review/", review.review, name="review"),
    path("v/<token>/publish/", publishing.publish, name="publish"),
    *(path("", include(f"workflows.screens.{area}.urls")) for area in _AREAS),
]
