"""Build a portal hall of 18 × 18 m: python -m sample_models.hall.build

The frames stand across X. Their rafters have haunches, which `build_model` draws in any of the three ways that
exporters use. Z purlins and rails carry sheeting that the project file describes. The hall is an invented one.
"""

import math
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np

from checks.core.arrays import Floats
from checks.sections import get_section
from sample_models.authoring import IfcAuthor

Haunch = Literal["body", "tee", "plates"]

SPAN, EAVES, BAY, PITCH = 18000.0, 5500.0, 6000.0, math.radians(6)  # mm, between the axes
COLUMN, RAFTER, ZED = get_section("IPE 400"), get_section("IPE 330"), get_section("Z 200x70x20x2")
HAUNCH_LENGTH, HAUNCH_DEPTH = 1800.0, 300.0  # along the rafter, and under it at the column
END_PLATE, BASE_PLATE = 20.0, 20.0  # thicknesses
PURLINS = (450.0, 2050.0, 3700.0, 5350.0, 7000.0, 8700.0)  # along the slope, from the column's axis
RAILS = (1000.0, 2700.0, 4400.0)  # heights
STAYED_PURLINS, STAYED_RAILS = (1, 4), (2,)
GAP = 10.0  # between the ends of purlins
Y, Z = np.eye(3)[1:]


class Side:
    """Half a frame, whose column stands at X = 0 or X = SPAN."""

    def __init__(self, frame: int, name: str) -> None:
        self.frame, self.name, self.y = frame, f"{frame + 1}{name}", frame * BAY
        self.inward = np.array([1.0 if name == "A" else -1.0, 0.0, 0.0])
        self.foot = np.array([0.0 if name == "A" else SPAN, self.y, 0.0])
        self.slope = self.inward * math.cos(PITCH) + Z * math.sin(PITCH)
        self.up = Z * math.cos(PITCH) - self.inward * math.sin(PITCH)

    def on_rafter(self, along: float, above: float = 0.0) -> Floats:
        return self.foot + EAVES * Z + along * self.slope + above * self.up

    def plumb(self, inward: float, above: float = 0.0) -> Floats:
        """Where a line at this height over the rafter's axis is so far inward of the column's."""
        return self.on_rafter((inward + above * math.sin(PITCH)) / math.cos(PITCH), above)

    def on_column(self, height: float, inward: float = 0.0) -> Floats:
        return self.foot + height * Z + inward * self.inward


def add_rafter(author: IfcAuthor, side: Side, haunch: Haunch) -> None:
    """It is cut plumb at both ends. The haunch is a cutting of the same section, or plates of the same sizes."""
    face, ridge, under = COLUMN.h / 2 + END_PLATE, SPAN / 2 - END_PLATE, -RAFTER.h / 2
    at_column = (side.plumb(face), -side.inward)
    start, end = side.plumb(face) - 50 * side.slope, side.plumb(ridge) + 50 * side.slope
    cuts = [at_column, (side.plumb(ridge), side.inward)]
    rafter = author.add_member(f"Rafter {side.name}", RAFTER, start, end, cuts=cuts)

    root, heel = side.plumb(face, under), side.plumb(face, under - HAUNCH_DEPTH)
    tip = root + HAUNCH_LENGTH * side.slope
    along = (tip - heel) / np.linalg.norm(tip - heel)
    across = Z * np.hypot(*along[:2]) - side.inward * along[2]
    if haunch == "plates":
        inner = heel + Z * RAFTER.tf / across[2]
        toe = inner + along * ((root - inner) @ side.up) / (along @ side.up)
        author.add_outline_plate("Haunch web", [root, inner, toe], RAFTER.tw)
        middle, length = (heel + toe + across * RAFTER.tf) / 2, float((toe - heel) @ along)
        middle -= across * ((middle - heel) @ across - RAFTER.tf / 2)
        author.add_plate("Haunch flange", middle, across, RAFTER.b, length, RAFTER.tf, up=along)
        return
    line = heel + across * RAFTER.h / 2 - 200 * along, tip + across * RAFTER.h / 2
    within = rafter if haunch == "body" else None
    author.add_member(f"Haunch {side.name}", RAFTER, *line, cuts=[at_column, (root, side.up)], within=within)


def add_bolts(author: IfcAuthor, rows: list[Floats], direction: Floats, gauge: float, length: float) -> None:
    for row in rows:
        for across in (-gauge / 2, gauge / 2):
            author.add_bolt(row + across * Y, direction, 20, length)


def add_column(author: IfcAuthor, side: Side) -> None:
    """With its footing, its base plate, and the end plate and stiffeners of the eaves."""
    face = COLUMN.h / 2 + END_PLATE
    top, heel = (side.plumb(face, above)[2] for above in (RAFTER.h / 2, -RAFTER.h / 2 - HAUNCH_DEPTH))
    foot, head = side.on_column(BASE_PLATE), side.on_column(top + 10)
    author.add_member(f"Column {side.name}", COLUMN, foot, head, z_axis=side.inward, ifc_class="IfcColumn")
    author.add_plate("Footing", side.on_column(-300), Z, 1400, 1400, 600, grade="C30/37", ifc_class="IfcFooting")
    author.add_plate("Base plate", side.on_column(BASE_PLATE / 2), Z, 240, 460, BASE_PLATE, up=side.inward)
    add_bolts(author, [side.on_column(-140, inward) for inward in (-60, 60)], Z, 110, 400)

    middle = side.on_column((top + heel) / 2 - 10, face - END_PLATE / 2)
    author.add_plate("End plate", middle, side.inward, COLUMN.b, top - heel + 40, END_PLATE)
    rows = [side.on_column(height, COLUMN.h / 2) for height in (top - 60, top - 150, top - 240, heel + 80)]
    add_bolts(author, rows, side.inward, 100, 70)
    width = (COLUMN.b - COLUMN.tw) / 2
    for height in (top - RAFTER.tf / 2, heel + RAFTER.tf / 2):
        for way in (-1, 1):
            centre = side.on_column(height) + way * (COLUMN.tw + width) / 2 * Y
            author.add_plate("Stiffener", centre, Z, width, COLUMN.h - 2 * COLUMN.tf, 12, up=side.inward)


def add_apex(author: IfcAuthor, sides: tuple[Side, Side]) -> None:
    middle = sides[0].plumb(SPAN / 2 - END_PLATE)[2]
    apex = np.array([SPAN / 2, sides[0].y, middle])
    for side in sides:
        centre = apex - side.inward * END_PLATE / 2 - 40 * Z
        author.add_plate("Apex plate", centre, side.inward, COLUMN.b, RAFTER.h + 120, END_PLATE)
    add_bolts(author, [apex + height * Z for height in (105, -105, -215)], sides[0].inward, 100, 80)


def add_sheeting_rails(author: IfcAuthor, near: Side, far: Side) -> None:
    """The purlins and rails of one bay, each a single span."""
    name = f"{near.name}-{far.name}"
    for i, along in enumerate(PURLINS):
        start, end = (side.on_rafter(along, (RAFTER.h + ZED.h) / 2) for side in (near, far))
        ends = (start + GAP / 2 * Y, end - GAP / 2 * Y)[:: int(near.inward[0])]
        author.add_member(f"Purlin {name}.{i + 1}", ZED, *ends, z_axis=near.up, grade="S350GD")
    for i, height in enumerate(RAILS):
        start, end = (side.on_column(height, -(COLUMN.h + ZED.h) / 2) for side in (near, far))
        ends = (start + GAP / 2 * Y, end - GAP / 2 * Y)[:: int(near.inward[0])]
        author.add_member(f"Rail {name}.{i + 1}", ZED, *ends, z_axis=-near.inward, grade="S350GD")


def add_stays(author: IfcAuthor, side: Side, toward: Floats) -> None:
    """Each runs at 45° from the inner flange to the web of a purlin or rail."""
    roof = [(side.on_rafter(PURLINS[i]), side.up, RAFTER) for i in STAYED_PURLINS]
    wall = [(side.on_column(RAILS[i]), -side.inward, COLUMN) for i in STAYED_RAILS]
    for i, (axis, outward, section) in enumerate((*roof, *wall)):
        start = axis - outward * (section.h / 2 - 40) + toward * 30
        end = start + (outward + toward) * (section.h - 40 + ZED.h / 2)
        author.add_member(f"Stay {side.name}.{i + 1}", "L 50x50x5", start, end, z_axis=outward, ifc_class="IfcMember")


def add_bracing(author: IfcAuthor, near: Side, far: Side, braced: bool) -> None:
    """An eaves strut in every bay; and in a braced one, a diagonal in the wall and a truss in the roof."""
    name, half = f"{near.name}-{far.name}", SPAN / 2 / math.cos(PITCH)
    tubes = {f"Strut {name}": (near.on_column(EAVES), far.on_column(EAVES))}
    if braced:
        tubes[f"Brace {name}.1"] = near.on_column(150), far.on_column(EAVES)
        tubes[f"Brace {name}.2"] = far.on_rafter(0), near.on_rafter(PURLINS[2])
        tubes[f"Brace {name}.3"] = near.on_rafter(PURLINS[2]), far.on_rafter(half)
    for label, (start, end) in tubes.items():
        step = (end - start) / abs((end - start) @ Y) * 120
        author.add_member(label, "CHS 114.3x4 hot-finished", start + step, end - step, ifc_class="IfcMember")


def build_model(path: Path, haunch: Haunch = "tee", bays: int = 3) -> Path:
    author = IfcAuthor("Hall")
    frames = [(Side(frame, "A"), Side(frame, "B")) for frame in range(bays + 1)]
    for sides in frames:
        add_apex(author, sides)
        for side in sides:
            add_column(author, side)
            add_rafter(author, side, haunch)
            add_stays(author, side, Y if side.frame < bays else -Y)
    for bay, (near, far) in enumerate(pairwise(frames)):
        for pair in zip(near, far, strict=True):
            add_sheeting_rails(author, *pair)
            add_bracing(author, *pair, braced=bay == 0)
    return author.write(path)


if __name__ == "__main__":
    build_model(Path(__file__).with_name("hall.ifc"))
