"""Routes of the tree editor, and of the tools around it."""

from django.urls import path

from workflows.screens.classification import changing, codes, exchange, panel, statistics, teams, tree, usage

urlpatterns = [
    path("v/<token>/tree/", tree.editor, name="tree"),
    path("v/<token>/tree/list/", tree.listing, name="tree-list"),
    path("v/<token>/tree/path/", tree.path, name="tree-path"),
    path("v/<token>/tree/search/", tree.search, name="tree-search"),
    path("v/<token>/tree/panel/", panel.panel, name="tree-panel"),
    path("v/<token>/tree/add/", changing.add, name="tree-add"),
    path("v/<token>/tree/move/", changing.move, name="tree-move"),
    path("v/<token>/tree/copy/", changing.copy, name="tree-copy"),
    path("v/<token>/tree/undo/", changing.undo, name="tree-undo"),
    path("v/<token>/tree/done/", changing.done, name="tree-done"),
    path("v/<token>/tree/codes/", codes.generate, name="codes"),
    path("v/<token>/tree/sort/", codes.sort, name="tree-sort"),
    path("v/<token>/tree/teams/", teams.listing, name="teams"),
    path("v/<token>/tree/teams/new/", teams.edit, name="team-new"),
    path("v/<token>/tree/teams/<key:pk>/", teams.edit, name="team"),
    path("v/<token>/tree/teams/<key:pk>/dissolve/", teams.dissolve, name="team-dissolve"),
    path("v/<token>/tree/branches/give/", teams.give_branch, name="branch-give"),
    path("v/<token>/tree/branches/<key:pk>/take-back/", teams.take_back, name="branch-take-back"),
    path("v/<token>/tree/export/", exchange.export, name="part-export"),
    path("v/<token>/tree/export/<key:pk>/", exchange.download, name="part-download"),
    path("v/<token>/tree/import/", exchange.upload, name="part-import"),
    path("v/<token>/tree/import/<key:pk>/", exchange.preview, name="part-preview"),
    path("v/<token>/tree/import/<key:pk>/original/", exchange.original, name="part-original"),
    path("v/<token>/statistics/", statistics.overview, name="statistics"),
    path("v/<token>/statistics/use/", usage.overview, name="category-use"),
]
