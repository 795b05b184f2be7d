"""The file's units, as factors to N, mm, kg and radians."""

import math
import statistics
from dataclasses import dataclass

from ifctools.errors import Unreadable
from ifctools.ifc.file.entities import MALFORMED, Entity, File

_PREFIXES = {
    "EXA": 1e18, "PETA": 1e15, "TERA": 1e12, "GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0,
    "DECI": 0.1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6, "NANO": 1e-9, "PICO": 1e-12, "FEMTO": 1e-15,
    "ATTO": 1e-18,
}  # fmt: skip
_SI = {"METRE": 1e3, "SQUARE_METRE": 1e6, "CUBIC_METRE": 1e9, "PASCAL": 1e-6, "GRAM": 1e-3, "JOULE": 1e3}
_PREFIX_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_DEEPEST_DEFINITION = 10


@dataclass(frozen=True, slots=True)
class Units:
    """`declared` has a factor for each unit type that the file assigns, such as "FORCEUNIT" or "TORQUEUNIT".

    Multiplying by it gives N, mm, Nmm, N/mm, MPa, kg and radians. `length` is always set: a guess if it is undeclared.
    """

    length: float
    angle: float
    declared: dict[str, float]


def unit_factor(unit: Entity, depth: int = 0) -> float:
    """The factor of an IfcSIUnit, IfcConversionBasedUnit or IfcDerivedUnit."""
    if depth > _DEEPEST_DEFINITION:
        raise Unreadable("a unit is defined by itself")
    if unit.is_a("IfcSIUnit"):
        return _SI.get(unit.Name, 1.0) * _PREFIXES.get(unit.Prefix, 1.0) ** _PREFIX_POWERS.get(unit.Name, 1)
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(unit_factor(part.Unit, depth + 1) ** part.Exponent for part in unit.Elements)
    measure = unit.ConversionFactor
    return float(measure.ValueComponent.wrappedValue) * unit_factor(measure.UnitComponent, depth + 1)


def read_units(file: File) -> Units:
    declared: dict[str, float] = {}
    for unit in _assigned(file):
        try:
            kind, factor = unit.UnitType, unit_factor(unit)
        except MALFORMED:  # a currency, or a unit without a definition
            continue
        if 0 < factor < math.inf:
            declared.setdefault(kind, factor)
    length = declared.get("LENGTHUNIT") or _likely_length_unit(file)
    return Units(length, declared.get("PLANEANGLEUNIT") or _likely_angle_unit(file), declared)


def _assigned(file: File) -> tuple[Entity, ...]:
    try:
        return tuple(file.by_type("IfcProject")[0].UnitsInContext.Units)
    except MALFORMED:
        return ()


def _likely_length_unit(file: File) -> float:
    """Metres or millimetres, whichever gives the file's lengths the size of steelwork."""
    values = [solid.Depth for solid in file.by_type("IfcExtrudedAreaSolid")[:1000]]
    values = values or [c for point in file.by_type("IfcCartesianPoint")[:1000] for c in point.Coordinates or ()]
    sizes = [abs(value) for value in values if isinstance(value, float) and value]
    return 1e3 if sizes and statistics.median(sizes) < 40 else 1.0


def _likely_angle_unit(file: File) -> float:
    """Radians, unless an arc would then run more than a full turn."""
    try:
        angles = [solid.Angle for solid in file.by_type("IfcRevolvedAreaSolid")[:100]]
        for arc in file.by_type("IfcTrimmedCurve")[:100]:
            if arc.BasisCurve.is_a("IfcConic"):
                angles += [trim.wrappedValue for trim in arc.Trim1 + arc.Trim2 if trim.is_a("IfcParameterValue")]
        return math.radians(1) if any(abs(angle) > 2 * math.tau for angle in angles) else 1.0
    except MALFORMED:
        return 1.0
