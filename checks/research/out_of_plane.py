"""Four-bolt end plates bent about the beam's weak axis, in N and mm.

Research, not Eurocode text: Kristensen (2010), MSc thesis, University of Stavanger. A *line* is the two bolts on one
side of the web. p1 is the distance between the rows and p2 that between the lines. `g` is the share of p1 in the
pattern that takes in both bolts of a line: 1 as published, 0.5 as in the pattern of EN 1993-1-8 that it imitates.
"""

import math

import numpy as np

from checks.core.arrays import Value
from checks.core.formula import extreme
from checks.core.sheet import Derived, derive


def theoretical_arm(b: float, p2: float) -> Derived:
    """From the line in tension to the centre of compression, for rigid parts and preloaded bolts."""
    return derive("({b} + 3 × {p2}) / 6", "mm", b=b, p2=p2)


def revised_arm(b: float, p2: float) -> Derived:
    """The same, fitted to finite-element results."""
    return derive("{p2} / 2 + {b} / 4", "mm", b=b, p2=p2)


def line_lengths(
    m: float, e: float, p1: float = math.inf, g: float = 1.0, e1: float = math.inf
) -> tuple[Derived, Derived]:
    """Circular and non-circular length of a line beside a web. p1 is infinite if stiffeners part the two bolts."""
    patterns = ["4 × {mw} + 1.25 × {e}"]
    patterns += ["2 × {mw} + 0.625 × {e} + " + f"{g} × " * (g != 1) + "{p1}"] * math.isfinite(p1)
    patterns += ["4 × {mw} + 1.25 × {e1}", "2 × {mw} + 0.625 × {e1} + {e}"] * math.isfinite(e1)
    circular = derive("min(2 × π × {mw}, π × {mw} + {e})", "mm", mw=m, e=e)
    return circular, derive(extreme("min", patterns), "mm", mw=m, e=e, p1=p1, e1=e1)


def extended_line_lengths(m: float, e1: float, e2: float) -> tuple[Derived, Derived]:
    """The same for a plate with both rows outside the flanges."""
    circular = "min(2 × π × {m}, π × {m} + {e1}, π × {m} + 2 × {e2})"
    other = "min(4 × {m} + 1.25 × {e2}, 4 × {m} + 1.25 × {e1}, 2 × {m} + 0.625 × {e1} + {e2})"
    return derive(circular, "mm", m=m, e1=e1, e2=e2), derive(other, "mm", m=m, e1=e1, e2=e2)


def compressed_width(
    bb: float, tfb: float, fyb: float, twc: float, tfc: float, rc: float, fyc: float, tp: float
) -> Derived:
    """Effective width of each beam flange against an unstiffened column."""
    formula = "min(0.5 × {twc} + {rc} + 3.5 × min(1, {tfc} × {fyc} / ({tfb} × {fy})) × ({tfc} + {tp}), {b} / 2)"
    return derive(formula, "mm", b=bb, tfb=tfb, fy=fyb, twc=twc, tfc=tfc, rc=rc, fyc=fyc, tp=tp)


def flange_torsion(
    bc: float, tfc: float, twc: float, p1: float, p2: float, fy: float, gamma_M0: float, sides: int
) -> Derived:
    """Plastic torsion of an unstiffened column flange on one or two `sides` of the joint, with a hinge in the web."""
    flange = "0.5 × " * (sides == 1) + "{bc} × {tfc}² × (1 - {tfc} / (3 × {bc})) / √3"
    formula = "(" + flange + " + {twc}² × ({p1} + 1.73 × {p2}) / 4) × {fyc} / {γM0}"
    return derive(formula, "Nmm", bc=bc, tfc=tfc, twc=twc, p1=p1, p2=p2, fyc=fy, γM0=gamma_M0)


def weld_spread(hb: float, tfb: float, p1: float) -> Derived:
    """The length of flange weld that a 60° spread to each side of a bolt reaches."""
    return derive("1.73 × |{hb} - {tfb} - {p1}|", "mm", "at 60°", hb=hb, tfb=tfb, p1=p1)


def column_torque(Mop: Value, Vop: Value, arm: float) -> Value:
    """The torque about the axis of the column, `arm` behind the face."""
    return np.abs(Mop) + np.abs(Vop) * arm


def interaction(in_plane: Value, out_of_plane: Value, quadratic: bool) -> Value:
    """The quadratic sum is given as its root, so that it scales with the load."""
    return np.hypot(in_plane, out_of_plane) if quadratic else in_plane + out_of_plane
