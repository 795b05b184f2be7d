"""Critical loads that eigenvalue analyses give, in place of those of the closed formulas."""

from collections.abc import Sequence

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.sheet import Rule, Sheet
from checks.members.inputs import TOGETHER, MemberData

NEGLIGIBLE = 25.0  # the factor from which buckling may be ignored, 6.3.1.2(4) and 6.3.2.2(4)
HIGHEST = 1e4  # of a factor that is shown
BY_MEMBER = "eigenvalue of the member with its restraints"
BY_STRUCTURE = "eigenvalue of the structure, in a mode that moves the member's restraints"
_SPLICED = "closed formula, with the least stiffness and the highest force of the members that are spliced to it"


class FromStructure:
    """The rows of `Critical` for each case, which is of the given member in the given combination.

    `runs_on` has, by row and case, whether the segment may run on into another member.
    """

    def __init__(
        self, members: Sequence[MemberData], member: Ints, combination: Ints, runs_on: Sequence[Bools] | None = None
    ) -> None:
        self.given = any(data.critical for data in members)
        self.replaced: dict[int, Bools] = {}
        self.lowered: dict[int, Bools] = {}
        if self.given:
            self._own, self._whole = np.full((4, len(member)), np.nan), np.full((4, len(member)), np.inf)
            self._overhangs, self._spliced = np.zeros(len(member), dtype=bool), np.ones((TOGETHER, len(member)))
            first = member.searchsorted(np.arange(len(members) + 1))
            for data, cases in zip(members, map(slice, first[:-1], first[1:]), strict=True):
                if critical := data.critical:
                    self._own[:, cases] = critical.own[:, combination[cases]]
                    self._whole[:, cases] = critical.whole[:, combination[cases]]
                    self._overhangs[cases] = critical.overhangs
                    if critical.spliced is not None:
                        self._spliced[:, cases] = critical.spliced[:, combination[cases]]
            if runs_on is not None:
                self._spliced[~np.array(runs_on)] = 1.0

    def rules(self, sheet: Sheet, row: int, name: str, demand: str, closed: Floats) -> tuple[Floats, list[Rule]]:
        """The critical value of `demand`, and the rule for the cases where it is not `closed`. Enters "αcr,name"."""
        if not self.given:
            return closed, []
        force = sheet[demand]
        own, whole = self._own[row].clip(max=HIGHEST), self._whole[row]
        applies = (force > 0) & np.isfinite(closed)
        bound = np.where(self._overhangs, 0.0, self._spliced[row])
        by_own = applies & ((own * force > closed) | ((bound < 1) & (own < NEGLIGIBLE)))
        bound = np.divide(bound * np.where(by_own, closed, 0.0), force, out=np.zeros(len(own)), where=by_own)
        by_bound, own = bound > own, np.maximum(own, bound)
        by_whole = applies & (whole * force < np.where(by_own, own * force, closed))
        self.replaced[row], self.lowered[row] = by_own | by_whole, by_whole
        factor = np.where(by_whole, whole, own)
        sources = Rule(where=by_whole, source=BY_STRUCTURE), Rule(where=by_bound, source=_SPLICED)
        sheet.let(f"αcr,{name}", factor, "-", *sources, Rule(source=BY_MEMBER))
        rule = Rule(f"{{αcr,{name}}} × {{{demand}}}", "5.2.2", by_own | by_whole)
        return np.where(by_own | by_whole, factor * force, closed), [rule]

    def together(self, closed: Floats) -> Floats:
        """The factor on all forces at which each case buckles out of plane, given that of the closed formulas."""
        if not self.given:
            return closed
        return np.minimum(np.where(np.isnan(self._own[TOGETHER]), closed, self._own[TOGETHER]), self._whole[TOGETHER])
