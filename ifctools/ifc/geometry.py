"""An element's geometry in the world, measured once for each distinct shape."""

from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.ifc.file.document import Document
from ifctools.ifc.file.entities import MALFORMED, Entity, cause_of, describe
from ifctools.ifc.file.placements import Placements
from ifctools.ifc.file.properties import all_related, related
from ifctools.ifc.file.units import Units
from ifctools.ifc.recognition.bars import Bar, Bars
from ifctools.ifc.recognition.flats import Flat, as_flat
from ifctools.ifc.shapes.bodies import Bodies, Body, combined, representations
from ifctools.ifc.shapes.kernel import Kernel
from ifctools.ifc.shapes.profiles import Profiles
from ifctools.ifc.shapes.solids import Pieces, Prism


class Shape:
    """Solids in their own coordinates. Each way of measuring them is done when first asked for."""

    def __init__(self, pieces: Pieces, bars: Bars) -> None:
        self.pieces, self._bars = pieces, bars

    @cached_property
    def flat(self) -> Flat | None:
        return as_flat(self.pieces)

    @cached_property
    def bar(self) -> Bar:
        return self._bars.measure(self.pieces)

    @cached_property
    def corners(self) -> Floats:
        """Of its solids before their cuts."""
        return np.concatenate([piece.corners() for piece in self.pieces])

    @cached_property
    def box(self) -> tuple[Vec, list[float]]:
        """The centre of the bounding box before cuts, and its sides in ascending order."""
        solid = self.pieces[0].solid
        if len(self.pieces) == 1 and isinstance(solid, Prism) and self.pieces[0].place is IDENTITY:
            left, bottom, right, top = solid.outline.bounds
            centre = (left + right) / 2, (bottom + top) / 2, solid.depth / 2
            return centre, sorted((right - left, top - bottom, solid.depth))
        points = self.corners
        low, high = points.min(axis=0), points.max(axis=0)
        return vec((low + high) / 2), sorted((high - low).tolist())


class Placed(NamedTuple):
    """An element's shape, and where it is."""

    placement: Transform  # the element's own
    shape: Shape | None = None
    world: Transform = IDENTITY  # from the shape's coordinates
    axis: tuple[Vec, ...] = ()  # the points of its Axis representation
    profile_names: tuple[str, ...] = ()
    source: str = ""
    open_points: tuple[OpenPoint, ...] = ()

    @property
    def centre(self) -> Vec:
        return self.world.point(self.shape.box[0]) if self.shape else self.placement.origin


class Geometry:
    def __init__(self, document: Document, units: Units, kernel: Kernel) -> None:
        self._damaged = document.damaged
        self._placements = Placements(units.length, kernel)
        self.profiles = Profiles(units, self._placements)
        self._bodies = Bodies(units, self._placements, self.profiles, kernel)
        self.bars = Bars()
        self.shape = cache(partial(Shape, bars=self.bars))
        self._openings = all_related(document.file, "IfcRelVoidsElement")
        self._wholes = related(document.file, "IfcRelAggregates", many=5, one=4) if self._openings else {}

    def of(self, entity: Entity, *, openings: bool = True) -> Placed:
        """Raises one of `entities.MALFORMED` if the placement or the body is invalid."""
        placement, body, axis = self._read(entity)
        line = self._line(axis, placement)
        if not body.pieces:
            return Placed(placement, axis=line)
        open_points = []
        for opening in self._openings_in(entity.id()) if openings else ():
            try:
                body = combined(body, "DIFFERENCE", self._cutter(opening, placement))
            except MALFORMED as error:
                cause = f"its opening {describe(opening)} cannot be read ({cause_of(error)})"
                open_points.append(OpenPoint(Code.GEOMETRY, f"{cause}: mend it in the model and export again"))
        world = placement.of(body.place)
        shape = self.shape(body.pieces)
        return Placed(placement, shape, world, line, body.profile_names, body.source, tuple(open_points[:1]))

    def _openings_in(self, number: int) -> tuple[Entity, ...]:
        """Its own, and those of the wholes that it is a part of."""
        chain = [number]
        while (whole := self._wholes.get(chain[-1])) is not None and whole.id() not in chain:
            chain.append(whole.id())
        return tuple(opening for own in chain for opening in self._openings.get(own, ()))

    def origin(self, entity: Entity) -> Floats:
        """Of its placement, as one row."""
        return np.array([self._placements.world(entity.get_argument(5)).origin])

    def corners(self, entity: Entity) -> Floats:
        """World points whose box holds the body, without the cost of its openings. Raises as `of` does."""
        placement, body, _ = self._read(entity)
        if not body.pieces:
            return np.empty((0, 3))
        return placement.of(body.place).points(self.shape(body.pieces).corners)

    def line_of(self, entity: Entity) -> tuple[Vec, ...]:
        """Where an element with an unreadable body is: its Axis, or its origin, or failing both the world's."""
        try:
            placement = self._placements.world(entity.get_argument(5))
            return self._line(representations(entity)[1], placement) or (placement.origin,)
        except MALFORMED:
            return (IDENTITY.origin,)

    def _read(self, entity: Entity) -> tuple[Transform, Body, Entity | None]:
        if culprit := self._damaged.get(entity.id()):
            raise Unreadable(f"{culprit} holds something that its schema does not allow")
        body, axis = representations(entity)
        placement = self._placements.world(entity.get_argument(5))
        return placement, Body() if body is None else self._bodies.body(body), axis

    def _cutter(self, opening: Entity, host: Transform) -> Body:
        """Empty for an opening that is only for reference, since the host's body then has it already."""
        placement, body, _ = self._read(opening)
        shapes = opening.Representation.Representations if opening.Representation else ()
        if not body.pieces and not any(shape.RepresentationIdentifier == "Reference" for shape in shapes):
            raise Unreadable("it has no body")
        return body._replace(place=host.inverse().of(placement).of(body.place))

    def _line(self, axis: Entity | None, placement: Transform) -> tuple[Vec, ...]:
        if axis is None:
            return ()
        try:
            points = tuple([placement.point(point) for point in self._bodies.axis(axis).tolist()])
        except MALFORMED:  # the body alone is enough
            return ()
        return points if len(points) > 1 else ()
