"""6.3.1: flexural, torsional and torsional-flexural buckling."""

from typing import get_args

import numpy as np

from checks.core.arrays import Floats
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1 import buckling
from checks.en1993_1_3.profile import profile_of
from checks.members.batch import Batch
from checks.members.families import OPEN
from checks.members.stability.from_structure import FromStructure
from checks.members.stability.layout import MODES, Layout
from checks.sections.section import Forming

_PREVENTED = "this mode is prevented"


def buckling_modes(batch: Batch) -> str:
    return "yzT" if batch.family in OPEN else "yz"


def cell_sheet(batch: Batch, layout: Layout) -> Sheet:
    """A row for each cell, with its buckling lengths, curves and critical forces."""
    for axis, alpha in zip("yz", flexural_curves(batch), strict=True):
        enter_curve(batch, f"α{axis}", alpha, "Tables 6.1, 6.2")
    sheet = batch.sheet.spread(layout.cell_member)
    for mode in MODES:
        sheet.given(f"Lcr,{mode}", layout.length[mode], "mm", "restraints")
    enter_critical_forces(batch, sheet)
    return sheet


def enter_critical_forces(batch: Batch, sheet: Sheet, found: FromStructure | None = None) -> None:
    for row, axis in enumerate("yz"):
        length = sheet[f"Lcr,{axis}"]
        force: Floats = buckling.euler_force(sheet[f"I{axis}"], length)
        force, rules = found.rules(sheet, row, axis, f"NEd,{axis}", force) if found else (force, [])
        euler = Rule(f"π² × {{E}} × {{I{axis}}} / {{Lcr,{axis}}}²", "6.3.1.2")
        sheet.let(f"Ncr,{axis}", force, "N", *rules, Rule(where=length == 0, source=_PREVENTED), euler)
    if batch.family in OPEN:
        _enter_torsional_force(batch, sheet)


def enter_curve(batch: Batch, symbol: str, alpha: Floats | float, clause: str) -> None:
    """Enters an imperfection factor, with the name of its curve and what the table chooses by."""
    alpha, shown = np.broadcast_to(alpha, batch.sheet.size), ("h", "b", "tf") if batch.family in ("I", "mono") else ()
    rules = [
        Rule("", clause, where, f"curve {name}: {forming} {batch.sections[0].shape} section", shown)
        for name, value in buckling.CURVES.items()
        if (on_curve := alpha == value).any()
        for forming in get_args(Forming)
        if (where := on_curve & batch.formed(forming)).any()
    ]
    batch.sheet.let(symbol, alpha, "-", *rules)


def flexural_curves(batch: Batch) -> tuple[Floats | float, Floats | float]:
    h, b, tw, tf = (batch.sheet[symbol] for symbol in ("h", "b", "tw", "tf"))
    S460 = np.array([member.is_S460 for member in batch.members])
    alpha: Floats | float
    if batch.family in ("I", "mono"):
        return buckling.i_section_curves(h, b, tf, S460, batch.formed("rolled") & (batch.family == "I"))
    if batch.family in ("RHS", "CHS"):
        alpha = buckling.hollow_curve(S460, batch.formed("hot-finished", "rolled"))
        if batch.family == "RHS":
            alpha = np.where(batch.formed("welded"), buckling.welded_box_curve(h, b, tw, tf), alpha)
    elif batch.family == "box":
        alpha = buckling.welded_box_curve(h, b, tw, tf)
    elif batch.family == "twin":
        return buckling.i_section_curves(h, b, tf, S460, np.zeros(len(h), dtype=bool))
    elif batch.family in ("folded", "purlin"):  # EN 1993-1-3 Table 6.3
        alpha = np.where(
            [profile_of(m.section).flats.lipped for m in batch.members], buckling.CURVE_B, buckling.CURVE_C
        )
    elif batch.family in ("angle", "pair"):
        angles = np.array([(s.parts[0] if s.parts else s).shape == "angle" for s in batch.sections])
        alpha = np.where(angles & batch.formed("rolled"), buckling.CURVE_B, buckling.CURVE_C)
    else:
        alpha = buckling.CURVE_D if batch.family == "custom" else buckling.CURVE_C
    return alpha, alpha


def _enter_torsional_force(batch: Batch, sheet: Sheet) -> None:
    """Enters "Ncr,T", and "Ncr,TF" for the lowest mode with twist."""
    y0, z0, length = sheet["y0"], sheet["z0"], sheet["Lcr,T"]
    i0 = sheet.compute("i0", "√(({Iy} + {Iz}) / {A} + {y0}² + {z0}²)", unit="mm", clause="EN 1993-1-3 eq. (6.33b)")
    force = np.where(length > 0, buckling.torsional_force(sheet["It"], sheet["Iw"], i0, length), np.inf)
    rule = Rule("({G} × {It} + π² × {E} × {Iw} / {Lcr,T}²) / {i0}²", "EN 1993-1-3 eq. (6.33a)")
    sheet.let("Ncr,T", force, "N", Rule(where=length == 0, source=_PREVENTED), rule)
    if batch.family == "I":
        sheet.compute("Ncr,TF", "{Ncr,T}", unit="N", source="the shear centre is at the centroid")
        return
    coupled = buckling.torsional_flexural_force(sheet["Ncr,y"], sheet["Ncr,z"], force, y0, z0, i0)
    source = (
        "lowest root N of i0² (Ncr,y - N)(Ncr,z - N)(Ncr,T - N) = N² y0² (Ncr,z - N) + N² z0² (Ncr,y - N), with twist"
    )
    rule = Rule("", "6.3.1.4", source=source, after=("Ncr,y", "Ncr,z", "Ncr,T"))
    sheet.let("Ncr,TF", np.where(length > 0, coupled, np.inf), "N", rule)


def enter_buckling_resistances(batch: Batch, sheet: Sheet, area: str) -> None:
    """Enters λ, χ and Nb,Rd of each mode, for the area in the line `area`."""
    squash = sheet.compute("NRk", f"{{{area}}} × {{fy}}", unit="N", clause="Table 6.7")
    for mode in buckling_modes(batch):
        critical, alpha = ("Ncr,TF", "αz") if mode == "T" else (f"Ncr,{mode}", f"α{mode}")
        slenderness = buckling.slenderness(squash, sheet[critical])
        sheet.let(f"λ{mode}", slenderness, "-", Rule(f"√({{NRk}} / {{{critical}}})", "6.3.1.2"))
        enter_reduction(sheet, mode, alpha, "eq. (6.49)")
        sheet.compute(f"Nb,{mode},Rd", f"{{χ{mode}}} × {{NRk}} / {{γM1}}", unit="N", clause="eq. (6.47)")


def enter_reduction(sheet: Sheet, mode: str, alpha: str, clause: str) -> None:
    """Enters Φ and χ of a mode from its λ."""
    slenderness, name = sheet[f"λ{mode}"], f"{{λ{mode}}}"
    rule = Rule(f"0.5 × (1 + {{{alpha}}} × ({name} - 0.2) + {name}²)", clause)
    phi = sheet.let(f"Φ{mode}", buckling.phi(slenderness, sheet[alpha]), "-", rule)
    rule = Rule(f"min(1 / ({{Φ{mode}}} + √({{Φ{mode}}}² - {name}²)), 1)", clause)
    sheet.let(f"χ{mode}", buckling.reduction(slenderness, phi), "-", rule)
