"""Shear and torsion resistances, and how much of the other resistances lies in the shear areas."""

import numpy as np

from checks.core.arrays import Floats
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1.cross_section import shear_strength
from checks.members.batch import Batch
from checks.members.cross_section.classes import wall_columns
from checks.members.families import FLANGED

_PLASTIC, _ELASTIC = "6.2.6(3)", "6.2.6(4)"
_ROLLED = {  # Av,z
    "I": "max({A} - 2 × {b} × {tf} + ({tw} + 2 × {r}) × {tf}, {η} × {Aw})",
    "channel": "{A} - 2 × {b} × {tf} + ({tw} + {r}) × {tf}",
    "tee": "{A} - {b} × {tf} + ({tw} + 2 × {r}) × {tf} / 2",
    "RHS": "{A} × {h} / ({b} + {h})",
}
Area = list[Rule]


def enter_shear_resistances(batch: Batch) -> None:
    """Enters "Av,y", "Av,z", "Vc,y,Rd", "Vc,z,Rd" and "TRd"; and "Aw", "Af" for a flanged section."""
    sheet = batch.sheet
    if batch.family in FLANGED:
        plates = wall_columns(batch)
        sheet.given("hw", plates["hw"], "mm", "depth between the flanges")
        sheet.given("Σtw", plates["t_total"], "mm", "thickness of all webs")
        sheet.compute("Aw", "{hw} × {Σtw}", unit="mm²")
        sheet.given("Af", np.minimum(plates["area_top"], plates["area_bottom"]), "mm²", "the smaller flange")
        along_y, along_z = _plastic_areas(batch) if batch.plastic else _elastic_areas(batch)
    else:
        along_y = along_z = [_plain_area(batch)]
    sheet.let("τRd", shear_strength(sheet["fy"], batch.annex.gamma_M0), "MPa", "{fy} / (√3 × {γM0})", clause="6.2.6")
    equation = "eq. (6.18)" if batch.plastic else "eq. (6.19)"
    for axis, rules in (("y", along_y), ("z", along_z)):
        sheet.compute(f"Av,{axis}", *rules, unit="mm²")
        sheet.compute(f"Vc,{axis},Rd", f"{{Av,{axis}}} × {{τRd}}", unit="N", clause=equation)
    sheet.compute("TRd", "{Wt} × {τRd}", unit="Nmm", clause="6.2.7")


def _plain_area(batch: Batch) -> Rule:
    """For a section with one shear area in all directions."""
    if batch.family == "angle":
        return Rule("2 / 3 × {b} × {tw}", _ELASTIC, source="elastic, of the shorter leg")
    if batch.family in ("pair", "custom"):
        return Rule("{A} / 4", source="an estimate for this shape")
    if batch.plastic:
        return Rule("2 × {A} / π", _PLASTIC) if batch.family == "CHS" else Rule("{A}", "6.2.6(2)")
    return Rule({"CHS": "1 / 2 × {A}", "flat": "2 / 3 × {A}", "round": "3 / 4 × {A}"}[batch.family], _ELASTIC)


def _plastic_areas(batch: Batch) -> tuple[Area, Area]:
    along_y = "{A} × {b} / ({b} + {h})" if batch.family == "RHS" else "{A} - {Aw}"
    welded = "{tw} × ({h} - {tf} / 2)" if batch.family == "tee" else "{η} × {Aw}"
    along_z = [Rule(welded, _PLASTIC, batch.formed("welded")), Rule(_ROLLED.get(batch.family, welded), _PLASTIC)]
    return [Rule(along_y, _PLASTIC)], along_z


def _elastic_areas(batch: Batch) -> tuple[Area, Area]:
    """The shear force over its peak elastic stress."""
    symmetric = batch.family in ("I", "channel", "RHS")
    exact = Rule("{Iy} × {Σtw} / ({Wpl,y} / 2)" if symmetric else "2 / 3 × {h} × {Σtw}", "eq. (6.20)")
    if batch.family == "RHS":
        return [Rule("{Iz} × 2 × {tf} / ({Wpl,z} / 2)", "eq. (6.20)")], [exact]
    uniform = Rule("{Aw}", "eq. (6.21)", batch.sheet["Af"] >= 0.6 * batch.sheet["Aw"], "as Af/Aw ≥ 0.6", ("Af",))
    return [Rule("2 / 3 × ({A} - {Aw})", _ELASTIC)], [uniform, exact]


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
