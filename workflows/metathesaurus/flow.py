"""The three levels of a metathesaurus, each behind a gate. Flow and node names are stored in the database."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from viewflow import this
from viewflow.workflow import flow, lock

from registry.metathesaurus.models import Project, Round
from workflows.metathesaurus.gates import blockers
from workflows.stepping import by_own_screen


def _begin(activation: Any, project: Project) -> Round:
    activation.process.project = project
    return activation.process


def _gate(level: int) -> flow.If:
    return flow.If(lambda activation: not blockers(activation.process.project, level).exists())


def _all_passed(activation: Any) -> bool:
    return all(source.has_passed for source in activation.process.project.ranked_sources())


class MetathesaurusFlow(flow.Flow):
    process_class = Round
    process_title = _("Metathesaurus")
    lock_impl = lock.SelectForUpdateLock(nowait=False)

    start = flow.StartHandle(_begin).Annotation(title=_("Start")).Next(this.select)
    select = flow.View(by_own_screen).Annotation(title=_("Choose")).Next(this.survey)
    survey = flow.Handle().Annotation(title=_("Check")).Next(this.sources_pass)
    sources_pass = _gate(1).Then(this.map).Else(this.select)

    map = flow.View(by_own_screen).Annotation(title=_("Map")).Next(this.review)
    review = flow.View(by_own_screen).Annotation(title=_("Review")).Next(this.all_passed)
    all_passed = flow.If(_all_passed).Then(this.extract).Else(this.map)
    extract = flow.Handle().Annotation(title=_("Extract")).Next(this.terms_pass)
    terms_pass = _gate(2).Then(this.group).Else(this.map)

    group = flow.Handle().Annotation(title=_("Merge")).Next(this.curate)
    curate = flow.View(by_own_screen).Annotation(title=_("Curate")).Next(this.is_finished)
    is_finished = (
        flow.If(lambda activation: activation.process.finishing).Then(this.hand_over).Else(this.group)
    )
    hand_over = flow.Handle().Annotation(title=_("Hand over")).Next(this.concepts_pass)
    concepts_pass = _gate(3).Then(this.done).Else(this.curate)
    done = flow.End().Annotation(title=_("Submitted"))
