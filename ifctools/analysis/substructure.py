"""The analysis of one substructure, from its frame to its rows, checks and tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.steel import strength
from ifctools.analysis import semi_rigid
from ifctools.analysis.comfort import DIRECTIONS, SHOWN, discomfort, first_modes
from ifctools.analysis.deflection import Deflections, under_variable_loads
from ifctools.analysis.design import (
    FIRST_ORDER_LIMIT,
    Ultimate,
    in_second_order,
    needs_second_order,
    stability_of,
    ultimate,
)
from ifctools.analysis.girders import service_mesh
from ifctools.analysis.job import IMPERFECTIONS, Job
from ifctools.analysis.lines import lines_on
from ifctools.analysis.load_path import LoadPath
from ifctools.analysis.references import References, find_references
from ifctools.analysis.solver.buckling import sway_factor
from ifctools.analysis.solver.diagrams import Diagrams
from ifctools.analysis.solver.mesh import Mesh, build_mesh
from ifctools.analysis.solver.response import Solver, State
from ifctools.analysis.tables import JOINT_FACTS
from ifctools.analysis.verdicts import ask_all, judge_movements, judge_stability, note_bow_imperfections
from ifctools.forces.matching.geometric import MemberRows
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.analytical.notes import some_names
from ifctools.model.analytical.rows import carry_rows
from ifctools.model.elements import Member
from ifctools.structure.modelling.ends import Connection, with_spring
from ifctools.structure.modelling.substructures import Substructure

SOFTENING_ROUNDS = 3
MANY_DIAGRAMS = 200_000  # elements times ULS columns, beyond which the stations are coarse
NORMAL = {"XZ": 1, "YZ": 0, None: None}
ROTATION_Y = 4


class SubstructureAnalysis:
    """The bars of `connections` index the substructure's. Raises MechanismError before anything is added to the job."""

    def __init__(
        self, job: Job, part: Substructure, connections: Sequence[Connection], stations: tuple[Ints, Floats]
    ) -> None:
        self.job, self.part, self.connections, self.stations = job, part, connections, stations
        self.options = job.project.analysis
        self.springs = [connection.Sj_ini for connection in connections]
        self.solver, self.uls, self.end_forces = self._ultimate()
        self.reactions, self.imbalance = self.solver.reactions(self.uls.state, self.end_forces)
        self.sls = self._serviceable(self.solver, job.sls.factors) if job.sls.names else None

    def report(self) -> None:
        job, part, uls, mesh = self.job, self.part, self.uls, self.solver.mesh
        cases, every = uls.combination * len(IMPERFECTIONS) + uls.imperfection, job.uls.names_with_imperfections()
        names = [every[case] for case in cases]
        diagrams = Diagrams(self.solver, self.stations, coarse=len(mesh) * len(names) > MANY_DIAGRAMS)
        job.uls_rows.append(self._rows(diagrams, uls.state, self.end_forces, cases))
        job.tables.add_reactions(mesh, self.reactions, names, "ULS")
        job.totals.append(self.solver.loads.resultant)
        job.imbalance = max(job.imbalance, self.imbalance)
        judge_stability(job, part, mesh, uls, names)
        note_bow_imperfections(job, part, self.solver, uls)
        judge_movements(job, part, mesh, uls, self.reactions)
        self._report_joints()
        self._warn_of_soft_joints()
        if self.sls is not None:
            mesh = self._report_service(self.sls)
        if job.project.structure == "bridge" if self.options.frequencies is None else self.options.frequencies:
            self._report_frequencies(mesh)

    def _solver(self, springs: Sequence[float]) -> Solver:
        bars = list(self.part.frame.bars)
        for connection, Sj in zip(self.connections, springs, strict=True):
            if Sj != connection.Sj_ini:
                bars[connection.bar] = with_spring(bars[connection.bar], connection.side, Sj)
        frame = replace(self.part.frame, bars=tuple(bars))
        return Solver(build_mesh(frame, self.options.shear_deformation, NORMAL[self.options.plane]))

    def _ultimate(self) -> tuple[Solver, Ultimate, Floats]:
        """A joint keeps Sj,ini only if its moment stays within ⅔ Mj,Rd in every combination."""
        choice, rounds = self.options.joint_stiffness, 0
        moments = np.full(len(self.connections), np.inf if choice == "reduced" else -np.inf)
        self.springs = self._softened(moments) if choice == "reduced" else self.springs
        while True:
            solver = self._solver(self.springs)
            uls = ultimate(solver, self.job.uls, self.job.project)
            end_forces = solver.end_forces(uls.state)
            moments = np.abs(end_forces[self._at_joints(solver.mesh)]).max(axis=1)
            if choice != "auto" or self._softened(moments) == self.springs:
                return solver, uls, end_forces
            rounds += 1
            self.springs = self._softened(moments if rounds < SOFTENING_ROUNDS else moments + np.inf)

    def _softened(self, moments: Floats) -> list[float]:
        each = zip(self.connections, self.springs, moments.tolist(), strict=True)
        return [semi_rigid.softened(c) if semi_rigid.must_soften(c, moment) else Sj for c, Sj, moment in each]

    def _at_joints(self, mesh: Mesh) -> tuple[Ints, Ints]:
        """The element of each connection, and the freedom of its rotation about y."""
        bar, side = np.array([(c.bar, c.side) for c in self.connections], dtype=np.int64).reshape(-1, 2).T
        return mesh.first[bar + side] - side, 6 * side + ROTATION_Y

    def _serviceable(self, solver: Solver, factors: Floats) -> State:
        """In second order where αcr is below 10 under the service loads too."""
        state = solver.first_order(factors, self.job.sls.names)
        if not self.uls.second.any():
            return state
        alpha_cr = stability_of(solver, -solver.tension(state), self.options, lowest=False).alpha_cr
        return in_second_order(solver, state, needs_second_order(alpha_cr, self.options) & (alpha_cr > 1))[0]

    def _rows(self, diagrams: Diagrams, state: State, end_forces: Floats, cases: Ints) -> MemberRows:
        bar, column, x, values = diagrams.rows(state, end_forces)
        return carry_rows(self.part.pieces, bar, cases[column], x, values)

    def _report_service(self, state: State) -> Mesh:
        """Returns the mesh with the stiffness in service."""
        job, solver, part = self.job, self.solver, self.part
        diagrams, end_forces = Diagrams(solver, self.stations), solver.end_forces(state)
        job.sls_rows.append(self._rows(diagrams, state, end_forces, np.arange(len(state))))
        job.tables.add_reactions(solver.mesh, solver.reactions(state, end_forces)[0], job.sls.names, "SLS")
        if not self.options.deflections:
            job.remarks.assume(part.ids, "deflections are not checked, by [analysis] deflections")
            return solver.mesh
        references = self._references(solver, state)
        girders = service_mesh(solver.mesh, references, self.options.shear_deformation, self._stiffeners())
        if girders is not None:
            solver = Solver(girders)
            state = self._serviceable(solver, job.sls.factors)
            diagrams, references = Diagrams(solver), self._references(solver, state)
        base = None
        if under_variable_loads(job.project):
            permanent = np.array([case.action == "permanent" for case in part.frame.cases])
            base = self._serviceable(solver, job.sls.factors * permanent[:, None])
        found = Deflections(part, job.members, diagrams, references, state, base, job.sls.names).checks(
            job.project, job.rules
        )
        job.deflections |= {member: tuple(checks) for member, checks in found.items()}
        return solver.mesh

    def _references(self, solver: Solver, state: State) -> list[References]:
        return find_references(LoadPath(solver, state, lines_on(solver.mesh, self.part.pieces, self.job.alignment)))

    def _stiffeners(self) -> dict[int, tuple[float, float]]:
        pieces, areas = self.part.pieces, {}
        for bar, member in zip(pieces.source.tolist(), pieces.target.tolist(), strict=True):
            if rule := self.job.rules.get(self.job.members[member].id):
                areas[bar] = rule.stiffener_area_top_mm2 or 0.0, rule.stiffener_area_bottom_mm2 or 0.0
        return areas

    def _report_joints(self) -> None:
        if not self.connections:
            return
        job, mesh = self.job, self.solver.mesh
        element, freedom = self._at_joints(mesh)
        outer, inner = self.solver.end_movements(self.uls.state)
        rotations = np.abs(outer[element, freedom] - inner[element, freedom])
        moments = np.abs(self.end_forces[element, freedom]).max(axis=1)
        columns, upright = np.zeros(len(mesh.positions)), np.abs(mesh.axes[:, 0, 2]) > UPRIGHT
        np.maximum.at(columns, mesh.nodes[upright], (mesh.EI[:, 1] / mesh.length)[upright, None])
        for i, (connection, Sj) in enumerate(zip(self.connections, self.springs, strict=True)):
            member = job.members[connection.member]
            column = float(columns[mesh.nodes[element[i], connection.side]])
            demand = semi_rigid.Demand(Sj, float(moments[i]), float(rotations[i].max()), column)
            job.joints[member.id, connection.end] = found = semi_rigid.behaviour(
                connection, member, self._fy(member), demand
            )
            job.remarks.assume([member.id], f"its {connection.end} is {semi_rigid.in_words(connection, Sj)}")
            if "Sj_used_kNm_per_rad" in found.facts:
                row = member.name, member.id, connection.end, *(found.facts.get(fact) for fact in JOINT_FACTS.values())
                job.tables.add("semi_rigid_joints", [row])

    def _fy(self, member: Member) -> float | None:
        if (rule := self.job.rules.get(member.id)) and rule.fy_MPa:
            return rule.fy_MPa
        if not (member.grade and member.section):
            return None
        try:
            return strength(member.grade, member.section.thickness, self.job.annex, member.section.forming)[0]
        except ValueError:
            return None

    def _warn_of_soft_joints(self) -> None:
        stability, soft = self.uls.stability, [0 < Sj < np.inf for Sj in self.springs]
        if stability.alpha_cr[stability.worst] >= FIRST_ORDER_LIMIT or not any(soft):
            return
        rigid = self._solver([np.inf if is_soft else Sj for Sj, is_soft in zip(self.springs, soft, strict=True)])
        with_springs, alpha_cr = (self._sway_factor(solver, stability.worst) for solver in (self.solver, rigid))
        if with_springs < FIRST_ORDER_LIMIT <= alpha_cr:
            members = [self.job.members[c.member] for c, is_soft in zip(self.connections, soft, strict=True) if is_soft]
            message = (
                f"The semi-rigid joints of {some_names(m.name for m in members)} make the frame sensitive to sway: "
                f"αcr is {with_springs:.1f}, against {alpha_cr:.1f} with rigid joints. Stiffen them or brace the "
                "frame, or confirm their stiffness."
            )
            self.job.remarks.find("soft-joints", message, (member.id for member in members))

    def _sway_factor(self, solver: Solver, combination: int) -> float:
        state = solver.first_order(self.job.uls.factors[:, [combination]], [self.job.uls.names[combination]])
        return float(sway_factor(solver.geometric, -solver.tension(state)).alpha_cr[0])

    def _report_frequencies(self, mesh: Mesh) -> None:
        bridge = self.job.project.structure == "bridge"
        found = first_modes(mesh, self.options.shear_deformation, bridge)
        if found is None:
            text = 'no natural frequency was found, as no case with action = "permanent" has any weight. Add one'
            return ask_all(self.job, self.part, "no-mass", text)
        modes, fine = found
        for i in range(min(SHOWN, len(modes.frequency))):
            on = some_names(bar.name for bar in fine.bars_at(modes.node[i]))
            direction = DIRECTIONS[int(modes.share[i].argmax())]
            row = self.part.name, i + 1, float(modes.frequency[i]), direction, on, round(modes.mass)
            self.job.tables.add("frequencies", [row])
        if bridge and (why := discomfort(modes)):
            ask_all(self.job, self.part, "comfort", why)
        return None
