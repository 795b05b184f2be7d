"""Forces that enter a web through a flange: EN 1993-1-5 6 and 7.2, and 9.4 where a stiffener stands under them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats, Ints
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_1 import buckling
from checks.en1993_1_5.elements import plate_layout
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.transverse import STANDARD, enter_resistance
from checks.members.batch import columns
from checks.sections.section import Section
from checks.steel import E

CLAUSE = f"{STANDARD} 6, 7.2"
LEAST_SEAT = 50.0  # mm from a member's end, within which no bearing of unknown length is taken to lie
STRETCHED = 0.1  # of fy: a flange with less tension counts as unstressed
CONTRIBUTING = 15.0  # ε t of a plate beside the one that holds it: 6.5(1), Figure 9.1
STOCKY_OUTSTAND = 14.0  # ε t


class Web(NamedTuple):
    """One of the `n` webs of a section, with its share of the loaded flange. A and W are effective values."""

    hw: float
    tw: float
    bf: float
    tf: float
    n: float
    fy: float
    A: float
    W: float


class Stiffener(NamedTuple):
    """Flats at one place, with their widths on the two sides of the web."""

    t: float
    widths: tuple[float, float]
    fy: float
    flats: int = 1  # along the member


class Patch(NamedTuple):
    """Where a force meets a flange. `c` runs from the bearing to the member's end, and `a` between stiffeners."""

    web: Web
    ss: float
    c: float = math.inf
    a: float = math.inf
    stiffener: Stiffener | None = None


class Loads(NamedTuple):
    """One row for each force. M is positive where it compresses the loaded flange."""

    patch: Ints
    F: Floats  # negative if it pulls
    through: Bools  # the other flange is pushed too
    N: Floats
    V: Floats
    M: Floats


@lru_cache(maxsize=4096)
def web_of(section: Section, fy: float, top: bool) -> Web | None:
    """Under a force on the +z face or the other. None without a web between flanges, and for cold-formed sheet."""
    layout = None if section.midline or section.shape == "tee" else plate_layout(section)
    webs = [web for web in layout.webs if web.internal] if layout else []
    flanges = sorted((plate for plate in section.plates if plate.role == "flange"), key=lambda plate: plate.z)
    if not (webs and flanges and (effective := effective_properties(section, fy))):
        return None
    loaded, tw, levels = flanges[-1 if top else 0], min(web.t for web in webs), [web.level for web in webs]
    bf = loaded.width
    if len(webs) > 1:
        side = CONTRIBUTING * effective.eps * loaded.depth
        outstand = max(bf - tw - max(levels) + min(levels), 0) / 2
        bf = min(section.b / len(webs), tw + side + min(outstand, side))
    W = min(effective.modulus("y", 1), effective.modulus("y", -1))
    return Web(section.h - flanges[0].depth - flanges[-1].depth, tw, bf, loaded.depth, len(webs), fy, effective.A, W)


def bearing_sheet(patches: Sequence[Patch], loads: Loads, annex: Annex) -> Sheet:
    """A row for each load, with the utilisation "u" and the resistance "F,Rd"."""
    sheet = _resistances(patches, loads.patch, loads.through, annex)
    pulls = loads.F < 0
    sheet.given("FEd", np.abs(loads.F), "N", "the step in the shear, or the force in the member that bears here")
    for symbol, force, unit in (("NEd", loads.N, "N"), ("VEd", loads.V, "N"), ("My,Ed", loads.M, "Nmm")):
        sheet.given(symbol, np.abs(force), unit, "forces")
    pulled = Rule("{n} × {fy} × {ly,0} × {tw} / {γM0}", f"{STANDARD} 6.5", pulls, "a pull buckles nothing")
    sheet.compute("Fw,Rd", pulled, "{n} × {FRd}", unit="N")
    sheet.compute("η2", "{FEd} / {Fw,Rd}", clause=f"{STANDARD} eq. (6.14)")
    sheet.compute("η1", "({NEd} / {Aeff} + {My,Ed} / {Weff}) × {γM0} / {fy}", clause=f"{STANDARD} eq. (4.14)")
    tension = loads.N / sheet["Aeff"] - loads.M / sheet["Weff"]
    sheet.let("σx", tension, "MPa", source="the tension in the loaded flange")
    sheet.compute("σz", "{FEd} / ({n} × {ly} × {tw})", unit="MPa")
    sheet.compute("τ", "{VEd} / ({n} × {hw} × {tw})", unit="MPa")
    yielding = "max({η2}, √({σx}² + {σz}² + {σx} × {σz} + 3 × {τ}²) × {γM0} / {fy})"
    stretched = Rule(yielding, f"{STANDARD} 7.2(2)", ~pulls & (tension > STRETCHED * sheet["fy"]))
    bare = sheet.compute("uw", stretched, Rule("max({η2}, ({η2} + 0.8 × {η1}) / 1.4)", f"{STANDARD} eq. (7.2)"))
    source = "the stiffener and 15 ε tw of web on each side, as a strut of length hw on curve c, with its eccentricity"
    strut = np.array([_strut(patch, annex.gamma_M1) if patch.stiffener else 0.0 for patch in patches])[loads.patch]
    sheet.let("Nst,Rd", strut, "N", clause=f"{STANDARD} 9.4", source=source)
    stiffened = strut * bare > sheet["FEd"]
    sheet.compute("F,Rd", Rule("{Nst,Rd}", where=stiffened), "{Fw,Rd}", unit="N")
    with np.errstate(divide="ignore"):
        sheet.compute("u", Rule("{FEd} / {Nst,Rd}", where=stiffened), "{uw}")
    return sheet


def least_resistances(webs: Sequence[Web], annex: Annex) -> Floats:
    """On the shortest seat at an end."""
    every = np.arange(len(webs))
    sheet = _resistances([Patch(web, 0.0, LEAST_SEAT) for web in webs], every, every >= 0, annex)
    return sheet["n"] * sheet["FRd"]


def _resistances(patches: Sequence[Patch], index: Ints, through: Bools, annex: Annex) -> Sheet:
    sheet = Sheet(len(index), E=E, γM0=annex.gamma_M0, γM1=annex.gamma_M1)
    hw, tw, bf, tf, n, fy, A, W, ss, c, a = columns((*p.web, p.ss, p.c, p.a) for p in patches)[:, index]
    for symbol, value in (("hw", hw), ("tw", tw), ("bf", bf), ("tf", tf)):
        sheet.given(symbol, value, "mm", "section")
    sheet.given("n", n, "-", "number of webs")
    sheet.given("fy", fy, "MPa", "steel")
    sheet.given("Aeff", A, "mm²", "section")
    sheet.given("Weff", W, "mm³", "section")
    sheet.given("ss", np.minimum(ss, hw), "mm", "stiff bearing, at most hw")
    sheet.given("c", np.minimum(c, hw), "mm", "from the bearing to the end")
    sheet.given("a", a, "mm", "between stiffeners")
    enter_resistance(sheet, through, c < hw)
    return sheet


@lru_cache(maxsize=4096)
def _strut(patch: Patch, gamma_M1: float) -> float:
    """The force acts in the plane of the web. An outstand counts only as far as it is not slender."""
    web, stiffener = patch.web, patch.stiffener
    assert stiffener is not None
    t, fy = stiffener.t, min(web.fy, stiffener.fy)
    side = CONTRIBUTING * math.sqrt(235 / web.fy) * web.tw
    strip = min(side, patch.a / 2) + min(side, patch.a / 2, patch.c + patch.ss / 2)
    low, high = (web.tw / 2 + min(width, STOCKY_OUTSTAND * math.sqrt(235 / fy) * t) for width in stiffener.widths)
    t *= stiffener.flats
    A = t * (low + high) + strip * web.tw
    e = t * (high**2 - low**2) / 2 / A
    I = t * (low**3 + high**3) / 3 + strip * web.tw**3 / 12 - A * e**2
    slenderness = buckling.slenderness(np.array(A * fy), buckling.euler_force(np.array(I), np.array(web.hw)))
    chi = float(buckling.reduction(slenderness, buckling.phi(slenderness, np.array(buckling.CURVE_C))))
    fibre = min(low, high) + abs(e)  # the one that the eccentricity compresses
    return fy / gamma_M1 / (1 / (chi * A) + abs(e) * fibre / I * (1 + float(slenderness) ** 2))
