"""Routes of the metathesaurus screens."""

from django.urls import path

from workflows.screens.metathesaurus import (
    concept,
    concepts,
    doubts,
    findings,
    picking,
    projects,
    reports,
    rules,
    sources,
    terms,
)

_PROJECT = "metathesauri/<key:project>/"

urlpatterns = [
    path("metathesauri/", projects.listing, name="metathesauri"),
    path("metathesauri/new/", projects.new, name="meta-new"),
    path("metathesauri/pick/<key:published>/<key:release>/", picking.released, name="meta-pick-released"),
    path(_PROJECT, projects.overview, name="metathesaurus"),
    path(_PROJECT + "step/<slug:name>/", projects.step, name="meta-step"),
    path(_PROJECT + "rules/", rules.edit, name="meta-rules"),
    path(_PROJECT + "sources/", sources.listing, name="meta-sources"),
    path(_PROJECT + "sources/<key:pk>/", sources.detail, name="meta-source"),
    path(_PROJECT + "sources/<key:pk>/<slug:name>/", sources.change, name="meta-source-change"),
    path(_PROJECT + "terms/", terms.listing, name="meta-terms"),
    path(_PROJECT + "source-concepts/<key:pk>/", terms.member, name="meta-member"),
    path(_PROJECT + "concepts/", concepts.listing, name="meta-concepts"),
    path(_PROJECT + "concepts/bulk/", concepts.bulk, name="meta-bulk"),
    path(_PROJECT + "concepts/export/", reports.export, name="meta-export"),
    path(_PROJECT + "concepts/pick/", picking.concepts, name="meta-pick"),
    path(_PROJECT + "concepts/<key:pk>/", concept.detail, name="meta-concept"),
    path(_PROJECT + "concepts/<key:pk>/change/", concept.change, name="meta-concept-change"),
    path(_PROJECT + "doubts/", doubts.queue, name="meta-doubts"),
    path(_PROJECT + "tasks/", concepts.tasks, name="meta-tasks"),
    path(_PROJECT + "findings/", findings.listing, name="meta-findings"),
    path(_PROJECT + "reports/", reports.listing, name="meta-reports"),
    path(_PROJECT + "reports/<slug:name>/", reports.report, name="meta-report"),
]
