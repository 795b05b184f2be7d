"""Flat plies that lap and are loaded in their plane: their tearing, their buckling and their side welds."""

import math
from collections.abc import Sequence

from checks.annex import Annex
from checks.core.sheet import Derived, Sheet, derive
from checks.en1993_1_1.buckling import CURVE_C
from checks.en1993_1_8 import tearing, welds
from checks.joints.batch import Trial, factored_sheet
from checks.joints.components import factors
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Steel
from checks.joints.outcome import DetailError
from checks.steel import E

_SHORTEST_WELD = 30.0  # mm, 4.5.1(2)


def span(positions: Sequence[float]) -> float:
    return max(positions) - min(positions)


def net_area(t: float, length: float, holes: float, d0: float, note: str = "") -> Derived:
    return derive(f"{{t}} × ({{L}} - {holes:g} × {{d0}})", "mm²", note, t=t, L=length, d0=d0)


def block(steel: Steel, Ant: float, Anv: float, eccentric: bool, annex: Annex) -> Derived:
    return tearing.block_tearing(Ant, Anv, steel.fy, steel.fu, annex.gamma_M0, annex.gamma_M2_joints, eccentric)


def pulled_block(
    ply: Ply, group: BoltGroup, rows: Sequence[float], lines: Sequence[float], eccentric: bool = False
) -> Sheet:
    """A block that a pull along the lines tears out: toward one side, between the outer lines, or outside them."""
    sheet, d0, annex = Sheet(group=f"{ply.name} in block tearing", clause="EN 1993-1-8 3.10.2"), group.d0, group.annex
    Anv = net_area(ply.t, ply.e_along + span(rows), len(rows) - 0.5, d0, "along a line, to the end")
    to_side = net_area(ply.t, ply.e_across + span(lines), len(lines) - 0.5, d0, "across the lines, to one side")
    sheet.show("N1,Rd", block(ply.steel, to_side, Anv, True, annex))
    if len(lines) == 1:
        sheet.compute("N,Rd", "{N1,Rd}", unit="N")
        return sheet
    between = net_area(ply.t, span(lines), len(lines) - 1, d0, "between the outer lines")
    beside = net_area(ply.t, 2 * ply.e_across, 1, d0, "outside the outer lines")
    # The strips outside the lines can leave alone only if no bolt stands between them.
    Ant = min(between, beside) if len(lines) == 2 else between
    sheet.show("N2,Rd", block(ply.steel, Ant, derive("2 × {Aline}", "mm²", Aline=Anv), eccentric, annex))
    sheet.compute("N,Rd", "min({N1,Rd}, {N2,Rd})" if eccentric else "{N2,Rd}", unit="N")
    return sheet


def tension_sheet(name: str, steel: Steel, A: float, net: float, no_slip: bool, annex: Annex) -> Sheet:
    """With `no_slip`, for bolts of category C, the net section must not yield."""
    sheet = factored_sheet(f"{name} in tension", "EN 1993-1-1 6.2.3", annex, A=net if no_slip else A, fy=steel.fy)
    sheet.compute("Npl,Rd", "{A} × {fy} / {γM0}", unit="N")
    if net < A:
        sheet.show("Nu,Rd", tearing.net_tension(net, steel.fu, annex.gamma_M2))
    sheet.compute("Nt,Rd", "min({Npl,Rd}, {Nu,Rd})" if net < A else "{Npl,Rd}", unit="N")
    return sheet


def strut_factor(K: float, length: float, t: float, fy: float) -> Derived:
    """χ of a strip of plate."""
    formula = "{K} × {l} × √12 / ({t} × π × √({E} / {fy}))"
    return factors.buckling_factor(derive(formula, K=K, l=length, t=t, E=E, fy=fy), CURVE_C)


def strut_between_bolts(name: str, steel: Steel, A: float, t: float, pitch: float, annex: Annex) -> Sheet:
    """Table 3.3, note 2. Holes that bolts fill do not count."""
    sheet = factored_sheet(f"{name} in compression", "EN 1993-1-8 Table 3.3", annex, A=A, fy=steel.fy)
    if math.isfinite(pitch) and pitch / t >= 9 * math.sqrt(235 / steel.fy):
        sheet.show("χ", strut_factor(0.6, pitch, t, steel.fy))
        sheet.compute("Nc,Rd", "{χ} × {A} × {fy} / {γM1}", unit="N")
    else:
        sheet.compute("Nc,Rd", "{A} × {fy} / {γM0}", unit="N")
    return sheet


def side_welds(
    loads: Sheet, a: float, length: float, edges: tuple[float, float], pairs: int, steel: Steel, annex: Annex
) -> Trial:
    """`pairs` of fillets along two `edges`, whose levels are from the line of the force.

    `loads` has N, the shear V and moment M in the plane, and Vo, Mo and T out of it.
    """
    if length - 2 * a < max(_SHORTEST_WELD, 6 * a):
        raise DetailError("the lap's fillets are too short to carry load (EN 1993-1-8 4.5.1)", "lengthen them")
    sheet = factored_sheet("side welds", "EN 1993-1-8 4.5.3.3", annex, a=a, Lw=length, k=pairs)
    sheet.use(**{name: loads.value(name) for name in ("N", "V", "M", "Vo", "Mo", "T")})
    sheet.use(w=span(edges), e=max(map(abs, edges)))
    sheet.compute("L", "{Lw} - 2 × {a}", unit="mm")
    sheet.compute("f1", "({N} × {e} + {M}) / ({k} × {w} × {L})", unit="N/mm", source="along the nearer edge")
    sheet.compute("f2", "{V} / (2 × {k} × {L})", unit="N/mm")
    sheet.compute("f3", "({Vo} / 2 + {T} / {w} + 3 × {Mo} / {L}) / ({k} × {L})", unit="N/mm")
    demand = sheet.compute("Fw,Ed", "√({f1}² + {f2}² + {f3}²)", unit="N/mm")
    sheet.show("fvw,d", welds.shear_strength(steel.fu, steel.beta_w, annex.gamma_M2_joints))
    sheet.compute("βLw", "min(1.2 - 0.2 × {Lw} / (150 × {a}), 1)", clause="EN 1993-1-8 4.11")
    return Trial("weld", sheet, demand, sheet.compute("Fw,Rd", "{βLw} × {a} × {fvw,d}", unit="N/mm"), "N/mm")
