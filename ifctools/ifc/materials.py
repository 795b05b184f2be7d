"""What an element is made of, and its steel grade."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from checks.material_names import names_european_grade
from checks.steel import Grade, GradeMatch, grade_from_text, material_kind, stated_grade
from ifctools.ifc.file.entities import MALFORMED, Entity, File, describe, entities_at, text_at
from ifctools.ifc.file.properties import all_related, properties_in
from ifctools.ifc.file.units import Units, unit_factor

_OF_SOMETHING_ELSE = (
    "bolt|weld|nut|anchor|stud|concrete|beton|grout|rebar|reinf|fire|finish|surface|coat|paint|insul|upgrade|clad|deck"
    "|slab|rail|tread|panel|glaz|infill|cover"
)
GRADE_PROPERTY = re.compile(
    rf"^(?!.*(?:{_OF_SOMETHING_ELSE}))"
    r"(?:.*(?:grade|qualit|kwaliteit|kvalitet|güte|guete|stahlsorte|stålsort|nuance|calidad|werkstoff|teräslaatu)"
    r"|.*mat[eé]ri(?:a+le?|aali|au)(?:.?(?:name|designation|e?stru[ck]t+ur\w+))?$|(?:strength.?class|festigkeitsklasse)$"
    r"|(?:steel|stahl|staal|stål)(?:.?(?:type|class))?$)",
    re.IGNORECASE,
)

# The attributes of material definitions that lead toward their materials.
_SETS = "MaterialConstituents", "MaterialLayers", "MaterialProfiles", "ForLayerSet", "ForProfileSet"
_PARTS = {"Material", "Materials", *_SETS}
_DEEPEST = 4
_STRESSES = "YieldStress", "UltimateStress", "YoungModulus", "CompressiveStrength"
STAINLESS = "stainless steel"


class Label(NamedTuple):
    """A text that may name a material or a grade, and where it stands."""

    text: str
    source: str


@dataclass(frozen=True, slots=True)
class Material:
    """What an element's material associations say."""

    labels: tuple[Label, ...] = ()  # names, then descriptions, categories and grade properties
    names: tuple[str, ...] = ()
    entities: tuple[Entity, ...] = ()  # each IfcMaterial
    profiles: tuple[Entity, ...] = ()  # each IfcProfileDef of a profile set
    cardinal_point: int | None = None
    tapers: bool = False
    hints: tuple[Label, ...] = ()  # what gives the grade if the labels do not
    profile_names: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Substance:
    """The verdict on an element's labels. `kind` is as in `checks.steel.material_kind`."""

    kind: str | None
    grade: Grade | None = None
    labels: tuple[str, ...] = ()
    source: str = ""
    assumptions: tuple[str, ...] = ()
    conflict: str = ""  # the grades, if labels name several
    beside: str = ""  # another kind of material that the element has as well as steel

    @property
    def is_doubtful(self) -> bool:
        """Only the shape can tell whether the body is of steel."""
        return self.kind is None or bool(self.beside)

    @property
    def may_be_steel(self) -> bool:
        return self.kind in (None, "steel", STAINLESS)


NO_MATERIAL = Material()


class Materials:
    def __init__(self, file: File, types: dict[int, Entity], units: Units | None = None) -> None:
        """`types` gives the type object by an element's STEP id, as `Properties.types` does.

        With `units`, a stated yield stress is among the hints.
        """
        self._types = types
        self._associated = all_related(file, "IfcRelAssociatesMaterial")
        self._read: dict[tuple[int, ...], Material] = {}
        self._stresses = stated_stresses(file, units) if units else {}
        self._grades = _grade_properties(file)

    def of(self, entity_id: int) -> Material:
        """The element's own material, or else its type's."""
        own, kind = self._associated.get(entity_id, ()), self._types.get(entity_id)
        inherited = () if kind is None else self._associated.get(kind.id(), ())
        if not (own or inherited):
            return NO_MATERIAL
        key = (len(own), *[definition.id() for definition in (*own, *inherited)])
        if key not in self._read:
            material = self._material(own or inherited)
            if own and inherited:
                names = (Label(name, "material of its type") for name in self._material(inherited).names)
                graded = tuple(label for label in names if grade_from_text(label.text))
                material = replace(material, hints=material.hints + graded)
            self._read[key] = material
        return self._read[key]

    def _material(self, definitions: Sequence[Entity]) -> Material:
        found = list(dict.fromkeys(part for one in definitions for part in _definitions(one, _DEEPEST)))
        materials = [entity for entity in found if entity.is_a() == "IfcMaterial"]
        profiles = tuple(p for entity in found if hasattr(p := getattr(entity, "Profile", None), "is_a"))
        set_names = [text_at(e, 0) for e in found if e.is_a() in ("IfcMaterialProfile", "IfcMaterialProfileSet")]
        hints = [Label(name, "material profile's name") for name in set_names if grade_from_text(name)]
        hints += filter(None, (_yield_label(self._stresses.get(material.id(), {})) for material in materials))
        return Material(
            labels=self._labels(materials),
            names=tuple(text_at(material, 0) for material in materials),
            entities=tuple(materials),
            profiles=profiles,
            cardinal_point=getattr(definitions[0], "CardinalPoint", None),
            tapers=definitions[0].is_a() == "IfcMaterialProfileSetUsageTapering",
            hints=tuple(hints),
            profile_names=tuple(filter(None, (text_at(profiles[0], 1), *set_names))) if len(profiles) == 1 else (),
        )

    def _labels(self, materials: list[Entity]) -> tuple[Label, ...]:
        """Names first, then descriptions, categories and properties."""
        labels = [Label(text_at(m, i), describe(m)) for i in range(3) for m in materials if i < len(m)]
        labels += [label for material in materials for label in self._grades.get(material.id(), ())]
        return tuple(label for label in labels if label.text)


def _yield_label(stresses: dict[str, float]) -> Label | None:
    fy, fu = stresses.get("YieldStress", 0.0), stresses.get("UltimateStress", 0.0)
    ultimate = f" fu={fu:.0f}" if fy < fu < 1000 else ""
    return Label(f"fy={fy:.0f}{ultimate}", "material's YieldStress") if stated_grade(fy) else None


def stated_stresses(file: File, units: Units) -> dict[int, dict[str, float]]:
    """By material, its strengths and modulus in MPa."""
    pressure = units.declared.get("PRESSUREUNIT", 1e-6)
    factors = {"YoungModulus": units.declared.get("MODULUSOFELASTICITYUNIT", pressure)}
    found: dict[int, dict[str, float]] = {}
    for properties in file.by_type("IfcMaterialProperties"):
        try:
            listed = getattr(properties, "ExtendedProperties" if file.schema == "IFC2X3" else "Properties", None)
            values = [(name, getattr(properties, name, None), None) for name in _STRESSES]
            values += [(name, value.get_argument(0), unit) for name, value, unit in properties_in(listed or ())]
            found.setdefault(properties.Material.id(), {}).update(
                (name, value * (unit_factor(unit) if unit else factors.get(name, pressure)))
                for name, value, unit in values
                if name in _STRESSES and isinstance(value, int | float) and value > 0
            )
        except MALFORMED:
            continue
    return found


def _definitions(definition: Entity, depth: int) -> list[Entity]:
    positions = [i for i, name in enumerate(definition.get_attribute_names()) if depth and name in _PARTS]
    parts = dict.fromkeys(part for i in positions for part in entities_at(definition, i))
    return [definition, *(inner for part in parts for inner in _definitions(part, depth - 1))]


def _grade_properties(file: File) -> dict[int, list[Label]]:
    """By material, its own properties that may hold a grade, such as Pset_MaterialSteel.StructuralGrade."""
    early = file.schema == "IFC2X3"
    kind, material_at, properties_at = (
        ("IfcExtendedMaterialProperties", 0, 1) if early else ("IfcMaterialProperties", 3, 2)
    )
    labels: dict[int, list[Label]] = {}
    for properties in file.by_type(kind):
        for name, value, _ in properties_in(entities_at(properties, properties_at)):
            if GRADE_PROPERTY.search(name) and (text := text_at(value, 0)):
                for material in entities_at(properties, material_at):
                    labels.setdefault(material.id(), []).append(Label(text, f"material property {name}"))
    return labels


@lru_cache(maxsize=4096)
def substance_of(labels: Sequence[Label], hints: Sequence[Label] = ()) -> Substance:
    """Judge the labels of the material and the grade properties. Both arguments are tuples.

    `hints` are names of the element and its type: they may give a missing grade or tell stainless steel. Where labels
    name different grades, the weakest is taken.
    """
    texts = tuple(dict.fromkeys(label.text for label in labels))
    kind = _kind(labels)
    if kind in (None, "steel") and _kind(hints) == STAINLESS:
        kind = STAINLESS
    if kind not in (None, "steel"):
        return Substance(kind, labels=texts)
    if any(names_european_grade(text) and not grade_from_text(text) for text in texts):
        return Substance("steel", labels=texts)  # S220GD or S690, which no other label may turn into S355
    graded = _graded(labels) or _graded(hints)
    if not graded:
        return Substance(kind, labels=texts)
    match, label = min(graded, key=lambda pair: pair[0].grade.fy)
    assumptions, conflict = match.assumptions, ""
    if len({m.grade.fy for m, _ in graded}) > 1:
        conflict = " and ".join(dict.fromkeys(f"{m.grade.name} ({other.source})" for m, other in graded))
        assumptions += (f"the model gives {conflict}: the weaker, {match.grade.name}, is taken",)
    if label in hints:
        assumptions += (f"the grade is taken from the {label.source}, {label.text!r}",)
    labels_first = tuple(dict.fromkeys((label.text, *texts)))
    # A hint alone does not prove steel: the yield stress of a concrete may be that of its bars.
    return Substance(kind, match.grade, labels_first, f"{label.source} {label.text!r}", assumptions, conflict)


@lru_cache(maxsize=4096)
def substance_among(names: tuple[str, ...], labels: tuple[Label, ...], hints: tuple[Label, ...]) -> Substance:
    """As `substance_of`, for an element whose materials have these names: steel counts wherever it stands."""
    kinds = [material_kind(name) for name in names]
    others = [kind for kind in kinds if kind not in (None, "steel", STAINLESS)]
    if "steel" not in kinds or not others:
        return substance_of(labels, hints)
    steel = substance_of(tuple(label for label in labels if material_kind(label.text) not in others), hints)
    note = f"its materials include {others[0]}: the whole body is taken as steel"
    return replace(steel, beside=others[0], assumptions=(*steel.assumptions, note))


def _graded(labels: Sequence[Label]) -> list[tuple[GradeMatch, Label]]:
    return [(match, label) for label in labels if (match := grade_from_text(label.text))]


def _kind(labels: Sequence[Label]) -> str | None:
    """The first label that tells decides, but stainless steel counts wherever it stands."""
    kinds = [kind for label in labels if (kind := material_kind(label.text))]
    return STAINLESS if STAINLESS in kinds else next(iter(kinds), None)
