"""Check the members that restrain others for the force that this takes, EN 1993-1-1 5.3.3."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from checks.core.arrays import Bools
from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.core.result import Check, governing
from checks.core.sheet import Sheet
from checks.members import MemberOutcome
from checks.members.outcome import Facts
from ifctools.analysis.stability.critical import Stability
from ifctools.structure.structural_model import StructuralModel

CLAUSE = "EN 1993-1-1 5.3.3"
NOTABLE = 0.01  # of the resistance
LEAST = 10.0  # N
CROSSING = 300.0  # mm between the middles of the two diagonals of a cross
_AXIAL = ("tension", "compression", "buckling_y", "buckling_z", "buckling_torsional", "beam_column_y", "beam_column_z")
_IN_BENDING = ("section_interaction", "general_method", "ltb", "beam_column", "free_flange", "warping")
_IN_COMPRESSION = ("Nc_Rd_kN", "Nb_y_Rd_kN", "Nb_z_Rd_kN", "Nb_T_Rd_kN")
_TIE = OpenPoint(
    Code.BRACING,
    "it restrains other members, and is too slender to do so in compression: if another tie acts the other way, "
    'set behaviour = "tension-only"',
    "{n} slender {tie restrains|ties restrain} other members. Does another tie always act the other way?",
    "ties",
    (Answer("Yes: they need only pull", (rule("members", behaviour="tension-only"),)),),
)


def with_restraint_checks(
    outcomes: Mapping[int, MemberOutcome], capacities: Mapping[int, Facts], stability: Stability
) -> dict[int, MemberOutcome]:
    """The outcomes that change."""
    forces, structure, changed = stability.whole.bracing, stability.structure, {}
    loaded = [i for i in np.flatnonzero(forces > LEAST).tolist() if i in outcomes and outcomes[i].checks]
    crossed = _crossed(structure) if loaded else structure.one_way
    for i in loaded:
        outcome, section = outcomes[i], structure.members[i].section
        pulls = bool(structure.one_way[i])
        check = _check(outcome, capacities[i], float(forces[i]), pulls=pulls)
        if (
            check
            and check.utilisation > 1
            and not pulls
            and section
            and (crossed[i] or section.shape in ("round", "flat"))
        ):
            check = _check(outcome, capacities[i], float(forces[i]), pulls=True)
            outcome = outcome if crossed[i] else replace(outcome, open_points=(*outcome.open_points, _TIE))
        changed[i] = replace(outcome, checks=(*outcome.checks, check)) if check else outcome
    return changed


def _crossed(structure: StructuralModel) -> Bools:
    bodies = structure.bodies
    middles = bodies.start + bodies.x * bodies.length[:, None] / 2
    pairs = KDTree(middles).query_pairs(CROSSING, output_type="ndarray")
    alike = np.abs(np.log(np.divide(*bodies.length[pairs.T].clip(1.0)))) < 0.1
    return np.isin(np.arange(len(middles)), pairs[alike])


def _check(outcome: MemberOutcome, capacity: Facts, force: float, *, pulls: bool) -> Check | None:
    """Of two ties that act against each other, one takes the force of both."""
    values = (capacity.get(name) for name in (("Nt_Rd_kN",) if pulls else _IN_COMPRESSION))
    resistance = 1e3 * min((value for value in values if isinstance(value, float)), default=np.inf)
    if force < NOTABLE * resistance:
        return None
    own = governing([check for check in outcome.checks if check.id in (*_AXIAL, *_IN_BENDING)])
    sheet = Sheet(clause=CLAUSE)
    source = "from the bow of the members that it holds, by eq. (5.13), and at least 1 % of a flange force"
    sheet.given("Nr,Ed", force * (1 + pulls), "N", source)
    sheet.given("NRd", resistance, "N", "resistance in tension" if pulls else "lowest resistance in compression")
    sheet.given("u0", own.utilisation if own else 0.0, "-", "utilisation under its own axial force and moments")
    total = sheet.compute("u", "{u0} + {Nr,Ed} / {NRd}")
    where = (own.combination, own.x) if own else (None, None)
    return Check("restraint", CLAUSE, total, total, 1.0, "-", *where, sheet.steps)
