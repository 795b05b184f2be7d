"""Webs under transverse forces: section 6."""

import math

from checks.core.arrays import Bools
from checks.core.sheet import Rule, Sheet

STANDARD = "EN 1993-1-5"
_INNER = "{ss} + 2 × {tf} × (1 + √({m1} + M2))"
_AT_END = "{le} + {tf} × √(min({m1} / 2 + ({le} / {tf})², {m1}) + M2)"


def enter_resistance(sheet: Sheet, through: Bools, near_end: Bools) -> None:
    """Enters "FRd" and "ly" of one web from hw, tw, bf, tf, ss, a, c, fy, E and γM1. The steel is of one strength.

    A force that passes `through` is of type (b). One `near_end` gets the worse of type (c) and its other type.
    """
    figure = f"{STANDARD} Figure 6.1"
    sheet.compute("m1", "{bf} / {tw}", clause=f"{STANDARD} eq. (6.8)")
    unstiffened = sheet["a"] == math.inf
    rules = (
        Rule("3.5", figure, through & unstiffened, "type (b)"),
        Rule("3.5 + 2 × ({hw} / {a})²", figure, through, "type (b)"),
        Rule("6", figure, unstiffened, "type (a)"),
        Rule("6 + 2 × ({hw} / {a})²", figure, source="type (a)"),
    )
    sheet.compute("kF", *rules)
    clause = f"{STANDARD} eq. (6.10)"
    _enter_type(sheet, "", Rule(_INNER, clause, unstiffened), Rule(f"min({_INNER}, {{a}})", clause))
    sheet.compute("kF,c", "min(2 + 6 × ({ss} + {c}) / {hw}, 6)", clause=figure, source="type (c)")
    formula = "min({kF,c} × {E} × {tw}² / (2 × {fy} × {hw}), {ss} + {c})"
    sheet.compute("le", formula, unit="mm", clause=f"{STANDARD} eq. (6.13)")
    _enter_type(sheet, ",c", Rule(_AT_END, f"{STANDARD} eqs. (6.11), (6.12)"))
    at_end = Rule("min({χF} × {ly}, {χF,c} × {ly,c})", f"{STANDARD} eq. (6.2)", near_end)
    sheet.compute("Leff", at_end, Rule("{χF} × {ly}", at_end.clause), unit="mm")
    sheet.compute("FRd", "{fy} × {Leff} × {tw} / {γM1}", unit="N", clause=f"{STANDARD} eq. (6.1)")


def _enter_type(sheet: Sheet, tag: str, *length: Rule) -> None:
    """Both values of m2 can agree with the slenderness that they give. Zero is tried first, since it gives less."""
    sheet.compute(
        f"Fcr{tag}", f"0.9 × {{kF{tag}}} × {{E}} × {{tw}}³ / {{hw}}", unit="N", clause=f"{STANDARD} eq. (6.5)"
    )

    def slenderness(trial: str, m2: str) -> Bools:
        rules = (rule._replace(formula=rule.formula.replace(" + M2", m2)) for rule in length)
        sheet.compute(f"ly{trial}", *rules, unit="mm")
        formula = f"√({{ly{trial}}} × {{tw}} × {{fy}} / {{Fcr{tag}}})"
        sheet.compute(f"λF{trial}", formula, clause=f"{STANDARD} eq. (6.4)")
        return sheet[f"λF{trial}"] > 0.5

    clause, tried = f"{STANDARD} eq. (6.9)", (f"λF{tag},0",)
    slender = Rule("0.02 × ({hw} / {tf})²", clause, slenderness(f"{tag},0", ""), after=tried)
    sheet.compute(f"m2{tag}", slender, Rule("0", clause, after=tried))
    slenderness(tag, f" + {{m2{tag}}}")
    sheet.compute(f"χF{tag}", f"min(0.5 / {{λF{tag}}}, 1)", clause=f"{STANDARD} eq. (6.3)")
