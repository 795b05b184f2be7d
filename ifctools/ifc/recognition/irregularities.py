"""Judge the places where a bar departs from its full cross-section: harmless details, or reasons not to pass it."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.questions import Code, OpenPoint
from ifctools.ifc.recognition.cells import Cell, Cut
from ifctools.ifc.shapes.outlines import Outline
from ifctools.ifc.shapes.solids import Piece, Prism, all_moved
from ifctools.model.elements import Form

_LARGEST_BOLT_HOLE = 45.0  # mm across: an oversized hole for M36
LONGEST_MITRE = 4.0  # times the section's size: a cut at 14 degrees to the axis
LONGEST_SLOT = 110.0  # mm
_LONGEST_SEAM = 2.0  # mm between solids that are meant to touch
_SHORT_DETAIL = 300.0  # mm: an end cut or an attachment this short is a detail on any section
_LONGEST_NOTCH = 800.0  # mm, and no more than twice the section's size
_SLIVER = 0.8  # mm
_SHORTEST_STEP = 5.0  # mm
_SIGNIFICANT = 0.03  # of the area
_SLOT_LOSS = 0.2  # of the area: the most that a slot for a gusset takes
_BOLT_HOLE_LOSS = 0.6  # the most that bolt holes take
_MITRE_LOSS = 0.7  # the least that a mitre takes at the tip

_BY_OTHER_MEANS = "check it by other means"
NOT_PRISMATIC = {
    "curved": OpenPoint(Code.FORM, f"it is curved, and only straight members are covered: {_BY_OTHER_MEANS}"),
    "cranked": OpenPoint(
        Code.FORM, "it is cranked, and only straight members are covered: model each straight length as a member"
    ),
    "tapered": OpenPoint(
        Code.FORM, f"it is tapered, haunched or stepped, and only constant sections are covered: {_BY_OTHER_MEANS}"
    ),
}


class Notch(NamedTuple):
    low: float
    high: float
    remainder: BaseGeometry


@dataclass
class Irregularities:
    form: Form = "straight"
    notches: list[Notch] = field(default_factory=list)
    gaps: list[tuple[float, float]] = field(default_factory=list)
    openings: list[float] = field(default_factory=list)  # the length of each
    hole_loss: float = 0.0  # the largest share of the area that bolt holes take
    trimmed: bool = False
    attachments: float = 0.0  # their total length

    @property
    def assumptions(self) -> tuple[str, ...]:
        notes = {
            f"bolt holes take up to {self.hole_loss:.0%} of the area: the member check uses the gross section": (
                self.hole_loss
            ),
            "an end is notched or trimmed: the member check uses the full section": self.trimmed,
            "plates or other attachments in its body are left out of the section": self.attachments,
        }
        return tuple(note for note, applies in notes.items() if applies)

    @property
    def open_points(self) -> tuple[OpenPoint, ...]:
        if self.form != "straight":
            return (NOT_PRISMATIC[self.form],)
        if not self.openings:
            return ()
        count = f"{len(self.openings)} openings or copes" if len(self.openings) > 1 else "an opening or cope"
        reason = (
            f"it has {count} up to {max(self.openings):.0f} mm long, and only the full section is checked: "
            "check the weakened section by other means"
        )
        return (OpenPoint(Code.NOT_COVERED, reason),)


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
        """The section has moved sideways, keeping its area."""
        moved = [loss if gain > 0.8 * loss else 0.0 for loss, gain in zip(self.losses, self.gains, strict=True)]
        return self.length_where(moved) > self.full.size / 2


def are_bolt_holes(lost: list[BaseGeometry], full_area: float) -> bool:
    """Whether what is missing from each of some cross-sections is no more than bolt holes take."""
    return bool(_widest(lost) <= _LARGEST_BOLT_HOLE and shapely.area(lost).max() < _BOLT_HOLE_LOSS * full_area)


def _widest(lost: list[BaseGeometry]) -> float:
    """The largest extent of any one piece, not counting the slivers that rounding leaves."""
    pieces = shapely.get_parts(shapely.buffer(lost, -_SLIVER / 2, join_style="mitre"))
    bounds = shapely.bounds(pieces[~shapely.is_empty(pieces)])
    return float((bounds[:, 2:] - bounds[:, :2] + _SLIVER).max(initial=0.0))


def irregularities(cells: list[Cell], full: Cut) -> Irregularities:
    found = Irregularities()
    length = cells[-1].high - cells[0].low
    for regular, group in groupby(cells, lambda cell: cell.is_like(full)):
        if regular:
            continue
        run = _Run(list(group), full)
        if run.is_shifted:
            straight = sum(cell.length for cell in cells if cell.is_like(full))
            return Irregularities("cranked" if straight > length / 4 else "curved")
        if added := run.length_where(run.gains):
            found.attachments += added
            if added > max(_SHORT_DETAIL, full.size / 2) or found.attachments > max(_SHORT_DETAIL, length / 4):
                found.form = "tapered"
        if run.cells[0] is cells[0] or run.cells[-1] is cells[-1]:
            _judge_end(run, found, run.losses[0 if run.cells[0] is cells[0] else -1], length)
        else:
            _judge_middle(run, found)
    return found


def _judge_end(run: _Run, found: Irregularities, loss_at_tip: float, bar_length: float) -> None:
    size, worst = run.full.size, max(run.losses)
    if worst < _SIGNIFICANT / 3:
        return
    steps = run.steps
    if not steps and loss_at_tip > _MITRE_LOSS and run.length <= LONGEST_MITRE * size:
        return
    is_slot = worst < _SLOT_LOSS and all(_same_bounds(cell.cuts[0], run.full) for cell in run.cells)
    longest = max(_SHORT_DETAIL, 5 * size if is_slot else min(2 * size, _LONGEST_NOTCH))
    if run.length > min(longest, max(size, bar_length / 2)):
        found.form = "tapered"
        return
    found.trimmed = True
    if steps and not is_slot:
        smallest = min((cell.cuts[0] for cell in steps), key=lambda cut: cut.area)
        found.notches.append(Notch(run.cells[0].low, run.cells[-1].high, smallest.figure))


def _same_bounds(cut: Cut, full: Cut) -> bool:
    return all(abs(a - b) < 0.05 * full.size for a, b in zip(cut.bounds, full.bounds, strict=True))


def _judge_middle(run: _Run, found: Irregularities) -> None:
    empty = [cell for cell in run.cells if cell.volume == 0]
    if empty and run.length <= _LONGEST_SEAM:
        return
    if empty and run.length - sum(cell.length for cell in empty) <= 2 * run.full.size:
        found.gaps.append((empty[0].low, empty[-1].high))
    elif run.length <= LONGEST_SLOT and are_bolt_holes(run.lost, run.full.area):
        found.hole_loss = max(found.hole_loss, round(max(run.losses), 2))
    elif _widest(run.lost) or max(run.losses) > _SIGNIFICANT:
        found.openings.append(run.length)


def loss_to_bolt_holes(prism: Prism, piece: Piece) -> float | None:
    """The largest share of the area that the piece's voids take, or None if one may be more than a bolt hole.

    It spares the slicing of most detailed members. Each void counts with its whole shadow on the cross-section.
    """
    voids = [void.uncut_mesh().vertices for void in all_moved(piece.voids, piece.place.inverse())]
    rows: list[tuple[float, float, list[bytes]]] = []  # holes that overlap along the bar
    for points in sorted(voids, key=lambda points: points[:, 2].min()):
        low, high, shadows = points[:, 2].min(), points[:, 2].max(), [(points[:, :2].round(2) + 0.0).tobytes()]
        if rows and low < rows[-1][1]:
            low, earlier_high, earlier = rows.pop()
            high, shadows = max(high, earlier_high), earlier + shadows
        if low <= 0 or high >= prism.depth or high - low > LONGEST_SLOT:
            return None
        rows.append((low, high, shadows))
    worst = 0.0
    for _, _, shadows in rows:
        if (loss := _loss(prism.outline, tuple(sorted(shadows)))) is None:
            return None
        worst = max(worst, loss)
    return worst


@lru_cache(maxsize=1024)
def _loss(outline: Outline, shadows: tuple[bytes, ...]) -> float | None:
    hulls = [shapely.multipoints(np.frombuffer(shadow).reshape(-1, 2)).convex_hull for shadow in shadows]
    lost = outline.figure.intersection(shapely.union_all(hulls))
    return round(lost.area / outline.area, 2) if are_bolt_holes([lost], outline.area) else None
