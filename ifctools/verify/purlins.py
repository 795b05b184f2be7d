"""Cold-formed members in the structure: their deflection, and the question whether sheeting holds them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.core.result import Check, Facts, Step
from checks.en1993_1_3.effective import stiffness_ratio
from checks.en1993_1_3.profile import profile_of
from checks.members import MemberData, MemberOutcome, Rows
from checks.members.cold_formed.run import IN_WEB_PLANE, is_purlin
from checks.members.plated import check_deflections
from ifctools.analysis.stability.critical import Stability
from ifctools.forces.array import Forces
from ifctools.structure.decks import CAUTIOUS_FASTENERS
from ifctools.verify.buckling import Checker
from ifctools.verify.restraints import with_restraint_checks

STRESS_STEP = 10.0  # MPa, to which a stress in service is rounded up
ROUND_S = 100.0  # kN, to which the stiffness in an answer is rounded up


def with_sheeting(
    data: Mapping[int, MemberData], stability: Stability | None, forces: Forces | None
) -> dict[int, MemberData]:
    """Sheeting is presumed only under forces, where a question can follow."""
    purlins = stability.purlins if stability else {}
    held = {i: purlin.sheeting for i, purlin in purlins.items() if i in data and (forces or purlin.stated)}
    return {**data, **{i: replace(data[i], sheeting=sheeting) for i, sheeting in held.items()}}


def without_sheeting(
    data: Mapping[int, MemberData],
    stability: Stability,
    check: Checker,
    capacities_of: Callable[[Mapping[int, MemberData]], Mapping[int, Facts]],
) -> dict[int, MemberOutcome]:
    """The outcomes of the members whose sheeting is only presumed, if there is none."""
    bare = {i: _bare(data[i], stability, i) for i, own in stability.purlins.items() if i in data and not own.stated}
    if not bare:
        return {}
    outcomes, capacities = check(bare), capacities_of(bare)
    outcomes |= with_restraint_checks(outcomes, capacities, stability)
    return {i: replace(outcome, facts={**capacities[i], **outcome.facts}) for i, outcome in outcomes.items()}


class ColdFormed:
    """`bare` is from `without_sheeting`. `service` gives the SLS rows of members, and `ratio` their limits.

    `analysed` says that the deflections allow for inclined axes already.
    """

    def __init__(
        self,
        data: Mapping[int, MemberData],
        bare: Mapping[int, MemberOutcome],
        stability: Stability,
        service: Callable[[Sequence[int]], Rows],
        ratio: Callable[[int], float],
        *,
        analysed: bool,
    ) -> None:
        self._data = data = {i: item for i, item in data.items() if item.section.midline}
        self._purlins, self._bare, self._analysed = stability.purlins, bare, analysed
        self._overhanging = {i for i in bare if (own := stability.critical(i)) and own.overhangs}  # no closed form
        self._moment: dict[int, float] = {}
        self._in_plane: dict[int, Check] = {}
        if data and len((rows := service(list(data))).x):
            peaks = np.zeros(len(data))
            np.fmax.at(peaks, rows.member, np.abs(rows.values[:, 4]))
            self._moment = dict(zip(data, peaks.tolist(), strict=True))
            held = [i for i in data if is_purlin(data[i])]
            rows = service(held)
            rows = replace(rows, values=rows.values * IN_WEB_PLANE)
            found = check_deflections([data[i] for i in held], rows, [*map(ratio, held)])
            self._in_plane = {held[k]: own.checks[0] for k, own in found.items() if own.checks}

    def settled(self, i: int, outcome: MemberOutcome) -> MemberOutcome:
        """`outcome` is with any presumed sheeting, but for its deflection, which is without."""
        if i not in self._data or not outcome.checks:
            return outcome
        free, held = self._deflections(i, outcome)
        others = tuple(check for check in outcome.checks if check.id != "deflection")
        outcome = replace(outcome, checks=(*others, *held))
        if i not in self._bare:
            return outcome
        of_frame = tuple(check for check in others if check.id != "free_flange" and check.id not in self._bare[i])
        bare = replace(self._bare[i], checks=(*self._bare[i].checks, *free, *of_frame))
        known = {point.code for point in outcome.open_points}
        if (
            bare.status != "fail"
            and i not in self._overhanging
            and all(point.code in known for point in bare.open_points)
        ):
            return replace(bare, open_points=outcome.open_points)
        if outcome.status == "fail":
            return outcome
        return replace(outcome, open_points=(*outcome.open_points, _question(self._purlins[i].needed, bare)))

    def _deflections(self, i: int, outcome: MemberOutcome) -> tuple[tuple[Check, ...], tuple[Check, ...]]:
        """Without sheeting, and as it is held."""
        if "deflection" not in outcome:
            return (), ()
        section, free = self._data[i].section, outcome["deflection"]
        stress = STRESS_STEP * math.ceil(self._moment.get(i, 0.0) / section.Wel_y / STRESS_STEP)
        share = stiffness_ratio(profile_of(section), min(max(stress, STRESS_STEP), self._data[i].fy))
        inclined = 1.0 if self._analysed else 1 - section.Iyz**2 / (section.Iy * section.Iz)
        free = _softened(free, share * inclined)
        held = _softened(self._in_plane[i], share) if i in self._in_plane else free
        return (free,), (min(free, held, key=lambda check: check.utilisation),)


def _softened(check: Check, share: float) -> Check:
    """With `share` of the stiffness that it was found with."""
    if share > 0.999:
        return check
    steps = (
        Step("Ieff/I", share, clause="EN 1993-1-3 7.1", source="at the peak stress in service, with any inclined axes"),
        Step("w,eff", check.demand / share, "mm", source="w over Ieff/I"),
    )
    return replace(
        check,
        utilisation=check.utilisation / share,
        demand=check.demand / share,
        steps=lambda: [*check.steps(), *steps],
    )


def _bare(data: MemberData, stability: Stability, i: int) -> MemberData:
    """The structure's modes leave out the bending of a presumed purlin, so only its supports count as holds."""
    spans, rule_stated = stability.purlins[i].sheeting.spans, stability.rules.get(i)
    restraints = data.restraints
    if not (rule_stated and rule_stated.L_LT_m) and len(restraints.lateral_torsional) > len(spans):
        restraints = replace(restraints, lateral_torsional=spans)
    if critical := stability.critical(i):
        critical = replace(critical, own=np.full(critical.own.shape, np.nan))
    return replace(data, restraints=restraints, critical=critical, sheeting=None)


def _question(needed: float, bare: MemberOutcome) -> OpenPoint:
    S = ROUND_S * math.ceil(needed / 1000 / ROUND_S)
    otherwise = f"it could reach {bare.utilisation:.2f}" if bare.status == "fail" else "it may not hold"
    return OpenPoint(
        Code.SHEETING,
        f"it is taken as a purlin or rail that sheeting holds with S of at least {S:g} kN, and without that "
        f"{otherwise}: state the sheeting in a [[members]] rule",
        "Is profiled sheeting screwed through its troughs to the outer flange of {n} cold-formed {member|members}, "
        "and does it carry their load along the slope or down the wall?",
        answers=(
            Answer(
                f"Yes: with {CAUTIOUS_FASTENERS:g} screws a metre or more, and as stiff in shear as eq. (10.1a) asks",
                (rule("members", sheeting_S_kN=S, sheeting_fasteners_per_m=CAUTIOUS_FASTENERS),),
            ),
            Answer("No: it is clipped on, or there is none", (rule("members", sheeting_S_kN=0.0),)),
        ),
    )
