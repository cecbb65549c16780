"""The concept picker over another vocabulary, which the user may know only as released."""

from django.http import JsonResponse
from django.shortcuts import get_object_or_404

from registry import policies
from registry.alignment.stored import reach
from registry.models import Vocabulary
from registry.store.forms import plain
from workflows.screens.access import Request, screen
from workflows.screens.searching.picking import offers


@screen(policies.can_edit)
def pick(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    other = get_object_or_404(reach.readable(request.user), token=plain(request.GET.get("other", "")))
    return JsonResponse(
        {"results": offers(reach.snapshot_for(request.user, other), request.GET.get("q", ""))}
    )
