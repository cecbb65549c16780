"""The tables of a metathesaurus in the making."""

from registry.metathesaurus.models.concepts import Concept, Doubt, Member, Part, PartState, SourceTerm, Task
from registry.metathesaurus.models.projects import Defect, Project, Round, Source, Step, Verdict

__all__ = [
    "Concept",
    "Defect",
    "Doubt",
    "Member",
    "Part",
    "PartState",
    "Project",
    "Round",
    "Source",
    "SourceTerm",
    "Step",
    "Task",
    "Verdict",
]
