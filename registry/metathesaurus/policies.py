"""Who may do what in a metathesaurus project."""

from django.db.models import Q, QuerySet

from registry import policies
from registry.metathesaurus.models import Project
from registry.policies import Anyone


def viewable(user: Anyone) -> QuerySet[Project]:
    """Experts see a project once it has first been sent to them."""
    projects = Project.objects.select_related("vocabulary__organization", "lead", "classification")
    if policies.is_authority(user):
        return projects
    visible = Q(pk__in=[])
    if policies.is_submitter(user):
        visible |= Q(vocabulary__organization=user.organization_id)
    if policies.is_expert(user):
        visible |= Q(open_to_experts=True, vocabulary__withdrawn=False)
    return projects.filter(visible)


def can_curate(user: Anyone, project: Project) -> bool:
    return policies.is_owner(user, project.vocabulary)


def can_lead(user: Anyone, project: Project) -> bool:
    """Should the lead leave the organization, any of its members can take over."""
    if not can_curate(user, project):
        return False
    return user.pk == project.lead_id or user.is_operator or not can_curate(project.lead, project)


def can_review(user: Anyone, project: Project) -> bool:
    if policies.is_operator(user):
        return True
    vocabulary = project.vocabulary
    is_open = project.open_to_experts and not vocabulary.withdrawn
    return is_open and policies.is_expert(user) and policies.is_impartial(user, vocabulary)
