"""The routes of the quality screens."""

from django.urls import path

from workflows.screens.quality import checks, files, fixes, odd, reports, runs, settings, waivers

urlpatterns = [
    path("checks/", checks.listing, name="checks"),
    path("checks/<slug:name>/", checks.detail, name="check"),
    path("check-a-file/", files.upload, name="check-file"),
    path("check-a-file/<key:pk>/", reports.of_file, name="file-report"),
    path("check-a-file/<key:pk>/<slug:format>/", reports.download_of_file, name="file-report-download"),
    path("v/<token>/quality/", runs.overview, name="quality"),
    path("v/<token>/quality/check/", runs.start, name="quality-start"),
    path("v/<token>/quality/runs/<key:pk>/", reports.of_vocabulary, name="quality-report"),
    path("v/<token>/quality/runs/<key:pk>/as/<slug:format>/", reports.download, name="quality-download"),
    path("v/<token>/quality/runs/<key:pk>/blockers/", waivers.blockers, name="quality-blockers"),
    path("v/<token>/quality/runs/<key:pk>/waive/", waivers.waive, name="waive"),
    path("v/<token>/quality/waivers/", waivers.listing, name="waivers"),
    path("v/<token>/quality/waivers/<key:pk>/", waivers.decide, name="waiver-decide"),
    path("v/<token>/quality/waivers/revoke/", waivers.revoke_all, name="waivers-revoke"),
    path("v/<token>/quality/fixes/", fixes.preview, name="fix-preview"),
    path("v/<token>/quality/fixes/<key:pk>/", fixes.detail, name="fix"),
    path("v/<token>/quality/fixes/<key:pk>/apply/", fixes.apply, name="fix-apply"),
    path("v/<token>/quality/settings/", settings.edit, name="quality-settings"),
    path("v/<token>/quality/settings/shapes/", settings.shapes, name="quality-shapes"),
    path("v/<token>/quality/settings/words/", settings.accept_word, name="accept-word"),
    path("v/<token>/quality/odd/", odd.listing, name="odd-concepts"),
    path("v/<token>/quality/odd/export/", odd.export, name="odd-export"),
    path("v/<token>/quality/odd/hand-over/", odd.hand_over, name="odd-hand-over"),
]
