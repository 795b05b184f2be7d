"""Gussets that stand along a support: bolted to an angle or a flat, and by a tongue to a tube or a rod."""

import math
from collections.abc import Iterator
from itertools import product

from ifctools.joints.design import standard
from ifctools.joints.design.seat import Seat
from ifctools.joints.design.standard import CLEARANCE, Candidate, Values, choices, chosen, up

_DIAMETERS = (12, 16, 20, 24)
_LEG = 3.75  # diameters of a bolt, that the leg which it stands in needs
_SPREADS = (1.5, 3.0)  # the gusset's width at its support, over that at the brace
_SHORTEST_LAP = 60  # mm


def gussets(seat: Seat, *, welded: bool = False) -> Iterator[Candidate]:
    s = seat.member
    closed, across = s.shape in ("RHS", "CHS", "round"), max(s.h, s.b)
    leg = across if s.shape == "flat" else min(s.h, s.b)
    diameters = _DIAMETERS[1:] if closed or welded else [d for d in _DIAMETERS if _LEG * d <= leg][-2:]
    cosine = math.cos(seat.slope) * math.cos(seat.skew)
    for bolt, count, spread in product(standard.bolts(seat, diameters), (2, 4), _SPREADS):
        width = chosen(seat, "plate_width_mm", up(max(across + 4 * CLEARANCE, 2 * bolt.edge), 10))
        height = up(spread * width / cosine, 10)
        clear = (seat.outstand if across > seat.flat else 0.0) + CLEARANCE
        gap = up((clear + width / 2 * math.sqrt(1 - cosine**2)) / cosine)
        lap = up(max(count * across * 0.75, count * 2 * bolt.d, _SHORTEST_LAP), 10)
        lines = tuple(up(2 * bolt.d) + i * bolt.pitch for i in range(count))
        for t in choices(seat, "plate_thickness_mm", (standard.plate(share * bolt.d) for share in (0.5, 0.75))):
            values: Values = {"plate_thickness_mm": t, "plate_width_mm": width, "plate_height_mm": height}
            values |= {"gap_mm": gap, "throat_mm": standard.matching_throat(seat, t)}
            values |= {"weld_length_mm": lap} if closed or welded else {}
            if not welded:
                values |= {"bolt_diameter_mm": bolt.d, "lines_mm": lines, "end_distance_mm": lines[0]}
            length = gap + (lap if welded else lines[-1] + lines[0])
            yield Candidate(t * length * (width + height * cosine) / 2 + bolt.volume(count) * (not welded), values)
