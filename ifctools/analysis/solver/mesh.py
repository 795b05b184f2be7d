"""A frame as arrays of elements: each bar is cut wherever a node lies on it, its axial force jumps, or it varies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.section import DENSITY, Section
from checks.steel import E, G
from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.frame import Bar, Frame, PointLoad
from ifctools.model.analytical.lines import Lines, bar_lines, count_up

SHORTEST = 5.0  # mm; nodes that lie closer on a bar are held apart by rigid offsets
AXIAL = 0.1  # of a point load: a smaller part along its bar gets no node
FINEST = 0.01  # of a bar: axial loads that lie closer to a node, or to each other, share an element
STIFFER = 1.25  # the growth in Iy of a taper from one element to the next
SHORTEST_STEP = 50.0  # mm: of such an element
_SAMPLES = (np.arange(8) + 0.5) / 8
ONE_WAY = {"tension-only": 1, "compression-only": -1}


@dataclass(frozen=True)
class Mesh:
    """Elements follow the order of the bars, and run along each from its start."""

    frame: Frame
    positions: Floats  # the frame's nodes, then those added by cuts
    supports: Floats  # by node, six stiffnesses
    bar: Ints
    x0: Floats  # where the element starts on its bar
    length: Floats
    nodes: Ints  # start and end
    axes: Floats  # rows x, y, z
    offsets: Floats  # from the node to each end, in world axes
    fixity: Floats  # twelve stiffnesses between the element and its nodes
    one_way: Ints  # +1 for tension only, -1 for compression only
    EA: Floats
    GIt: Floats
    EI: Floats  # by plane
    GAs: Floats  # by plane; infinite without shear deformation
    mass: Floats  # kg/mm
    normal: int | None  # the world axis across a plane frame

    def __len__(self) -> int:
        return len(self.bar)

    @cached_property
    def first(self) -> Ints:
        """The first element of each bar, then the number of elements."""
        return np.searchsorted(self.bar, np.arange(len(self.frame.bars) + 1))

    @cached_property
    def used(self) -> Bools:
        """Which nodes have an element."""
        return np.bincount(self.nodes.ravel(), minlength=len(self.positions)) > 0

    @cached_property
    def size(self) -> Floats:
        return np.ptp(self.positions[self.used], axis=0)

    @cached_property
    def shear_ratio(self) -> Floats:
        """Φ = 12 EI / (G As L²), by plane."""
        return 12 * self.EI / (self.GAs * self.length[:, None] ** 2)

    @cached_property
    def bends(self) -> Bools:
        """By plane, whether the element can bow in it: a rod cannot, nor can a plane frame across its plane."""
        across = np.zeros((len(self), 2)) if self.normal is None else np.abs(self.axes[:, 1:, self.normal])
        return (self.one_way[:, None] == 0) & (across < 0.99)

    def element_at(self, bar: Ints, x: Floats) -> Ints:
        """The element that holds each x of a bar; at a node, the one that starts there."""
        stride = 2 * float((self.x0 + self.length).max())
        found = np.searchsorted(self.bar * stride + self.x0, bar * stride + x, side="right") - 1
        return np.clip(found, self.first[bar], self.first[bar + 1] - 1)

    def bars_at(self, node: int) -> list[Bar]:
        return [self.frame.bars[i] for i in np.unique(self.bar[(self.nodes == node).any(axis=1)])]


def _axial_loads(frame: Frame, lines: Lines) -> dict[int, list[float]]:
    """By bar, where point loads act along it, the largest first."""
    found: dict[int, list[float]] = {}
    points = (load for load in frame.loads if isinstance(load, PointLoad))
    for load in sorted(points, key=lambda load: -math.hypot(*load.force[:3])):
        along = load.force[0] if load.local else lines.x[load.bar] @ load.force[:3]
        if abs(along) > AXIAL * math.hypot(*load.force[:3]) and frame.bars[load.bar].behaviour not in ONE_WAY:
            found.setdefault(load.bar, []).append(load.x)
    return found


def _where_it_varies(bar: Bar, length: float) -> list[tuple[float, float]]:
    """Cuts, each with its least distance from other nodes, between which Iy changes by about STIFFER."""
    if bar.variation is None or bar.behaviour != "beam":
        return []
    x, inertia = bar.variation.x, np.log([station.Iy for station in bar.variation.stations])
    change = np.abs(np.diff(inertia))
    level = np.append(change == 0, True) | np.append(True, change == 0)
    steps = np.diff(np.append(0.0, change.cumsum()) // np.log(STIFFER), prepend=0.0) > 0
    places = np.concatenate([x[level], x[steps]])
    return [(cut, SHORTEST_STEP) for cut in places.tolist() if 0 < cut < length]


def _divided(
    frame: Frame, lines: Lines, cuts: Mapping[int, Sequence[float]]
) -> tuple[list[Vec], Ints, list[tuple[float, int]]]:
    """The positions of all nodes, the number of elements in each bar, and the x and node of each stop within bars."""
    positions = [node.position for node in frame.nodes]
    counts = np.ones(len(frame.bars), dtype=np.int64)
    inner: list[tuple[float, int]] = []
    loaded = _axial_loads(frame, lines)
    for i, bar in enumerate(frame.bars):
        if bar.inner_nodes or i in cuts or i in loaded or bar.variation:
            start, along, length = lines.start[i], lines.x[i], float(lines.length[i])
            stops = _stops(frame, bar, start, along, length)
            at_loads = [(x, max(FINEST * length, SHORTEST)) for x in loaded.get(i, ()) if 0 < x < length]
            for cut, apart in (*at_loads, *_where_it_varies(bar, length), *((x, SHORTEST) for x in cuts.get(i, ()))):
                if all(abs(cut - taken) > apart for taken in (0.0, length, *(taken for taken, _ in stops))):
                    stops.append((cut, len(positions)))
                    positions.append(tuple(start + cut * along))
            inner += sorted(stops)
            counts[i] += len(stops)
    return positions, counts, inner


def build_mesh(
    frame: Frame, shear: bool = True, normal: int | None = None, cuts: Mapping[int, Sequence[float]] | None = None
) -> Mesh:
    """Every bar needs a section and a length.

    `normal` holds every node in the plane across that world axis. `cuts` adds nodes at distances along bars.
    """
    bars, lines = frame.bars, bar_lines(frame)
    positions, counts, inner = _divided(frame, lines, cuts or {})
    of_bar = np.repeat(np.arange(len(bars)), counts)
    place = count_up(counts)
    first, last = place == 0, place == counts[of_bar] - 1
    x = np.column_stack([np.zeros(len(of_bar)), lines.length[of_bar]])
    nodes = np.array([(bar.start, bar.end) for bar in bars], dtype=np.int64)[of_bar]
    x[~first, 0] = x[~last, 1] = [stop for stop, _ in inner]
    nodes[~first, 0] = nodes[~last, 1] = [node for _, node in inner]
    points = np.array(positions, dtype=float)
    offsets = lines.start[of_bar, None] + x[:, :, None] * lines.x[of_bar, None] - points[nodes]
    offsets[np.abs(offsets) < 1e-6] = 0.0

    fixity = np.array([(*bar.fixity_start, *bar.fixity_end) for bar in bars], dtype=float)
    fixity[np.ix_([bar.behaviour != "beam" for bar in bars], [3, 4, 5, 9, 10, 11])] = 0.0
    fixity = fixity[of_bar]
    fixity[~first, :6] = fixity[~last, 6:] = math.inf
    supports = np.zeros((len(points), 6))
    for support in frame.supports:
        supports[support.node] += support.stiffness
    if normal is not None:
        supports[:, out_of_plane(normal)] = math.inf
    rigidity = np.array([_rigidities(bar.section, shear) for bar in bars])[of_bar]
    for i in (i for i, bar in enumerate(bars) if bar.variation):
        own = slice(*of_bar.searchsorted([i, i + 1]))
        rigidity[own] = _mean_rigidities(bars[i], x[own], shear)
    return Mesh(
        frame=frame,
        positions=points,
        supports=supports,
        bar=of_bar,
        x0=x[:, 0],
        length=x[:, 1] - x[:, 0],
        nodes=nodes,
        axes=_axes(lines.x, lines.z)[of_bar],
        offsets=offsets,
        fixity=fixity,
        one_way=np.array([ONE_WAY.get(bar.behaviour, 0) for bar in bars], dtype=np.int64)[of_bar],
        EA=rigidity[:, 0],
        GIt=rigidity[:, 1],
        EI=rigidity[:, 2:4],
        GAs=rigidity[:, 4:6],
        mass=rigidity[:, 6],
        normal=normal,
    )


def out_of_plane(normal: int) -> list[int]:
    """The freedoms that a plane frame lacks."""
    return [normal, *(3 + axis for axis in range(3) if axis != normal)]


def shear_areas(section: Section) -> tuple[float, float]:
    """The areas that deform in shear along y and along z."""
    if section.shape == "CHS":
        return section.A / 2, section.A / 2
    if section.shape == "angle":
        return 5 / 6 * section.b * section.tf, 5 / 6 * section.h * section.tw
    upright = [plate for plate in section.plates if plate.role == "web"]
    deepest = max((plate.depth for plate in upright), default=0.0)
    webs = sum(plate.width for plate in upright if plate.depth > deepest / 2)  # the others are ribs on a flange
    flanges = [plate for plate in section.plates if plate.role == "flange"]
    if not webs or not flanges:
        share = 5 / 6 if section.shape in ("flat", "round") else 0.5
        return share * section.A, share * section.A
    return 5 / 6 * sum(p.width * p.depth for p in flanges), webs * (section.h - section.tf)


@lru_cache(maxsize=4096)
def _rigidities(section: Section, shear: bool) -> tuple[float, ...]:
    """An angle that is free to deflect sideways is softer about y and z than its Iy and Iz say."""
    free = 1 - section.Iyz**2 / (section.Iy * section.Iz)
    As_y, As_z = shear_areas(section) if shear else (math.inf, math.inf)
    EI = E * free * section.Iz, E * free * section.Iy
    return E * section.A, G * section.It, *EI, G * As_y, G * As_z, section.mass_per_mm


def _mean_rigidities(bar: Bar, x: Floats, shear: bool) -> Floats:
    """Of elements from x[:, 0] to x[:, 1]: the flexibilities add, and so do the masses."""
    assert bar.variation is not None
    stations = bar.variation.stations
    values = np.array([_rigidities(station.section, shear) for station in stations])
    A, Iy = np.array([(station.A, station.Iy) for station in stations]).T
    values[:, 0], values[:, 3], values[:, 6] = E * A, E * Iy, DENSITY * A
    at = x[:, :1] + np.diff(x) * _SAMPLES
    flexibility = np.column_stack([bar.variation.along(1 / own, at).mean(axis=1) for own in values.T[:6]])
    with np.errstate(divide="ignore"):
        return np.column_stack([1 / flexibility, bar.variation.along(values[:, 6], at).mean(axis=1)])


def _axes(x: Floats, z: Floats) -> Floats:
    z = z - row_dot(z, x)[:, None] * x
    z /= np.linalg.norm(z, axis=1)[:, None]
    return np.stack([x, np.cross(z, x), z], axis=1)


def _stops(frame: Frame, bar: Bar, start: Floats, along: Floats, length: float) -> list[tuple[float, int]]:
    """The bar's inner nodes by rising x, far enough from each other and from the ends."""
    nodes = set(bar.inner_nodes) - {bar.start, bar.end}
    found = sorted((float((frame.nodes[node].position - start) @ along), node) for node in nodes)
    gap = min(SHORTEST, length / (len(found) + 1))
    stops, reached = [], 0.0
    for i, (x, node) in enumerate(found):
        reached = min(max(x, reached + gap), length - (len(found) - i) * gap)
        stops.append((reached, node))
    return stops
