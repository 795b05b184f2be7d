"""The forces on a joint and the engineer's choices, in N and mm."""

from dataclasses import dataclass
from typing import Literal

from checks.core.arrays import Bools, Floats


@dataclass(frozen=True, slots=True)
class JointForces:
    """The beam's forces at the face, in the beam's own axes, one row for each of `names` (which may repeat).

    The columns of `values` are N, Vy, Vz, Mx, My, Mz. Tension is positive and positive My stretches the -z side, as
    in a member. Vz is the force that the beam puts ON THE JOINT along +z, so a beam that rests on it gives a negative
    one: that is -dMy/dx at a member's start and +dMy/dx at its end. The signs of Vy, Mx and Mz do not matter.

    The optional arrays have one value for each row, NaN where it is not known.
    """

    names: tuple[str, ...]
    values: Floats
    service: Bools | None = None  # true for the rows of a serviceability combination
    opposite_My: Floats | None = None  # the beam on the other flange; positive if it stretches this beam's -z side
    opposite_Vz: Floats | None = None  # the beam that shares the bolts through a web
    column_N: Floats | None = None  # the column's most compressive axial force next to the joint
    column_My: Floats | None = None  # and its largest moment there
    column_Mz: Floats | None = None  # and that about its other axis
    column_N_most: Floats | None = None  # its most tensile axial force
    opposite_N: Floats | None = None  # the beam across a web, tension positive
    # The other braces on a chord, normal to it and positive where they pull: see `lattice_types.classify`.
    beside_pull: Floats | None = None  # the sum of those on the same face that pull
    beside_push: Floats | None = None  # and of those that push
    across_pull: Floats | None = None  # the sum of all on the opposite face


@dataclass(frozen=True, slots=True)
class Options:
    """`negligible` is the share of a reference resistance below which an action that no method covers is ignored."""

    biaxial: Literal["linear", "quadratic"] = "linear"  # quadratic comes with the revised lever arm
    negligible: float = 0.05
    mode_1_method: Literal[1, 2] = 1  # of Table 6.2; method 2 credits the size of the washer
    exposed: bool = False  # to the weather, so that the maximum distances of Table 3.3 apply
