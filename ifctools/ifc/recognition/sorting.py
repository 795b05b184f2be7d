"""Sort each element into members, parts or skipped."""

import contextlib
from collections import defaultdict
from dataclasses import replace

from checks.core.questions import Code, OpenPoint
from checks.sections import Section, section_from_name
from ifctools.geometry.vectors import midpoint
from ifctools.ifc.elements import MEMBER_CLASSES, Element, Elements
from ifctools.ifc.file.entities import MALFORMED, cause_of
from ifctools.ifc.file.properties import Properties, Values
from ifctools.ifc.file.units import Units
from ifctools.ifc.geometry import Geometry, Placed, Shape
from ifctools.ifc.materials import STAINLESS, Substance
from ifctools.ifc.recognition import fabric, roles
from ifctools.ifc.recognition.bars import Bar
from ifctools.ifc.recognition.bodiless import bodiless_member
from ifctools.ifc.recognition.bolts import read_anchor, read_bolts
from ifctools.ifc.recognition.flats import Flat
from ifctools.ifc.recognition.girders import Strip, girder_pieces, girders_among
from ifctools.ifc.recognition.haunches import Fitting, haunched_pieces, haunches_on, may_be_haunch
from ifctools.ifc.recognition.lengths import straight_lengths
from ifctools.ifc.recognition.members import Built, build_member, unplaced_member
from ifctools.ifc.recognition.parts import bare_part, cleat_part, plate_part
from ifctools.ifc.recognition.welds import is_weld, read_weld
from ifctools.ifc.shapes.bodies import is_simple
from ifctools.model.building import Kind
from ifctools.model.elements import Member, Part, Skipped

Outcome = Built | Part | Skipped | None
_DETAILS = "IfcPlate", "IfcMechanicalFastener", "IfcFastener"
_UNLESS_TOLD = "IfcBuildingElementProxy", "IfcBuildingElementPart"  # anything at all is exported as these


class Sorter:
    """After `sort` of every element and then `merge`, `outcomes` has the result by STEP id."""

    def __init__(self, elements: Elements, geometry: Geometry, properties: Properties, units: Units) -> None:
        self._elements, self._geometry, self._properties, self._units = elements, geometry, properties, units
        self._strips: defaultdict[int, list[Strip]] = defaultdict(list)  # by assembly
        self._longest_rolled: defaultdict[int, float] = defaultdict(float)  # by assembly
        self._fittings: list[Fitting] = []  # that may be haunches
        self._detailed = any(element.family in _DETAILS for element in elements.all)
        self._declared: set[int] = set()  # members only because the user says so
        self._kinds: dict[int, Kind | None] = {}  # of fixtures and sheeting
        self.like_steel: list[str] = []  # ids of proxies that are left out though they have a steel shape
        self.outcomes: dict[int, Outcome] = {}
        self.unreadable: dict[str, Exception] = {}  # by element id
        self.girder_of: dict[int, str] = {}  # by STEP id of a plate or a haunch

    def sort(self, element: Element, declared: bool = False) -> None:
        """`declared` tells that the user says it is a member."""
        try:
            outcome = self._outcome(element)
            if declared and not isinstance(outcome, Built):
                outcome = self._overruled(element, outcome)
        except (*MALFORMED, RecursionError) as error:
            outcome = self._failed(element, error)
        self.outcomes[element.number] = outcome

    def not_steel(self) -> dict[int, Kind | None]:
        """By STEP id, what each element that is neither member nor part may be to the building."""
        left = (e for e in self._elements.all if not isinstance(self.outcomes[e.number], Built | Part))
        return {
            e.number: self._kinds[e.number] if e.number in self._kinds else fabric.building_kind(e)
            for e in left
            if e.number not in self.girder_of
        }

    def _left_out(self, element: Element, what: str, kind: Kind | None = None) -> Skipped:
        self._kinds[element.number] = kind
        return Skipped(element.id, f"{what}; {fabric.OVERRULE}", element.name)

    def _overruled(self, element: Element, guess: Part | Skipped | None) -> Outcome:
        placed = self._geometry.of(element.entity)
        if placed.shape is None:
            return bodiless_member(element, placed, self._geometry) if placed.axis else guess
        read_as = guess.role if isinstance(guess, Part) else guess.reason if guess else "not steelwork"
        note = f"the project file makes it a steel member; it was read as: {read_as}"
        built = build_member(element, placed, placed.shape.bar, (note,))
        assert built.member.section is not None
        roles.require_plausible_section(built.member.section, built.member.section_labels)
        self._declared.add(element.number)
        self.like_steel = [key for key in self.like_steel if key != element.id]
        return built

    def _failed(self, element: Element, error: Exception) -> Outcome:
        if element.family in _UNLESS_TOLD and not element.role:
            said = f"a steel proxy whose geometry cannot be used ({cause_of(error)})"
            return Skipped(element.id, said, element.name) if element.substance.kind == "steel" else None
        if reason := roles.filed_as_not_steel(element):
            return Skipped(element.id, reason, element.name)
        self.unreadable[element.id] = error
        line = self._geometry.line_of(element.entity)
        if element.family not in MEMBER_CLASSES:
            return bare_part(element, "unreadable part", line[0])
        remedy = (
            "check the export's length unit" if isinstance(error, roles.Implausible) else "mend it and export again"
        )
        point = OpenPoint(Code.GEOMETRY, f"its geometry cannot be used ({cause_of(error)}): {remedy}")
        return Built(unplaced_member(element, line, point))

    def _outcome(self, element: Element) -> Outcome:
        linear, substance = element.family in MEMBER_CLASSES, element.substance
        if element.family == "IfcMechanicalFastener":
            return self._bolt(element, self._geometry.of(element.entity))
        if element.family == "IfcFastener":
            return self._fastener(element)
        if not substance.may_be_steel:
            return Skipped(element.id, str(substance.kind), element.name) if linear else None
        if fabric.is_surely_fixture(element, fixture := fabric.by_class(element)):
            return self._left_out(element, f"a part of a {fixture}")
        if element.family in _UNLESS_TOLD and not self._is_steelwork(element):
            return self._unnamed_proxy(element)
        placed = self._geometry.of(element.entity)
        if placed.shape:
            return self._solid(element, placed, placed.shape)
        return self._bodiless(element, placed) if linear else None

    def _unnamed_proxy(self, element: Element) -> Skipped | None:
        """Nothing says that it is steel, but its shape may."""
        if not is_simple(element.entity):
            return None
        placed = self._geometry.of(element.entity)
        if placed.shape is None or placed.shape.box[1][2] < roles.SHORTEST_SOLID_MEMBER or placed.shape.flat:
            return None
        member = build_member(element, placed, placed.shape.bar).member
        if member.section is None or not roles.has_steel_shape(member.section, placed.shape.bar):
            return None
        self.like_steel.append(element.id)
        return self._left_out(element, f"a proxy with the shape of {member.section.name}, and no steel material")

    def _bodiless(self, element: Element, placed: Placed) -> Outcome:
        substance = element.substance
        if self._elements.piece_counts[element.number]:
            return Skipped(element.id, "it has no body of its own: its parts are listed", element.name)
        if substance.beside:
            return Skipped(element.id, f"{substance.beside} with steel, and no body to tell them apart", element.name)
        built = bodiless_member(element, placed, self._geometry)
        section = built.member.section
        if section is None or section.shape not in ("flat", "round"):
            return built
        reason = roles.other_material(element, section.h * section.b / (section.h + section.b), solid=True)
        return Skipped(element.id, reason, element.name) if reason else built

    def _is_steelwork(self, element: Element) -> bool:
        whole = element.assembly
        if (
            element.substance.kind
            or element.substance.grade
            or element.role
            or (whole and whole.substance.kind == "steel")
        ):
            return True
        return any(match.certain for match in filter(None, map(section_from_name, element.texts)))

    def _is_alone(self, element: Element) -> bool:
        return element.assembly is None or self._elements.piece_counts[element.assembly.number] == 1

    def _values(self, element: Element) -> Values:
        return Values(self._properties.merged(element.number), self._units.length)

    def _bolt(self, element: Element, placed: Placed) -> Part:
        return read_bolts(element, placed, self._values(element), self._properties.types.get(element.number))

    def _fastener(self, element: Element) -> Part | None:
        values = self._values(element)
        if is_weld(element, values):
            return self._weld(element, values)
        return self._bolt(element, self._geometry.of(element.entity)) if element.role == "bolt" else None

    def _weld(self, element: Element, values: Values) -> Part:
        placed = self._geometry.of(element.entity)
        centre = midpoint(placed.axis[0], placed.axis[-1]) if placed.axis and not placed.shape else placed.centre
        return read_weld(element, centre, values)

    def _solid(self, element: Element, placed: Placed, shape: Shape) -> Outcome:
        if element.role == "bolt" and element.family not in (*MEMBER_CLASSES, "IfcPlate") and not _is_plate(shape):
            return self._bolt(element, placed)
        roles.require_plausible_size(shape.box[1])
        if role := roles.hardware_role(element, shape):
            if role == "weld":
                return self._weld(element, self._values(element))
            if role == "anchor":
                return read_anchor(element, placed, self._values(element))
            return self._bolt(element, placed) if role == "bolt" else bare_part(element, role, placed.centre)
        outcome = (shape.flat and self._flat(element, placed, shape.flat)) or self._bar(element, placed, shape)
        if isinstance(outcome, Built | Part) and may_be_haunch(shape):
            self._fittings.append(Fitting(element, placed))
        return outcome

    def _flat(self, element: Element, placed: Placed, flat: Flat) -> Outcome:
        """None if it is a member."""
        if fabric.is_sheet(element, flat.width, flat.thickness):
            return self._left_out(element, fabric.by_name(element) or "sheeting", "sheeting")
        if reason := roles.other_material(
            element, flat.thickness * flat.width / (flat.thickness + flat.width), solid=True
        ):
            return Skipped(element.id, reason, element.name)
        if whole := self._elements.group_of(element):
            self._strips[whole.number].append(Strip(element, placed, flat, placed.world.of(flat.frame)))
        role = roles.flat_role(element, flat, self._is_alone(element), self._detailed)
        if role == "plate":
            return plate_part(element, flat, placed.world)
        return None if role == "member" else bare_part(element, role, placed.centre)

    def _bar(self, element: Element, placed: Placed, shape: Shape) -> Outcome:
        bar = shape.bar
        if not shape.flat and fabric.is_profiled_sheet(element, bar.outline):
            return self._left_out(element, fabric.by_name(element) or "sheeting", "sheeting")
        built = build_member(element, placed, bar)
        section = built.member.section
        assert section is not None
        if skipped := self._no_steelwork(element, bar, section, built.member.section_labels):
            return skipped
        role = roles.bar_role(element, bar, section, self._is_alone(element), self._detailed)
        if (whole := self._elements.group_of(element)) and not shape.flat:
            self._longest_rolled[whole.number] = max(self._longest_rolled[whole.number], bar.length)
        if role == "cleat":
            return cleat_part(element, built.member)
        if role == "member":
            fixture = fabric.perhaps(element, section)
            built = built._replace(member=replace(built.member, fixture=fixture)) if fixture else built
            return self._divided(element, placed, built) if bar.path else built
        if element.family == "IfcBuildingElementProxy" and roles.has_steel_shape(section, bar):
            self.like_steel.append(element.id)
        return bare_part(element, role, placed.centre, built.member.mass)

    def _divided(self, element: Element, placed: Placed, built: Built) -> Built:
        with contextlib.suppress(*MALFORMED):  # it then stays whole, and is not checked
            return built._replace(lengths=straight_lengths(element, placed, built, self._geometry.bars))
        return built

    def _no_steelwork(self, element: Element, bar: Bar, section: Section, labels: tuple[str, ...]) -> Skipped | None:
        if fabric.is_light_fixture(element, bar, section):
            return self._left_out(element, f"a {fabric.by_name(element)}, by its name")
        roles.require_plausible_section(section, labels)
        if not element.substance.is_doubtful or (section.family and section.shape not in ("flat", "round")):
            return None
        reason = roles.other_material(element, bar.outline.wall, bar.outline.is_convex)
        return Skipped(element.id, reason, element.name) if reason else None

    def merge(self) -> None:
        """Makes one member of each that is modelled in several elements."""
        if self._fittings:
            self._merge_haunches()
        self._merge_girders()

    def _merge_haunches(self) -> None:
        built = ((number, one.member) for number, one in self.outcomes.items() if isinstance(one, Built))
        hosts = {n: m for n, m in built if m.section and m.section.shape == "I" and m.form == "straight" and m.length}
        fittings = [fitting for fitting in self._fittings if fitting.element.number not in self._declared]
        found = haunches_on(hosts, fittings) if hosts and fittings else {}
        for element in (element for element in self._elements.all if element.number in found):
            with contextlib.suppress(*MALFORMED):  # the pieces then stay as they were read
                self._haunched(element, found[element.number])

    def _haunched(self, element: Element, haunches: list[Fitting]) -> None:
        placed, parts = self._geometry.of(element.entity), [fitting.element for fitting in haunches]
        if placed.shape is None:
            return
        shape = self._geometry.shape(haunched_pieces(placed, haunches))
        substance, notes = _weakest([own.substance for own in (element, *parts)], element.substance)
        names = ", ".join(dict.fromkeys(part.name or part.id for part in parts))
        notes += (f"its haunch ({names}) is taken as continuously welded to it",)
        built = build_member(replace(element, substance=substance), placed._replace(shape=shape), shape.bar, notes)
        member = replace(built.member, entities=(element.number, *(part.number for part in parts)))
        self.outcomes[element.number] = built._replace(member=member)
        self._absorb(parts, member, "a haunch of")

    def _absorb(self, parts: list[Element], member: Member, role: str) -> None:
        for part in parts:
            self.girder_of[part.number] = member.id
            reason = f"{role} {member.name or 'without a name'} ({member.id})"
            self.outcomes[part.number] = Skipped(part.id, reason, part.name)

    def _merge_girders(self) -> None:
        free = ([strip for strip in own if strip.element.number not in self.girder_of] for own in self._strips.values())
        for strips in filter(None, free):
            whole = self._elements.group_of(strips[0].element)
            assert whole is not None
            girders = girders_among(strips, self._longest_rolled[whole.number])
            # A beam with a body of its own keeps its id, and several girders cannot share one.
            as_whole = len(girders) == 1 and not isinstance(self.outcomes.get(whole.number), Built | Part)
            for girder in girders:
                try:
                    depth = self._merge(girder, whole if as_whole else girder[0].element)
                    self._demote_stiffeners(strips, depth)
                except MALFORMED as error:
                    for strip in girder:
                        self.outcomes[strip.element.number] = self._failed(strip.element, error)

    def _merge(self, girder: list[Strip], leader: Element) -> float:
        """Returns the size of its section."""
        plates = [strip.element for strip in girder]
        pieces, world = girder_pieces(girder)
        shape = self._geometry.shape(pieces)
        open_points = tuple(point for strip in girder for point in strip.placed.open_points)[:1]
        placed = girder[0].placed._replace(
            shape=shape, world=world, profile_names=(), source=f"{len(plates)} plates", open_points=open_points
        )
        if leader.family in MEMBER_CLASSES and (own := self._geometry.of(leader.entity)).axis:
            placed = placed._replace(axis=own.axis)
        substance, notes = _weakest([plate.substance for plate in plates], leader.substance)
        texts = () if leader in plates else leader.texts
        marks = (*leader.marks, *(plate.id for plate in plates if plate is not leader))
        element = replace(leader, substance=substance, texts=(*texts, "welded"), profiles=(), marks=marks)
        notes += (f"its {len(plates)} plates are taken as continuously welded to each other",)
        built = build_member(element, placed, shape.bar, notes)
        member = replace(
            built.member,
            name=leader.name,
            entities=tuple(dict.fromkeys((leader.number, *(plate.number for plate in plates)))),
            assembly=plates[0].assembly_id,
            section_labels=texts,
        )
        self._absorb(plates, member, "a plate of the girder")
        self.outcomes[leader.number] = built._replace(member=member)
        return shape.bar.outline.size

    def _demote_stiffeners(self, strips: list[Strip], depth: float) -> None:
        """A strip that is hardly longer than the girder is deep is a plate, however slender."""
        for strip in strips:
            number = strip.element.number
            short = strip.flat.length <= 1.1 * depth and number not in self._declared
            if short and number not in self.girder_of and isinstance(self.outcomes[number], Built):
                self.outcomes[number] = plate_part(strip.element, strip.flat, strip.placed.world)


def _is_plate(shape: Shape) -> bool:
    return shape.flat is not None and shape.flat.width > roles.WIDEST_BOLT_HEAD and len(shape.pieces) == 1


def _weakest(plates: list[Substance], whole: Substance) -> tuple[Substance, tuple[str, ...]]:
    """A plate that says nothing has the material of its assembly."""
    plates = [whole if plate.grade is None and plate.kind != STAINLESS and whole.grade else plate for plate in plates]
    labels = tuple(dict.fromkeys(label for plate in plates for label in plate.labels))
    weakest = min(plates, key=lambda plate: plate.grade.fy if plate.grade else -(plate.kind == STAINLESS))
    names = sorted({plate.grade.name for plate in plates if plate.grade})
    if weakest.grade is None:
        return weakest, ()
    notes = (f"its plates are of {' and '.join(names)}: the weakest is taken for all",) if len(names) > 1 else ()
    return replace(weakest, labels=labels), notes
