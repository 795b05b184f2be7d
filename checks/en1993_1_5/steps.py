"""The lines of calculation behind an effective section, from the values that it kept."""

from collections.abc import Iterable

from checks.core.result import Step
from checks.en1993_1_5.effective_section import BentSection, Lag
from checks.en1993_1_5.elements import PlateLayout
from checks.en1993_1_5.plate_buckling import EffectiveWidth
from checks.en1993_1_5.shear_lag import width_factor

_RULES = {
    "elastic": "elastic: β",
    "combined": "combined: β with α0* = √(Ac,eff / (b0 t)), eq. (3.4)",
    "elastic-plastic": "elastic-plastic: max(β^κ, β), eq. (3.5)",
}


def clause(number: str) -> str:
    return f"EN 1993-1-5 {number}"


def width_steps(name: str, c: float, t: float, eps: float, internal: bool, width: EffectiveWidth) -> list[Step]:
    """One element's reduction factor; nothing if it is fully effective."""
    psi, k_sigma, slenderness, rho = (float(v[0]) for v in (width.psi, width.k_sigma, width.slenderness, width.rho))
    if rho >= 1:
        return []
    table = clause("Table 4.1" if internal else "Table 4.2")
    term, numbers = ("0.055 (3 + ψ)", f"0.055 × (3 + {max(psi, -3):.3f})") if internal else ("0.188", "0.188")
    return [
        Step(f"ψ ({name})", psi, clause=clause("4.4(3)")),
        Step(f"kσ ({name})", k_sigma, clause=table),
        Step(
            f"λp ({name})",
            slenderness,
            formula="(c / t) / (28.4 ε √kσ)",
            substituted=f"({c:.1f} / {t:.4g}) / (28.4 × {eps:.4f} × √{k_sigma:.3f})",
            clause=clause("4.4(2)"),
        ),
        Step(
            f"ρ ({name})",
            rho,
            formula=f"(λp - {term}) / λp²",
            substituted=f"({slenderness:.4f} - {numbers}) / {slenderness:.4f}²",
            clause=clause("eq. (4.2)" if internal else "eq. (4.3)"),
        ),
    ]


def once(steps: Iterable[Step]) -> list[Step]:
    """Without the repeats that equal elements give."""
    return list({(step.symbol, f"{step.value:.6g}"): step for step in steps}.values())


def buckling_steps(bent: BentSection, eps: float) -> list[Step]:
    """The reduction factors of the first cross-section in `bent`."""
    parts = [(chord.element, chord.buckling) for chord in bent.chords if chord.buckling]
    parts += [(hole.element, hole.buckling) for hole in bent.holes]
    return once(step for e, width in parts for step in width_steps(e.name, e.c, e.t, eps, e.internal, width))


def modulus_steps(bent: BentSection, axis: str) -> list[Step]:
    """From the losses to Weff, for the first cross-section in `bent`."""
    I, reach = float(bent.I[0]), float(bent.reach[0])
    source = "of the effective section in bending"
    return [
        Step("Aeff,M", float(bent.A[0]), "mm²", clause=clause("4.3(4)"), source=source),
        Step("eM", float(bent.shift[0]), "mm", clause=clause("4.3(4)"), source="shift of the neutral axis"),
        Step(f"Ieff,{axis}", I, "mm⁴", clause=clause("4.3(4)"), source=source),
        Step(f"Weff,{axis}", I / reach, "mm³", "Ieff / emax", f"{I:.5g} / {reach:.1f}", clause("4.3(4)")),
    ]


def lag_steps(layout: PlateLayout, bent: BentSection, lag: Lag, source: str) -> list[Step]:
    """β and the ultimate factor of each flange element, for the first cross-section in `bent`."""
    zones, steps = lag.zones, []
    share, at_end = float(zones.share[0]), bool(zones.end[0])
    if share < 1 or at_end:
        steps.append(Step("Le (span)", float(zones.span_Le[0]), "mm", clause=clause("3.2.1(2)"), source=source))
    if share > 0 and not at_end:
        steps.append(Step("Le (support)", float(zones.support_Le[0]), "mm", clause=clause("3.2.1(2)"), source=source))
    name = "β1" if share == 0 else "β0" if at_end else "β2"
    if 0 < share < 1:
        name = f"{1 - share:.3f} β1 + {share:.3f} {name}"
    Le = float(zones.shortest_Le[0])
    for chord in bent.chords:
        element, alpha0 = chord.element, lag.alpha0(layout, chord.element)
        kappa, beta = alpha0 * element.b0 / Le, float(width_factor(alpha0 * element.b0, zones)[0])
        numbers = f"{alpha0:.4g} × {element.b0:.1f} / {Le:.0f}"
        steps += [
            Step(f"κ ({element.name})", kappa, "-", "α0 b0 / Le", numbers, clause("Table 3.1")),
            Step(f"β ({element.name})", beta, clause=clause("Table 3.1"), source=name),
            Step(
                f"Aeff/Ac,eff ({element.name})",
                float(chord.factor[0]),
                clause=clause("3.3(1)"),
                source=_RULES[lag.option],
            ),
        ]
    return once(steps)
