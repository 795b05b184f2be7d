"""Sort the places where a bar departs from its full cross-section: ends, holes, attachments and other sections."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.questions import Code, OpenPoint
from ifctools.ifc.recognition.cells import Cell, Cut, pieces_in
from ifctools.ifc.shapes.outlines import Outline, moved
from ifctools.ifc.shapes.solids import Piece, Prism, Slicer, all_moved
from ifctools.model.elements import Form

_LARGEST_BOLT_HOLE = 45.0  # mm across: an oversized hole for M36
LONGEST_MITRE = 4.0  # times the section's size: a cut at 14 degrees to the axis
LONGEST_SLOT = 110.0  # mm
_LONGEST_SEAM = 2.0  # mm between solids that are meant to touch
_SHORT_DETAIL = 300.0  # mm: an end cut or an attachment this short is a detail on any section
_LONGEST_NOTCH = 800.0  # mm, and no more than twice the section's size
_THICKEST_WALL = 80.0  # mm
_BESIDE = 0.01  # mm: a slice through vertices is not reliable
_SLIVER = 0.8  # mm
_SHORTEST_STEP = 5.0  # mm
_SIGNIFICANT = 0.03  # of the area
_GRAZED = 0.01  # of the area: what the cutter of a hole may take of a plate beside it
_SLOT_LOSS = 0.2  # of the area: the most that a slot for a gusset takes
_BOLT_HOLE_LOSS = 0.6  # the most that bolt holes take
_PAST_THE_AXIS = 0.5  # of the area: a sloping cut that takes more at the tip is the end face
_MITRE_LOSS = 0.7  # the least that a mitre takes at the tip

_BY_OTHER_MEANS = "check it by other means"
NOT_PRISMATIC = {
    "curved": OpenPoint(Code.FORM, f"it is curved, and only straight members are covered: {_BY_OTHER_MEANS}"),
    "cranked": OpenPoint(
        Code.FORM, "it is cranked, and its straight lengths cannot be told apart: model each as a member"
    ),
    "tapered": OpenPoint(
        Code.FORM,
        "it is tapered, haunched or stepped, and is not an I section, tee, tube, box or bar all along: "
        + _BY_OTHER_MEANS,
    ),
}


class Notch(NamedTuple):
    low: float
    high: float
    remainder: BaseGeometry


class Loss(NamedTuple):
    """What one hole or opening takes of one plate: its extent along the bar, and its shadow on the section."""

    low: float
    high: float
    figure: BaseGeometry
    bolt: bool


@dataclass
class Irregularities:
    form: Form = "straight"
    notches: list[Notch] = field(default_factory=list)
    gaps: list[tuple[float, float]] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    openings: list[float] = field(default_factory=list)  # the length of each
    copes: list[float] = field(default_factory=list)  # the same of notches between the ends
    unlike: list[Cell] = field(default_factory=list)  # those that have another section
    trimmed: bool = False
    attachments: float = 0.0  # their total length

    def assumptions(self, *, read: bool = False) -> tuple[str, ...]:
        """`read` tells that the sections of the cells that are `unlike` are known."""
        notes = {
            "an end is notched or trimmed: the member check uses the full section": self.trimmed and not read,
            "plates or other attachments in its body are left out of the section": self.attachments,
        }
        return tuple(note for note, applies in notes.items() if applies)

    def open_points(self, *, read: bool = False) -> tuple[OpenPoint, ...]:
        if self.form != "straight" and not read:
            return (NOT_PRISMATIC[self.form],)
        if not (lengths := self.openings if read else self.openings + self.copes):
            return ()
        count = f"{len(lengths)} openings or copes" if len(lengths) > 1 else "an opening or cope"
        reason = (
            f"it has {count} up to {max(lengths):.0f} mm long, and only the full section is checked: "
            "check the weakened section by other means"
        )
        return (OpenPoint(Code.NOT_COVERED, reason),)

    def add_piercing(self, cells: Sequence[Cell], slicer: Slicer, mend: Callable[[BaseGeometry], BaseGeometry]) -> None:
        """Holes or an opening in neighbouring cells. `mend` gives what a cut would be without them."""
        figures = [cut.figure for cell in cells for cut in cell.cuts]
        whole = list(map(mend, figures))
        lost, length = shapely.difference(whole, figures), cells[-1].high - cells[0].low
        if not (bolt := length <= LONGEST_SLOT and all(map(are_bolt_holes, whole, lost))):
            self.openings.append(length)
        across: dict[float, list[BaseGeometry]] = {}  # what is lost at the middle of a hole, where it is widest
        for piece in _pieces(shapely.union_all(lost)):
            own = np.flatnonzero(shapely.intersects(lost, piece.buffer(-_SLIVER / 4))) // 2
            low, high = cells[own[0]].low, cells[own[-1]].high
            if (middle := (low + high) / 2 + _BESIDE) not in across:
                across[middle] = _pieces(mend(figure := slicer.at(middle)).difference(figure))
            widest = shapely.union_all([piece, *filter(piece.intersects, across[middle])])
            self.losses.append(Loss(low, high, widest, bolt))

    def with_piercings(self, runs: Sequence[Sequence[Cell]], slicer: Slicer) -> "Irregularities":
        """With those in its tapers, where there is no full section to compare with."""
        found = replace(self, losses=list(self.losses), openings=list(self.openings))
        for run in runs:
            found.add_piercing(run, slicer, _mended)
        return found


def _mended(figure: BaseGeometry) -> BaseGeometry:
    """With a strip from each of its pieces to the nearest, unless the two lie side by side."""
    parts = list(shapely.get_parts(figure))
    strips = []
    for i, part in enumerate(parts[1:], 1):
        other = min(parts[:i], key=part.distance)
        reach = part.distance(other) + _SLIVER
        ends = part.intersection(other.buffer(reach)), other.intersection(part.buffer(reach))
        if (strip := shapely.union_all(ends).convex_hull).area < _THICKEST_WALL * reach:
            strips.append(strip)
    return shapely.union_all([figure, *strips])


class _Run:
    """Neighbouring cells that differ from the full section."""

    def __init__(self, cells: list[Cell], full: Cut) -> None:
        self.cells, self.full = cells, full
        self.length = cells[-1].high - cells[0].low
        self.lost = [full.figure.difference(cut.figure) for cell in cells for cut in cell.cuts]
        self.losses = (shapely.area(self.lost) / full.area).tolist()
        areas = [cut.area / full.area for cell in cells for cut in cell.cuts]
        self.gains = [area - 1 + loss for area, loss in zip(areas, self.losses, strict=True)]

    def length_where(self, shares: list[float]) -> float:
        return sum(self.cells[i // 2].length / 2 for i, share in enumerate(shares) if share > _SIGNIFICANT)

    @property
    def steps(self) -> list[Cell]:
        """Lengths of a constant, smaller section, as a notch leaves and a mitre does not."""
        steps = [cell for cell in self.cells if cell.constant and cell.length > _SHORTEST_STEP and cell.volume > 0]
        return [cell for cell in steps if cell.cuts[0].area < (1 - _SIGNIFICANT) * self.full.area]

    @property
    def is_shifted(self) -> bool:
        """The section has moved sideways, keeping its area. In a taper, opposite faces do not move together."""
        steps = np.nan_to_num([cut.bounds for cell in self.cells for cut in cell.cuts]) - self.full.bounds
        together = np.abs(steps[:, :2] + steps[:, 2:]).max(axis=1) > 2 * np.abs(steps[:, :2] - steps[:, 2:]).max(axis=1)
        together |= np.abs(steps).max() > self.length  # a hook, or a leg at a right angle
        shares = np.where(together & (np.array(self.gains) > 0.8 * np.array(self.losses)), self.losses, 0.0)
        return self.length_where(shares.tolist()) > self.full.size / 2

    @property
    def is_reduced(self) -> bool:
        """By more than rounding, which takes a sliver from one face and adds one to the opposite."""
        net = np.subtract(self.losses, self.gains).max()
        return max(self.losses) > _GRAZED and (net > _GRAZED or any(map(_pieces, self.lost)))

    @property
    def is_slot(self) -> bool:
        """For a gusset: narrow, and through its walls."""
        within = all(_same_bounds(cell.cuts[0], self.full) for cell in self.cells)
        pierced = max(self.losses) < _SLOT_LOSS and within and self.is_pierced
        return pierced and all(_widest(_pieces(lost)) <= _LARGEST_BOLT_HOLE for lost in self.lost)

    @property
    def is_open_section(self) -> bool:
        return self.full.rings == 1 and self.full.area < self.full.figure.convex_hull.area / 2

    @property
    def is_pierced(self) -> bool:
        whole = pieces_in(self.full.figure)
        return any(pieces_in(cut.figure) > whole for cell in self.cells for cut in cell.cuts)


def are_bolt_holes(whole: BaseGeometry, lost: BaseGeometry) -> bool:
    """Whether what is missing from a cross-section is no more than bolt holes take, and goes through its plates."""
    pieces = _pieces(lost)
    if _widest(pieces) > _LARGEST_BOLT_HOLE or lost.area >= _BOLT_HOLE_LOSS * whole.area:
        return False
    through = shapely.buffer(pieces, _SLIVER / 4, join_style="mitre")
    count = pieces_in(whole)
    notches = [own for own, wide in zip(pieces, through, strict=True) if pieces_in(whole.difference(wide)) <= count]
    return sum(piece.area for piece in notches) < _GRAZED * whole.area


def _pieces(lost: BaseGeometry) -> list[BaseGeometry]:
    """Without the slivers that rounding leaves."""
    cores = shapely.get_parts(lost.buffer(-_SLIVER / 2, join_style="mitre"))
    return list(shapely.buffer(cores[~shapely.is_empty(cores)], _SLIVER / 2, join_style="mitre"))


def _widest(pieces: list[BaseGeometry]) -> float:
    bounds = shapely.bounds(pieces).reshape(-1, 4)
    return float((bounds[:, 2:] - bounds[:, :2]).max(initial=0.0))


def longest_end_cut(size: float) -> float:
    """Beyond this, a notch at an end changes how the member bends and buckles."""
    return max(_SHORT_DETAIL, min(2 * size, _LONGEST_NOTCH))


def irregularities(slicer: Slicer, cells: list[Cell], full: Cut) -> Irregularities:
    found = Irregularities()
    length = cells[-1].high - cells[0].low
    for regular, group in groupby(cells, lambda cell: cell.is_like(full)):
        if regular:
            continue
        run = _Run(list(group), full)
        if run.is_shifted:
            straight = sum(cell.length for cell in cells if cell.is_like(full))
            return Irregularities("cranked" if straight > length / 4 else "curved")
        added = run.length_where(run.gains)
        if added > max(_SHORT_DETAIL, full.size / 2):
            found.form = "tapered"
            found.unlike += run.cells
            continue
        found.attachments += added
        if run.cells[0] is cells[0] or run.cells[-1] is cells[-1]:
            _judge_end(run, found, run.losses[0 if run.cells[0] is cells[0] else -1], length)
        else:
            _judge_middle(run, found, slicer)
    return found


def _judge_end(run: _Run, found: Irregularities, loss_at_tip: float, bar_length: float) -> None:
    size = run.full.size
    if not run.is_reduced:
        return
    steps = run.steps
    if not steps and loss_at_tip > _MITRE_LOSS and run.length <= LONGEST_MITRE * size:
        return
    is_slot = run.is_slot
    longest = max(_SHORT_DETAIL, 5 * size) if is_slot else longest_end_cut(size)
    if run.length > min(longest, max(size, bar_length / 2)):
        found.form = "tapered"
        found.unlike += run.cells
        return
    found.trimmed = True
    if steps and not is_slot:
        smallest = min((cell.cuts[0] for cell in steps), key=lambda cut: cut.area)
        found.notches.append(Notch(run.cells[0].low, run.cells[-1].high, smallest.figure))
    if not is_slot and (steps or (run.is_open_section and loss_at_tip < _PAST_THE_AXIS)):
        found.unlike += run.cells


def _same_bounds(cut: Cut, full: Cut) -> bool:
    return all(abs(a - b) < 0.05 * full.size for a, b in zip(cut.bounds, full.bounds, strict=True))


def _judge_middle(run: _Run, found: Irregularities, slicer: Slicer) -> None:
    empty = [cell for cell in run.cells if cell.volume == 0]
    if run.length <= (_LONGEST_SEAM if empty else _SHORTEST_STEP):  # a wedge, where two solids meet at a slight angle
        return
    if empty and run.length - sum(cell.length for cell in empty) <= 2 * run.full.size:
        found.gaps.append((empty[0].low, empty[-1].high))
    elif run.is_pierced and not empty:
        found.add_piercing(run.cells, slicer, lambda _: run.full.figure)
    elif run.is_reduced:
        found.copes.append(run.length)
        found.unlike += run.cells


def bolt_holes(prism: Prism, piece: Piece) -> Irregularities | None:
    """What the piece's voids take of the squared outline, or None if one may be more than a bolt hole.

    It spares the slicing of most detailed members. Each void counts with its whole shadow on the cross-section.
    """
    voids = [void.uncut_mesh().vertices for void in all_moved(piece.voids, piece.place.inverse())]
    rows: list[tuple[float, float, list[bytes]]] = []  # holes that overlap along the bar
    found = Irregularities()
    for points in sorted(voids, key=lambda points: points[:, 2].min()):
        low, high, shadows = points[:, 2].min(), points[:, 2].max(), [(points[:, :2].round(2) + 0.0).tobytes()]
        found.losses += [Loss(float(low), float(high), own, True) for own in _taken(prism.outline, shadows[0])]
        if rows and low < rows[-1][1]:
            low, earlier_high, earlier = rows.pop()
            high, shadows = max(high, earlier_high), earlier + shadows
        if low <= 0 or high >= prism.depth or high - low > LONGEST_SLOT:
            return None
        rows.append((low, high, shadows))
    return found if all(_for_bolts(prism.outline, tuple(sorted(shadows))) for _, _, shadows in rows) else None


def _shadow(points: bytes) -> BaseGeometry:
    return shapely.multipoints(np.frombuffer(points).reshape(-1, 2)).convex_hull


@lru_cache(maxsize=4096)
def _taken(outline: Outline, shadow: bytes) -> list[BaseGeometry]:
    back = outline.squared[1].inverse()
    return [moved(piece, back) for piece in _pieces(outline.figure.intersection(_shadow(shadow)))]


@lru_cache(maxsize=1024)
def _for_bolts(outline: Outline, shadows: tuple[bytes, ...]) -> bool:
    lost = outline.figure.intersection(shapely.union_all(list(map(_shadow, shadows))))
    return are_bolt_holes(outline.figure, lost)
