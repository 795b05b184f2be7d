"""6.2.8 to 6.2.10, or the yield criterion: all the forces of a row together.

The clauses divide by resistances that vanish as N or V reaches its own. Wherever the linear sum of eq. (6.2) is the
lower figure it is given instead. That changes no verdict, and keeps the utilisation finite and rising with the load.
"""

from collections.abc import Mapping

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1 import cross_section as clauses
from checks.members.batch import Batch
from checks.members.cross_section.classes import shift
from checks.members.cross_section.shear_areas import web_shares
from checks.members.families import CIRCULAR, DOUBLY_SYMMETRIC, OPEN
from checks.members.outcome import UTILISATION

_TERMS = {"N": "n", "My": "my", "Mz": "mz"}


def enter_member_lines(batch: Batch) -> None:
    """What the interaction needs of each section."""
    sheet = batch.sheet
    for force, share in web_shares(batch).items():
        sheet.given(f"web share of {force}", share, "-", "of the resistance; the flanges have the rest")
    if batch.family in ("I", "RHS"):
        sheet.compute("aw", "min(({A} - 2 × {b} × {tf}) / {A}, 0.5)", clause="6.2.9.1(5)")
        sheet.compute("af", "min(({A} - 2 × {h} × {tw}) / {A}, 0.5)", clause="6.2.9.1(5)")


def enter_interaction(batch: Batch, sheet: Sheet, slender: Mapping[str, Bools]) -> None:
    """Enters UTILISATION. `slender` marks, by direction, the rows whose shear is left to EN 1993-1-5 7.1."""
    _enter_terms(sheet)
    _enter_sum(batch, sheet, "linear", "")
    if batch.method.basis == "elastic":
        _yield_criterion(batch, sheet, slender)
        return
    sheared = _enter_shear_reduction(sheet, slender)
    suffix, rules = "", [Rule("{linear}", "eq. (6.2)")]
    if sheared.any():
        suffix = ",V"
        _enter_sum(batch, sheet, "linear,V", suffix)
        rearranged = sheared & ~(sheet["linear,V"] <= sheet["linear"] + sheet["ρ"])
        rules[:0] = Rule("{linear} + {ρ}", "6.2.10", rearranged, "rearranged"), Rule("{linear,V}", "6.2.10", sheared)
    if batch.plastic and batch.family in DOUBLY_SYMMETRIC:
        lower = _plastic_interaction(batch, sheet, sheared, suffix) < sheet.compute(UTILISATION, *rules)
        rules.insert(0, Rule("{plastic}", "6.2.9.1", lower & (sheet["class"] < 3)))
    if batch.family not in OPEN and (twisted := sheet["τt/τRd"] > 0).any():
        sheet.compute("u without torsion", *rules)
        rules.insert(0, Rule("√({u without torsion}² + {τt/τRd}²)", "6.2.7(5)", twisted))
    sheet.compute(UTILISATION, *rules)


def _enter_terms(sheet: Sheet) -> None:
    """Each of N, My and Mz over its own resistance."""
    compressed = sheet["Nc,Ed"] > 0
    slender = compressed & (sheet["class"] > 3)
    rules = Rule("{Nc,Ed} / {Nc,Rd}", "eq. (6.44)", slender), Rule("{Nc,Ed} / {Npl,Rd}", where=compressed)
    sheet.compute("n", *rules, "{Nt,Ed} / {Npl,Rd}")
    for axis in "yz":
        M, resistance, lever = f"{{M{axis},Ed}}", f"{{Mc,{axis},Rd}}", shift(sheet, axis)
        shifted = slender & (sheet[lever] > 0) if slender.any() else slender
        with_shift = Rule(f"({M} + {{Nc,Ed}} × {{{lever}}}) / {resistance}", "eq. (6.44)", shifted)
        sheet.compute(f"m{axis}", with_shift, f"{M} / {resistance}")


def _enter_sum(batch: Batch, sheet: Sheet, symbol: str, suffix: str) -> None:
    n, my, mz = (f"{{{term}{suffix}}}" for term in _TERMS.values())
    formula = f"{n} + √({my}² + {mz}²)" if batch.family in CIRCULAR else f"{n} + {my} + {mz}"
    sheet.compute(symbol, formula, clause="eq. (6.2)")


def _enter_shear_reduction(sheet: Sheet, slender: Mapping[str, Bools]) -> Bools:
    """Enters each term over its resistance with (1 - ρ) fy in the shear areas. Returns the rows that this changes."""
    high = {axis: (sheet[f"v{axis}"] > 0.5) & ~slender[axis] for axis in "yz"}
    sheared = high["y"] | high["z"]
    if not sheared.any():
        return sheared
    for axis in "yz":
        rules = Rule(f"(2 × min({{v{axis}}}, 1) - 1)²", "6.2.8(3)", high[axis]), Rule("0", "6.2.8(2)")
        sheet.let(f"ρ{axis}", clauses.shear_reduction(sheet[f"v{axis}"]) * high[axis], "-", *rules)
    rho_y, rho_z = sheet["ρy"], sheet["ρz"]
    rho = sheet.compute("ρ", "max({ρy}, {ρz})")
    for force, term in _TERMS.items():
        lost, formula = rho, "{ρ}"
        if (share := f"web share of {force}") in sheet:
            lost = rho_y + (rho_z - rho_y) * sheet[share]
            formula = f"{{ρz}} × {{{share}}} - {{ρy}} × (1 - {{{share}}})"
        rules = Rule(f"{{{term}}} / (1 - {formula})", "6.2.8, 6.2.10", sheared & (sheet[term] > 0)), Rule(f"{{{term}}}")
        sheet.let(f"{term},V", sheet[term] / np.maximum(1 - lost, 1e-12), "-", *rules)
    return sheared


def _plastic_interaction(batch: Batch, sheet: Sheet, sheared: Bools, suffix: str) -> Floats:
    """6.2.9.1. Infinite where the axial force leaves no resistance to bending."""
    n_symbol = "n" + suffix
    n = np.minimum(sheet[n_symbol], 1)
    for axis, (factor, rules) in zip("yz", _moment_factors(batch, sheet, n, n_symbol, sheared), strict=True):
        sheet.let(f"MN,{axis}/M{axis}", factor, "-", *rules)
        sheet.compute(f"m{axis},N", f"{{m{axis}{suffix}}} / {{MN,{axis}/M{axis}}}", clause="eq. (6.31)")
    my, mz = sheet["my,N"], sheet["mz,N"]
    u, rules = np.maximum(np.maximum(my, mz), n), (Rule(f"max({{{n_symbol}}}, {{my,N}}, {{mz,N}})", "6.2.9.1"),)
    if (biaxial := (my > 0) & (mz > 0)).any():
        (alpha, alpha_text), (beta, beta_text) = _exponents(batch, n, n_symbol)
        rule = Rule(f"{{my,N}}^{alpha_text} + {{mz,N}}^{beta_text}", "eq. (6.41)")
        total = sheet.let("biaxial", clauses.biaxial(my, mz, alpha, beta), "-", rule)
        u = np.where(biaxial, np.maximum(u, total), u)
        rules = (Rule(f"max({{{n_symbol}}}, {{my,N}}, {{mz,N}}, {{biaxial}})", "6.2.9.1", biaxial), *rules)
    return sheet.let("plastic", np.where(n < 1, u, np.inf), "-", *rules)


def _exponents(batch: Batch, n: Floats, symbol: str) -> list[tuple[Floats | float, str]]:
    """α and β of eq. (6.41), each with its formula."""
    if batch.family == "I":
        return [(2, "2"), (np.maximum(5 * n, 1), f"max(5 × {{{symbol}}}, 1)")]
    if batch.family == "RHS":
        return [(clauses.tube_exponent(n), f"(1.66 / max(1 - 1.13 × {{{symbol}}}², 1.66 / 6))")] * 2
    return [(1, "1") if batch.family == "flat" else (2, "2")] * 2


def _moment_factors(
    batch: Batch, sheet: Sheet, n: Floats, symbol: str, sheared: Bools
) -> list[tuple[Floats, tuple[Rule, ...]]]:
    """MN,Rd/Mpl,Rd about y and z. Shear leaves less of a web to carry the axial force."""
    if batch.family == "CHS":
        return [(clauses.circular_moment_factor(n), (Rule(f"1 - {{{symbol}}}^1.7", "6.2.9.1(6)"),))] * 2
    if batch.family in ("flat", "round"):
        return [(clauses.solid_moment_factor(n), (Rule(f"1 - {{{symbol}}}²", "eq. (6.32)"),))] * 2
    factors = []
    for axis in "yz":
        minor_of_I = axis == "z" and batch.family == "I"
        name, rho = ("af", "ρy") if axis == "z" and not minor_of_I else ("aw", "ρz")
        a = sheet[name] * (1 - sheet[rho]) if sheared.any() else sheet[name]
        if minor_of_I:
            factor, formula, clause = clauses.minor_moment_factor(n, a), "1 - (max(<n> - <a>, 0) / (1 - <a>))²", "6.38"
        else:
            factor, formula = clauses.flanged_moment_factor(n, a), "min((1 - <n>) / (1 - 0.5 × <a>), 1)"
            clause = "6.36" if batch.family == "I" else "6.39" if axis == "y" else "6.40"
        texts = [
            formula.replace("<n>", f"{{{symbol}}}").replace("<a>", text)
            for text in (f"{{{name}}} × (1 - {{{rho}}})", f"{{{name}}}")
        ]
        factors.append((factor, (Rule(texts[0], f"eq. ({clause})", sheared), Rule(texts[1], f"eq. ({clause})"))))
    return list(factors)


def _yield_criterion(batch: Batch, sheet: Sheet, slender: Mapping[str, Bools]) -> None:
    """The peak direct stress with the shear stresses, although they arise at different points."""
    sheet.compute("σx", "{linear} × {fyd}", unit="MPa", clause="eq. (6.42)")
    for axis in "yz":
        area = "Aw" if axis == "z" and batch.family == "RHS" else f"Av,{axis}"
        rules = Rule("0", "EN 1993-1-5 7.1", slender[axis]), Rule(f"{{V{axis},Ed}} / {{{area}}}", "6.2.6(4)")
        sheet.compute(f"τ{axis}", *rules, unit="MPa")
    sheet.compute("τ", "√({τy}² + {τz}²) + {TEd} / {Wt}", unit="MPa")
    sheet.compute("σeq", "√({σx}² + 3 × {τ}²)", unit="MPa", clause="eq. (6.1)")
    sheet.compute(UTILISATION, "{σeq} / {fyd}", clause="6.2.1(5)")
