"""A section's plates, cut at their junctions into the elements that buckle and lag on their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from checks.sections.section import Plate, Section

Axis = Literal["y", "z"]
TOUCHING = 0.6  # mm


@dataclass(frozen=True, slots=True)
class Element:
    """A flange element runs along y and a web element along z.

    `edges` bound the clear width c of 4.4(2), and `lines` the width between the centre lines of the plates that hold
    it. An outstand has its root first in both. `level` is the place of the mid-plane on the other axis.
    """

    along: Axis
    internal: bool
    edges: tuple[float, float]
    lines: tuple[float, float]
    level: float
    t: float

    @property
    def c(self) -> float:
        return abs(self.edges[1] - self.edges[0])

    @property
    def width(self) -> float:
        return abs(self.lines[1] - self.lines[0])

    @property
    def b0(self) -> float:
        """3.1(1): the outstand, or half of an internal element."""
        return self.width / 2 if self.internal else self.width

    def from_tip(self, start: float, end: float) -> tuple[float, float]:
        """The coordinates of two fractions of c, counted from the second edge: the tip of an outstand."""
        root, tip = self.edges
        return tip + (root - tip) * start, tip + (root - tip) * end

    @property
    def name(self) -> str:
        if self.along == "z":
            return "web" if self.internal else "stem"
        return f"{'+z' if self.level > 0 else '-z'} flange {'panel' if self.internal else 'outstand'}"


@dataclass(frozen=True, slots=True, eq=False)
class PlateLayout:
    """`flanges` and `webs` are elements. `ribs` are longitudinal stiffeners in the section, which hold no flange."""

    section: Section
    flanges: tuple[Element, ...]
    webs: tuple[Element, ...]
    ribs: tuple[Plate, ...]

    @property
    def closed(self) -> bool:
        return len({flange.level > 0 for flange in self.flanges if flange.internal}) == 2

    def extent(self, axis: Axis) -> tuple[float, float]:
        """The lowest and the highest coordinate of the section."""
        ends = [end for plate in self.section.plates for end in ends_of(plate, axis)]
        return min(ends), max(ends)

    def flange_area(self, top: bool) -> float:
        plates = self.section.plates
        return sum(p.width * p.depth for p in plates if p.role == "flange" and (p.z > 0) == top)

    def stiffener_area(self, top: bool, given: float) -> float:
        """Of a flange's longitudinal stiffeners: the area given, or that of its ribs if it is larger."""
        if not self.flange_area(top):
            return 0.0
        return max(given, sum(rib.width * rib.depth for rib in self.ribs if (rib.z > 0) == top))


def ends_of(plate: Plate, axis: Axis) -> tuple[float, float]:
    centre, size = (plate.y, plate.width) if axis == "y" else (plate.z, plate.depth)
    return centre - size / 2, centre + size / 2


@lru_cache(maxsize=16384)
def plate_layout(section: Section) -> PlateLayout | None:
    """None unless the section is made of flanges and webs that hold each other."""
    flanges, webs = ([plate for plate in section.plates if plate.role == role] for role in ("flange", "web"))
    main = _main_webs(webs, flanges)
    if not flanges or not main or any(_is_web_stiffener(flange, main) for flange in flanges):
        return None
    along_y, along_z = _elements(flanges, main, _corner(section)), _elements(main, flanges, _corner(section))
    ribs = tuple(web for web in webs if web not in main)
    return PlateLayout(section, along_y, along_z, ribs) if along_y and along_z else None


def _main_webs(webs: Sequence[Plate], flanges: Sequence[Plate]) -> list[Plate]:
    """Those that join two flanges, or else the deep ones."""
    spanning = [web for web in webs if sum(_touch(web, flange) for flange in flanges) > 1]
    deepest = max((web.depth for web in webs), default=0.0)
    return spanning or [web for web in webs if web.depth > deepest / 2]


def _elements(plates: Sequence[Plate], others: Sequence[Plate], corner: float) -> tuple[Element, ...]:
    """Empty if one of the plates is held by none of the others."""
    holders = [[other for other in others if _touch(plate, other)] for plate in plates]
    if not all(holders):
        return ()
    return tuple(element for plate, own in zip(plates, holders, strict=True) for element in _cut(plate, own, corner))


def _is_web_stiffener(flange: Plate, webs: Sequence[Plate]) -> bool:
    """A plate well inside a web's depth does not hold that web rigidly."""
    return any(_touch(flange, web) and abs(flange.z - web.z) < 0.35 * web.depth for web in webs)


def _corner(section: Section) -> float:
    """How far a flat width starts from the face of the plate that holds it: b - 3t in a tube, else the root radius."""
    if section.forming == "welded":
        return 0.0
    return section.tw / 2 if section.shape == "RHS" else section.r


def _touch(a: Plate, b: Plate) -> bool:
    return abs(a.y - b.y) <= (a.width + b.width) / 2 + TOUCHING and abs(a.z - b.z) <= (a.depth + b.depth) / 2 + TOUCHING


def _cut(plate: Plate, holders: Sequence[Plate], corner: float) -> Iterator[Element]:
    along: Axis = "y" if plate.role == "flange" else "z"
    level, t = (plate.z, plate.depth) if along == "y" else (plate.y, plate.width)
    faces = sorted(ends_of(holder, along) for holder in holders)
    low, high = ends_of(plate, along)
    for before, after in pairwise(faces):
        if after[0] - before[1] > 2 * corner + TOUCHING:
            edges = (before[1] + corner, after[0] - corner)
            yield Element(along, True, edges, (sum(before) / 2, sum(after) / 2), level, t)
    if faces[0][0] - corner - low > TOUCHING:
        yield Element(along, False, (faces[0][0] - corner, low), (sum(faces[0]) / 2, low), level, t)
    if high - faces[-1][1] - corner > TOUCHING:
        yield Element(along, False, (faces[-1][1] + corner, high), (sum(faces[-1]) / 2, high), level, t)
