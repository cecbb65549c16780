"""The tree editor's page, and what its two trees read: a list, the way to a category, a search."""

from collections import defaultdict
from itertools import pairwise

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from registry import minting, policies
from registry.alignment.stored import reach
from registry.classification import codes, spots, teams
from registry.classification.hierarchy import path_to, paths_to
from registry.classification.siblings import Siblings, Stretch, key_of
from registry.errors import TermhouseError
from registry.models import Record, Term, Vocabulary
from registry.store.forms import plain, term_key
from registry.store.snapshot import Snapshot
from search.audiences import Public, Workspace
from search.finder import Question
from workflows.screens.access import Request, screen
from workflows.screens.classification import nodes
from workflows.screens.classification.forms import AddForm, MoveForm, label_languages
from workflows.screens.parameters import query

HITS = 50
_MOST_SCANNED = 20_000


@screen(policies.can_view)
def editor(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    confined = spots.within_branches(request.user, Snapshot.working(vocabulary), set()) is not None
    own = teams.branches(vocabulary).filter(team__members=request.user).values_list("branch", flat=True)
    context = {
        "vocabulary": vocabulary,
        "sources": reach.readable(request.user).exclude(pk=vocabulary.pk).only("token", "title"),
        "languages": label_languages(vocabulary),
        "add_form": AddForm(None, vocabulary),
        "move_form": MoveForm(vocabulary),
        "needs_field": minting.needs_field(vocabulary),
        "confined": confined,
        "unordered": not confined and codes.seem_unordered(Snapshot.working(vocabulary)),
        "own_branches": Snapshot.working(vocabulary).find(list(own)).values() if confined else (),
    }
    return render(request, "workflows/classification/tree.html", context)


def source_of(request: Request, token: str) -> Vocabulary:
    return get_object_or_404(reach.readable(request.user), token=plain(token))


def _snapshot(request: Request, vocabulary: Vocabulary) -> Snapshot:
    """The vocabulary's own working copy, or what the user may read of the one beside it."""
    if token := request.GET.get("source"):
        return reach.snapshot_for(request.user, source_of(request, token))
    return Snapshot.working(vocabulary)


def _answer(
    request: Request, snapshot: Snapshot, stretches: dict[str, Stretch], **more: object
) -> JsonResponse:
    found = nodes.lists(request.user, snapshot, stretches, request.GET.get("lang", ""))
    return JsonResponse({"lists": found, **more}, json_dumps_params={"ensure_ascii": False})


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    """The children of `parent`: the first page, or the one to a `side` of the sibling `iri`."""
    snapshot, parent = _snapshot(request, vocabulary), plain(request.GET.get("parent", ""))
    siblings, iri = Siblings(snapshot, parent), request.GET.get("iri", "")
    record, side = snapshot.get(iri) if iri else None, request.GET.get("side")
    if record and side in ("earlier", "later") and siblings.holds(record):
        stretch = siblings.following(record) if side == "later" else siblings.preceding(record)
        return _answer(request, snapshot, {parent: stretch}, side=side)
    return _answer(request, snapshot, {parent: siblings.around(record)})


@screen(policies.can_view)
def path(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    """Every list on the way down to `iri`, through the parent `via` if it has several."""
    snapshot = _snapshot(request, vocabulary)
    iri, via = (plain(request.GET.get(name, "")) for name in ("iri", "via"))
    above = path_to(snapshot, via) if via and via in snapshot.parents([iri]).get(iri, ()) else []
    way = [*above, iri] if above and iri not in above else path_to(snapshot, iri) if iri else []
    records = snapshot.find(way)
    way = [step for step in way if step in records]
    steps = pairwise(["", *(way or [""])])
    stretches = {parent: Siblings(snapshot, parent).around(records.get(child)) for parent, child in steps}
    return _answer(request, snapshot, stretches, path=way)


@screen(policies.can_view)
def search(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    """The tree pruned to the hits and what stands above them."""
    snapshot = _snapshot(request, vocabulary)
    hits = _hits(snapshot, query(request))
    paths = list(paths_to(snapshot, hits[:HITS]).values())
    records = snapshot.find({iri for way in paths for iri in way})
    below: dict[str, set[Record]] = defaultdict(set, {"": set()})
    for way in paths:
        for parent, child in pairwise(["", *way]):
            below[parent].add(records[child])
    stretches = {
        parent: Stretch([record.pk for record in sorted(children, key=key_of)], False, False)
        for parent, children in below.items()
    }
    if len(hits) > HITS:
        message = _("The best %(count)s matches are shown. Type more to narrow them.")
    else:
        message = _("Matching categories: %(count)s") if paths else _("No category matches.")
    return _answer(request, snapshot, stretches, paths=paths, message=message % {"count": len(paths)})


def _hits(snapshot: Snapshot, text: str) -> list[str]:
    """Best first, and one more than is shown. The database answers for what the index does not have yet."""
    if not text:
        return []
    vocabulary = snapshot.vocabulary
    found = list(snapshot.concepts().filter(iri=text).values_list("iri", flat=True))
    for lang in dict.fromkeys([Term.NOTATION, Term.IDENTIFIER, *label_languages(vocabulary), ""]):
        span = (term_key(text, lang), term_key(text + "\uffff", lang))
        terms = snapshot.terms(lang).filter(sort_key__range=span).order_by("sort_key")
        found += terms.values_list("record__iri", flat=True)[: HITS + 1]
    every = Term.objects.filter(vocabulary=vocabulary)
    is_small = not every[_MOST_SCANNED:].exists()
    if is_small:
        inside = every.filter(snapshot.holds("record__"), text__icontains=text).exclude(lang=Term.IDENTIFIER)
        found += inside.values_list("record__iri", flat=True)[: HITS * 4]
    if len(set(found)) <= HITS and not (is_small and found):
        found += _from_index(snapshot, text)
    return list(dict.fromkeys(found))[: HITS + 1]


def _from_index(snapshot: Snapshot, text: str) -> list[str]:
    """Words inside labels, pinyin and typos. The tree does without them while the index is away."""
    vocabulary = snapshot.vocabulary
    audience = (
        Public([vocabulary]) if snapshot.release else Workspace(Vocabulary.objects.filter(pk=vocabulary.pk))
    )
    try:
        hits = audience.finder.complete(Question(text, reading=get_language() or "", limit=HITS + 1))
    except TermhouseError:
        return []
    return [audience.records[hit.entry.record].iri for hit in hits]
