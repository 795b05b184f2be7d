"""Welded joints on CHS and RHS chords (7.4 and 7.5), in N and mm. Index 0 is the chord, and 1 the brace.

Each function enters its lines on a sheet from `joint_sheet`, to which the caller adds the chord's stress ratio n.
`k` stands for γM5 and the factor on steels above S355 together.
"""

import math
from typing import NamedTuple

from checks.core.arrays import Bools
from checks.core.formula import extreme
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_8.hollow_to_h import grade_factor
from checks.steel import E

WIDE = 0.85  # β, above which the chord's face does not govern alone


class Tube(NamedTuple):
    """h lies in the joint's plane. `sin` is that of the angle to the chord."""

    h: float
    b: float
    t: float
    fy: float
    round: bool
    sin: float = 1.0


def joint_sheet(chord: Tube, brace: Tube, gamma_M5: float) -> Sheet:
    sheet = Sheet(h0=chord.h, b0=chord.b, t0=chord.t, fy0=chord.fy, E=E, sinθ=brace.sin, γM5=gamma_M5)
    sheet.use(h1=brace.h, b1=brace.b, t1=brace.t, fy1=brace.fy)
    sheet.compute("β", "{b1} / {b0}")
    sheet.compute("γ", "{b0} / (2 × {t0})")
    round_on_flat = " × π / 4" * (brace.round and not chord.round)
    sheet.compute("k0", f"{grade_factor(max(chord.fy, brace.fy)):g} / {{γM5}}", source="7.1.1(4)")
    sheet.compute("k", "{k0}" + round_on_flat)
    return sheet


def _least(sheet: Sheet, symbol: str, modes: dict[str, str], unit: str = "N") -> None:
    for name, formula in modes.items():
        sheet.compute(name, "{k} × " + formula, unit=unit)
    sheet.compute(symbol, extreme("min", [f"{{{name}}}" for name in modes]), unit=unit)


def _chs_punching(sheet: Sheet, symbol: str, formula: str) -> dict[str, str]:
    return {symbol: formula} if sheet.value("b1") <= sheet.value("b0") - 2 * sheet.value("t0") else {}


_CHS_FACE = "{kp} × {fy0} × {t0}² / {sinθ}"
_CHS_PUNCHING = "{fy0} × {t0} × π × {b1} × (1 + {sinθ}) / (2 × √3 × {sinθ}²)"


def chs_single(sheet: Sheet) -> None:
    """NY,Rd and NX,Rd of Table 7.2, and Mip,Rd and Mop,Rd of Table 7.5."""
    sheet.compute("kp", "max(1 - 0.3 × {n} × (1 + {n}), 0)")
    punching = _chs_punching(sheet, "Npunch", _CHS_PUNCHING)
    _least(sheet, "NY,Rd", {"NY,face": _CHS_FACE + " × {γ}^0.2 × (2.8 + 14.2 × {β}²)", **punching})
    _least(sheet, "NX,Rd", {"NX,face": _CHS_FACE + " × 5.2 / (1 - 0.81 × {β})", **punching})
    shear = "{fy0} × {t0} × {b1}² / (4 × √3 × {sinθ}²)"
    for name, face, factor in (
        ("Mip", "4.85 × {b1} × {β} × √({γ})", "(1 + 3 × {sinθ})"),
        ("Mop", "2.7 × {b1} / (1 - 0.81 × {β})", "(3 + {sinθ})"),
    ):
        modes = {
            f"{name},face": f"{_CHS_FACE} × {face}",
            **_chs_punching(sheet, f"{name},punch", f"{shear} × {factor}"),
        }
        _least(sheet, f"{name},Rd", modes, "Nmm")


def chs_pair(sheet: Sheet, other: Tube, gap: float, pushed: Bools) -> None:
    """NK,Rd of Table 7.2, after `chs_single`. The brace that is `pushed` sets the resistance of both."""
    formula = "{γ}^0.2 × (1 + 0.024 × {γ}^1.2 / (1 + 2.71828^(0.5 × {g} / {t0} - 1.33)))"
    sheet.compute("kg", formula, g=gap, b2=other.b)
    sheet.compute("dc", Rule("{b1}", where=pushed), "{b2}", unit="mm", source="of the compressed brace")
    punching = _chs_punching(sheet, "Npunch", _CHS_PUNCHING) if gap > 0 else {}
    _least(sheet, "NK,Rd", {"NK,face": _CHS_FACE + " × {kg} × (1.8 + 10.2 × {dc} / {b0})", **punching})


def _stress_factor(sheet: Sheet, symbol: str, beta: str) -> None:
    sheet.compute(symbol, f"min(max(1.3 - 0.4 × {{n}} / {beta}, 0), 1)")


def _rhs_face(beta: str, kn: str) -> str:
    return (
        f"{kn} × {{fy0}} × {{t0}}² × (2 × {{h1}} / ({{b0}} × {{sinθ}}) + 4 × √(1 - {beta})) / ((1 - {beta}) × {{sinθ}})"
    )


def rhs_single(sheet: Sheet, pushed: Bools) -> None:
    """NY,Rd and NX,Rd of Table 7.11. The sheet has χ of the side walls."""
    beta, sin = sheet.value("β"), sheet.value("sinθ")
    _stress_factor(sheet, "kn", "{β}")
    sheet.compute("beff", "min(10 × {t0} / {b0} × {fy0} × {t0} / ({fy1} × {t1}), 1) × {b1}", unit="mm")
    sheet.compute("bep", "min(10 × {t0} / {b0}, 1) × {b1}", unit="mm")
    wide = {}
    if beta >= WIDE:
        wide["Nbrace"] = "{fy1} × {t1} × (2 × {h1} - 4 × {t1} + 2 × {beff})"
    if WIDE <= beta <= 1 - 1 / sheet.value("γ"):
        wide["Npunch"] = "{fy0} × {t0} × (2 × {h1} / {sinθ} + 2 × {bep}) / (√3 × {sinθ})"
    for kind, buckling in (("Y", "{χ} × {fy0}"), ("X", "0.8 × {χ} × {fy0} × {sinθ}")):
        # Where the shear plane between two braces is short, the side walls may shear instead.
        steep = kind == "X" and math.sqrt(1 - sin**2) > sheet.value("h1") / sheet.value("h0")
        shear = {"NX,shear": "{fy0} × 2 × {h0} × {t0} / (√3 × {sinθ})"} if steep else {}
        chord = _rhs_face("{β}", "{kn}")
        if beta > WIDE:
            sheet.compute(f"fb,{kind}", Rule(buckling, where=pushed), "{fy0}", unit="MPa")
            formula = f"{{kn}} × {{fb,{kind}}} × {{t0}} × (2 × {{h1}} / {{sinθ}} + 10 × {{t0}}) / {{sinθ}}"
            sheet.compute(f"N{kind},wall", formula, unit="N", source="at β = 1")
            sheet.compute("N85", _rhs_face("0.85", "{kn}"), unit="N", source="the face at β = 0.85")
            chord = f"({{N85}} + ({{N{kind},wall}} - {{N85}}) × min(({{β}} - 0.85) / 0.15, 1))"
        _least(sheet, f"N{kind},Rd", {f"N{kind},chord": chord, **wide, **shear})


def rhs_moments(sheet: Sheet, Wip: float, Wop: float, crossed: bool) -> None:
    """Mip,Rd and Mop,Rd of Table 7.14, after `rhs_single`. The moduli are the brace's plastic ones."""
    sheet.use(Wip=Wip, Wop=Wop)
    if sheet.value("β") <= WIDE:
        face = "{kn} × {fy0} × {t0}² × "
        in_plane = {"Mip,face": face + "{h1} × ({b0} / (2 × {h1}) + 2 / √(1 - {β}) + {h1} / ({b0} × (1 - {β})))"}
        out = {"Mop,face": face + "({h1} × (1 + {β}) / (2 × (1 - {β})) + √(2 × {b0} × {b1} × (1 + {β}) / (1 - {β})))"}
    else:
        wall = "0.8 × " * crossed + "{fy0} × {t0} × "
        in_plane = {
            "Mip,wall": wall + "0.5 × ({h1} + 5 × {t0})²",
            "Mip,brace": "{fy1} × ({Wip} - ({b1} - {beff}) × ({h1} - {t1}) × {t1})",
        }
        out = {
            "Mop,wall": wall + "({b0} - {t0}) × ({h1} + 5 × {t0})",
            "Mop,brace": "{fy1} × ({Wop} - 0.5 × ({b1} - {beff})² × {t1})",
        }
    out["Mop,distortion"] = "2 × {fy0} × {t0} × ({h1} × {t0} + √({b0} × {h0} × {t0} × ({b0} + {h0})))"
    _least(sheet, "Mip,Rd", in_plane, "Nmm")
    _least(sheet, "Mop,Rd", out, "Nmm")


def mean_width_ratio(chord: Tube, brace: Tube, other: Tube) -> float:
    return (brace.b + brace.h + other.b + other.h) / (4 * chord.b)


def rhs_gap_shear(sheet: Sheet, gap: float, round_braces: bool) -> None:
    """Av and Vpl,Rd of the chord in the gap, Table 7.12."""
    sheet.compute("α", "0 × {g}" if round_braces else "1 / √(1 + 4 × {g}² / (3 × {t0}²))", g=gap)
    sheet.compute("Av", "(2 × {h0} + {α} × {b0}) × {t0}", unit="mm²")
    sheet.compute("Vpl,Rd", "{k0} × {fy0} × {Av} / √3", unit="N")


def rhs_gap(sheet: Sheet, other: Tube) -> None:
    """NK,Rd of Table 7.12, after `rhs_single`, but for the chord's shear."""
    beta = sheet.compute("βK", "({b1} + {b2} + {h1} + {h2}) / (4 × {b0})", b2=other.b, h2=other.h)
    _stress_factor(sheet, "kn,K", "{βK}")
    modes = {
        "NK,face": "8.9 × {kn,K} × {fy0} × {t0}² × {βK} × √({γ}) / {sinθ}",
        "NK,brace": "{fy1} × {t1} × (2 × {h1} - 4 × {t1} + {b1} + {beff})",
    }
    if beta <= 1 - 1 / sheet.value("γ"):
        modes["NK,punch"] = "{fy0} × {t0} × (2 × {h1} / {sinθ} + {b1} + {bep}) / (√3 × {sinθ})"
    _least(sheet, "NK,Rd", modes)


def rhs_overlap(sheet: Sheet, upper: Tube, lower: Tube, overlap: float, strength_ratio: float) -> None:
    """NK,Rd of Table 7.10. `overlap` is λov as a share, and `strength_ratio` this brace's A fy over the upper one's."""
    sheet.use(hi=upper.h, bi=upper.b, ti=upper.t, fyi=upper.fy, bj=lower.b, tj=lower.t, fyj=lower.fy)
    sheet.compute("beff,i", "min(10 × {t0} / {b0} × {fy0} × {t0} / ({fyi} × {ti}), 1) × {bi}", unit="mm")
    sheet.compute("be,ov", "min(10 × {tj} / {bj} × {fyj} × {tj} / ({fyi} × {ti}), 1) × {bi}", unit="mm")
    heel = "{bi}" if overlap >= 0.8 else "{beff,i}"
    formula = "{k} × {fyi} × {ti} × (" + heel + " + {be,ov} + 2 × {hi} × min({λov} / 0.5, 1) - 4 × {ti})"
    sheet.compute("Ni,Rd", formula, unit="N", source="the overlapping brace", λov=overlap)
    sheet.compute("NK,Rd", "{Ni,Rd} × {ratio}", unit="N", source="at the same efficiency", ratio=strength_ratio)
