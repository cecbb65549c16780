"""Organizations, vocabularies and concepts as Wagtail content types.

Wagtail lists, filters and pages them. Its own create, edit and delete views are left out, because every
write must go through an action.
"""

from typing import Any

from django.db.models import F, Q, QuerySet
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _
from wagtail.admin.ui.tables import Column, DateColumn, TitleColumn
from wagtail.admin.views.generic import IndexView
from wagtail.admin.viewsets.base import ViewSet
from wagtail.admin.widgets.button import HeaderButton
from wagtail.permission_policies import BasePermissionPolicy

from registry import policies
from registry.models import Concept, Kind, Organization, Term, Vocabulary
from workflows.addresses import concept_url
from workflows.screens.access import screen


class ListingPolicy(BasePermissionPolicy):
    """Grants only viewing, and answers with the rows that the user may see."""

    def user_has_permission(self, user: Any, action: str) -> bool:
        allow = policies.is_authority if self.model is Organization else policies.has_role
        return action == "view" and allow(user)

    def instances_user_has_any_permission_for(self, user: Any, actions: Any) -> QuerySet[Any]:
        if not self.user_has_any_permission(user, actions):
            return self.model.objects.none()
        if self.model is Concept:
            at = F("vocabulary__revision")
            alive = Q(born__lte=at) & (Q(died=None) | Q(died__gt=at))
            return Concept.objects.filter(alive, kind=Kind.CONCEPT, vocabulary__in=policies.viewable(user))
        return policies.viewable(user) if self.model is Vocabulary else Organization.objects.all()


class Listing(IndexView):
    any_permission_required = ["view"]
    paginate_by = 50
    search_backend_name = None

    def get_base_queryset(self) -> QuerySet[Any]:
        return self.permission_policy.instances_user_has_permission_for(self.request.user, "view")


class Vocabularies(Listing):
    model = Vocabulary
    page_title = _("Vocabularies")
    header_icon = "folder-open-inverse"
    search_fields = ["title", "token", "abbreviation"]
    list_filter = ["state"]
    default_ordering = "title"
    columns = [
        TitleColumn(
            "title",
            label=_("Name"),
            sort_key="title",
            get_url=lambda v: reverse("workspace:vocabulary", args=[v.token]),
        ),
        Column("organization", label=_("Owner"), sort_key="organization__name"),
        Column(
            "state",
            label=_("State"),
            sort_key="state",
            accessor=lambda v: _("Withdrawn") if v.withdrawn else v.get_state_display(),
        ),
        Column("release", label=_("Latest release"), accessor=lambda v: v.release_number or "–"),
        DateColumn("modified", label=_("Last changed"), sort_key="modified"),
    ]

    def get_base_queryset(self) -> QuerySet[Vocabulary]:
        return super().get_base_queryset().select_related("organization")

    @property
    def header_buttons(self) -> list[HeaderButton]:
        buttons = [
            HeaderButton(_("Concepts of all vocabularies"), reverse("concepts:index"), icon_name="tag")
        ]
        if policies.is_submitter(self.request.user):
            buttons.insert(
                0, HeaderButton(_("Register a vocabulary"), reverse("workspace:register"), icon_name="plus")
            )
        return buttons


class Organizations(Listing):
    model = Organization
    page_title = _("Organizations")
    header_icon = "group"
    search_fields = ["name", "country"]
    list_filter = ["status"]
    default_ordering = "name"
    columns = [
        TitleColumn(
            "name",
            label=_("Name"),
            sort_key="name",
            get_url=lambda o: reverse("workspace:organization", args=[o.pk]),
        ),
        Column("get_status_display", label=_("Status"), sort_key="status"),
        Column("country", label=_("Country"), sort_key="country"),
        DateColumn("created", label=_("Signed up"), sort_key="created"),
    ]


class Concepts(Listing):
    """Newest first, which the primary key gives without sorting."""

    model = Concept
    page_title = _("Concepts")
    header_icon = "tag"
    search_fields = ["iri"]
    default_ordering = "-pk"
    columns = [
        TitleColumn(
            "label", label=_("Concept"), accessor=str, get_url=lambda c: concept_url(c.vocabulary, c.iri)
        ),
        Column("notation", label=_("Notation")),
        Column("vocabulary", label=_("Vocabulary")),
        Column("state", label=_("State"), accessor="status.label"),
    ]

    def get_base_queryset(self) -> QuerySet[Concept]:
        return super().get_base_queryset().select_related("vocabulary")

    def search_queryset(self, queryset: QuerySet[Concept]) -> QuerySet[Concept]:
        if not self.is_searching:
            return queryset
        terms = Term.objects.filter(vocabulary__in=policies.viewable(self.request.user))
        return queryset.filter(pk__in=terms.filter(text__icontains=self.search_query).values("record"))


class ListingViewSet(ViewSet):
    def __init__(self, name: str, listing: type[Listing]) -> None:
        # The menu marks the entry whose address begins the page's, and a vocabulary's screens are under v/.
        super().__init__(name, url_prefix="v" if listing is Vocabularies else name)
        self.listing = listing

    def get_urlpatterns(self) -> list[URLPattern]:
        model = self.listing.model
        guard = screen(policies.is_authority if model is Organization else policies.has_role)
        options = {
            "permission_policy": ListingPolicy(model),
            "index_url_name": self.get_url_name("index"),
            "index_results_url_name": self.get_url_name("results"),
        }
        return [
            path("", guard(self.listing.as_view(**options)), name="index"),
            path("results", guard(self.listing.as_view(results_only=True, **options)), name="results"),
        ]


LISTINGS = {"vocabularies": Vocabularies, "organizations": Organizations, "concepts": Concepts}
