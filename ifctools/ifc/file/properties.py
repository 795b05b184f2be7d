"""Types, assemblies and property sets, each indexed in one pass over its relations."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

from ifctools.ifc.file.entities import MALFORMED, Entity, File, entities_at, text_at
from ifctools.ifc.file.units import Units, unit_factor
from ifctools.model.model import Measure

OWN_SETS = "EC3_MemberCheck", "EC3_JointCheck"  # results of an earlier run: never input

_INCH = 25.4
_Unit = Literal["N", "Nmm", "mm", "MPa"]
_MEASURES: dict[str, tuple[str, _Unit]] = {
    "IfcLengthMeasure": ("LENGTHUNIT", "mm"),
    "IfcPositiveLengthMeasure": ("LENGTHUNIT", "mm"),
    "IfcNonNegativeLengthMeasure": ("LENGTHUNIT", "mm"),
    "IfcForceMeasure": ("FORCEUNIT", "N"),
    "IfcTorqueMeasure": ("TORQUEUNIT", "Nmm"),
    "IfcPressureMeasure": ("PRESSUREUNIT", "MPa"),
}


def all_related(file: File, relation: str, many: int = 4, one: int = 5) -> dict[int, tuple[Entity, ...]]:
    """By the STEP id of each object in attribute `many`, the entities in attribute `one` of its relations."""
    found: dict[int, tuple[Entity, ...]] = {}
    for rel in file.by_type(relation):
        targets = entities_at(rel, one)
        for number in (entity.id() for entity in entities_at(rel, many) if targets):
            found[number] = found.get(number, ()) + targets
    return found


def related(file: File, relation: str, many: int = 4, one: int = 5) -> dict[int, Entity]:
    """The first of `all_related`."""
    return {number: targets[0] for number, targets in all_related(file, relation, many, one).items()}


def properties_in(properties: tuple[Entity, ...]) -> Iterator[tuple[str, Entity, Entity | None]]:
    """Name, typed value and unit of each single or enumerated property that has a value."""
    for entry in properties:
        kind = entry.is_a()
        if kind in ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue"):
            for value in entities_at(entry, 2)[:1]:
                yield text_at(entry, 0), value, entry.get_argument(3) if kind == "IfcPropertySingleValue" else None


class Properties:
    def __init__(self, file: File, units: Units) -> None:
        force = units.declared.get("FORCEUNIT", 1.0)
        self._factors = {"FORCEUNIT": force, "PRESSUREUNIT": 1e-6, **units.declared, "LENGTHUNIT": units.length}
        if units.length == 1e3:  # in any other length unit, an undeclared unit of moment is ambiguous
            self._factors.setdefault("TORQUEUNIT", force * units.length)
        self.types = {n: kind for n, kind in related(file, "IfcRelDefinesByType").items() if kind.is_a("IfcTypeObject")}
        self._sets: defaultdict[int, list[Entity]] = defaultdict(list)
        for rel in file.by_type("IfcRelDefinesByProperties"):
            sets = _property_sets(entities_at(rel, 5))
            for entity in entities_at(rel, 4) if sets else ():
                self._sets[entity.id()] += sets
        self._type_sets: dict[int, list[Entity]] = {}

    def sets_of(self, entity_id: int) -> list[Entity]:
        """An object's own property sets, then those of its type."""
        own = self._sets.get(entity_id, [])
        if (kind := self.types.get(entity_id)) is None:
            return own
        key = kind.id()
        if key not in self._type_sets:
            self._type_sets[key] = _property_sets(entities_at(kind, 5))
        return own + self._type_sets[key]

    def values(self, property_set: Entity) -> dict[str, object]:
        """Measures whose unit is known come as `Measure`, all else as plain values."""
        return {name: self._value(value, unit) for name, value, unit in properties_in(entities_at(property_set, 4))}

    def merged(self, entity_id: int, set_name: str | None = None) -> dict[str, object]:
        """The properties in the sets of that name, or in all but our own results. An object's outrank its type's."""
        merged: dict[str, object] = {}
        for property_set in reversed(self.sets_of(entity_id)):
            name = text_at(property_set, 2)
            if name.casefold() == set_name.casefold() if set_name else name not in OWN_SETS:
                merged |= self.values(property_set)
        return merged

    def _value(self, value: Entity, unit: Entity | None) -> object:
        plain = value.get_argument(0)
        if value.is_a() not in _MEASURES or not isinstance(plain, int | float):
            return plain
        unit_type, symbol = _MEASURES[value.is_a()]
        try:
            factor = self._factors[unit_type] if unit is None else unit_factor(unit)
        except MALFORMED:  # a moment in a file that declares no unit for moments, for instance
            return plain
        return Measure(plain * factor, symbol) if math.isfinite(factor) else plain


def _property_sets(definitions: tuple[Entity, ...]) -> list[Entity]:
    if len(definitions) == 1 and definitions[0].is_a() == "IfcPropertySetDefinitionSet":
        definitions = entities_at(definitions[0], 0)
    return [definition for definition in definitions if definition.is_a() == "IfcPropertySet"]


class Values:
    """An element's properties, looked up without regard to set, case, spaces and underscores."""

    def __init__(self, properties: dict[str, object], length_unit: float) -> None:
        self._values = {re.sub(r"[\s_-]", "", name).lower(): value for name, value in properties.items()}
        self.length_unit = length_unit

    def text(self, key: str) -> str:
        value = self._values.get(key)
        return value.strip() if isinstance(value, str) else ""

    def texts(self, keys: re.Pattern[str]) -> list[str]:
        """Of all the properties whose keys match. Decimal numbers count as text, for a bolt class of 8.8."""
        return [
            str(value) for key, value in self._values.items() if isinstance(value, str | float) and keys.search(key)
        ]

    def number(self, key: str) -> float | None:
        value = self._values.get(key)
        if isinstance(value, str) and re.fullmatch(r"\d{1,9}(?:[.,]\d+)?", value.strip()):
            return float(value.replace(",", "."))
        return float(value) if isinstance(value, int | float) else None

    def length(self, *keys: str) -> float | None:
        """In mm, the first that is positive. A bare number is in mm, unless it is below 1 in a file in metres."""
        for key in keys:
            value = self._values.get(key)
            if isinstance(value, Measure):
                size = value.value if value.unit == "mm" else 0.0
            else:
                size = self.number(key) or 0.0
                size *= self.length_unit if size < 1 or math.isclose(self.length_unit, _INCH) else 1
            if 0 < size < math.inf:
                return round(size, 3)
        return None
