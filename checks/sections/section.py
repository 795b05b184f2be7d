"""A cross-section and its properties, in mm.

Coordinates are (y, z) from the centroid, with z along the depth h and y parallel to the flanges. Each shape has one
canonical pose: a tee has its flange at +z; a channel has its web at -y; an angle has its heel at (-y, -z) and its
longer leg along z; a rectangular tube or flat has h >= b. A plated or custom section keeps the pose it is given.
"""

from dataclasses import dataclass
from typing import Literal

Shape = Literal["I", "RHS", "CHS", "channel", "angle", "tee", "flat", "round", "plated", "folded", "custom"]
Forming = Literal["rolled", "welded", "hot-finished", "cold-formed"]
Ring = tuple[tuple[float, float], ...]

DENSITY = 7.85e-6  # kg/mm³


@dataclass(frozen=True, slots=True)
class Plate:
    """One rectangle of a section: a flange (parallel to y) or a web (parallel to z). Plates do not overlap."""

    role: Literal["flange", "web"]
    y: float  # of its centre
    z: float
    width: float  # along y
    depth: float  # along z

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.y - self.width / 2, self.z - self.depth / 2, self.y + self.width / 2, self.z + self.depth / 2


@dataclass(frozen=True, slots=True, eq=False)
class Section:
    """Compared and hashed by identity: constructors are cached, so equal sections are one object.

    "I" is doubly symmetric or, if welded, monosymmetric. "RHS" includes square tubes. "plated" is a twin-web or box
    girder, and "folded" a C, U, Z or sigma that is bent from one sheet. Tubes, angles and folded sections have their
    wall in both `tw` and `tf`; a flat has its thickness b there, a round its diameter, and a custom section an
    estimate of its thickest part. Elastic moduli are the smaller of the two faces.
    Outer boundaries run anticlockwise and voids clockwise.
    """

    name: str
    shape: Shape
    forming: Forming
    h: float
    b: float  # of the widest flange
    tw: float
    tf: float  # the thickest flange; the mean thickness of a tapered one
    r: float  # root radius; the outer corner radius of a tube; the inner one of a fold
    A: float
    Iy: float
    Iz: float
    Iyz: float  # ∫ y z dA: zero unless the principal axes are inclined, as in an angle
    Wel_y: float
    Wel_z: float
    Wpl_y: float
    Wpl_z: float
    It: float
    Iw: float
    Wt: float  # St Venant torque per unit of peak shear stress
    y0: float  # shear centre
    z0: float
    zj: float  # monosymmetry: z0 - ∫ z (y² + z²) dA / (2 Iy), positive when the larger flange is at +z
    outline: tuple[Ring, ...]  # the outer boundary, then the voids; separate pieces follow in the same way
    plates: tuple[Plate, ...] = ()  # of I, RHS, channel, tee and plated sections, without radii
    family: str = ""  # catalogue series, such as "HEB" or "SHS cold-formed"; empty if not in the catalogue
    source: str = ""  # where the dimensions come from
    parts: tuple["Section", ...] = ()  # of a "custom" section that is a pair of angles or channels: each on its own
    midline: Ring = ()  # of a folded section or a cold-formed channel: see geometry/folded.py

    @property
    def thickness(self) -> float:
        """The thickness that sets the yield strength."""
        return max(self.tw, self.tf)

    @property
    def mass_per_mm(self) -> float:
        """In kg."""
        return self.A * DENSITY
