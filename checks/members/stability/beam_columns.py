"""6.3.3 with Annex B: the terms and factors of eq. (6.61) and (6.62) in each case."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1 import annex_b
from checks.members.batch import Batch
from checks.members.cross_section.classes import shift
from checks.members.families import OPEN
from checks.members.stability.layout import HELD, SWAY
from checks.members.stability.pieces import Bending

_TABLE = "Table B.1"
_ELASTIC = "{Cm<>} × (1 + 0.6 × min({λ<>}, 1) × {n<>})"
_PLASTIC = "{Cm<>} × (1 + min({λ<>} - 0.2, 0.8) × {n<>})"
_PLASTIC_MINOR = "{Cm<>} × (1 + min(2 × {λ<>} - 0.6, 1.4) × {n<>})"


def enter_moment_factor(sheet: Sheet, mode: str, moment: Bending, piece: Ints, diagram: Floats) -> None:
    """Enters "Cmy", "Cmz" or "CmLT"; the line with "given" after that name holds the engineer's own values."""
    shown = Sheet(len(moment.peak))
    shown.given(f"Mh,{mode}", moment.Mh, "Nmm", "the larger end moment of the segment")
    shown.given(f"ψ,{mode}", moment.psi, "-", "the other end moment over Mh")
    shown.given(f"Ms,{mode}", moment.Ms, "Nmm", "the extreme moment in the span, or else that at its middle")
    shown.let(table := f"Cm{mode} of the diagram", moment.Cm, "-", *_moment_factor_rules(mode, moment))
    sheet.adopt(shown, piece)
    known, Cm, own = moment.known[piece], moment.Cm[piece], sheet[f"Cm{mode} given"]
    held, sway, given = known & (diagram == HELD), known & (diagram == SWAY), ~np.isnan(own)
    Cm = np.where(given, own, np.maximum(Cm, np.where(held, 0, np.where(sway, annex_b.SWAY, 1))))
    rules = (
        Rule(where=given, source="set for this member"),
        Rule(f"{{{table}}}", where=held),
        Rule(f"max({{{table}}}, 0.9)", "Table B.3", sway, "a sway mode"),
        Rule("", "Table B.3", source="uniform moment"),
    )
    sheet.let(f"Cm{mode}", Cm, "-", *rules)


def _moment_factor_rules(mode: str, moment: Bending) -> list[Rule]:
    Mh, psi, Ms = (f"{{{symbol},{mode}}}" for symbol in ("Mh", "ψ", "Ms"))
    span, opposite, point = np.abs(moment.Ms) > np.abs(moment.Mh), moment.Ms * moment.Mh < 0, moment.concentrated
    straight = np.abs(2 * moment.Ms - (1 + moment.psi) * moment.Mh) < 1e-4 * moment.peak
    reversal = f" × (1 + 2 × min({psi}, 0))"
    formulas = (
        (straight, f"max(0.6 + 0.4 × {psi}, 0.4)"),
        (span & point & opposite, f"0.9 + 0.1 × {Mh} / {Ms}{reversal}"),
        (span & opposite, f"0.95 + 0.05 × {Mh} / {Ms}{reversal}"),
        (span & point, f"0.9 + 0.1 × {Mh} / {Ms}"),
        (span, f"0.95 + 0.05 × {Mh} / {Ms}"),
        (opposite & point, f"max(-0.2 × min({psi}, 0) - 0.8 × {Ms} / {Mh}, 0.4)"),
        (opposite, f"max(0.1 × (1 - min({psi}, 0)) - 0.8 × {Ms} / {Mh}, 0.4)"),
        (None, f"max(0.2 + 0.8 × {Ms} / {Mh}, 0.4)"),
    )
    return [Rule(formula, "Table B.3", where) for where, formula in formulas]


def enter_terms(batch: Batch, sheet: Sheet, twists: Bools) -> None:
    """Enters each force over its buckling resistance.

    My,Ed is the peak between lateral restraints, and My,max that of the segment about y. So a peak meets the χLT of
    its own segment, and still counts, without χLT, in every other.
    """
    sheet.compute("ny,Ed", "{NEd,y} / {Nb,y,Rd}")
    about_z = "{NEd,z} / {Nb,z,Rd}"
    sheet.compute("nz,Ed", f"max({about_z}, {{NEd,T}} / {{Nb,T,Rd}})" if batch.family in OPEN else about_z)

    slender = (sheet["class"] > 3) & (sheet["NEd,y"] + sheet["NEd,z"] > 0)
    for axis in "yz":
        lever = shift(sheet, axis)
        shifted = Rule(f"{{{lever}}} × max({{NEd,y}}, {{NEd,z}})", "Table 6.7", slender & (sheet[lever] > 0))
        sheet.compute(f"ΔM{axis}", shifted, "0", unit="Nmm", clause="Table 6.7")
    between = "({My,Ed} + {ΔMy}) / {Mb,Rd}"
    formula = "max((min({My,Ed}, {My,max}) + {ΔMy}) / {Mb,Rd}, ({My,max} + {ΔMy}) / ({My,Rk} / {γM1}))"
    sheet.compute("my", Rule(between, where=sheet["My,Ed"] == sheet["My,max"]), formula)
    sheet.compute("mLT", Rule(between, where=twists), "{my}")
    sheet.compute("mz", "({Mz,Ed} + {ΔMz}) / {Mb,z,Rd}")


def enter_factors(batch: Batch, sheet: Sheet, twists: Bools) -> None:
    """The tables cover I sections and tubes. Other shapes of class 1 or 2 get the larger of both columns."""
    plastic = (sheet["class"] < 3) & batch.plastic
    tube, tabulated = batch.family in ("RHS", "CHS", "round"), batch.family in ("I", "RHS", "CHS", "round")
    elastic, yielding = {}, {}
    for axis in "yz":
        n = sheet.compute(f"n{axis}", f"min({{n{axis},Ed}}, 1)")
        terms = sheet[f"Cm{axis}"], sheet[f"λ{axis}"], n
        minor = axis == "z" and not tube
        function, formula = (
            (annex_b.plastic_minor_factor, _PLASTIC_MINOR) if minor else (annex_b.plastic_factor, _PLASTIC)
        )
        elastic[f"k{axis}{axis}"] = annex_b.elastic_factor(*terms), _ELASTIC.replace("<>", axis)
        yielding[f"k{axis}{axis}"] = function(*terms), formula.replace("<>", axis)
    for symbol in ("kyy", "kzz"):
        (value, formula), (other, other_formula) = yielding[symbol], elastic[symbol]
        if not tabulated:
            value, formula = np.maximum(value, other), f"max({formula}, {other_formula})"
        rules = Rule(formula, _TABLE, plastic), Rule(other_formula, _TABLE)
        sheet.let(symbol, np.where(plastic, value, other), "-", *rules)

    plastic = plastic & tabulated
    sheet.compute("kyz", Rule("0.6 × {kzz}", _TABLE, plastic), "{kzz}", clause=_TABLE)
    kzy = (0.8 - 0.2 * plastic) * sheet["kyy"]
    if twists.any():
        kzy = np.where(twists, annex_b.torsional_factor(sheet["CmLT"], sheet["λz"], sheet["nz"], plastic), kzy)
    relief = "min({λz}, 1) × {nz} / ({CmLT} - 0.25)"
    sheet.let(
        "kzy",
        kzy,
        "-",
        Rule(f"min(0.6 + {{λz}}, 1 - 0.1 × {relief})", "Table B.2", twists & plastic & (sheet["λz"] < 0.4)),
        Rule(f"1 - 0.1 × {relief}", "Table B.2", twists & plastic),
        Rule(f"1 - 0.05 × {relief}", "Table B.2", twists),
        Rule("0.6 × {kyy}", _TABLE, plastic),
        Rule("0.8 × {kyy}", _TABLE),
    )
