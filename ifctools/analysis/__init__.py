"""The built-in frame analysis: from a model, its supports and its loads to design forces.

scipy is imported only once something is analysed.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from checks.annex import Annex
from ifctools.analysis.result import Analysis
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

if TYPE_CHECKING:
    from ifctools.structure.structural_model import StructuralModel

__all__ = ["Analysis", "analyse", "has_loads"]


def has_loads(model: Model, project: Project) -> bool:
    """Whether the model or the project file holds anything to analyse for."""
    frame = model.frame
    if frame and (frame.loads or any(any(case.self_weight) for case in frame.cases)):
        return True
    generated = project.footbridge or project.building or project.snow or project.wind
    return bool(project.loads or generated or any(case.self_weight for case in project.cases))


def analyse(
    model: Model,
    project: Project,
    annex: Annex,
    rules: Mapping[str, MemberRule],
    structure: "StructuralModel",
) -> Analysis:
    """`rules` are by member id. What cannot be solved gets questions in place of forces."""
    from threadpoolctl import threadpool_limits

    from ifctools.analysis.run import run

    # The sparse solver makes many small BLAS calls, and their threads slow it tenfold on a busy machine.
    with threadpool_limits(1):
        return run(model, project, annex, rules, structure)
