"""The footing under a base plate, and the anchors that are cast into it, as the model shows them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.joints import measure
from ifctools.joints.face import FIT, PARALLEL, Face, size
from ifctools.joints.scene import HARDWARE, Piece, Site
from ifctools.joints.specification import Context
from ifctools.model.building import REACH, BuildingElement
from ifctools.model.elements import AnchorPart, BoltGroup, Part, PlatePart, Rod

_THICKEST_BEDDING = 120.0  # mm; a thicker layer on another is a footing itself
_FAR = 3000.0  # mm, beyond which the size of a footing changes no resistance
_LONGEST_ANCHOR = 2000.0  # mm
_LEAST_EMBEDMENT = 40.0  # mm, EN 1992-4 1.3
_NUT_WIDTH, _NUT_HEIGHT = 1.5, 0.9  # diameters
_CLASS = re.compile(r"(?<![A-Za-z])C ?(\d{2})[/_-](\d{2,3})(?!\d)")


class Ground(NamedTuple):
    """`gap` runs from the underside of the plate to the element, and `size` is as in `checks.joints.Footing`."""

    element: BuildingElement
    gap: float
    size: tuple[float, float, float]

    @property
    def fck(self) -> float | None:
        """The lowest that the names of its materials give."""
        return min((float(m[1]) for name in self.element.material_names for m in _CLASS.finditer(name)), default=None)


class Anchor(NamedTuple):
    """One place in the plate. `d` is None if only a hole is drawn."""

    y: float
    z: float
    d: float | None
    hole: float | None
    part: Part | None = None
    rod: Rod | None = None


def _stretches(element: BuildingElement, start: Floats, step: Floats) -> list[tuple[float, float]]:
    return sorted(found for block in element.blocks for found in block.crossed(start, start + step))


def _share_inside(element: BuildingElement, start: Floats, step: Floats) -> float:
    """Of a line that starts in the element, up to where it first leaves it."""
    reached, slack = 0.0, FIT / float(np.linalg.norm(step))
    for low, high in _stretches(element, start, step):
        reached = max(reached, high) if low <= reached + slack else reached
    return reached


def ground_under(context: Context, face: Face, t: float) -> Ground | None:
    """A thin layer that lies on another element, such as grout or a screed, is part of the gap."""
    start, down = face.origin - t * face.normal, -face.normal
    within = ((context.building_boxes - start) * [[1], [-1]] <= REACH).all(axis=(1, 2))
    near = (context.model.building[i] for i in np.flatnonzero(within).tolist())
    layers = sorted(
        ((found[0][0] * _FAR, e) for e in near if (found := _stretches(e, start, _FAR * down))), key=lambda at: at[0]
    )
    layers = [(gap, element) for gap, element in layers if gap <= REACH]
    for gap, element in layers:
        depth = _FAR * _share_inside(element, start + gap * down, _FAR * down)
        if depth > _THICKEST_BEDDING or (element is layers[-1][1] and depth > 2 * FIT):
            levels = [start + (gap + x) * down for x in (FIT, depth / 2, depth - FIT)]
            return Ground(element, size(gap), (*_plan(element, levels, face), size(depth)))
    return None


def _plan(element: BuildingElement, levels: Sequence[Floats], face: Face) -> tuple[float, float]:
    """The sides, along z and y, of a rectangle about the column's axis that lies in the element at all the levels."""

    def share(*steps: Floats) -> float:
        return min(_share_inside(element, at, sense * step) for at in levels for step in steps for sense in (1, -1))

    _, y, z = face.axes
    along, across = (max(_FAR * share(_FAR * axis), FIT) for axis in (z, y))
    fits = share(along * z + across * y, along * z - across * y)
    return size(2 * fits * along), size(2 * fits * across)


def _rods(part: Part) -> tuple[Rod, ...]:
    return part.rods if isinstance(part, AnchorPart | BoltGroup) else ()


def _through(face: Face, plate: Piece, part: Part) -> Iterator[Anchor]:
    for rod in _rods(part):
        a, b = face.local(np.array([rod.start, rod.end]))
        square = abs(a[0] - b[0]) > PARALLEL * np.linalg.norm(a - b)
        if square and plate.overlaps((min(a[0], b[0]), *a[1:]), (max(a[0], b[0]), *a[1:])):
            yield Anchor(float(a[1]), float(a[2]), round(rod.diameter * 2) / 2, None, part, rod)


def _of_group(face: Face, plate: Piece, group: BoltGroup, positions: Floats) -> Iterator[Anchor]:
    """A group of holes tells the size of their bolts only if it has both diameters."""
    sized = not group.holes_only or (group.hole_diameter or 0.0) > group.diameter
    for x, y, z in face.local(positions).tolist():
        if not group.holes_only or plate.overlaps((x - REACH / 2, y, z), (x + REACH / 2, y, z)):
            yield Anchor(y, z, group.diameter if sized else None, group.hole_diameter, group)


def anchors_in(site: Site, face: Face, plate: Piece) -> tuple[list[Anchor], list[Part]]:
    """From bolts, rods and holes, of which the first at each place gives the size. Also all the parts on their axes."""
    fixings = site.scene.fixings_near(face.origin, _LONGEST_ANCHOR)
    offers = _offers(site, face, plate, fixings)
    found = _merged(offers)
    small = [*(part for part in fixings if part.role in HARDWARE), *_washer_plates(site, face, plate)]
    on_axes = [p for p in small if any(_on_axis(anchor, *face.local(p.centre).tolist()[1:]) for anchor in found)]
    return found, [*(offer.part for offer in offers if offer.part), *on_axes]


def _offers(site: Site, face: Face, plate: Piece, fixings: Sequence[Part]) -> list[Anchor]:
    assert isinstance(plate.part, PlatePart)
    bolts = site.scene.bolts_through.get(plate.part.id, [])
    offers = [a for bolt in bolts for a in _of_group(face, plate, bolt.group, bolt.position[None])]
    offers += [a for part in (*measure.groups_of(bolts), *fixings) for a in _through(face, plate, part)]
    for part in fixings:
        if isinstance(part, BoltGroup) and abs(face.normal @ part.direction) > PARALLEL:
            offers += _of_group(face, plate, part, np.array(part.positions))
    for centre, hole in measure.round_holes(plate.part):
        _, y, z = face.local(centre).tolist()
        offers.append(Anchor(y, z, None, hole))
    return offers


def _merged(offers: Sequence[Anchor]) -> list[Anchor]:
    found: list[Anchor] = []
    for offer in offers:
        same = next((i for i, anchor in enumerate(found) if _on_axis(anchor, offer.y, offer.z)), None)
        if same is None:
            found.append(offer)
        else:
            old = found[same]
            widest = max(filter(None, (old.hole, offer.hole)), default=None)
            found[same] = old._replace(d=old.d or offer.d, hole=widest, rod=old.rod or offer.rod)
    # Beside anchors, a bare hole is for grouting or galvanising.
    return [anchor for anchor in found if anchor.d] or found


def _on_axis(anchor: Anchor, y: float, z: float) -> bool:
    return abs(complex(anchor.y - y, anchor.z - z)) < (anchor.hole or anchor.d or 0.0) / 2


def _washer_plates(site: Site, face: Face, plate: Piece) -> Iterator[PlatePart]:
    for i in site.scene.solid_index.near(face.origin, _LONGEST_ANCHOR):
        part = site.scene.solids[i]
        if isinstance(part, PlatePart) and part is not plate.part and abs(face.normal @ part.normal) > PARALLEL:
            yield from [part] if np.ptp(part.outline, axis=0).max() < plate.high[1] - plate.low[1] else ()


def head_of(anchor: Anchor, parts: Sequence[Part], face: Face, surface: float) -> tuple[float, float] | None:
    """The embedment and the width of the widest head, nut or washer plate in concrete whose surface is at this x."""
    if anchor.rod is None or anchor.d is None:
        return None
    d, lowest = anchor.d, min(face.local(np.array([anchor.rod.start, anchor.rod.end]))[:, 0])
    heads = [(float(face.local(head.at)[0]), head.width, head.thickness) for head in anchor.rod.heads]
    for part in parts:
        x, y, z = face.local(part.centre).tolist()
        if not _on_axis(anchor, y, z) or x < lowest - d:
            continue
        if isinstance(part, PlatePart):
            heads.append((x + part.thickness / 2, float(np.ptp(part.outline, axis=0).min()), part.thickness))
        elif part.role == "nut":
            heads.append((x + _NUT_HEIGHT * d / 2, _NUT_WIDTH * d, d))
    buried = [(size(min(width, d + 6 * t)), size(surface - x)) for x, width, t in heads]
    width, depth = max((head for head in buried if head[1] >= _LEAST_EMBEDMENT), default=(0.0, 0.0))
    return (depth, width) if width > d else None
