"""Shear and torsion resistances, and how much of the other resistances lies in the shear areas."""

import numpy as np

from checks.core.arrays import Floats
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1.cross_section import shear_strength
from checks.members.batch import Batch
from checks.members.cross_section.classes import wall_columns
from checks.members.families import FLANGED

_PLASTIC, _ELASTIC = "6.2.6(3)", "6.2.6(4)"
Area = tuple[Floats, *tuple[Rule, ...]]


def enter_shear_resistances(batch: Batch) -> None:
    """Enters "Av,y", "Av,z", "Vc,y,Rd", "Vc,z,Rd" and "TRd"; and "Aw", "Af" for a flanged section."""
    sheet = batch.sheet
    if batch.family in FLANGED:
        plates = wall_columns(batch)
        sheet.let("hw", plates["hw"], "mm", Rule(source="depth between the flanges"))
        sheet.let("Σtw", plates["t_total"], "mm", Rule(source="thickness of all webs"))
        sheet.let("Aw", sheet["hw"] * sheet["Σtw"], "mm²", Rule("{hw} × {Σtw}"))
        sheet.let("Af", np.minimum(plates["area_top"], plates["area_bottom"]), "mm²", Rule(source="the smaller flange"))
        along_y, along_z = _plastic_areas(batch) if batch.plastic else _elastic_areas(batch)
    else:
        along_y = along_z = _plain_area(batch)
    strength = shear_strength(sheet["fy"], batch.annex.gamma_M0)
    sheet.let("τRd", strength, "MPa", Rule("{fy} / (√3 × {γM0})", "6.2.6"))
    for axis, (area, *rules) in (("y", along_y), ("z", along_z)):
        sheet.let(f"Av,{axis}", area, "mm²", *rules)
        rule = Rule(f"{{Av,{axis}}} × {{τRd}}", "eq. (6.18)" if batch.plastic else "eq. (6.19)")
        sheet.let(f"Vc,{axis},Rd", area * strength, "N", rule)
    sheet.let("TRd", sheet["Wt"] * strength, "Nmm", Rule("{Wt} × {τRd}", "6.2.7"))


def _plain_area(batch: Batch) -> Area:
    """For a section with one shear area in all directions."""
    sheet, A = batch.sheet, batch.sheet["A"]
    if batch.family == "angle":
        source = "elastic, of the shorter leg"
        return 2 / 3 * sheet["b"] * sheet["tw"], Rule("2 / 3 × {b} × {tw}", _ELASTIC, source=source)
    if batch.family in ("pair", "custom"):
        return A / 4, Rule("{A} / 4", source="an estimate for this shape")
    if batch.plastic:
        return (2 * A / np.pi, Rule("2 × {A} / π", _PLASTIC)) if batch.family == "CHS" else (A, Rule("{A}", "6.2.6(2)"))
    numerator, denominator = {"CHS": (1, 2), "flat": (2, 3), "round": (3, 4)}[batch.family]
    return numerator / denominator * A, Rule(f"{numerator} / {denominator} × {{A}}", _ELASTIC)


def _plastic_areas(batch: Batch) -> tuple[Area, Area]:
    sheet, family = batch.sheet, batch.family
    h, b, tw, tf, r, A, Aw = (sheet[symbol] for symbol in ("h", "b", "tw", "tf", "r", "A", "Aw"))
    along_y: Area = (A - Aw, Rule("{A} - {Aw}", _PLASTIC))
    welded, as_welded = batch.annex.eta * Aw, "{η} × {Aw}"
    if family == "I":
        rolled = np.maximum(A - 2 * b * tf + (tw + 2 * r) * tf, welded)
        formula = "max({A} - 2 × {b} × {tf} + ({tw} + 2 × {r}) × {tf}, {η} × {Aw})"
    elif family == "channel":
        rolled, formula = A - 2 * b * tf + (tw + r) * tf, "{A} - 2 × {b} × {tf} + ({tw} + {r}) × {tf}"
    elif family == "tee":
        rolled, formula = A - b * tf + (tw + 2 * r) * tf / 2, "{A} - {b} × {tf} + ({tw} + 2 × {r}) × {tf} / 2"
        welded, as_welded = tw * (h - tf / 2), "{tw} × ({h} - {tf} / 2)"
    elif family == "RHS":
        rolled, formula = A * h / (b + h), "{A} × {h} / ({b} + {h})"
        along_y = (A * b / (b + h), Rule("{A} × {b} / ({b} + {h})", _PLASTIC))
    else:
        return along_y, (welded, Rule(as_welded, _PLASTIC))
    is_welded = batch.formed("welded")
    return along_y, (np.where(is_welded, welded, rolled), Rule(as_welded, _PLASTIC, is_welded), Rule(formula, _PLASTIC))


def _elastic_areas(batch: Batch) -> tuple[Area, Area]:
    """The shear force over its peak elastic stress."""
    sheet = batch.sheet
    along_y: Area = (2 / 3 * (sheet["A"] - sheet["Aw"]), Rule("2 / 3 × ({A} - {Aw})", _ELASTIC))
    if batch.family in ("I", "channel", "RHS"):
        exact, formula = sheet["Iy"] * sheet["Σtw"] / (sheet["Wpl,y"] / 2), "{Iy} × {Σtw} / ({Wpl,y} / 2)"
    else:
        exact, formula = 2 / 3 * sheet["h"] * sheet["Σtw"], "2 / 3 × {h} × {Σtw}"
    if batch.family == "RHS":
        walls = sheet["Iz"] * 2 * sheet["tf"] / (sheet["Wpl,z"] / 2)
        return (walls, Rule("{Iz} × 2 × {tf} / ({Wpl,z} / 2)", "eq. (6.20)")), (exact, Rule(formula, "eq. (6.20)"))
    flanged = sheet["Af"] >= 0.6 * sheet["Aw"]
    uniform = Rule("{Aw}", "eq. (6.21)", flanged, "as Af/Aw ≥ 0.6", ("Af",))
    return along_y, (np.where(flanged, sheet["Aw"], exact), uniform, Rule(formula, "eq. (6.20)"))


def web_shares(batch: Batch) -> dict[str, Floats]:
    """The share of the resistance to "N", "My" and "Mz" that is lost with the webs; the flanges hold the rest.

    A resistance that is not listed is lost whole with either.
    """
    sheet: Sheet = batch.sheet
    if batch.family not in FLANGED or batch.family == "tee":
        return {}
    h, b, tw, tf, hw = (sheet[symbol] for symbol in ("h", "b", "tw", "tf", "hw"))
    if batch.family == "RHS":
        in_webs = np.minimum(tw * h**2 / 2 / sheet["Wpl,y"], 1)
        return {"N": h / (h + b), "My": in_webs, "Mz": 1 - np.minimum(tf * b**2 / 2 / sheet["Wpl,z"], 1)}
    shares = {"N": sheet["Aw"] / sheet["A"], "My": hw**2 * tw / 4 / sheet["Wpl,y"]}
    if batch.family == "I":
        shares["Mz"] = hw * tw**2 / 4 / sheet["Wpl,z"]
    elif batch.family != "channel":
        shares["My"] = 1 - sheet["Af"] * (h + hw) / 2 / sheet["Wpl,y"]
    return shares
