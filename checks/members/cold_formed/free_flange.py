"""10.1.4: the free flange of a purlin or rail, in every span and combination."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.sheet import Rule
from checks.en1993_1_1 import buckling
from checks.en1993_1_1.lateral_torsional import SAMPLES
from checks.en1993_1_3 import purlins
from checks.en1993_1_3.profile import profile_of
from checks.members.batch import columns
from checks.members.cold_formed.buckling import BucklingChecks
from checks.members.cold_formed.lines import clause
from checks.members.inputs import MemberData, Sheeting
from checks.members.outcome import UTILISATION
from checks.members.stability.layout import HELD, SWAY
from checks.steel import E

NO_MOMENT = 0.1  # of the peak: a span does not run on at an end that has less
APART = 0.02  # of the span: a hold nearer its end is the support
_STEPS = 100  # of the peak stress, to which diagrams are rounded so that like ones are solved once


class Span(NamedTuple):
    """`stress` is the compression in the free flange at SAMPLES, in _STEPS of its peak; empty without a diagram."""

    length: float
    holds: tuple[float, ...]  # as shares of the length
    R: float  # of the whole length
    stress: tuple[int, ...]
    runs_on: int  # at so many ends
    suction: bool
    cantilever: bool


class Bay(NamedTuple):
    """The longest between the holds of a span, with its row of Table 10.1."""

    La: float
    lfz: float
    M0: float
    above: float
    below: float


@lru_cache(maxsize=16384)
def _bay(span: Span) -> Bay:
    share = max(b - a for a, b in pairwise((0.0, *span.holds, 1.0)))
    La, R = share * span.length, span.R * share**4
    if span.cantilever:  # its length is doubled already; a free end on springs buckles at √(K E I)
        return Bay(La, La / max(R, 1.0) ** 0.25, *purlins.IN_SPAN[0])
    if not span.stress:
        return Bay(La, La * purlins.uniform_buckling_length(R), *purlins.AT_HOLD[1])
    stress = np.interp(purlins.PLACES, SAMPLES, span.stress) / _STEPS
    lfz = max(
        span.length * purlins.buckling_length(stress, span.R, span.holds),
        La * purlins.tabled_length(R, span.runs_on, len(span.holds), suction=span.suction),
    )
    ends = min(span.runs_on + len(span.holds), 2)
    return Bay(La, lfz, *(purlins.IN_SPAN if span.suction and not span.holds else purlins.AT_HOLD)[ends])


def _sheeting(member: MemberData) -> Sheeting:
    return member.sheeting or Sheeting()


def _enter_flange(checks: BucklingChecks, factors: Sequence[tuple[float, float]]) -> None:
    values = (
        (*purlins.free_flange(p, held.side), purlins.spring_stiffness(p, held.side, held.CD), held.CD, *kh)
        for member, kh in zip(checks.batch.members, factors, strict=True)
        for p, held in [(profile_of(member.section), _sheeting(member))]
    )
    I, W, i, K, CD, pressure, suction = columns(values)[:, checks.member]
    sheet, part = checks.sheet, "the free flange with its share of the web"
    for symbol, value, unit in (("Ifz", I, "mm⁴"), ("Wfz", W, "mm³"), ("ifz", i, "mm")):
        sheet.let(symbol, value, unit, Rule("", clause("10.1.4.1(2)"), source=part))
    sheet.given("CD", CD, "Nmm/mm", "the sheeting and its fasteners")
    sheet.let("K", K, "MPa", Rule("", clause("eq. (10.13)"), source="with bmod = 2a + b and a = b/2", after=("CD",)))
    for symbol, value in (("kh,pressure", pressure), ("kh,suction", suction)):
        sheet.let(symbol, value, "-", Rule("", clause("Figure 10.3"), source="its size"))


def _spans(checks: BucklingChecks, stress: Ints, shape: Floats, known: Bools, suction: Bools) -> list[Span]:
    layout, sheet, members = checks.layout, checks.sheet, checks.batch.members
    stretch = layout.pieces.item[layout.piece["LT"]]
    length, diagram = sheet["Lcr,LT"], layout.diagram["LT"][layout.cases.item]
    R = sheet["K"] * length**4 / (np.pi**4 * E * sheet["Ifz"])
    runs_on = (np.abs(shape[[0, -1]]) > NO_MOMENT).sum(axis=0)
    rows = zip(checks.member, layout.start[stretch], length, R, stress.T, known, runs_on, suction, diagram, strict=True)
    return [
        Span(
            L, _holds(members[m], start, L) if kind == HELD else (), r, tuple(own) if drawn else (), n, up, kind == SWAY
        )
        for m, start, L, r, own, drawn, n, up, kind in ((value.tolist() for value in row) for row in rows)
    ]


def _holds(member: MemberData, start: float, length: float) -> tuple[float, ...]:
    shares = (round((x - start) / length, 3) for x in sorted(_sheeting(member).sag_bars))
    return tuple(share for share in shares if APART < share < 1 - APART)


def check_free_flange(checks: BucklingChecks, factors: Sequence[tuple[float, float]]) -> None:
    """`factors` are those of `lateral_load_factors`, by member. Eq. (10.7) covers eq. (10.3b)."""
    _enter_flange(checks, factors)
    sheet, moment, piece = checks.sheet, checks.major, checks.layout.piece["LT"]
    side = np.array([_sheeting(member).side for member in checks.batch.members])[checks.member]
    diagram = checks.layout.diagram["LT"][checks.layout.cases.item]
    known, shape, peak = moment.known[piece] & (diagram == HELD), -side * moment.shape[:, piece], moment.peak[piece]
    pressing = np.where(side > 0, -moment.lowest[piece], moment.highest[piece]).clip(0)
    sheet.given("Mf,Ed", pressing, "Nmm", "peak in the span that compresses the free flange")
    W = sheet.compute("Weff,f", Rule("{Weff,y-}", where=side > 0), "{Weff,y+}", unit="mm³")
    N = checks.pieces.highest((-checks.stations.forces[0]).clip(0))[piece]
    sheet.given("NEd", N, "N", "peak compression in the span")
    sigma = sheet.compute("σf", "{Mf,Ed} / {Weff,f} + {NEd} / {Aeff}", unit="MPa")
    compressed = sigma > NO_MOMENT**3 * peak / W

    sag = shape[len(SAMPLES) // 2] - (shape[0] + shape[-1]) / 2
    shear = checks.pieces.highest(np.abs(checks.stations.forces[2]))[piece]
    length = sheet["Lcr,LT"]
    load = np.where(known, 8 * np.abs(sag) * peak / length, np.maximum(8 * peak / length, 2 * shear)) / length
    sheet.let("qEd", load, "N/mm", Rule(source="the uniform load that bends the span as much", after=("Lcr,LT",)))
    unknown = Rule("max({kh,pressure}, {kh,suction})", where=~known)
    sheet.compute("kh", unknown, Rule("{kh,suction}", where=sag > 0), "{kh,pressure}")

    stress = np.nan_to_num((shape * peak / W + N / sheet["Aeff"]) / sigma * compressed, posinf=0.0, neginf=0.0)
    rounded = np.ceil(_STEPS * stress.clip(-10, 1) - 0.5).astype(np.int64)
    La, lfz, M0, above, below = columns(map(_bay, _spans(checks, rounded, shape, known, sag > 0)))
    sheet.given("La", La, "mm", "between supports or sag bars")
    sheet.compute("R", "{K} × {La}⁴ / (π⁴ × {E} × {Ifz})", clause=clause("eq. (10.6)"))
    for symbol, value in (("m0", M0), ("r1", above), ("r2", below)):
        sheet.let(symbol, value, "-", Rule("", clause("Table 10.1"), source="for the bay's ends"))
    R = f"min({{R}}, {purlins.HIGHEST_R:g})"
    sheet.compute("κR", f"(1 + {{r1}} × {R}) / (1 + {{r2}} × {R})", clause=clause("Table 10.1"))
    sheet.compute("Mfz,Ed", "{κR} × {m0} × {kh} × {qEd} × {La}²", unit="Nmm", clause=clause("eq. (10.5)"))
    source = "the longer of Table 10.2 and of the flange's eigenvalue under this diagram; without one, uniform stress"
    sheet.let("lfz", lfz, "mm", Rule("", clause("10.1.4.2"), source=source, after=("R",)))
    slenderness = sheet.compute("λfz", "{lfz} / {ifz} / (π × √({E} / {fy}))", clause=clause("eq. (10.8)"))
    phi = buckling.phi(slenderness, buckling.CURVE_B, purlins.PLATEAU, purlins.BETA)
    sheet.let("Φfz", phi, "-", Rule("0.5 × (1 + 0.34 × ({λfz} - 0.4) + 0.75 × {λfz}²)", "6.3.2.3(1)"))
    chi = np.fmin(buckling.reduction(slenderness, phi, purlins.BETA), 1 / slenderness**2)
    sheet.let("χLT", chi, "-", Rule("min(1 / ({Φfz} + √({Φfz}² - 0.75 × {λfz}²)), 1, 1 / {λfz}²)", "eq. (6.57)"))
    formula = "({σf} / {χLT} + {Mfz,Ed} / {Wfz}) × {γM1} / {fy}"
    sheet.compute(UTILISATION, Rule("0", where=~compressed), Rule(formula, clause("eq. (10.7)")))
    rows = checks.stations
    sides = np.array([_sheeting(member).side for member in checks.batch.members])[rows.owner]
    checks.add("free_flange", "10.1.4.2", "LT", (-sides * rows.forces[4]).clip(0))
