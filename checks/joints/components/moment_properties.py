"""Stiffness, classification, rotation capacity and the moment-rotation curve of a bolted moment joint."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from checks.core.figure import Figure, Trace
from checks.en1993_1_5.plate_buckling import epsilon
from checks.en1993_1_8 import classification, stiffness
from checks.joints.components import parts
from checks.joints.components.bending import Bending
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.zone import Resistance, State
from checks.joints.outcome import Component, Properties, Spring
from checks.steel import E

_SENSES = ("hogging", "sagging")
_HINGE_RESERVE = 1.7  # α of 6.2.3(5); the detail does not tell whether its frame is braced


def _full_strength(bending: Bending, turned: bool) -> tuple[float, float]:
    """The beam's resistance, and the moment that a full-strength joint resists, Figure 5.5."""
    beam, column, gamma = bending.beam, bending.column, bending.annex.gamma_M0
    Mb = (beam.section.Wpl_z if turned else beam.section.Wpl_y) * beam.steel.fy / gamma
    if column is None:
        return Mb, Mb
    at_end = min(column.top, -column.bottom) < beam.section.h + column.profile.section.h
    return Mb, min(Mb, (1 if at_end else 2) * column.profile.section.Wpl_y * column.profile.steel.fy / gamma)


def _welds_outlast_hinge(resistance: Resistance, Mb: float) -> bool:
    """6.2.3(5)."""
    factor = min(_HINGE_RESERVE, Mb / max(float(resistance.moment), 1.0))
    return all(
        limit.resistance >= factor * sum(resistance.forces[row] for row in limit.rows or range(len(resistance.forces)))
        for limit in resistance.limits
        if limit.kind == "weld"
    )


def _ductile(resistance: Resistance, bending: Bending, bolts: BoltGroup, Mb: float) -> bool:
    """6.4.1(3) and 6.4.2, which hold up to S355."""
    if max(bending.beam.steel.fy, *(ply.steel.fy for ply in bolts.plies)) > 355:
        return False
    if resistance.moment >= 1.2 * Mb:
        return True
    if not _welds_outlast_hinge(resistance, Mb):
        return False
    kinds = {limit.kind if limit else "bolts" for limit in resistance.governing(0).values()}
    if "panel" in kinds and kinds <= {"panel", "bending"} and bending.column:
        column = bending.column.profile
        return parts.straight_web(column.section) / column.section.tw <= 69 * epsilon(column.steel.fy)
    thin = any(ply.t <= classification.ductile_thickness(bolts.bolt.d, bolts.fub, ply.steel.fy) for ply in bolts.plies)
    return thin and kinds == {"bending"}


def _always_ductile(nominal: Resistance, bending: Bending, bolts: BoltGroup, Mb: float) -> bool:
    """What governs a two-sided joint changes with β."""
    betas = (0.0, 2.0) if bending.column and bending.column.opposite_depth else ()
    return all(
        _ductile(each, bending, bolts, Mb) for each in (nominal, *(nominal.zone.resist(State(b)) for b in betas))
    )


def _curve(label: str, Sj_ini: float, Mj_Rd: float, psi: float, ductile: bool) -> Trace:
    """Figure 6.1. A plateau, of no set length, shows that rotation capacity may be assumed."""
    moments = [0.0, *(Mj_Rd * (2 / 3 + step / 30) for step in range(11))]
    points = [(1e3 * M * stiffness.stiffness_ratio(M, Mj_Rd, psi) / Sj_ini, M / 1e6) for M in moments]
    if ductile:
        points.append((1.5 * points[-1][0], points[-1][1]))
    return Trace(label, tuple(points))


def _components(bending: Bending) -> Iterable[Component]:
    """Those of a symmetric joint are listed once."""
    lists = [
        [
            Component(limit.sheet.group, limit.sheet.clause, round(float(limit.resistance), 3))
            for limit in resistance.limits
            if limit.rows is None or resistance.zone.arms[limit.rows[-1]] > 0
        ]
        for resistance in bending.nominal
    ]
    if lists[0] == lists[1]:
        return lists[0]
    return [replace(c, name=f"{c.name}, {sense}") for sense, found in zip(_SENSES, lists, strict=True) for c in found]


def moment_properties(
    bending: Bending, bolts: BoltGroup, eta: float, psi: float, turned: bool = False, more: Sequence[Component] = ()
) -> Properties:
    """The facts without a sign in their name are those of the stronger direction, which the detail was made for."""
    Mb, M_full = _full_strength(bending, turned)
    sheets = [zone.stiffness() for zone in bending.zones]
    Sj = [sheet.value("Sj,ini") for sheet in sheets]
    Mj = [float(resistance.moment) for resistance in bending.nominal]
    ductile = [_always_ductile(resistance, bending, bolts, Mb) for resistance in bending.nominal]
    EI = E * (bending.beam.section.Iz if turned else bending.beam.section.Iy)
    main = int(Mj[1] > Mj[0] * (1 + 1e-9))
    panel = E * sheets[main].value("zeq") ** 2 * sheets[main].value("k1") if "k1" in sheets[main] else math.inf
    span = EI / max(Sj[main], 1.0) / 1e3
    facts = {
        "Mj_Rd_kNm": Mj[main] / 1e6,
        "Sj_ini_kNm_per_rad": Sj[main] / 1e6,
        **{f"Mj_Rd_{sense}_kNm": M / 1e6 for sense, M in zip(_SENSES, Mj, strict=True)},
        **{f"Sj_ini_{sense}_kNm_per_rad": S / 1e6 for sense, S in zip(_SENSES, Sj, strict=True)},
        "Nj_t_Rd_kN": bending.Nt_Rd / 1e3,
        "Nj_c_Rd_kN": bending.Nc_Rd / 1e3,
        "eta": eta,
        "strength_class": classification.strength_class(Mj[main], M_full, ductile[main]),
        "rotation_capacity": "may be assumed" if ductile[main] else "not shown",
        "pinned_below_span_m": classification.PINNED * span,
        "rigid_braced_from_span_m": classification.RIGID_BRACED * span,
        "rigid_unbraced_from_span_m": classification.RIGID_UNBRACED * span,
        "governing_component": bending.nominal[main].cause(0),
    }
    curves = tuple(_curve(_SENSES[i], Sj[i], Mj[i], psi, ductile[i]) for i in (0, 1) if min(Sj[i], Mj[i]) > 0)
    return Properties(
        facts=facts,
        components=tuple(dict.fromkeys((*bolts.components(), *_components(bending), *more))),
        figures=(Figure("Moment and rotation", curves, "φ [mrad]", "M [kNm]"),),
        steps=tuple(sheets[main].steps(0)),
        spring=Spring(Sj[0], Sj[1], Mj[0], Mj[1], eta, psi, all(ductile), EI, panel),
    )
