"""The analysis of one substructure, from its frame to its rows, checks and tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.steel import strength
from ifctools.analysis import semi_rigid
from ifctools.analysis.choosing.catalogue import IMPERFECTIONS
from ifctools.analysis.choosing.choice import Choice, Effort
from ifctools.analysis.choosing.effects import Strength
from ifctools.analysis.choosing.spans import Spans, find_spans, places_loaded, places_of
from ifctools.analysis.comfort import DIRECTIONS, SHOWN, discomfort, first_modes
from ifctools.analysis.design import FIRST_ORDER_LIMIT, Ultimate, sway_imperfection, ultimate
from ifctools.analysis.job import Job
from ifctools.analysis.result import Shortfall
from ifctools.analysis.service import Service
from ifctools.analysis.solver.buckling import sway_factor
from ifctools.analysis.solver.diagrams import Diagrams
from ifctools.analysis.solver.loads import read_loads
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
        mesh = self._mesh(self.springs)
        self.effort = Effort.of(len(mesh), int(job.free.sum()), self.options.max_combinations)
        self.spans, self.unpatterned = self._spans(mesh)
        self.choice = Choice(job.uls, self.spans, self.effort)
        self.solver, self.uls, self.end_forces = self._ultimate(mesh)
        self.shortfall = self.choice.shortfall(len(part.frame.bars))
        self.reactions, self.imbalance = self.solver.reactions(self.uls.state, self.end_forces)
        self.service = None
        if job.sls.names or job.sls.families:
            choice, sways = Choice(job.sls, self.spans, self.effort), bool(self.uls.second.any())
            self.service = Service(job, part, Diagrams(self.solver, stations), choice, sways=sways)

    def report(self) -> None:
        job, part, uls, mesh = self.job, self.part, self.uls, self.solver.mesh
        cases = self.choice.combinations.number[uls.combination] * len(IMPERFECTIONS) + uls.imperfection
        names = np.array(job.uls.names_with_imperfections(), dtype=object)[cases].tolist()
        job.uls_rows.append(self._rows(self._diagrams(len(names)), uls.state, self.end_forces, cases))
        job.tables.add_reactions(mesh, self.reactions, names, "ULS")
        job.totals.append(self.solver.loads.resultant @ np.eye(len(job.free))[self.spans.split.case])
        job.imbalance = max(job.imbalance, self.imbalance)
        judge_stability(job, part, mesh, uls, names)
        note_bow_imperfections(job, part, self.solver, uls)
        judge_movements(job, part, mesh, uls, self.reactions)
        self._report_joints()
        self._warn_of_soft_joints()
        self._report_choice()
        if self.service:
            self._report_service(self.service)
        if job.project.structure == "bridge" if self.options.frequencies is None else self.options.frequencies:
            self._report_frequencies(self.service.mesh if self.service else mesh)

    def _mesh(self, springs: Sequence[float]) -> Mesh:
        bars = list(self.part.frame.bars)
        for connection, Sj in zip(self.connections, springs, strict=True):
            if Sj != connection.Sj_ini:
                bars[connection.bar] = with_spring(bars[connection.bar], connection.side, Sj)
        frame = replace(self.part.frame, bars=tuple(bars))
        return build_mesh(frame, self.options.shear_deformation, NORMAL[self.options.plane])

    def _solver(self, springs: Sequence[float]) -> Solver:
        return Solver(self._mesh(springs), self.spans.split)

    def _diagrams(self, columns: int) -> Diagrams:
        return Diagrams(self.solver, self.stations, coarse=len(self.solver.mesh) * columns > MANY_DIAGRAMS)

    def _spans(self, mesh: Mesh) -> tuple[Spans, bool]:
        """Also whether a listed combination leaves whole what could be patterned, without being told to."""
        job, loads = self.job, read_loads(mesh)
        free = job.free & (places_loaded(loads).sum(axis=0) > 1)
        patterned = free & (job.uls.may_vary | job.sls.may_vary)
        whole = free & (job.uls.held_whole | job.sls.held_whole)
        return find_spans(loads, patterned, self.effort.spans), bool(whole.any())

    def _ultimate(self, mesh: Mesh) -> tuple[Solver, Ultimate, Floats]:
        """A joint keeps Sj,ini only if its moment stays within ⅔ Mj,Rd in every combination."""
        choice, rounds = self.options.joint_stiffness, 0
        if choice == "reduced":
            self.springs = self._softened(np.full(len(self.connections), np.inf))
            mesh = self._mesh(self.springs)
        solver = Solver(mesh, self.spans.split)
        if self.choice.is_open:
            thorough, phi = self.effort.thorough, sway_imperfection(float(mesh.size[2]))
            forces = Strength(Diagrams(solver, self.stations, coarse=not thorough), thorough)
            self.choice.choose(solver, forces, phi * (self.options.imperfections != "none"))
        while True:
            uls = ultimate(solver, self.choice.combinations, self.job.project, self.choice.thinned)
            end_forces = solver.end_forces(uls.state)
            moments = np.abs(end_forces[self._at_joints(solver.mesh)]).max(axis=1)
            if choice != "auto" or self._softened(moments) == self.springs:
                return solver, uls, end_forces
            rounds += 1
            self.springs = self._softened(moments if rounds < SOFTENING_ROUNDS else moments + np.inf)
            solver = self._solver(self.springs)

    def _softened(self, moments: Floats) -> list[float]:
        each = zip(self.connections, self.springs, moments.tolist(), strict=True)
        return [semi_rigid.softened(c) if semi_rigid.must_soften(c, moment) else Sj for c, Sj, moment in each]

    def _at_joints(self, mesh: Mesh) -> tuple[Ints, Ints]:
        """The element of each connection, and the freedom of its rotation about y."""
        bar, side = np.array([(c.bar, c.side) for c in self.connections], dtype=np.int64).reshape(-1, 2).T
        return mesh.first[bar + side] - side, 6 * side + ROTATION_Y

    def _rows(self, diagrams: Diagrams, state: State, end_forces: Floats, cases: Ints) -> MemberRows:
        bar, column, x, values = diagrams.rows(state, end_forces)
        return carry_rows(self.part.pieces, bar, cases[column], x, values)

    def _report_service(self, service: Service) -> None:
        job, solver, state, own = self.job, self.solver, service.state, service.combinations
        end_forces = solver.end_forces(state)
        job.sls_rows.append(self._rows(self._diagrams(len(state)), state, end_forces, own.number))
        job.tables.add_reactions(solver.mesh, solver.reactions(state, end_forces)[0], own.names, "SLS")
        if self.options.deflections:
            job.deflections |= {member: tuple(checks) for member, checks in service.checks().items()}
        else:
            job.remarks.assume(self.part.ids, "deflections are not checked, by [analysis] deflections")

    def _report_choice(self) -> None:
        job, part, spans = self.job, self.part, self.spans
        shortfall = np.maximum(self.shortfall, self.service.shortfall if self.service else 0.0)[part.pieces.source]
        short = shortfall.any(axis=1)
        for member, (own, at_ends) in zip(part.pieces.target[short], shortfall[short].tolist(), strict=True):
            before = job.shortfall.get(key := job.members[member].id, Shortfall(0.0, 0.0))
            job.shortfall[key] = Shortfall(max(own, before.member), max(own, at_ends, before.joints))
        if self.choice.patterned:
            places, first = places_of(spans, self.solver.mesh), job.uls.spans_before + 1
            job.tables.add("spans", [(first + span, *where) for span, *where in places])
            job.remarks.assume(part.ids, "imposed loads act on the spans that are worst for it (EN 1991-1-1 6.2.1(1))")
        job.uls.spans_before = job.sls.spans_before = job.uls.spans_before + spans.count
        job.unpatterned |= self.unpatterned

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
        own = self.choice.combinations
        state = solver.first_order(own.factors[:, [combination]], [own.names[combination]])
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
