"""6.3.4: the general method, with χop as the lesser of χ and χLT."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.core.result import Check, Step
from checks.core.sheet import Rule, Sheet
from checks.core.stations import MZ
from checks.en1993_1_1 import buckling
from checks.members.stability.columns import enter_reduction
from checks.members.stability.from_structure import HIGHEST
from checks.members.varying.critical import SOURCES, WHOLE, CriticalFactors, Factors, within
from checks.members.varying.sections import Sections
from checks.steel import E

CLAUSE = "EN 1993-1-1 6.3.4"
LEAST_RESERVE = 0.1  # of 1 - 1/αcr,op, which keeps the amplification of Mz finite
_SAME_LENGTH = 0.03
_TRIFLING = 0.01  # a force that uses less of the section brings in no buckling curve
_UNITS = {"N": "N", "M": "Nmm", "e": "mm"}


class _Terms(NamedTuple):
    """The inputs of αult,k, by case and place."""

    NEd: Floats
    NRk: Floats
    My_Ed: Floats
    My_Rk: Floats
    Mw: Floats
    e0: Floats


class General(NamedTuple):
    check: Check
    alpha_cr: float  # out of plane, in the governing combination
    lowest: float  # in any


def general_method(found: Sections, names: tuple[str, ...], gamma_M1: float, *, plastic: bool) -> General | None:
    """None if the member cannot buckle."""
    critical, grid = CriticalFactors(found), found.grid
    in_plane, out_of_plane = critical.in_plane(), critical.out_of_plane()
    if not (np.minimum(in_plane.value, out_of_plane.value) < HIGHEST).any():
        return None
    compression = critical.compression
    Mw, e0 = _second_order(found, critical, in_plane, plastic=plastic)
    terms = _Terms(compression, found["N_Rk"], np.abs(found.My) + compression * found["eN"], found["My_Rk"], Mw, e0)
    used = _used(terms, in_plane.value[:, None])
    cases, place = np.arange(len(used)), used.argmax(axis=1)

    sheet = Sheet(len(cases), clause=CLAUSE)
    _enter_ultimate(sheet, _Terms(*(term[cases, place] for term in terms)), in_plane, 1 / used[cases, place])
    _enter_factor(sheet, "αcr,op", out_of_plane)
    sheet.given("αop", _curve(found, terms), "-", "the worst curve of Tables 6.2 and 6.4 along the member")
    sheet.compute("λop", "√({αult,k} / {αcr,op})", clause="eq. (6.64)")
    enter_reduction(sheet, "op", "αop", "6.3.4(4)a")
    sheet.given("γM1", gamma_M1, "-", "annex")
    minor = (np.abs(grid.forces[..., MZ]) / found["Mz_Rk"]).max(axis=1)
    sheet.given("mz", minor, "-", "the highest Mz,Ed/Mz,Rk along the member")
    sheet.compute("kz", f"1 / max(1 - 1 / {{αcr,op}}, {LEAST_RESERVE})", source="second order out of the plane")
    with_minor = Rule("{γM1} / ({χop} × {αult,k}) + {kz} × {mz} × {γM1}", "eq. (6.63)", minor > 0, "with Mz added")
    u = sheet.compute("u", with_minor, "{γM1} / ({χop} × {αult,k})", clause="eq. (6.63)")
    case = int(np.where(used.max(axis=1) + minor > 0, u, 0.0).argmax())
    total, x = float(u[case]), float(grid.x[place[case]])
    assert found.member.variation is not None
    section = found.member.variation.stations[grid.station[place[case]]].section.name
    steps = partial(
        _steps, section, int(found["section_class"][case, place[case]]), sheet.extract("u", cases[[case]])[0]
    )
    check = Check("general_method", CLAUSE, total, total, 1.0, "-", names[grid.combination[case]], x, steps)
    return General(check, float(out_of_plane.value[case]), float(out_of_plane.value.min()))


def _steps(section: str, section_class: int, rest: Callable[[], list[Step]]) -> list[Step]:
    source = "where αult,k is lowest"
    return [Step("Section here", section, source=source), Step("class", section_class, source="Table 5.2"), *rest()]


def _used(terms: _Terms, alpha_cr: Floats) -> Floats:
    """1/α for which α (n + m) + α (α mw + me)/(1 - α/αcr) = 1, a quadratic in α."""
    first = terms.NEd / terms.NRk + terms.My_Ed / terms.My_Rk
    linear = first + terms.NEd * terms.e0 / terms.My_Rk + 1 / alpha_cr
    return np.maximum((linear + np.sqrt(linear**2 + 4 * (terms.Mw / terms.My_Rk - first / alpha_cr))) / 2, 1e-12)


def _enter_ultimate(sheet: Sheet, terms: _Terms, in_plane: Factors, alpha: Floats) -> None:
    sources = (
        "compression at the critical section",
        "Table 6.7",
        "about its centroid",
        "Table 6.7",
        "NEd times the first-order deflection; My,Ed/αcr,y where the ends may move",
        "bow of Table 5.1 at this place",
    )
    for name, value, source in zip(terms._fields, terms, sources, strict=True):
        sheet.given(name.replace("_", ","), value, _UNITS[name[0]], source)
    _enter_factor(sheet, "αcr,y", in_plane)
    source = "lowest root α of α [NEd/NRk + (My,Ed + (α Mw + NEd e0)/(1 - α/αcr,y))/My,Rk] = 1"
    after = (*(name.replace("_", ",") for name in terms._fields), "αcr,y")
    sheet.let("αult,k", alpha, "-", Rule("", "6.3.4(2)", source=source, after=after))


def _enter_factor(sheet: Sheet, symbol: str, factors: Factors) -> None:
    rules = (Rule(where=factors.source == k, source=source) for k, source in enumerate(SOURCES))
    sheet.let(symbol, factors.value.clip(1 / HIGHEST, HIGHEST), "-", *rules)


def _curve(found: Sections, terms: _Terms) -> Floats:
    squeezed = (terms.NEd / terms.NRk).max(axis=1) > _TRIFLING
    bent = (terms.My_Ed / terms.My_Rk).max(axis=1) > _TRIFLING
    flexural, lateral = (
        found["alpha_z"].max(),
        found["alpha_LT"].max() * bool(found.member.restraints.lateral_torsional),
    )
    return np.maximum(flexural * (squeezed | ~bent | (lateral == 0)), lateral * bent)


def _second_order(
    found: Sections, critical: CriticalFactors, in_plane: Factors, *, plastic: bool
) -> tuple[Floats, Floats]:
    """Mw and e0. Between two holds they follow the deflection and a sine; else they are at their peak throughout."""
    grid, compression, Iy = found.grid, critical.compression, critical.of("Iy")
    ratio, alpha = buckling.bow_ratio(float(found["alpha_y"].max()), plastic=plastic), in_plane.value[:, None]
    force = alpha * compression.max(axis=1, keepdims=True)
    length = np.nan_to_num(np.pi * np.sqrt(E / np.mean(1 / Iy) / force), posinf=0.0)
    Mw, e0 = np.abs(found.My) / alpha, ratio * length * np.ones(len(Iy))
    held = (in_plane.source != WHOLE) & grid.drawn
    for segment, own in within(found.member.restraints.y, grid.x):
        span = segment.end - segment.start
        if segment.diagram == "held" and abs(segment.length / span - 1) < _SAME_LENGTH and own.sum() > 2:
            at, t = np.ix_(held, own), np.clip((grid.x[own] - segment.start) / span, 0, 1)
            moments = found.My[at]
            deflection = _deflection(moments / (E * Iy[own]), t) * span**2
            Mw[at] = compression[at] * np.where(moments * deflection < 0, 0.0, np.abs(deflection))
            e0[at] = ratio * span * np.sin(np.pi * t)
    return Mw, e0


def _deflection(curvature: Floats, t: Floats) -> Floats:
    """Of a span of length 1, from its chord, and positive under a positive curvature."""
    weights = np.diff(np.concatenate([[0.0], (t[1:] + t[:-1]) / 2, [1.0]]))
    return (curvature * weights) @ (np.minimum.outer(t, t) * (1 - np.maximum.outer(t, t)))
