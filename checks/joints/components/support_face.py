"""The face that a joint is fixed to: the forces in its axes, how far it reaches, and what else loads it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code
from checks.core.sheet import Sheet
from checks.en1993_1_8 import welds
from checks.joints.batch import Batch, Evaluation, Note, Trial, against, factored_sheet
from checks.joints.components import parts, pinned
from checks.joints.components.bolt_group import Ply
from checks.joints.details import JointPlate, Support, Weld
from checks.joints.outcome import DetailError, NotCoveredError

# Of the yield strength. A tube that passes its own plastic check may exceed it elastically, and still has a wall.
_LEAST_RESERVE = 0.05


class FaceForces(NamedTuple):
    """Normal to the face and along it. The torque and the weak-axis moment are upper bounds without sign."""

    N: Floats
    V: Floats
    T: Floats
    Mop: Floats
    sheets: tuple[Sheet, ...] = ()  # show how they follow from the member's


def on_face(forces: Batch, slope: float) -> FaceForces:
    if not slope:
        return FaceForces(forces.N, forces.Vz, forces.Mx, forces.Mz)
    sheet = Sheet(group="forces on the face", clause="statics", N=forces.N, Vz=forces.Vz, Mx=forces.Mx, Mz=forces.Mz)
    sheet.use(cosφ=math.cos(slope), sinφ=math.sin(slope))
    return FaceForces(
        sheet.compute("Nface", "{N} × {cosφ} - {Vz} × {sinφ}", unit="N", source="φ is the slope"),
        sheet.compute("Vface", "{N} × {sinφ} + {Vz} × {cosφ}", unit="N"),
        sheet.compute("Tface", "{Mx} × {cosφ} + {Mz} × |{sinφ}|", unit="Nmm"),
        sheet.compute("Mop", "{Mz} × {cosφ} + {Mx} × |{sinφ}|", unit="Nmm"),
        (sheet,),
    )


def weld_levels(support: Support, plate: JointPlate) -> tuple[float, float]:
    """The top and bottom of the part of a plate's edge that lies against the face."""
    top, bottom = min(plate.top, support.top), max(plate.bottom, support.bottom)
    if top <= bottom or support.side < 0:
        raise DetailError("the plate misses the face of its support")
    return top, bottom


def rows_on_face(support: Support, levels: Sequence[float], d0: float) -> tuple[float, ...]:
    """The levels of the bolts whose holes lie within the face."""
    found = tuple(level for level in levels if support.bottom + d0 / 2 < level < support.top - d0 / 2)
    if not found:
        raise DetailError("the bolts miss the face of their support")
    return found


def support_ply(support: Support, levels: Sequence[float], gauge: float, d0: float) -> Ply:
    """Its ends and a flange's tips are free edges. The sides of a web or a wall only have to clear the holes."""
    if support.profile.section.shape == "CHS":
        raise NotCoveredError("no rule covers bolts in the wall of a round tube")
    along, across = min(support.top - max(levels), min(levels) - support.bottom), support.side - gauge / 2
    if across <= d0 / 2:
        raise DetailError("a line of bolts misses the face of its support")
    if support.face == "web":
        along, across = (along, math.inf) if support.upright else (math.inf, across)
    elif support.upright:
        across = min(across, (support.profile.section.b - gauge) / 2)
    return Ply(f"supporting {support.face}", pinned.support_thickness(support), support.profile.steel, along, across)


def add_axial(support: Support, sheet: Sheet, forces: Batch, result: Evaluation, beta: float | None = None) -> None:
    """Check the face against the `N_Rd` of the sheet. A pull on one side of a web and a push on the other add.

    `beta` is the share of a tube's wall that bolts load, and None for a plate that is welded along the wall.
    """
    sheet, N = sheet.continued(), np.abs(forces.N)
    if support.shared:
        sheet.use(N=forces.N, N_other=np.nan_to_num(forces.optional("opposite_N")))
        N = sheet.compute("N,Ed", "max(|{N}|, |{N} - {N,other}|)", unit="N", source="from both sides of the web")
        sheet.compute("Nweb,Rd", "{N,Rd}", unit="N")
    if support.profile.section.shape in ("RHS", "CHS"):
        _reduce_for_stress(support, sheet, beta, forces, result)
    result.trials.append(against("support_axial", sheet, N, where=N > 0))


def add_web_behind_flange(support: Support, length: float, annex: Annex, forces: Batch, result: Evaluation) -> None:
    """For a force on this length of a flange. The sheet of an upright support is that of its web already."""
    if support.face == "flange":
        web, N = pinned.web_under_flange(support, length, annex), np.abs(forces.N)
        result.notes.append(parts.unknown_web_welds(support.profile, web.value("beff"), N, annex))
        if not (support.upright or support.stiffened):
            result.trials.append(against("support_axial", web, N, where=N > 0))


def _reduce_for_stress(support: Support, sheet: Sheet, beta: float | None, forces: Batch, result: Evaluation) -> None:
    """kp of Table 7.3, km of Table 7.13, or kn of Table 7.11. A wider patch is never worse than the plate."""
    s, N = support.profile.section, forces.optional("column_N")
    My, Mz = (np.nan_to_num(forces.optional(name)) for name in ("column_My", "column_Mz"))
    sheet.use(N0=np.nan_to_num(N), My0=My, Mz0=Mz, A0=s.A, Wy=s.Wel_y, Wz=s.Wel_z, fy0=support.profile.steel.fy)
    formula = "min(({My0} / {Wy} + {Mz0} / {Wz} - {N0} / {A0}) / {fy0}, 1 - {least})"
    sheet.compute("n", formula, source="the support's own compression", least=_LEAST_RESERVE)
    if s.shape == "CHS":
        sheet.compute("kn", "1 - 0.3 × max({n}, 0) × (1 + max({n}, 0))", clause="EN 1993-1-8 Table 7.3")
    elif beta is None:
        sheet.compute("kn", "min(1.3 × (1 - {n}), 1)", clause="EN 1993-1-8 Table 7.13")
    else:
        formula = "min(max(1.3 - 0.4 × {n} / {β0}, 1.3 × (1 - {n})), 1)"
        sheet.compute("kn", formula, clause="EN 1993-1-8 Tables 7.11, 7.13", β0=beta)
    sheet.compute("Nwall,Rd", "{kn} × {N,Rd}", unit="N")
    text = "the stress in the supporting tube weakens its wall, and is not known: give that member forces too"
    matters = np.abs(forces.N) > 1.3 * _LEAST_RESERVE * sheet.value("N,Rd")
    result.notes.append(Note(text, np.isnan(N) & matters, code=Code.FORCES_INCOMPLETE))


def across_flange(
    support: Support, plate: JointPlate, weld: Weld, length: float, annex: Annex
) -> tuple[Sheet, list[Trial]]:
    """A plate welded over this length across an unstiffened flange, 4.10: `N_Rd`, and the rules that it breaks."""
    s, steel, clause = support.profile.section, plate.steel, "EN 1993-1-8 4.10"
    sheet = factored_sheet("flange under a plate across it", clause, annex, tp=plate.t, fyp=steel.fy, bp=length)
    sheet.compute("k", "min({tf} × {fyf} / ({tp} × {fyp}), 1)", tf=s.tf, fyf=support.profile.steel.fy)
    beff = sheet.compute("beff", "min({tw} + 2 × {s} + 7 × {k} × {tf}, {bp})", unit="mm", tw=s.tw, s=s.r)
    width, broken = sheet.continued(), []
    if beff < (least := width.compute("least", "{fyp} / {fup} × {bp}", unit="mm", fup=steel.fu)):
        broken.append(Trial("detailing", width, least, beff, "mm", component=lambda _: "flange without stiffeners"))
    across = parts.fillet_strengths(annex, steel, support.profile.steel)[0]
    needed = welds.full_strength_throat(plate.t, steel.fy, annex.gamma_M0, across, 2)
    if weld.throat and weld.throat < needed - parts.THROAT_TOLERANCE:
        throat = Sheet(group="weld across an unstiffened flange", clause=f"{clause}(5)")
        least, a = (
            throat.given("least", needed, "mm", "matches the plate"),
            throat.given("a", weld.throat, "mm", "weld"),
        )
        broken.append(Trial("detailing", throat, least, a, "mm"))
    sheet.compute("N,Rd", "{beff} × {tp} × {fyp} / {γM0}", unit="N")
    return sheet, broken
