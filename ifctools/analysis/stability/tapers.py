"""The properties of thin-walled elements along members whose section varies."""

import numpy as np

from checks.core.arrays import Floats
from checks.sections.variation import Variation

NAMES = ("A", "Iy", "Iz", "It", "Iw", "z0", "zj", "centroid", "z0_slope", "flare", "top", "bottom")
SHORTEST_TAPER = 50.0  # mm: a change over less is a step
STEEPEST = 0.5


def sampled(variation: Variation, x: Floats, along: float, up: float) -> dict[str, Floats]:
    """Each of NAMES at x. `along` and `up` turn the member's x and its section's z into those of the elements."""
    rows = []
    for one in variation.stations:
        s, faces = one.section, sorted(up * face for face in one.faces)
        centre = up * (one.rise + one.up * s.z0)
        rows.append((s.A, s.Iy, s.Iz, s.It, s.Iw, centre, up * one.up * s.zj, up * one.rise, faces[1], faces[0]))
    columns = dict(zip((*NAMES[:8], *NAMES[10:]), np.array(rows).T, strict=True))
    found = {name: variation.along(own, x) for name, own in columns.items()}
    interval, run = variation.x.searchsorted(x), np.diff(variation.x)

    def slope(values: Floats) -> Floats:
        inner = np.where(run > SHORTEST_TAPER, np.diff(values) / np.maximum(run, SHORTEST_TAPER), 0.0)
        return along * np.pad(inner.clip(-STEEPEST, STEEPEST), 1)[interval]

    top, bottom, depth = slope(columns["top"]), slope(columns["bottom"]), found["top"] - found["bottom"]
    share = (found["z0"] - found["bottom"]) / depth  # the flanges slope, whatever else moves the shear centre
    return found | {"z0_slope": bottom + share * (top - bottom), "flare": (top - bottom) / depth}
