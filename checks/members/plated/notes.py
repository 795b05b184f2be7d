"""The assumptions, warnings, open points and facts that go with the plate rules.

The warnings mark the limits of the shell-model comparisons in Hofstad & Hofstad (2014).
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from checks.core.questions import Code, OpenPoint
from checks.en1993_1_5.properties import buckled_in_bending
from checks.en1993_1_5.shear import ShearBuckling, flange_induced_limit
from checks.en1993_1_5.shear_lag import Option, beta_point_load
from checks.members.plated.sections import PlatedSection
from checks.members.plated.zones import RowZones, Source

NO_RESERVE = 0.9

LENGTH_SOURCES = {
    Source.SUPPORTS: "from the supports (Figure 3.1)",
    Source.DIAGRAM: "between points of zero moment",
    Source.FORCES: "from the spans and M/V, since the forces form no moment diagram",
}
NO_RESERVE_NOTE = (
    "The slender web is above 90 % of its shear buckling resistance at a support with hogging: in the one comparison "
    "with a shell model the rule had no reserve there, and lay 4 % above the plateau"
)
STIFFENED_FLANGE = OpenPoint(
    Code.NOT_COVERED,
    "a flange with longitudinal stiffeners is in compression, and its buckling (EN 1993-1-5 4.5) is not checked: "
    "it is taken as fully effective, so verify the stiffened plate separately",
)
UNKNOWN_LAYOUT = OpenPoint(
    Code.NOT_COVERED,
    "the plates do not form plain flanges and webs (cover plates or web stiffeners), so shear lag and shear buckling "
    "(EN 1993-1-5) are not checked: verify them separately",
)


@lru_cache(maxsize=4096)
def buckling_facts(section: PlatedSection, sign: int) -> Mapping[str, float]:
    """What plate buckling alone takes from the elastic modulus, and the lowest ρ of the flanges and of the webs."""
    bent = buckled_in_bending(section.layout, section.eps, "y", sign)
    if bent is None or section.stiffened(sign):
        return {}
    flanges = [float(chord.buckling.rho[0]) for chord in bent.chords if chord.buckling]
    return {
        "plate_buckling_rho_flange": min(flanges, default=1.0),
        "plate_buckling_rho_web": min(float(hole.buckling.rho[0]) for hole in bent.holes),
        "plate_buckling_loss_percent": 100 * max(1 - float(bent.W[0]) / section.layout.section.Wel_y, 0.0),
    }


def lag_notes(
    section: PlatedSection, option: Option, along: RowZones, member: int, row: int, lag: Mapping[str, float]
) -> tuple[str, ...]:
    """`lag` has the facts of the widest flange element in the most stressed cross-section, which is that of `row`."""
    Le, kappa, beta, loss = (lag[name] for name in ("Le_m", "kappa", "beta", "loss_percent"))
    notes = [
        f"Shear lag takes {loss:.1f} % of Wy ({option} option): β = {beta:.3f}, κ = {kappa:.3f}, "
        f"Le = {Le:.2f} m {LENGTH_SOURCES[Source(along.source[row])]}"
    ]
    girder = along.girders[member]
    if places := along.found_supports.get(member):
        at = ", ".join(f"{x / 1e3:.2f}" for x in places)
        notes.append(f"The moment diagram shows a support at x = {at} m, which is taken as one for shear lag")
    if not girder.regular:
        notes.append("The spans are outside the limits of EN 1993-1-5 3.2.1(2): Le needs each combination's diagram")
    if along.point_loaded[row]:
        notes.append(
            "A point load dominates the span moment, and β1 assumes a parabolic diagram, so it may be unsafe: "
            f"the theory behind it gives β = {float(beta_point_load(np.array(kappa))):.2f} for a triangular one"
        )
    beyond = {
        "κ above 0.2": kappa > 0.2 * (1 + 1e-2),
        "longitudinal stiffeners": any(section.stiffeners),
        "a cantilever": girder.has_cantilever,
        "unequal spans": bool(girder.spans) and max(girder.spans) > 1.05 * min(girder.spans),
    }
    if any(beyond.values()):
        cases = ", ".join(case for case, applies in beyond.items() if applies)
        notes.append(f"Shear lag with {cases} is outside the shell-model comparisons behind the method")
    if kappa > 0.7:
        notes.append("Above κ = 0.70 the rule for sagging is more generous than its theory: consider a shell model")
    if any(section.stiffeners) and not section.layout.ribs:
        notes.append("Stiffeners raise κ; their own area is left out of a tension flange, which is safe")
    notes.append(
        "Negative shear lag and bearing effects are not modelled: near contraflexure, along a cantilever and at a "
        "bearing the peak stress may lie away from the web"
    )
    if option != "elastic":
        notes.append("Fatigue and service stresses need the elastic β; the ultimate option does not apply to them")
    return tuple(notes)


def shear_notes(buckling: ShearBuckling) -> tuple[str, ...]:
    held = (
        "Shear buckling: transverse stiffeners at the supports only, non-rigid end posts, no help from the flanges; "
        "concentrated loads are taken to have stiffeners (EN 1993-1-5 section 6 is not checked)"
    )
    if buckling.panel.internal:
        return (held,)
    return (held, "Shear buckling of a plate with a free edge: kτ = 1.2 and no post-critical strength")


@lru_cache(maxsize=4096)
def flange_induced_buckling(section: PlatedSection, sign: int) -> OpenPoint | None:
    """Effective widths presuppose that the compression flange cannot buckle into the web, 2.3(1) and section 8."""
    layout = section.layout
    if layout.section.forming != "welded" or not layout.flange_area(sign > 0):
        return None
    web_area, ratio = sum(web.c * web.t for web in layout.webs), max(web.c / web.t for web in layout.webs)
    limit = flange_induced_limit(section.fy, web_area, layout.flange_area(sign > 0))
    if ratio > limit and (bent := buckled_in_bending(layout, section.eps, "y", sign)):
        lost = sum(float(chord.lost_area[0]) for chord in bent.chords)
        limit = flange_induced_limit(section.fy, web_area, layout.flange_area(sign > 0) - lost)
    if ratio <= limit:
        return None
    return OpenPoint(
        Code.NOT_COVERED,
        f"the web's hw/tw = {ratio:.0f} is above {limit:.0f}, the limit for flange-induced buckling (EN 1993-1-5 "
        "section 8), so the effective section does not hold: thicken the web",
    )
