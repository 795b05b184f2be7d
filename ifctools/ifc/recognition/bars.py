"""Measure a body as a bar: its axis, its cross-section, and where it starts and ends."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Bools, Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.transform import IDENTITY, Transform, frame_along, simplest
from ifctools.geometry.vectors import along, between, dot, unit
from ifctools.ifc.recognition import irregularities as details
from ifctools.ifc.recognition.cells import Cell, Cut, SlicedBody, Straightened, cells_of
from ifctools.ifc.recognition.directions import lengthwise
from ifctools.ifc.recognition.irregularities import LONGEST_MITRE, Irregularities
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.outlines import Outline, edge_axes, moved
from ifctools.ifc.shapes.solids import Piece, Pieces, Prism, Slicer, Sweep, all_moved, cut_normal, is_rigid
from ifctools.model.elements import Form

_PREVAILING = 0.15  # of the length: the least that the section of a bar must fill
LARGEST_CAMBER = 1 / 100  # of the length
_FINEST = 0.2  # mm
_SHORTEST_LENGTH = 100.0  # mm: of a cell that shows the direction of a straight length
_KINK = math.radians(0.3)
_FEW_LENGTHS = 3
_CRANK = math.radians(12)  # a sharper turn than the chords of an arc make


@dataclass(frozen=True, slots=True)
class Bar:
    """The outline lies in the xy plane of `frame`, with its edges along the axes. The bar runs along z."""

    outline: Outline
    frame: Transform
    start: Vec
    end: Vec
    true_length: float | None = None
    volume: float | None = None  # unless the outline and the length give it
    details: Irregularities = field(default_factory=Irregularities)  # their figures are in `sliced`
    sliced: Transform = IDENTITY  # the frame in which it was sliced
    body: SlicedBody | None = None  # if its section varies
    camber: Vec = (0.0, 0.0, 0.0)  # its largest offset from the line from start to end, if it counts as straight
    straightened: tuple[Vec, Vec] | None = None  # start and end as sliced, if the camber was taken out for that
    path: tuple[Vec, ...] = ()  # of the centroid, if it is curved or cranked
    assumptions: tuple[str, ...] = ()

    @property
    def form(self) -> Form:
        return self.details.form

    @property
    def length(self) -> float:
        return self.true_length or math.dist(self.start, self.end)


class Bars:
    """Gives bars with equal cross-sections the same `Outline`, so that each is identified once."""

    def __init__(self) -> None:
        self._outlines: dict[bytes, Outline] = {}
        self._seen_end_on: dict[bytes, tuple[Outline, Transform]] = {}  # meshes that differ only in their ends

    def measure(self, pieces: Pieces) -> Bar:
        first = pieces[0]
        if len(pieces) == 1 and is_rigid(first.place):
            if isinstance(first.solid, Sweep):
                swept = _swept_bar(first.solid, first.place)
                if swept.path or not (first.voids or first.planes):
                    return swept
            if isinstance(first.solid, Prism) and (bar := _sawn_bar(first.solid, first)):
                return bar
        return self.measure_in(pieces, _frame(pieces))

    def measure_in(self, pieces: Pieces, frame: Transform) -> Bar:
        """By slices across the frame's z."""
        first = pieces[0]
        slicer = Slicer(all_moved(pieces, frame.inverse()))
        uncut = len(pieces) == 1 and not (first.planes or first.voids)
        bar = (uncut and self._sawn_mesh(slicer.meshes[0])) or self._sliced(slicer, cells_of(slicer))
        if isinstance(first.solid, Prism) and len(pieces) == 1 and _is_ripped(first.solid, bar):
            bar = replace(bar, assumptions=(*bar.assumptions, "it is cut lengthwise: what remains is its section"))
        bar = replace(bar, path=tuple(map(frame.point, bar.path))) if bar.path else bar
        start, end = frame.point(bar.start), frame.point(bar.end)
        return replace(
            bar, frame=frame.of(bar.frame), sliced=frame, start=start, end=end, camber=frame.vector(bar.camber)
        )

    def _shared(self, figure: BaseGeometry) -> tuple[Outline, Transform]:
        x, y = figure.centroid.coords[0]
        place = Transform(origin=(x, y, 0.0)).of(edge_axes(figure))
        figure = moved(figure, place.inverse())
        corners = np.unique((shapely.get_coordinates(figure).round(2) + 0.0) @ np.array([1, 1j]))
        return self._outlines.setdefault(corners.tobytes(), Outline(figure)), place

    def _sawn_mesh(self, mesh: Mesh) -> Bar | None:
        """A prism between two plane ends, for which one slice is enough."""
        far = _far_end(mesh)
        planes = [_end_plane(mesh.vertices[end]) for end in (~far, far)]
        if planes[0] is None or planes[1] is None:
            return None
        key = (mesh.vertices[:, :2].round(3) + 0.0).tobytes() + mesh.tails.tobytes() + far.tobytes()
        if key not in self._seen_end_on:
            squared = np.column_stack([mesh.vertices[:, :2], 1000.0 * far])
            figure = Mesh(squared, mesh.tails, mesh.heads, mesh.faces).cut_at(500.0)
            if figure.is_empty:
                return None
            self._seen_end_on[key] = self._shared(figure)
        outline, place = self._seen_end_on[key]
        if abs(np.abs(mesh.area_vectors[:, 2]).sum() - 2 * outline.area) > 0.005 * outline.area:  # sloping sides
            return None
        x, y, _ = place.origin
        start, end = ((x, y, dot(plane, (x, y, 1.0))) for plane in (planes[0], planes[1]))
        return Bar(outline, place, start, end) if end[2] > start[2] else None

    def _sliced(self, slicer: Slicer, cells: list[Cell], *, straightened: bool = False) -> Bar:
        full = _prevailing(cells)
        if full is None:
            return self._uneven(slicer, cells, straightened)
        cells = _without_crumbs(cells, full)
        found = details.irregularities(slicer, cells, full)
        if found.form in ("curved", "cranked"):
            return self._bent(slicer, cells, full, found.form, straightened)
        outline, place = self._shared(full.figure)
        x, y, _ = place.origin
        tapered = found.form == "tapered"
        ends = [_end(cells[::inward], full, inward) for inward in (1, -1)]
        if tapered:
            ends = [_on_axis(slicer, full, tip, inward) for tip, inward in zip(ends, (1, -1), strict=True)]
        return Bar(
            outline,
            place,
            (x, y, ends[0]),
            (x, y, ends[1]),
            volume=sum(cell.volume for cell in cells) if found.open_points() or found.gaps else None,
            details=found,
            body=SlicedBody(slicer, cells, full, frozenset(found.unlike), tapered) if found.unlike else None,
        )

    def _uneven(self, slicer: Slicer, cells: list[Cell], straightened: bool) -> Bar:
        """No section prevails: it tapers throughout, or it curves."""
        low, high = cells[0].low, cells[-1].high
        cuts = [cut for cell in cells for cut in cell.cuts if cut.area]
        inner = [cut for cut in cuts if abs(cut.z - (low + high) / 2) < 0.4 * (high - low)] or cuts
        if _is_bent(inner):
            return self._bent(slicer, cells, min(inner, key=lambda cut: cut.area), _bent_form(cells), straightened)
        return self._tapered(slicer, cells, inner)

    def _tapered(self, slicer: Slicer, cells: list[Cell], inner: list[Cut]) -> Bar:
        low, high = cells[0].low, cells[-1].high
        whole = [cut for cut in inner if cut.figure.geom_type == "Polygon"] or inner
        middle = min(whole, key=lambda cut: abs(cut.z - (low + high) / 2))
        outline, place = self._shared(middle.figure)
        heading = between(_centre(whole[0]), _centre(whole[-1])) if len(whole) > 1 else (0.0, 0.0, 1.0)
        start, end = (along(_centre(whole[0]), heading, (z - whole[0].z) / heading[2]) for z in (low, high))
        body, volume = SlicedBody(slicer, cells, middle, frozenset(cells), True), sum(cell.volume for cell in cells)
        return Bar(outline, place, start, end, volume=volume, details=Irregularities("tapered"), body=body)

    def _bent(self, slicer: Slicer, cells: list[Cell], section: Cut, form: Form, straightened: bool) -> Bar:
        if not straightened and (cambered := self._cambered(slicer, cells)):
            return cambered
        outline, place = self._shared(section.figure)
        volume = sum(cell.volume for cell in cells)
        start, end = _bent_end(cells, section.area, 1), _bent_end(cells[::-1], section.area, -1)
        path = (start, *_inner_path(cells, section.area, form), end)
        return Bar(outline, place, start, end, volume / section.area, volume, Irregularities(form), path=path)

    def _cambered(self, slicer: Slicer, cells: list[Cell]) -> Bar | None:
        """Measured with its cuts brought into line, so that its holes and notches are still found."""
        straight = Straightened(slicer, cells)
        camber = _bow(straight.path)
        if not math.hypot(*camber) <= LARGEST_CAMBER * (cells[-1].high - cells[0].low):
            return None
        bar = self._sliced(straight, cells_of(straight), straightened=True)
        if bar.form in ("curved", "cranked"):
            return None
        start, end = (straight.as_built(point) for point in (bar.start, bar.end))
        return replace(bar, start=start, end=end, camber=camber, straightened=(bar.start, bar.end))


def _is_bent(cuts: list[Cut]) -> bool:
    """The centroids of a taper may leave the straight line too, but only within its section."""
    areas, sizes = np.array([(cut.area, cut.size) for cut in cuts]).T
    even = sizes.max() < 1.05 * sizes.min() and areas.max() < 1.1 * areas.min()
    return math.hypot(*_bow(np.array([_centre(cut) for cut in cuts]))) > (1.0 if even else sizes[areas.argmin()] / 2)


def _bent_form(cells: list[Cell]) -> Form:
    """A few long cells make up a crank."""
    lengths = sorted(cell.length for cell in cells)
    return "cranked" if sum(lengths[-_FEW_LENGTHS:]) > 0.8 * sum(lengths) else "curved"


def _on_axis(slicer: Slicer, full: Cut, tip: float, inward: int) -> float:
    """Where the centroid line enters an end whose haunch reaches further, as at a plumb cut."""
    centre, outside, inside = full.figure.centroid, tip, tip + inward * full.size
    if not slicer.at(inside).convex_hull.contains(centre):
        return tip
    while abs(inside - outside) > _FINEST:
        middle = (inside + outside) / 2
        outside, inside = (outside, middle) if slicer.at(middle).convex_hull.contains(centre) else (middle, inside)
    return outside


def _is_lengthwise(prism: Prism) -> bool:
    return prism.depth >= prism.outline.size


def _is_ripped(prism: Prism, bar: Bar) -> bool:
    return _is_lengthwise(prism) and bar.form == "straight" and 1 - bar.outline.area / prism.outline.area > 0.05


def _frame(pieces: Pieces) -> Transform:
    """With z along the bar, and its origin near it."""
    first = pieces[0]
    if len(pieces) == 1 and isinstance(first.solid, Prism) and _is_lengthwise(first.solid):
        return first.place if is_rigid(first.place) else frame_along(unit(first.place.z), first.place.origin)
    mesh = Mesh.joined([piece.uncut_mesh() for piece in pieces])
    return simplest(frame_along(lengthwise(mesh), tuple(mesh.vertices[0].tolist())))


def _sawn_bar(prism: Prism, piece: Piece) -> Bar | None:
    """An extrusion with only bolt holes and one plane cut through each end: most members, and nothing to slice."""
    if not _is_lengthwise(prism):
        return None
    (x, y), corners = prism.outline.centroid, prism.outline.corners
    ends: dict[bool, float] = {}
    for plane in piece.planes:
        plane = piece.place.inverse().of(plane)
        a, b, c = normal = cut_normal(plane)
        if abs(c) < 1e-3:
            return None
        heights = (dot(plane.origin, normal) - corners @ (a, b)) / c
        low, high = heights.min(), heights.max()
        if (low > prism.depth - 0.3) if c > 0 else (high < 0.3):
            continue
        if (c > 0) in ends or low < -0.3 or high > prism.depth + 0.3 or high - low > LONGEST_MITRE * prism.outline.size:
            return None
        ends[c > 0] = (dot(plane.origin, normal) - a * x - b * y) / c
    start, end = ends.get(False, 0.0), ends.get(True, prism.depth)
    if end <= start:
        raise Unreadable("its body is cut away entirely")
    holes = details.bolt_holes(prism, piece) if piece.voids else Irregularities()
    if holes is None:
        return None
    (outline, turn), place = prism.outline.squared, piece.place
    frame = place.of(turn)
    return Bar(outline, frame, place.point((x, y, start)), place.point((x, y, end)), details=holes, sliced=frame)


def _far_end(mesh: Mesh) -> Bools:
    """Parts the vertices in the plane of the largest end face from the rest, and marks whichever lie further up."""
    face = np.abs(mesh.area_vectors[:, 2]).argmax()
    in_plane = np.abs((mesh.vertices - mesh.face_points[face]) @ mesh.normals[face]) < 2.0
    heights = mesh.vertices[:, 2]
    return in_plane if heights[in_plane].mean() > heights.mean() else ~in_plane


def _end_plane(points: Floats) -> Vec | None:
    """(a, b, c) such that z = a x + b y + c, if the points lie on a plane that an end may be cut along."""
    if len(points) < 3:
        return None
    rows = np.column_stack([points[:, :2], np.ones(len(points))])
    plane = np.linalg.lstsq(rows, points[:, 2])[0]
    fits = np.abs(rows @ plane - points[:, 2]).max() < 0.2
    return vec(plane) if fits and np.ptp(points[:, 2]) <= LONGEST_MITRE * np.ptp(points[:, :2], axis=0).max() else None


def _swept_bar(sweep: Sweep, place: Transform) -> Bar:
    path = [place.of(frame).point((*sweep.outline.centroid, 0.0)) for frame in sweep.frames]
    chords = [unit(between(a, b)) for a, b in pairwise(path)]
    form: Form = "curved" if all(dot(a, b) > math.cos(_CRANK) for a, b in pairwise(chords)) else "cranked"
    outline, turn = sweep.outline.squared
    frame = place.of(sweep.frames[len(sweep.frames) // 2]).of(turn)
    length = sum(math.dist(a, b) for a, b in pairwise(path))
    if math.hypot(*(camber := _bow(np.array(path)))) <= LARGEST_CAMBER * length:
        return Bar(outline, frame, path[0], path[-1], camber=camber)
    return Bar(outline, frame, path[0], path[-1], length, details=Irregularities(form), path=tuple(path))


def _bow(path: Floats) -> Vec:
    """To the point that lies farthest from the line through the outer two. A closed ring has no such line."""
    chord, offsets = path[-1] - path[0], path - path[0]
    if squared := float(chord @ chord):
        offsets = offsets - np.outer(offsets @ chord / squared, chord)
    return vec(offsets[np.linalg.norm(offsets, axis=1).argmax()])


def _prevailing(cells: list[Cell]) -> Cut | None:
    """The largest section that fills a fair share of the length: holes, notches and end plates fill less."""
    lengths: dict[Cut, float] = {}
    for cell in sorted(cells, key=lambda cell: -cell.length):
        if cell.constant and cell.volume > 0:
            like = next((cut for cut in lengths if cut.matches(cell.cuts[0])), cell.cuts[0])
            lengths[like] = lengths.get(like, 0.0) + cell.length
    total = cells[-1].high - cells[0].low
    least = max(_PREVAILING * total, min(60.0, total / 3))
    full = max((cut for cut, length in lengths.items() if length >= least), key=lambda cut: cut.area, default=None)
    if full and (full.figure.geom_type == "Polygon" or lengths[full] > 0.7 * total):
        return full
    return _web_post(cells, lengths, total) or full


def _web_post(cells: list[Cell], lengths: dict[Cut, float], total: float) -> Cut | None:
    """The web posts of a cellular beam are short, but found all along it."""
    posts = [cut for cut in lengths if cut.figure.geom_type == "Polygon"]
    post = max(posts, key=lambda cut: lengths[cut], default=None)
    places = [cell.low for cell in cells if post and cell.is_like(post)]
    return post if len(places) > 2 and places[-1] - places[0] > total / 2 else None


def _without_crumbs(cells: list[Cell], full: Cut) -> list[Cell]:
    """A cutter that is drawn a little smaller than the section leaves threads beyond the end."""
    real = [i for i, cell in enumerate(cells) if not (cell.constant and cell.cuts[0].area < 0.06 * full.area)]
    return cells[real[0] : real[-1] + 1]


def _end(cells: list[Cell], full: Cut, inward: int) -> float:
    """Where the centroid line leaves the bar. The cells run from the tip inward.

    A plane cut leaves the same volume as a square one through the same centroid, so the volume beyond the last
    constant cell gives the place. In a notched end, that cell is the notched one.
    """
    tip, last = cells[0].low if inward > 0 else cells[0].high, cells[0].cuts[::inward][0]
    if (last.figure.convex_hull if last.area > 0.3 * full.area else last.figure).contains(full.figure.centroid):
        return tip  # square, chamfered or pointed
    volume = depth = 0.0
    for cell in cells:
        if cell.constant and cell.volume > 0 and cell.length > 3:
            return tip + inward * max(depth - volume / cell.cuts[0].area, 0.0)
        volume, depth = volume + cell.volume, depth + cell.length
    return tip


def _centre(cut: Cut) -> Vec:
    x, y = cut.figure.centroid.coords[0]
    return x, y, cut.z


def _inner_path(cells: list[Cell], area: float, form: Form) -> list[Vec]:
    """The centroids of the whole sections of a curve, or the corners where the straight lengths of a crank meet."""
    pairs = (cell.cuts for cell in cells if form == "curved" or cell.length > _SHORTEST_LENGTH)
    whole = [(a, b) for a, b in pairs if min(a.area, b.area) > 0.97 * area and abs(a.area - b.area) < 0.02 * area]
    lines = [(np.array(_centre(a)), np.array(_centre(b))) for a, b in whole]
    if form == "curved":
        return [vec((a + b) / 2) for a, b in lines]
    corners = []
    for (a, b), (c, d) in pairwise(lines):
        headings = np.array([unit(vec(b - a)), unit(vec(d - c))])
        if headings[0] @ headings[1] < math.cos(_KINK):
            corners.append(vec(a + headings[0] * np.linalg.lstsq(headings.T, c - a)[0][0]))
    return corners


def _bent_end(cells: list[Cell], area: float, inward: int) -> Vec:
    """Like `_end`, but along the line through the outermost whole sections."""
    volume = 0.0
    for cell in cells:
        outer, inner = cell.cuts[::inward]
        if min(outer.area, inner.area) > 0.97 * area and abs(outer.area - inner.area) < 0.02 * area:
            volume += cell.volume * (cell.cuts[0].z - cell.low) / cell.length
            return along(_centre(outer), unit(between(_centre(inner), _centre(outer))), volume / area)
        volume += cell.volume
    return _centre(next(cut for cell in cells for cut in cell.cuts[::inward] if cut.area))
