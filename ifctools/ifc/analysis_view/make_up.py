"""The profile, material and cardinal point of a curve member."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from checks.core.arrays import Floats
from checks.sections import Identified, identify, section_from_name
from checks.steel import stated_grade
from ifctools.geometry.transform import Transform
from ifctools.ifc.analysis_view.view import View
from ifctools.ifc.file.entities import MALFORMED, Entity, describe, entities_at, text_at
from ifctools.ifc.file.properties import related
from ifctools.ifc.materials import Material, Materials, Substance, stated_stresses, substance_of
from ifctools.ifc.shapes.outlines import Outline, fused, moved
from ifctools.ifc.shapes.profiles import cardinal_point
from ifctools.model.analytical.axes import DrawnSection

_NOT_STEEL_MODULUS = (5e3, 8e4)  # MPa. Exporters often get the unit wrong by 1000, which stays outside this range


@dataclass(frozen=True, slots=True)
class MakeUp:
    drawn: DrawnSection
    substance: Substance
    centroid: Floats  # from the reference curve, in local y and z
    tapers: bool = False
    contradiction: str | None = None


class MakeUps:
    """Reads each combination of material and profile once."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._materials = Materials(view.file, related(view.file, "IfcRelDefinesByType"))
        self._stresses = stated_stresses(view.file, view.units)
        self._read: dict[tuple[int, ...], MakeUp] = {}
        self._early: dict[int, list[Entity]] = {}
        for relation in view.all("IfcRelAssociatesProfileProperties"):
            for member in entities_at(relation, 4):
                self._early.setdefault(member.id(), []).append(relation)

    def orientation(self, member: Entity) -> Entity | None:
        """IFC2X3's direction or angle of the profile."""
        return next((relation.ProfileOrientation for relation in self._early.get(member.id(), ())), None)

    def of(self, member: Entity) -> MakeUp:
        material = self._materials.of(member.id())
        early = [p for relation in self._early.get(member.id(), ()) for p in entities_at(relation, 5)]
        key = (id(material), *(properties.id() for properties in early))
        if key not in self._read:
            self._read[key] = self._make_up(material, early)
        return self._read[key]

    def _make_up(self, material: Material, early: list[Entity]) -> MakeUp:
        substance = self._substance(material)
        profiles = material.profiles or tuple(p for properties in early[:1] for p in entities_at(properties, 1))
        names = [text_at(entity, 0) for entity in early] + [text_at(profile, 1) for profile in profiles]
        labels = tuple(dict.fromkeys(filter(None, names)))
        drawn, contradiction = DrawnSection(None, labels), None
        if substance.may_be_steel:
            drawn, contradiction = self._draw(profiles, labels)
        tapers = material.tapers or len({text_at(p, 0) or p.id() for p in early}) > 1
        return MakeUp(drawn, substance, -_cardinal_point(drawn, material.cardinal_point), tapers, contradiction)

    def _draw(self, profiles: tuple[Entity, ...], labels: tuple[str, ...]) -> tuple[DrawnSection, str | None]:
        try:
            found = _identified(tuple(self._view.profiles.profile(profile)[:2] for profile in profiles), labels)
            drawn = DrawnSection(
                found.section, labels, found.y_axis, found.z_axis, describe(profiles[0]), found.assumptions
            )
        except MALFORMED:  # no profile, or one that has a name but no usable dimensions
            match = next(filter(None, map(section_from_name, labels)), None)
            if match is None:
                return DrawnSection(None, labels), None
            notes = (*match.assumptions, "the profile has no readable dimensions: the section is taken from its name")
            return DrawnSection(match.section, labels, source="profile name", assumptions=notes), None
        return drawn, found.contradiction

    def _substance(self, material: Material) -> Substance:
        """What the names leave open, the stated strengths and modulus may settle."""
        substance = substance_of(material.labels)
        stated = {name: value for m in material.entities for name, value in self._stresses.get(m.id(), {}).items()}
        if substance.kind is None and "CompressiveStrength" in stated:
            return replace(substance, kind="concrete")
        if substance.kind is None and _NOT_STEEL_MODULUS[0] < stated.get("YoungModulus", 0) < _NOT_STEEL_MODULUS[1]:
            return replace(substance, kind=f"not steel (E = {stated['YoungModulus']:.0f} MPa)")
        if substance.kind in (None, "steel") and substance.grade is None and "YieldStress" in stated:
            match = stated_grade(stated["YieldStress"], stated.get("UltimateStress"))
            if match:
                return Substance("steel", match.grade, substance.labels, "YieldStress", match.assumptions)
        return substance


def _cardinal_point(drawn: DrawnSection, number: int | None) -> Floats:
    """From the centroid, in the profile's coordinates."""
    if drawn.section is None:
        return np.zeros(2)
    shear = np.array([drawn.section.y0, drawn.section.z0]) @ np.array([drawn.y_axis, drawn.z_axis])
    return cardinal_point(number, *drawn.bounds(), np.zeros(2), shear).round(6)


@lru_cache(maxsize=4096)
def _identified(pieces: tuple[tuple[Outline, Transform], ...], labels: tuple[str, ...]) -> Identified:
    return identify(fused([moved(outline.figure, place) for outline, place in pieces]), labels)
