"""Which type of lattice joint a brace forms in each combination, and the geometry of a pair of braces (5.1.5, 7.1.2).

The type follows from the forces, not from the drawing. A force here is the component of a brace's force normal to
the chord, positive where it pulls on the chord's face.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Value

ECCENTRICITY_RANGE = (-0.55, 0.25)  # of the chord's depth, eq. (5.1)


class Shares(NamedTuple):
    """Of one brace's force; they add up to one. Its utilisation sums each share over that type's resistance."""

    K: Floats  # balanced by braces on the same face, as in a K, N or KT joint
    X: Floats  # passed through the chord to braces on the opposite face
    Y: Floats  # taken by shear in the chord, as in a T or Y joint


def _part(part: Value, whole: Value) -> Floats:
    return np.asarray(np.clip(part / np.maximum(whole, 1e-9), 0.0, 1.0))


def classify(own: Value, beside: Iterable[Value] = (), across: Iterable[Value] = ()) -> Shares:
    """`beside` are the other braces on the same face of the chord, and `across` those on the opposite face.

    Braces of one sense on one face share alike in what balances them. A brace without force is a Y.
    """
    sense = np.sign(own)
    others = [sense * force for force in beside]
    alike = np.abs(own) + sum(np.maximum(force, 0.0) for force in others)
    opposing = sum((np.maximum(-force, 0.0) for force in others), 0.0)
    K = _part(opposing, alike)
    X = (1 - K) * _part(sense * sum(across, 0.0), alike - opposing)
    return Shares(K, X, 1 - K - X)


def eccentricity(gap: float, h0: float, h1: float, theta_1: float, h2: float, theta_2: float) -> float:
    """e of Figure 5.3, positive away from the braces. An overlap is a negative gap. Parallel braces have none."""
    s1, s2, between = math.sin(theta_1), math.sin(theta_2), math.sin(theta_1 + theta_2)
    return (h1 / (2 * s1) + h2 / (2 * s2) + gap) * s1 * s2 / between - h0 / 2 if between > 1e-6 else math.inf
