"""A substructure in the serviceability limit state: its combinations, its forces and its deflections."""

import numpy as np

from checks.core.arrays import Floats
from checks.core.result import Check
from ifctools.analysis.choosing.choice import Choice
from ifctools.analysis.choosing.movements import Movements
from ifctools.analysis.deflection import Deflections, under_variable_loads
from ifctools.analysis.design import in_second_order, needs_second_order, stability_of
from ifctools.analysis.girders import Stiffeners, service_mesh
from ifctools.analysis.job import Job
from ifctools.analysis.lines import lines_on
from ifctools.analysis.load_path import LoadPath
from ifctools.analysis.references import References, find_references
from ifctools.analysis.solver.diagrams import Diagrams
from ifctools.analysis.solver.response import Solver, State
from ifctools.structure.modelling.substructures import Substructure


class Service:
    """`diagrams` are of the frame as it is for strength; `sways` says that it needs second order there.

    Raises MechanismError.
    """

    def __init__(self, job: Job, part: Substructure, diagrams: Diagrams, choice: Choice, *, sways: bool) -> None:
        self._job, self._part, self._sways, self._options = job, part, sways, job.project.analysis
        solver, references = diagrams.solver, []
        if self._options.deflections:
            references = self._references(solver, extremes := choice.extremes(solver))
            if girders := service_mesh(solver.mesh, references, self._options.shear_deformation, self._stiffeners()):
                diagrams = Diagrams(Solver(girders, choice.spans.split.on_finer(solver.mesh, girders)))
                references = self._references(diagrams.solver, extremes)
        self.mesh = diagrams.mesh  # with the stiffness in service
        self._deflections = Deflections(part, job.members, diagrams, references)
        permanent = np.array([case.action == "permanent" for case in part.frame.cases])[choice.spans.split.case]
        self._ignored = permanent & under_variable_loads(job.project)
        if choice.is_open:
            choice.choose(diagrams.solver, Movements(self._deflections, self._ignored, choice.effort.thorough), 0.0)
        self.combinations = own = choice.combinations
        self.shortfall = choice.shortfall(len(part.frame.bars))
        self.state = self._solved(solver, own.factors)
        self._deflected = self.state if diagrams.solver is solver else self._solved(diagrams.solver, own.factors)

    def checks(self) -> dict[str, list[Check]]:
        job, own, base = self._job, self.combinations, None
        if under_variable_loads(job.project):
            base = self._solved(self._deflections.diagrams.solver, own.factors * self._ignored[:, None])
        return self._deflections.checks(self._deflected, base, own.names, job.project, job.rules)

    def _solved(self, solver: Solver, factors: Floats) -> State:
        """In second order where αcr is below 10 under the service loads too."""
        state = solver.first_order(factors, self.combinations.names)
        if not self._sways:
            return state
        alpha_cr = stability_of(solver, -solver.tension(state), self._options, lowest=False).alpha_cr
        return in_second_order(solver, state, needs_second_order(alpha_cr, self._options) & (alpha_cr > 1))[0]

    def _references(self, solver: Solver, factors: Floats) -> list[References]:
        lines = lines_on(solver.mesh, self._part.pieces, self._job.alignment)
        return find_references(LoadPath(solver, factors, lines))

    def _stiffeners(self) -> Stiffeners:
        pieces, areas = self._part.pieces, {}
        for bar, member in zip(pieces.source.tolist(), pieces.target.tolist(), strict=True):
            if rule := self._job.rules.get(self._job.members[member].id):
                areas[bar] = rule.stiffener_area_top_mm2 or 0.0, rule.stiffener_area_bottom_mm2 or 0.0
        return areas
