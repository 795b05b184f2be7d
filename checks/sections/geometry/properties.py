"""From an outline and its torsion constants to a whole `Section`."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats
from checks.sections.geometry import polygons
from checks.sections.geometry.torsion import Torsion
from checks.sections.section import Forming, Plate, Section, Shape

SMALLEST, LARGEST = 0.01, 100_000.0  # mm


def require_sizes(what: str, **sizes: float) -> None:
    for symbol, size in sizes.items():
        if not (math.isfinite(size) and SMALLEST <= size <= LARGEST):
            raise ValueError(f"{what}: {symbol} = {size:g} mm is not a possible dimension")


def require(holds: bool, what: str, fault: str) -> None:
    if not holds:
        raise ValueError(f"{what}: {fault}")


def size_text(*sizes: float) -> str:
    """Such as 200x100x6.3."""
    return "x".join(f"{round(size, 2):g}" for size in sizes)


def _unless_noise(value: float, scale: float) -> float:
    return value if abs(value) > 1e-7 * scale else 0.0


def assemble(
    name: str,
    shape: Shape,
    forming: Forming,
    walls: tuple[float, float, float],
    rings: Sequence[Floats],
    torsion: Torsion,
    plates: Sequence[Plate] = (),
    drawing: Sequence[Floats] | None = None,
) -> Section:
    """`walls` is tw, tf and r. `drawing` is a coarser outline to keep in place of `rings`. Any origin will do."""
    sides = polygons.edges(rings)
    A, y, z, Iy, Iz, Iyz = polygons.moments(sides)
    y, z = _unless_noise(y, math.sqrt(A)), _unless_noise(z, math.sqrt(A))
    sides = sides - np.array([[y], [z], [y], [z]])
    (left, bottom), (right, top) = sides[:2].min(axis=1).tolist(), sides[:2].max(axis=1).tolist()
    h, b = round(top - bottom, 6), round(right - left, 6)
    z0 = _unless_noise(torsion.z0 - z, h)
    return Section(
        name=name,
        shape=shape,
        forming=forming,
        h=h,
        b=b,
        tw=float(walls[0]),
        tf=float(walls[1]),
        r=float(walls[2]),
        A=A,
        Iy=Iy,
        Iz=Iz,
        Iyz=_unless_noise(Iyz, math.sqrt(Iy * Iz)),
        Wel_y=Iy / max(top, -bottom),
        Wel_z=Iz / max(right, -left),
        Wpl_y=polygons.plastic_modulus(sides, A),
        Wpl_z=polygons.plastic_modulus(polygons.transposed(sides), A),
        It=torsion.It,
        Iw=torsion.Iw,
        Wt=torsion.Wt,
        y0=_unless_noise(torsion.y0 - y, b),
        z0=z0,
        zj=_unless_noise(z0 - polygons.wagner_integral(sides) / (2 * Iy), h),
        outline=tuple(tuple(map(tuple, (ring - (y, z)).tolist())) for ring in drawing or rings),
        plates=tuple(replace(plate, y=plate.y - y, z=plate.z - z) for plate in plates),
    )
