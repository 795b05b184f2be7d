"""6.1.5 and 6.1.7.2: a single web in shear, and under a force that enters through a flange."""

import math

from checks.core.sheet import Derived, derive, derived
from checks.en1993_1_3.effective import gross_plates, inertia
from checks.en1993_1_3.profile import Profile
from checks.steel import E

NEAR_END = 1.5  # times hw
UNDRAWN_RADIUS = 2.0  # times t, for folds that are drawn sharp


def web_slenderness(p: Profile, fy: float) -> Derived:
    """λw of eq. (6.10a), or (6.10b) for a sigma."""
    plain = "0.346 × {sp} / {t} × √({fyb} / {E})"
    values = {"sp": max(map(p.width, p.flats.web)), "t": p.t, "fyb": fy, "E": E}
    if len(p.flats.web) == 1:
        return derive(plain, "-", "eq. (6.10a)", **values)
    plates = gross_plates(p)
    Is = sum(inertia([plates[step].first, plates[step].second], 1) for step in p.flats.web[1::2])
    k = derive("5.34 + 2.1 / {t} × ({Is} / {sd})^(1 / 3)", "-", "of the steps alone", t=p.t, Is=Is, sd=p.developed)
    formula = f"max(0.346 × {{sd}} / {{t}} × √(5.34 × {{fyb}} / ({{kτ}} × {{E}})), {plain})"
    return derive(formula, "-", "eq. (6.10b)", sd=p.developed, kτ=k, **values)


def shear_strength(slenderness: float, fy: float, *, cleats: bool) -> Derived:
    """fbv of Table 6.1."""
    formula = "0.58 × {fyb}" if slenderness <= 0.83 else "0.48 × {fyb} / {λw}"
    if slenderness >= 1.4 and not cleats:
        formula = "0.67 × {fyb} / {λw}²"
    return derive(formula, "MPa", "Table 6.1", fyb=fy, λw=slenderness)


def crippling(p: Profile, fy: float, ss: float, *, near_end: bool) -> Derived:
    """Rw,Rk of Figure 6.7a, under a single force on the bearing length `ss`. NaN outside the limits of eq. (6.14)."""
    r, t = p.r or UNDRAWN_RADIUS * p.t, p.t
    if len(p.flats.web) > 1 or p.hw / t > 200 or r / t > 6:
        return derived(math.nan, "N", source="outside the limits of 6.1.7.2")
    short = ss / t <= 60
    if near_end:
        factors = "(1.33 - 0.33 × {fyb} / 228) × min(max(1.15 - 0.15 × {r} / {t}, 0.5), 1)"
        web = "9.04 - {hw} / {t} / 60" if p.flats.lipped else "5.92 - {hw} / {t} / 132"
        bearing = "1 + 0.01 × {ss} / {t}" if short or p.flats.lipped else "0.71 + 0.015 × {ss} / {t}"
    else:
        factors, web = "(1.22 - 0.22 × {fyb} / 228) × min(1.06 - 0.06 × {r} / {t}, 1)", "14.7 - {hw} / {t} / 49.5"
        bearing = "1 + 0.007 × {ss} / {t}" if short else "0.75 + 0.011 × {ss} / {t}"
    formula = f"{factors} × ({web}) × ({bearing}) × {{t}}² × {{fyb}}"
    return derive(formula, "N", "eq. (6.15)", fyb=fy, r=r, t=t, hw=p.hw, ss=ss)
