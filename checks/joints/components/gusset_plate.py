"""A gusset's outline, what follows from it, and the edges by which it is welded to its supports.

Points are (x, z) in the plate's plane: x runs along the brace toward its span, and z = 0 is the brace's centroid.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from checks.annex import Annex
from checks.core.sheet import Sheet
from checks.en1993_1_8 import welds
from checks.joints.batch import Evaluation, Trial, against, factored_sheet
from checks.joints.components import parts, pinned, scope
from checks.joints.details import Steel, Support, Weld
from checks.joints.outcome import DetailError

Point = tuple[float, float]
_ON_OUTLINE = 2.0  # mm
_CORNER = math.sin(math.radians(45))  # between two edges that hold a plate against sway


@dataclass(frozen=True, slots=True)
class WeldedEdge:
    """A straight edge with `weld` on both sides. `support.upright` says that the member runs along the edge.

    `support` is None if the edge stands on something else, such as an end plate; that leaves an open point.
    """

    start: Point
    end: Point
    weld: Weld
    support: Support | None

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def on_open_face(self) -> bool:
        """Whether it stands on a web, or on a flange over its web."""
        support = self.support
        if support is None or support.profile.section.shape not in ("I", "channel"):
            return False
        return support.face == "web" or support.upright

    @property
    def direction(self) -> Point:
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length


@dataclass(frozen=True, slots=True)
class Gusset:
    """`shared` says that other braces are fixed to the same plate, so that its edges take their forces too.

    `overlaps` counts the other gussets, each checked likewise, that merge with this one into one plate.
    """

    outline: tuple[Point, ...]
    t: float
    steel: Steel
    edges: tuple[WeldedEdge, ...]
    shared: bool = False
    overlaps: int = 0


def _ray(point: Point, way: Point, sides: Sequence[tuple[Point, Point]]) -> float:
    """How far it is from the point to the first of the sides in this direction."""
    found = math.inf
    for (ax, az), (bx, bz) in sides:
        dx, dz, px, pz = bx - ax, bz - az, ax - point[0], az - point[1]
        if abs(cross := way[0] * dz - way[1] * dx) > 1e-9:
            ahead, share = (px * dz - pz * dx) / cross, (px * way[1] - pz * way[0]) / cross
            if ahead > -1e-6 and -1e-9 <= share <= 1 + 1e-9:
                found = min(found, max(ahead, 0.0))
    return found


class Outline:
    def __init__(self, gusset: Gusset) -> None:
        import shapely

        self.gusset, points = gusset, gusset.outline
        if len(points) < 3 or not (figure := shapely.Polygon(points)).is_valid:
            raise DetailError("the gusset's outline is not a simple polygon")
        if not gusset.edges or min(edge.length for edge in gusset.edges) <= 0:
            raise DetailError("the gusset has no welded edge")
        self._figure, self._point = figure, shapely.Point
        self._sides = list(zip(points, (*points[1:], points[0]), strict=True))
        self._held = [(edge.start, edge.end) for edge in gusset.edges]
        self._seams = shapely.MultiLineString(self._held)
        if not figure.boundary.buffer(_ON_OUTLINE).contains(self._seams):
            raise DetailError("a welded edge does not lie on the gusset's outline")

    def distances(self, points: Sequence[Point]) -> tuple[float, float]:
        """The least distance to the end toward the span, and to a side or a slanting edge."""
        if not all(self._figure.intersects(self._point(point)) for point in points):
            raise DetailError("the bolts or welds of the brace do not lie within the gusset")
        end = min(_ray(point, (1, 0), self._sides) for point in points)
        side = min(_ray(point, (0, sense), self._sides) for point in points for sense in (1, -1))
        nearest = min(self._figure.boundary.distance(self._point(point)) for point in points)
        return end, min(side, nearest) if nearest < end - scope.ROUNDING else side

    def section(self, x: float, z: float, width: float) -> tuple[float, float]:
        """The levels of the ends of a cut about (x, z), as far as it lies within the plate."""
        below, above = (min(_ray((x, z), (0, sense), self._sides), width / 2) for sense in (-1, 1))
        return z - below, z + above

    def free_length(self, x: float, low: float, high: float) -> float:
        """The mean from the middle and ends of a cut to a welded edge, along the force if that leads to one."""
        points = [(x, z) for z in (low, (low + high) / 2, high)]
        ahead = [_ray(point, (-1, 0), self._held) for point in points]
        direct = [self._seams.distance(self._point(point)) for point in points]
        return float(np.mean([a if math.isfinite(a) else d for a, d in zip(ahead, direct, strict=True)]))

    @property
    def in_corner(self) -> bool:
        ways = [edge.direction for edge in self.gusset.edges]
        return any(abs(a[0] * b[1] - a[1] * b[0]) >= _CORNER for a in ways for b in ways)


def add_edges(gusset: Gusset, loads: Sheet, annex: Annex, result: Evaluation) -> None:
    """The edges share the forces elastically, as one group of lines. Each end of each edge is checked.

    `loads` has, without sign and at x = 0, N, the shear V and moment M0 in the plane, and Vo, Mo0 and T out of it.
    """
    lengths = np.array([edge.length for edge in gusset.edges])
    middles = np.array([np.add(edge.start, edge.end) / 2 for edge in gusset.edges])
    centre = lengths @ middles / lengths.sum()
    Ip = float(lengths @ (lengths**2 / 12 + ((middles - centre) ** 2).sum(axis=1)))
    base = factored_sheet("", "EN 1993-1-8 4.5.3.2", annex, t=gusset.t, fy=gusset.steel.fy, ΣL=float(lengths.sum()))
    base.use(**{name: loads.value(name) for name in ("N", "V", "M0", "Vo", "Mo0", "T")})
    base.use(xs=abs(float(centre[0])), zs=abs(float(centre[1])), Ip=Ip)
    base.compute("M", "{M0} + {V} × {xs}", unit="Nmm")
    base.compute("mo", "({Mo0} + {T} + {Vo} × ({xs} + {zs})) / {ΣL}", unit="Nmm/mm")
    for edge in gusset.edges:
        along = np.array(edge.direction)
        for point in (edge.start, edge.end):
            turn = np.array([centre[1] - point[1], point[0] - centre[0]]) / Ip  # force per unit of moment
            pull = np.array([1 / lengths.sum(), 0.0]) + turn * centre[1]
            sheet = base.continued()
            for symbol, way in (("fn", np.array([-along[1], along[0]])), ("ft", along)):
                for name, size in (("N", pull @ way), ("V", way[1] / lengths.sum()), ("M", turn @ way)):
                    unit = "1/mm²" if name == "M" else "1/mm"
                    sheet.given(f"{symbol},{name}", abs(float(size)), unit, f"per unit of {name}, at the edge's end")
                terms = " + ".join(f"{{{symbol},{name}}} × {{{name}}}" for name in "NVM")
                sheet.compute(symbol, terms, unit="N/mm", source="across the edge" if symbol == "fn" else "along it")
            result.trials += _at_point(gusset, edge, sheet, annex)
            if edge.support and edge.support.face == "flange":
                force = np.hypot(sheet.value("fn"), sheet.value("ft")) * edge.length
                result.notes.append(parts.unknown_web_welds(edge.support.profile, edge.length, force, annex))


def _at_point(gusset: Gusset, edge: WeldedEdge, forces: Sheet, annex: Annex) -> Iterator[Trial]:
    plate = forces.continued()
    plate.group, plate.clause = "gusset at its welded edge", "EN 1993-1-1 6.2.1"
    yield scope.usage("plate_shear", plate, "√(({fn} + 4 × {mo} / {t})² + 3 × {ft}²) × {γM0} / ({t} × {fy})")
    if (a := edge.weld.throat) is not None:
        steel = parts.weaker(gusset.steel, edge.support.profile.steel) if edge.support else gusset.steel
        weld = forces.continued()
        weld.group = "gusset weld"
        f = weld.compute("f", "({fn} + {Vo} / {ΣL}) / 2 + {mo} / ({t} + {a})", unit="N/mm", a=a)
        stress = welds.throat_stress(f, weld.value("ft") / 2, a)
        weld.let("σw", stress, "MPa", "√(2 × {f}² + 3 × ({ft} / 2)²) / {a}")
        limit = weld.show("fw", welds.strength(steel.fu, steel.beta_w, annex.gamma_M2_joints))
        yield Trial("weld", weld, stress, limit, "MPa")
    if edge.support and edge.on_open_face:
        own = forces.continued()
        own.group = "force on the support"
        push = own.compute("F,Ed", "{fn} × {L}", unit="N", source="as if all the edge had its peak", L=edge.length)
        width = gusset.t + 2 * parts.leg(edge.weld)
        yield against("support_axial", pinned.support_axial(edge.support, edge.length, width, 0, annex), push, [own])
        wall = own.continued()
        wall.group, wall.clause = "supporting wall in shear", "EN 1993-1-1 6.2.6"
        wall.use(t0=pinned.support_thickness(edge.support), fy0=edge.support.profile.steel.fy)
        yield scope.usage("support_shear", wall, "√({fn}² + {ft}²) × √3 × {γM0} / (2 × {t0} × {fy0})")
