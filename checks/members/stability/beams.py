"""6.3.2: the critical moment and the buckling resistance moment of each case."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1 import buckling
from checks.en1993_1_1 import lateral_torsional as clauses
from checks.members.batch import Batch, columns
from checks.members.families import CIRCULAR, OPEN
from checks.members.inputs import LATERAL
from checks.members.principal import faces
from checks.members.stability.columns import enter_curve, enter_reduction
from checks.members.stability.from_structure import FromStructure
from checks.members.stability.layout import HELD, SWAY
from checks.members.stability.pieces import Bending

_PROJECT = "set for this member"
_WARPING = ("mono", "twin")  # their twist is smooth enough for a few sine waves
_SHOWN = {"M(0)/M": 0, "M(L/4)/M": 2, "M(L/2)/M": 4, "M(3L/4)/M": 6, "M(L)/M": 8}


def can_buckle_laterally(batch: Batch) -> Bools:
    """The members whose section can buckle laterally under My."""
    if batch.family in (*CIRCULAR, "custom"):
        return np.zeros(batch.sheet.size, dtype=bool)
    return (batch.sheet["Iz"] < 0.999 * batch.sheet["Iy"]) | (batch.family in OPEN)


def uses_rolled_curves(batch: Batch) -> bool:
    return batch.method.ltb == "rolled" and batch.family in ("I", "mono")


def enter_member_lines(batch: Batch) -> None:
    """The load level and the curve of each member."""
    sheet, annex = batch.sheet, batch.annex
    levels = {"top": 1, "centre": 0, "bottom": -1}
    level, up, C1, C2 = columns((levels[m.load_level], m.up, m.C1, m.C2) for m in batch.members)
    lowest, highest = columns(map(faces, batch.sections))
    offset = (np.where(level * up > 0, highest, lowest) - sheet["z0"]) * (level != 0)
    sheet.given("zg", np.abs(offset), "mm", "from the shear centre to the level of the load")
    for symbol, value in (("load side", np.sign(offset)), ("load level", level), ("C1 given", C1), ("C2 given", C2)):
        sheet.let(symbol, value, "-")

    h, b, rolled = sheet["h"], sheet["b"], batch.formed("rolled") & (batch.family == "I")
    uk = annex.ltb_curves == "UK"
    if uses_rolled_curves(batch):
        alpha, clause = (clauses.uk_curve if uk else clauses.rolled_curve)(h, b, rolled), "Tables 6.3, 6.5"
        rule = Rule("", "6.3.2.3(1)", source=f"annex {annex.code}")
        sheet.let("λLT,0", np.where(uk & ~rolled, 0.2, annex.lambda_LT0), "-", rule)
        sheet.let("β", np.where(uk & ~rolled, 1.0, annex.beta_LT), "-", rule)
    else:
        is_I = batch.family in ("I", "mono")
        alpha, clause = np.where(is_I, clauses.general_curve(h, b, rolled), buckling.CURVE_D), "Tables 6.3, 6.4"
    enter_curve(batch, "αLT", alpha, clause)


def enter_critical_moment(
    batch: Batch, sheet: Sheet, moment: Bending, piece: Ints, diagram: Floats, found: FromStructure
) -> Bools:
    """Enters C1, C2 and "Mcr". Returns the cases whose span is loaded in a way that the rows do not show."""
    shown = Sheet(len(moment.peak))
    for symbol, k in _SHOWN.items():
        shown.given(symbol, moment.shape[k], "-", "the segment's diagram over its peak")
    sheet.adopt(shown, piece)
    C1, down, up = (factor[piece] for factor in clauses.moment_factors(moment.shape))
    side = sheet["load side"]
    C2 = np.where(side > 0, down, up) * (side != 0)
    known, peak = moment.known[piece], moment.peak[piece]
    read = known & (diagram == HELD)
    against = np.where(side > 0, moment.highest[piece], -moment.lowest[piece]) > 0
    adverse = (sheet["load level"] > 0) | against
    doubtful = ~read & (diagram != SWAY) & moment.loaded[piece]
    spread_C1, spread_C2 = clauses.UNIFORM_LOAD[0], clauses.UNIFORM_LOAD[1] * np.where(known, C2 > 0.01, adverse)
    C1, C2 = np.where(read, C1, 1.0), C2 * read

    zj = np.zeros(sheet.size)
    if sheet["zj"].any():
        zj = np.nan_to_num(np.minimum(moment.highest[piece] * sheet["zj"], moment.lowest[piece] * sheet["zj"]) / peak)
    section = (sheet["Iz"], sheet["It"], sheet["Iw"], sheet["Lcr,LT"])
    solved = read & (sheet["Lcr,LT"] > 0) & (sheet["zj"] != 0) & (batch.family in _WARPING)
    if len(cases := np.flatnonzero(solved)):
        zg = sheet["zg"] * side
        values = (value[cases] for value in (*section, zg, sheet["zj"], C1))
        height = clauses.monosymmetric_height(moment.shape[:, piece[cases]], *values)
        zj[cases] = np.fmax(zj[cases], ((C2 * sheet["zg"])[cases] - height) / C1[cases])
    given_C1, given_C2 = ~np.isnan(sheet["C1 given"]), ~np.isnan(sheet["C2 given"])
    if (spread := doubtful).any():
        loaded = clauses.critical_moment(*section, spread_C1, spread_C2 * sheet["zg"] - spread_C1 * np.minimum(zj, 0))
        spread = doubtful & ((loaded < clauses.critical_moment(*section, 1.0, -zj)) | given_C1)
        C1, C2 = np.where(spread, spread_C1, C1), np.where(spread, spread_C2, C2)
        zj = np.where(spread, np.minimum(zj, 0), zj)
    if given_C1.any() or given_C2.any():
        C1, C2 = np.where(given_C1, sheet["C1 given"], C1), np.where(given_C2, sheet["C2 given"] * adverse, C2)

    rules = (
        Rule(where=read, source="energy method", after=tuple(_SHOWN)),
        Rule(where=spread, source="no diagram between restraints: a uniform load is worse than a uniform moment"),
        Rule(source="uniform moment"),
    )
    sheet.let("C1", C1, "-", Rule(where=given_C1, source=_PROJECT), *rules)
    sheet.let("C2", C2, "-", Rule(where=given_C2, source=_PROJECT), *rules)
    by_energy = Rule(where=solved, source="energy method", after=("zj",))
    sheet.let(
        "C3 zj", C1 * zj, "mm", by_energy, Rule(source="C1 × the lowest zj M(x)/M along the segment", after=("zj",))
    )
    height = sheet.compute("zC", "{C2} × {zg} - {C3 zj}", unit="mm")
    euler = "π² × {E} × {Iz} / {Lcr,LT}²"
    formula = f"{{C1}} × {euler} × (√({{Iw}} / {{Iz}} + {{G}} × {{It}} / ({euler}) + {{zC}}²) - {{zC}})"
    closed = sheet.let("closed Mcr", clauses.critical_moment(*section, C1, height), "Nmm")
    critical, by_eigenvalue = found.rules(sheet, LATERAL, "LT", "My,Ed", closed)
    sheet.let("Mcr", critical, "Nmm", *by_eigenvalue, Rule(formula, "6.3.2.2(2)"))
    sheet.let("diagram credited", np.where((read | given_C1) & (critical == closed), 1.0, 0.0), "-")
    return spread & ~given_C2 & (C2 * sheet["zg"] > 0) & (critical == closed)


def enter_reduction_factor(batch: Batch, sheet: Sheet, free: Bools, moment: Bending, piece: Ints) -> Bools:
    """Enters "χ" for the cases that are `free` to buckle. Returns those in which buckling is not negligible."""
    slenderness = np.where(free, buckling.slenderness(sheet["My,Rk"], sheet["Mcr"]), 0)
    sheet.let("λLT", slenderness, "-", Rule("√({My,Rk} / {Mcr})", "6.3.2.2(1)"))
    if uses_rolled_curves(batch):
        _enter_rolled_reduction(batch, sheet, moment, piece)
    else:
        enter_reduction(sheet, "LT", "αLT", "eq. (6.56)")
    stocky = free & (slenderness <= batch.annex.lambda_LT0) & (batch.family in ("RHS", "box", "twin"))
    rules = (
        Rule("1", where=~free, source="no lateral-torsional buckling"),
        Rule("1", "6.3.2.2(4)", stocky, "λLT is on the plateau", ("λLT",)),
    )
    sheet.compute("χ", *rules, "{χLT,mod}" if uses_rolled_curves(batch) else "{χLT}")
    return free & ~stocky


def _enter_rolled_reduction(batch: Batch, sheet: Sheet, moment: Bending, piece: Ints) -> None:
    slenderness, beta = sheet["λLT"], sheet["β"]
    rule = Rule("0.5 × (1 + {αLT} × ({λLT} - {λLT,0}) + {β} × {λLT}²)", "6.3.2.3(1)")
    phi = sheet.let("ΦLT", buckling.phi(slenderness, sheet["αLT"], sheet["λLT,0"], beta), "-", rule)
    limit = np.minimum(1 / slenderness**2, 1)
    rule = Rule("min(1 / ({ΦLT} + √({ΦLT}² - {β} × {λLT}²)), 1, 1 / {λLT}²)", "eq. (6.57)")
    sheet.let("χLT", np.fmin(buckling.reduction(slenderness, phi, beta), limit), "-", rule)
    if batch.annex.kc_rule == "none":
        sheet.compute("χLT,mod", "{χLT}", clause="6.3.2.3(2)", source=f"annex {batch.annex.code}: f = 1")
        return
    by_table = moment.loaded[piece] & (batch.annex.kc_rule == "table 6.6")
    kc = np.minimum(clauses.correction_factor(sheet["C1"], by_table, moment.concentrated[piece]), 1)
    uniform = sheet["diagram credited"] == 0
    kc[uniform] = 1
    from_table = Rule("", "Table 6.6", by_table, "a loaded span; no less than 1/√C1", ("C1",))
    rules = Rule("1", "Table 6.6", uniform, "uniform moment"), from_table, Rule("min(1 / √{C1}, 1)", "Table 6.6")
    sheet.let("kc", kc, "-", *rules)
    rule = Rule("min(1 - 0.5 × (1 - {kc}) × (1 - 2 × ({λLT} - 0.8)²), 1)", "6.3.2.3(2)")
    sheet.let("f", clauses.modification_factor(kc, slenderness), "-", rule)
    sheet.compute("χLT,mod", "min({χLT} / {f}, 1, 1 / {λLT}²)", clause="eq. (6.58)")


def enter_minor_resistance(batch: Batch, sheet: Sheet) -> Bools:
    """Enters "Mb,z,Rd". A section that is stiffer about z can buckle laterally under Mz; returns those cases."""
    buckles, rules = np.zeros(sheet.size, dtype=bool), [Rule("{Wz} × {fy} / {γM1}", "Table 6.7")]
    if (batch.sheet["Iz"] > 1.001 * batch.sheet["Iy"]).any() and batch.family != "custom":
        length = sheet.compute("Lb,z", "max({Lcr,y}, {Lcr,LT})", unit="mm")
        critical = clauses.critical_moment(sheet["Iy"], sheet["It"], sheet["Iw"], length, 1.0, np.zeros(sheet.size))
        formula = "π / {Lb,z} × √({E} × {Iy} × ({G} × {It} + π² × {E} × {Iw} / {Lb,z}²))"
        sheet.let("Mcr,z", critical, "Nmm", Rule(formula, source="uniform moment"))
        slenderness = buckling.slenderness(sheet["Wz"] * sheet["fy"], critical)
        sheet.let("λLT,z", slenderness, "-", Rule("√({Wz} × {fy} / {Mcr,z})", "6.3.2.2(1)"))
        sheet.given("αLT,z", buckling.CURVE_D, "-", "Table 6.4")
        buckles = (sheet["Iz"] > 1.001 * sheet["Iy"]) & (sheet["Lcr,LT"] > 0) & (slenderness > batch.annex.lambda_LT0)
        enter_reduction(sheet, "LT,z", "αLT,z", "eq. (6.56)")
        rules.insert(0, Rule("{χLT,z} × {Wz} × {fy} / {γM1}", "eq. (6.55)", buckles))
    sheet.compute("Mb,z,Rd", *rules, unit="Nmm")
    return buckles
