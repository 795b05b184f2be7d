"""What the file says in words about each element that may be steelwork."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ifctools.ifc.appearance import COLOUR_MARK
from ifctools.ifc.file.entities import Entity, File, entities_at, text_at
from ifctools.ifc.file.properties import OWN_SETS, Properties, properties_in, related
from ifctools.ifc.file.units import Units
from ifctools.ifc.materials import GRADE_PROPERTY, Label, Material, Materials, Substance, substance_among
from ifctools.ifc.recognition.vocabulary import descriptive, role_named
from ifctools.model.elements import Finding

MEMBER_CLASSES = "IfcBeam", "IfcColumn", "IfcMember"
PART_CLASSES = (
    "IfcPlate", "IfcMechanicalFastener", "IfcFastener", "IfcDiscreteAccessory", "IfcBuildingElementProxy",
    "IfcBuildingElementPart",
)  # fmt: skip

_PROFILE_PROPERTY = re.compile(
    r"(?:profile?|profiel|(?:cross.?)?section|querschnitt)(?:.?(?:name|size|naam)(?: key)?)?$|.*\(profile\)$", re.I
)
_MARK_PROPERTY = re.compile(r"(?:(?:part|piece|assembly|assembly/cast unit).?)?(?:mark|pos|position number)$", re.I)


class Stated(NamedTuple):
    """The properties that matter for every element."""

    grades: tuple[Label, ...] = ()
    profiles: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()


_NOTHING = Stated()


@dataclass(slots=True)
class Element:
    entity: Entity
    number: int  # STEP id
    id: str
    family: str  # one of MEMBER_CLASSES and PART_CLASSES, or the class of an assembly
    ifc_class: str
    name: str
    tag: str
    texts: tuple[str, ...]  # description, type and name, where they say more than a mark does
    profiles: tuple[str, ...]  # from property sets and the material profile set
    marks: tuple[str, ...]
    material: Material
    substance: Substance
    assembly: "Element | None"

    @property
    def role(self) -> str:
        """As its names give it."""
        return role_named(self.texts[::-1])

    @property
    def assembly_id(self) -> str:
        return self.assembly.id if self.assembly else ""


@lru_cache(maxsize=4096)
def _field_of(name: str) -> int | None:
    """The field of `Stated` that a property with this name goes to."""
    patterns = GRADE_PROPERTY, _PROFILE_PROPERTY, _MARK_PROPERTY
    return next((i for i, pattern in enumerate(patterns) if pattern.match(name.strip())), None)


class Elements:
    """`all` lists them in the order of the file. Each has a unique id."""

    def __init__(self, file: File, properties: Properties, units: Units) -> None:
        self._properties = properties
        self._materials = Materials(file, properties.types, units)
        self._wholes = related(file, "IfcRelNests", many=5, one=4) | related(file, "IfcRelAggregates", many=5, one=4)
        self._stated: dict[int, Stated] = {}
        self._read: dict[int, Element] = {}
        self._holders: defaultdict[str, list[str]] = defaultdict(list)  # the ids given out for each GlobalId
        self._found: dict[int, tuple[Entity, str]] = {}
        for family in (*MEMBER_CLASSES, *PART_CLASSES):
            for entity in file.by_type(family):
                if family != "IfcBuildingElementProxy" or text_at(entity, 4) != COLOUR_MARK:
                    self._found.setdefault(entity.id(), (entity, family))
        self.all = [self._element(*self._found[number]) for number in sorted(self._found)]
        self.piece_counts = Counter(element.assembly.number for element in self.all if element.assembly)

    def ids(self) -> dict[int, str]:
        """By STEP id, for the elements and their assemblies."""
        return {number: element.id for number, element in self._read.items()}

    def findings(self) -> list[Finding]:
        return [
            Finding(
                "duplicate-globalid",
                (f"{len(ids)} elements have the GlobalId {guid}" if guid else f"{len(ids)} elements have no GlobalId")
                + f"; they are told apart as {', '.join(ids[:4])}. Give each its own GlobalId and export again.",
                tuple(ids),
            )
            for guid, ids in self._holders.items()
            if len(ids) > 1 or not guid
        ]

    def _element(self, entity: Entity, family: str, depth: int = 0) -> Element:
        number = entity.id()
        if number in self._read:
            return self._read[number]
        name, kind, stated = text_at(entity, 2), self._properties.types.get(number), self._stated_on(number)
        type_name = "" if kind is None else text_at(kind, 2)
        texts = descriptive((text_at(entity, 3), type_name, text_at(entity, 4), name))
        material = self._materials.of(number)
        substance = _substance(material.names, material.labels + stated.grades, material.hints, texts)
        element = self._read[number] = Element(
            entity, number, self._unique_id(text_at(entity, 0), number), family, entity.is_a(), name,
            text_at(entity, 7), texts, stated.profiles + material.profile_names, stated.marks, material, substance,
            None,
        )  # fmt: skip
        whole = self._wholes.get(number)
        if whole is not None and whole.id() != number and whole.is_a("IfcElement") and depth < 20:
            _, family = self._found.get(whole.id(), (whole, whole.is_a()))
            element.assembly = self._element(whole, family, depth + 1)
        return element

    def of(self, entity: Entity) -> Element:
        """Any element of the file, also one that is not among `all`."""
        return self._element(entity, entity.is_a())

    def group_of(self, element: Element) -> Element | None:
        """The assembly in which it has company: its own, or the one around an assembly that holds nothing else."""
        whole = element.assembly
        if whole and self.piece_counts[whole.number] == 1:
            return whole.assembly
        return whole

    def _unique_id(self, guid: str, number: int) -> str:
        holders = self._holders[guid]
        holders.append(f"{guid}#{number}" if holders or not guid else guid)
        return holders[-1]

    def _stated_on(self, number: int) -> Stated:
        found = _NOTHING
        for property_set in self._properties.sets_of(number):
            key = property_set.id()
            if key not in self._stated:
                self._stated[key] = _stated_in(property_set)
            if (more := self._stated[key]) is not _NOTHING:
                found = Stated(found.grades + more.grades, found.profiles + more.profiles, found.marks + more.marks)
        return found


@lru_cache(maxsize=4096)
def _substance(
    names: tuple[str, ...], labels: tuple[Label, ...], hints: tuple[Label, ...], texts: tuple[str, ...]
) -> Substance:
    return substance_among(names, labels, (*hints, *(Label(text, "element's name or type") for text in texts)))


def _stated_in(property_set: Entity) -> Stated:
    wanted = tuple([p for p in entities_at(property_set, 4) if _field_of(text_at(p, 0)) is not None])
    if not wanted or (set_name := text_at(property_set, 2)) in OWN_SETS:
        return _NOTHING
    found = [(_field_of(name), name, text) for name, value, _ in properties_in(wanted) if (text := text_at(value, 0))]
    return Stated(
        tuple(Label(text, f"{set_name}.{name}") for field, name, text in found if field == 0),
        tuple(text for field, _, text in found if field == 1),
        tuple(text for field, _, text in found if field == 2),
    )
