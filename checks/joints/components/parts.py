"""Dimensions and resistances of the members and welds that meet in a joint."""

import math
from collections.abc import Iterable

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats, Value
from checks.core.questions import Code
from checks.core.sheet import Derived, Sheet, derive, derived
from checks.en1993_1_5.plate_buckling import epsilon
from checks.en1993_1_8 import welds
from checks.joints.batch import Note, Trial
from checks.joints.details import Profile, Steel, Weld
from checks.joints.outcome import DetailError, NotCoveredError
from checks.sections.section import Section

STEEPEST = math.radians(60.5)  # slope of a member that meets its face at 30°, with half a degree for measuring
PLAIN_FILLET_ANGLE = math.radians(59.5)  # below 60° between the faces a fillet needs preparation, 4.3.2.1
WELD_RESERVE = 1.4  # α of 6.2.3(5), for a braced frame
THROAT_TOLERANCE = 0.05  # mm: half the step to which sizes are rounded


def require_shape(section: Section, role: str, *shapes: str) -> None:
    if section.shape not in shapes or (section.shape == "I" and abs(section.z0) > 0.5):
        known = " or ".join("a doubly symmetric I section" if shape == "I" else shape for shape in shapes)
        raise NotCoveredError(f"the {role} is {section.name}, but the rules for this detail need {known}")


def depth_and_width(section: Section, turned: bool = False) -> tuple[float, float]:
    return (section.b, section.h) if turned else (section.h, section.b)


def straight_web(section: Section) -> float:
    """The depth of an open section's web between the root radii."""
    h, tf, r = section.h, section.tf, section.r
    return derive("{h} - 2 × ({tf} + {r})", "mm", h=h, tf=tf, r=r)


def shear_area(section: Section, turned: bool = False) -> float:
    """Av along the depth, EN 1993-1-1 6.2.6(3) with η = 1."""
    h, b = depth_and_width(section, turned)
    if section.shape == "RHS":
        formula = "{A} × {h} / ({b} + {h})"
    elif section.forming == "welded":
        formula = "({h} - 2 × {tf}) × {tw}"
    else:
        formula = "{A} - 2 × {b} × {tf} + ({tw} + " + "2 × " * (section.shape == "I") + "{r}) × {tf}"
    return derive(formula, "mm²", "shear area", A=section.A, h=h, b=b, tf=section.tf, tw=section.tw, r=section.r)


def moduli(profile: Profile, turned: bool = False) -> tuple[float, float]:
    """Section moduli in and out of the joint's plane for the class in bending, EN 1993-1-1 Table 5.2.

    In class 4 the elastic moduli are reduced as far as the worst part exceeds class 3, which is on the safe side.
    """
    s, eps = profile.section, epsilon(profile.steel.fy)
    h, b = depth_and_width(s, turned)
    if s.shape == "RHS":
        parts = [((b - 3 * s.tf) / s.tf, 38, 42), ((h - 3 * s.tw) / s.tw, 83, 124)]
    else:
        outstand = (b - s.tw) / 2 - s.r if s.shape == "I" else b - s.tw - s.r
        parts = [(outstand / s.tf, 10, 14), (straight_web(s) / s.tw, 83, 124)]
    if all(ratio <= plastic * eps for ratio, plastic, _ in parts):
        Wy, Wz, note = s.Wpl_y, s.Wpl_z, "plastic, class 1 or 2"
    else:
        kept = min(1.0, *(elastic * eps / ratio for ratio, _, elastic in parts if ratio > 0))
        Wy, Wz = kept * s.Wel_y, kept * s.Wel_z
        note = "elastic, class 3" if kept == 1 else f"{kept:.3f} of the elastic, class 4"
    Wy, Wz = (derived(W, "mm³", "", note) for W in (Wy, Wz))
    return (Wz, Wy) if turned else (Wy, Wz)


def leg(weld: Weld) -> float:
    return derive("√2 × {a}", "mm", "of the fillet", a=weld.throat) if weld.throat else 0.0


def hinge_distance(gauge: float, tw: float, root: float, symbol: str) -> Derived:
    """m of Figure 6.2, from a bolt to the hinge beside a web. `symbol` names the root radius or the weld's leg."""
    formula = "({w} - {tw}) / 2" + f" - 0.8 × {{{symbol}}}" * bool(root)
    return derive(formula, "mm", "bolt to web", w=gauge, tw=tw, **{symbol: root})


def side_distance(b: float, gauge: float) -> Derived:
    return derive("({b} - {w}) / 2", "mm", "bolt to edge", b=b, w=gauge)


def past_weld(x: float, leg: float, note: str) -> Derived:
    """From a bolt to the hinge along a flange or stiffener whose face is `x` away."""
    if not leg:
        return derived(x, "mm", "", note)
    return derive("{x} - 0.8 × {leg}", "mm", f"x is from {note}", x=x, leg=leg)


def weaker(*steels: Steel) -> Steel:
    """The part whose strength a weld takes, 4.5.3.2(7)."""
    return min(steels, key=lambda steel: steel.fu / steel.beta_w)


def fillet_strengths(annex: Annex, *steels: Steel) -> tuple[float, float]:
    """Force per unit of throat area across and along a fillet between these parts."""
    steel = weaker(*steels)
    arguments = (steel.fu, steel.beta_w, annex.gamma_M2_joints)
    return welds.transverse_strength(*arguments), welds.shear_strength(*arguments)


def throat_trials(given: Iterable[Weld], annex: Annex) -> list[Trial]:
    """A failure if a fillet is thinner than the standard allows."""
    throat = min((weld.throat for weld in given if weld.throat is not None), default=math.inf)
    if throat <= 0:
        raise DetailError("a fillet weld needs a throat above zero")
    if throat >= welds.MIN_THROAT - THROAT_TOLERANCE:
        return []
    sheet = Sheet(group="weld throat", clause="EN 1993-1-8 4.5.2")
    least, a = sheet.given("least", welds.MIN_THROAT, "mm", "limit"), sheet.given("a", throat, "mm", "thinnest fillet")
    return [Trial("detailing", sheet, least, a, "mm")]


def length_trials(weld: Weld, length: float) -> list[Trial]:
    """A failure if a fillet is too short to carry load."""
    if weld.throat is None or length >= max(30, 6 * weld.throat):
        return []
    sheet = Sheet(group="weld length", clause="EN 1993-1-8 4.5.1", a=weld.throat)
    least, L = sheet.compute("least", "max(30, 6 × {a})", unit="mm"), sheet.given("L", length, "mm", "geometry")
    return [Trial("detailing", sheet, least, L, "mm")]


def unknown_web_welds(support: Profile, length: float, force: Floats, annex: Annex) -> Note:
    """Those of a welded support, where the detail does not hold them: the least fillets over this length of web."""
    least = 2 * welds.MIN_THROAT * length * fillet_strengths(annex, support.steel)[0]
    text = (
        "the welds between the support's web and flange are not checked, and the least fillets would not carry the "
        "force of {combination}: check them by other means"
    )
    return Note(text, (force > least) & (support.section.forming == "welded"), force, Code.NOT_COVERED)


def brittle_welds(clause: str, weakest: Bools, utilisation: Value) -> Note:
    """A joint whose welds are its `weakest` part cannot shed a force that the analysis underrates. It passes only
    with the reserve that the standard asks of the welds at a plastic hinge."""
    text = (
        f"the welds are the weakest part, which {clause} does not allow, and do not resist {WELD_RESERVE} times the "
        "forces of {combination}: enlarge them"
    )
    size = np.asarray(utilisation)
    return Note(text, weakest & (WELD_RESERVE * size > 1), size, Code.NOT_COVERED)
