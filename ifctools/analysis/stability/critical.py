"""What the structure gives each member: its segments, its critical factors, and the modes that set them."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from threadpoolctl import threadpool_limits

from checks.core.arrays import Bools, Floats
from checks.members.inputs import ABOUT_Y, ABOUT_Z, LATERAL, TOGETHER, Critical, Rows
from checks.members.stability.thin_walled import TWIST, V_SLOPE, W_SLOPE, V, W
from checks.steel import E
from ifctools.analysis.stability.connections import Connections
from ifctools.analysis.stability.holds import Holds
from ifctools.analysis.stability.like_members import with_like_members
from ifctools.analysis.stability.mesh import Strips, Table
from ifctools.analysis.stability.own_modes import own_factors, spliced_shares
from ifctools.analysis.stability.purlins import find_purlins
from ifctools.analysis.stability.segments import Lengths, Segmenter, stated_lateral
from ifctools.analysis.stability.whole import WholeFactors, whole_factors
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.structure.structural_model import StructuralModel

WORTH_SOLVING = 0.1  # springs that could add less than this share to a member's own stiffness are left out
SHORTER = 0.9  # a stated length below this share of the structure's says that there are further restraints


class Stability:
    """Members are given by their index. Without `rows` there are only lengths. Planes are 0 for y and 1 for z."""

    def __init__(
        self, structure: StructuralModel, rules: Mapping[int, MemberRule], rows: Rows | None, *, sway_in_forces: bool
    ) -> None:
        self.structure, self.rules, self.rows, self.sway_in_forces = structure, rules, rows, sway_in_forces
        self._holds = Holds(Connections(structure))
        self._strips = Strips(self._holds, rules)
        self._overhangs = self._overhang(self._holds.vertical), self._overhang(self._holds.fork)
        self._eigen = self._by_eigenvalue()
        self.segmenter = Segmenter(self._strips, self._eigen)
        self.lengths: list[Lengths] = [
            self.segmenter.lengths(member, rules.get(member, NO_RULE)) for member in range(len(structure.members))
        ]
        self.purlins = find_purlins(self._holds, self.segmenter, rules)
        self._strips.sheeted[[i for i, purlin in self.purlins.items() if purlin.held]] = True
        self._own: dict[int, Floats] = {}
        self._spliced: dict[int, Floats] = {}
        self.whole = WholeFactors(len(structure.members), 0)
        if rows is not None and len(rows.x):
            table, ignored = (
                Table(with_like_members(rows, structure), self._holds),
                self.stated[:, [ABOUT_Y, ABOUT_Z]].copy(),
            )
            ignored[:, 1] |= self.stated[:, LATERAL] & ~self._strips.flange_held
            with threadpool_limits(1):  # many small calls, which threads only slow down
                self._own = own_factors(self._strips, table, *self._eigen)
                self._spliced = spliced_shares(self._strips, table)
                self.whole = whole_factors(self._strips, table, self._braced(), ignored, sway_in_forces=sway_in_forces)

    def critical(self, member: int, *, whole: bool = True) -> Critical | None:
        """None where the closed formulas stand. Without `whole`, the member's joints are taken to stand still."""
        strip = self._strips.of_member[member]
        own, lowered = self._own.get(strip), whole and self.whole.lowered[member]
        if own is None and not lowered:
            return None
        nothing, no_limit = self._absent
        own, lower = nothing if own is None else own, self.whole.factors[member] if lowered else no_limit
        if member in self.rules:
            own, lower = (np.where(self.stated[member, :, None], *pair) for pair in ((np.nan, own), (np.inf, lower)))
            own[LATERAL] = np.nan if self.rules[member].C1 else own[LATERAL]
        overhangs = bool(self._overhangs[0][strip] or self._overhangs[1][strip])
        return Critical(own, lower, overhangs, self._spliced.get(member))

    @property
    def columns(self) -> Bools:
        """The stops of upright members that lead down to a support."""
        return self._holds.joints.column

    @cached_property
    def _absent(self) -> tuple[Floats, Floats]:
        shape = 4, len(self.rows.names) if self.rows else 0
        return np.full(shape, np.nan), np.full(shape, np.inf)

    @cached_property
    def stated(self) -> Bools:
        """By member, the rows of `Critical` for which the project file has the last word."""
        stated = np.zeros((len(self.structure.members), 4), dtype=bool)
        for member, rule in self.rules.items():
            lateral = (
                stated_lateral(rule, self.segmenter.lengths(member, NO_RULE).restraints.lateral_torsional)
                if rule.Lcr_z_m
                else rule.L_LT_m
            )
            stated[member, :TOGETHER] = rule.Lcr_y_m, rule.Lcr_z_m, lateral or rule.compression_flange_held
            stated[member, TOGETHER] = rule.Lcr_z_m or lateral
        return stated

    def shortened(self, member: int, plane: int) -> bool:
        """Whether a stated length is shorter than any between the holds that the model shows."""
        rule = self.rules.get(member, NO_RULE)
        given = list(filter(None, (rule.Lcr_z_m, rule.L_LT_m) if plane else (rule.Lcr_y_m,)))
        return bool(given) and 1000 * min(given) < SHORTER * self.segmenter.longest(member, plane)

    def _overhang(self, held: Bools) -> Bools:
        """By strip."""
        holds, (before, after) = self._holds, self._holds.gaps(held)
        return self._strips.any(holds.stops.terminal & ~held & (np.minimum(before, after) > holds.stub))

    def _soft(self, k: Floats, held: Bools, inertia: str) -> Bools:
        strips, stops = self._strips, self._holds.stops
        own = np.pi**4 * E * self._holds.sections[inertia][stops.member] / strips.length[strips.of_stop] ** 3
        return np.add.reduceat(k * ~held / own, strips.first) > WORTH_SOLVING

    def _by_eigenvalue(self) -> tuple[Bools, Bools]:
        """With inclined axes both planes are needed. Folded ones keep the closed formulas out of their plane."""
        strips, in_plane, out_of_plane = self._strips, self._in_plane(), self._out_of_plane()
        folded = np.array([bool(member.section and member.section.midline) for member in self.structure.members])
        out_of_plane &= ~(strips.inclined & strips.any(folded[strips.stops.member]))
        varies = strips.any(strips.varies[strips.stops.member])
        return in_plane | (out_of_plane & strips.inclined) | varies, out_of_plane | varies

    def _in_plane(self) -> Bools:
        holds = self._holds
        spliced = self._strips.any(holds.stops.repeated & ~holds.vertical)
        return self._overhangs[0] | spliced | self._soft(holds.springs[:, W, W], holds.vertical, "Iy")

    def _out_of_plane(self) -> Bools:
        """Columns between forks keep their system lengths."""
        holds, strips, stops = self._holds, self._strips, self._holds.stops
        inner = np.minimum(
            stops.s - stops.s[strips.first][strips.of_stop], stops.s[strips.last][strips.of_stop] - stops.s
        )
        spans = holds.fork & (inner > holds.stub) & ~self.structure.upright[stops.member]
        decked = np.isin(stops.member, [deck.member for deck in self.structure.decks])
        marked = spans | decked | (holds.springs[:, V_SLOPE, V_SLOPE] > 0) | (stops.repeated & ~holds.fork)
        depth = (holds.sections.top - holds.sections.bottom)[stops.member]
        soft = self._soft(holds.springs[:, V, V] + holds.springs[:, TWIST, TWIST] / depth**2, holds.fork, "Iz")
        return self._overhangs[1] | soft | strips.any(marked)

    def _braced(self) -> Floats:
        """By stop, the springs that the project file says lead to bracing outside the model."""
        braced = np.zeros((len(self.structure.members), 6), dtype=bool)
        for member, rule in self.rules.items():
            braced[member, [W, W_SLOPE]] = rule.braced_y or self.shortened(member, 0)
            braced[member, [V, V_SLOPE, TWIST]] = rule.braced_z or self.shortened(member, 1)
        at_stop = braced[self._holds.stops.member]
        return self._holds.springs * at_stop[:, :, None] * at_stop[:, None, :]
