"""The lines of calculation behind an effective section or a slender web, from the values that the clauses kept."""

from collections import Counter
from collections.abc import Iterable, Iterator

from checks.core.result import Step, digits
from checks.core.sheet import Sheet
from checks.en1993_1_5.effective_section import BentSection, Lag
from checks.en1993_1_5.elements import Axis, Element, PlateLayout
from checks.en1993_1_5.plate_buckling import EffectiveWidth
from checks.en1993_1_5.properties import EffectiveProperties
from checks.en1993_1_5.shear import FREE_EDGE_K_TAU, ShearBuckling
from checks.en1993_1_5.shear_lag import width_factor

_LAG_OPTIONS = {
    "elastic": "elastic: β",
    "combined": "combined: β with α0* = √(Ac,eff / (b0 t)), eq. (3.4)",
    "elastic-plastic": "elastic-plastic: max(β^κ, β), eq. (3.5)",
}


def clause(number: str) -> str:
    return f"EN 1993-1-5 {number}"


def _once(sheets: Iterable[Sheet]) -> list[Step]:
    """Equal elements are shown once, and unequal ones of one name are numbered."""
    distinct = {(sheet.group, *(digits(float(s.value)) for s in sheet.steps())): sheet for sheet in sheets}
    seen: Counter[str] = Counter()
    for sheet in distinct.values():
        seen[sheet.group] += 1
        if seen[sheet.group] > 1:
            sheet.group += f", no. {seen[sheet.group]}"
    return [step for sheet in distinct.values() for step in sheet.steps()]


def _reductions(
    parts: Iterable[tuple[Element, EffectiveWidth]], eps: float, case: str, name: str = ""
) -> Iterator[Sheet]:
    """ρ of each element that is not fully effective."""
    for element, width in parts:
        if width.rho[0] >= 1:
            continue
        sheet = Sheet(group=f"{name or element.name} {case}", c=element.c, t=element.t, ε=eps)
        sheet.let("ψ", width.psi, "-", clause=clause("4.4(3)"))
        sheet.let("kσ", width.k_sigma, "-", clause=clause("Table 4.1" if element.internal else "Table 4.2"))
        sheet.let("λp", width.slenderness, "-", "({c} / {t}) / (28.4 × {ε} × √{kσ})", clause=clause("4.4(2)"))
        if element.internal:
            sheet.let("ρ", width.rho, "-", "({λp} - 0.055 × max(3 + {ψ}, 0)) / {λp}²", clause=clause("eq. (4.2)"))
        else:
            sheet.let("ρ", width.rho, "-", "({λp} - 0.188) / {λp}²", clause=clause("eq. (4.3)"))
        yield sheet


def area_steps(effective: EffectiveProperties) -> list[Step]:
    """To Aeff and the shift of its centroid. Both legs of an angle take the ρ of the first."""
    angle = effective.section.shape == "angle"
    parts, name = (effective.compressed[:1], "legs") if angle else (effective.compressed, "")
    sheet = Sheet(A=effective.section.A)
    if effective.stiffened:
        sheet.given("Aeff", effective.A, "mm²", "upper bound: stiffened flanges count in full")
    else:
        sheet.let("ΔA", effective.section.A - effective.A, "mm²", clause=clause("4.3(3)"), source="Σ (1 - ρ) c t")
        sheet.compute("Aeff", "{A} - {ΔA}", unit="mm²", clause=clause("4.3(3)"))
    for axis, shift in (("y", effective.e_y), ("z", effective.e_z)):
        if shift:
            source = "shift of the centroid in uniform compression"
            sheet.let(f"eN along {axis}", shift, "mm", clause=clause("4.3(3)"), source=source)
    return [*_once(_reductions(parts, effective.eps, "in compression", name)), *sheet.steps()]


def buckling_steps(bent: BentSection, eps: float, case: str) -> list[Step]:
    """The reduction factors of the first cross-section in `bent`. `case` tells it from others, as "under My+"."""
    parts = [(chord.element, chord.buckling) for chord in bent.chords if chord.buckling]
    return _once(_reductions([*parts, *((hole.element, hole.buckling) for hole in bent.holes)], eps, case))


def modulus_steps(bent: BentSection, axis: Axis, case: str) -> list[Step]:
    """From the losses to Weff, for the first cross-section in `bent`."""
    sheet = Sheet(group=f"effective section {case}", clause=clause("4.3(4)"))
    sheet.let("Aeff,M", bent.A, "mm²")
    sheet.given("eM", bent.shift, "mm", "shift of the neutral axis")
    sheet.let("Ieff", bent.I, "mm⁴")
    sheet.given("emax", bent.reach, "mm", "to the farther face")
    sheet.let(f"Weff,{axis}", bent.W, "mm³", "{Ieff} / {emax}")
    return sheet.steps()


def lag_steps(layout: PlateLayout, bent: BentSection, lag: Lag, source: str) -> list[Step]:
    """β and the ultimate factor of each flange element, for the first cross-section in `bent`."""
    zones, lengths = lag.zones, Sheet(clause=clause("3.2.1(2)"))
    share, at_end = float(zones.share[0]), bool(zones.end[0])
    if share < 1 or at_end:
        lengths.given("Le,span", zones.span_Le, "mm", source)
    if share > 0 and not at_end:
        lengths.given("Le,support", zones.support_Le, "mm", source)
    name = "β1" if share == 0 else "β0" if at_end else "β2"
    if 0 < share < 1:
        name = f"{1 - share:.3f} β1 + {share:.3f} {name}"
    flanges = []
    for chord in bent.chords:
        element, alpha0 = chord.element, lag.alpha0(layout, chord.element)
        sheet = Sheet(group=f"shear lag of the {element.name}", clause=clause("Table 3.1"))
        sheet.compute("κ", "{α0} × {b0} / {Le}", α0=alpha0, b0=element.b0, Le=zones.shortest_Le)
        sheet.given("β", width_factor(alpha0 * element.b0, zones), "-", name)
        sheet.let("Aeff/Ac,eff", chord.factor, "-", clause=clause("3.3(1)"), source=_LAG_OPTIONS[lag.option])
        flanges.append(sheet)
    return [*lengths.steps(), *_once(flanges)]


def shear_steps(buckling: ShearBuckling, direction: Axis, demand: float, twisted: bool) -> list[Step]:
    """From the shear force along `direction` to η3."""
    sheet = Sheet(t=buckling.panel.t, ε=buckling.eps, η=buckling.eta, fy=buckling.fy, γM1=buckling.gamma_M1)
    force = f"V{direction},Ed"
    sheet.given(force, demand, "N", "with the shear from torsion" if twisted else "design force")
    sheet.given("hw", buckling.hw, "mm", f"clear width of the {buckling.panel.name}")
    sheet.given("Aw", buckling.area, "mm²", "shear area of one panel")
    if buckling.panel.internal:
        sheet.let("λw", buckling.slenderness, "-", "{hw} / (86.4 × {t} × {ε})", clause=clause("eq. (5.5)"))
        sheet.let("χw", buckling.chi, "-", "min({η}, 0.83 / {λw})", clause=clause("Table 5.1"))
    else:
        formula = "{hw} / (37.4 × {t} × {ε} × √{kτ})"
        sheet.let("λw", buckling.slenderness, "-", formula, clause=clause("eq. (5.6)"), kτ=FREE_EDGE_K_TAU)
        sheet.let("χw", buckling.chi, "-", "min(1, 0.83 / {λw}, 1 / {λw}²)", clause=clause("Table 5.1"))
    formula = "{n} × {χw} × {fy} × {Aw} / (√3 × {γM1})"
    sheet.let("Vb,Rd", buckling.resistance, "N", formula, clause=clause("eq. (5.2)"), n=buckling.count)
    sheet.compute("η3", f"{{{force}}} / {{Vb,Rd}}", clause=clause("eq. (5.10)"))
    return sheet.steps()
