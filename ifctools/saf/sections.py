"""Cross-sections from their names, parameters or outlines. The property columns are too often wrong to be used."""

import math
import re
from dataclasses import dataclass, replace

import shapely

from checks import sections
from checks.core.questions import Code, OpenPoint
from checks.members.families import has_inclined_axes
from checks.sections import Section
from checks.steel import Grade, grade_from_text, material_kind
from ifctools.errors import InputError
from ifctools.model.analytical.axes import DrawnSection
from ifctools.model.elements import Finding
from ifctools.saf.shapes import SHAPES, from_outline, on_side
from ifctools.saf.workbook import Book, Row, key

_CLEARLY_LESS = 0.9  # one second moment over the other
_OFF_CENTRE = 1.0  # mm
# By form code, the side of the centroid on which the drawing has the shear centre, in y and z: a channel's back, a
# tee's flange, an angle's heel, the wider flange of an I, the crown of an omega.
_FORM_CODES = {
    **{4: (-1, -1), 10: (1, -1), 11: (-1, 1), 12: (1, 1)},
    **dict.fromkeys((5, 20, 23), (-1, 0)),
    **dict.fromkeys((13, 21, 22), (1, 0)),
    **dict.fromkeys((6, 14, 19), (0, -1)),
    **dict.fromkeys((9, 15, 18), (0, 1)),
}
_Z_CODES = {16: -1, 17: 1}  # the side to which the top flange points


@dataclass(frozen=True, slots=True)
class Material:
    labels: tuple[str, ...]
    other: str | None = None  # what it is, if it is not steel
    grade: Grade | None = None
    assumptions: tuple[str, ...] = ()


def read_sections(book: Book) -> tuple[dict[str, tuple[DrawnSection, Material]], list[Finding]]:
    """By name. A section that cannot be read is unresolved, with a finding that says why."""
    materials = {name: _material(row) for name, row in book.by_name("StructuralMaterial").items()}
    outlines = book.by_name("CompositeShapeDef")
    found, findings = {}, []
    for name, row in book.by_name("StructuralCrossSection").items():
        names = row.names("Material") or [""]
        material = materials.get(names[0]) or _named_material(tuple(filter(None, names)))
        labels = tuple(dict.fromkeys(filter(None, (row.text("Profile"), name))))
        drawn = DrawnSection(None)
        try:
            drawn = drawn if material.other else _draw(row, outlines)
        except InputError as error:
            findings.append(Finding("unreadable-section", f"Section {name}: {error}"))
        found[name] = replace(drawn, labels=labels, source=f"StructuralCrossSection {name}"), material
    return found, findings


def _material(row: Row) -> Material:
    labels = tuple(dict.fromkeys(filter(None, (row.text("Quality"), row.name))))
    kind = key(row.text("Type"))
    if kind in ("concrete", "timber", "aluminium", "masonry"):
        return Material(labels, kind)
    return _steel(labels) if kind == "steel" else _named_material(labels)


def _named_material(labels: tuple[str, ...]) -> Material:
    kind = next(filter(None, map(material_kind, labels)), "steel")
    return _steel(labels) if kind == "steel" else Material(labels, kind)


def _steel(labels: tuple[str, ...]) -> Material:
    if "stainless steel" in map(material_kind, labels):
        return Material(labels, "stainless steel")
    match = next(filter(None, map(grade_from_text, labels)), None)
    return Material(labels, None, match.grade, match.assumptions) if match else Material(labels)


def _draw(row: Row, outlines: dict[str, Row]) -> DrawnSection:
    kind = key(row.text("Cross-section type")) or ("parametric" if row.text("Shape") else "manufactured")
    if kind == "manufactured":
        return _manufactured(row)
    if kind == "parametric":
        return _parametric(row)
    if kind == "general":
        return _general(row.refer("Profile", outlines, "CompositeShapeDef", row.text("Profile") or row.name))
    cause = f"a section of type {row.text('Cross-section type')!r} cannot be rebuilt"
    raise row.error("Cross-section type", cause, "Name a catalogue section for it under [sections] in the project file")


def _manufactured(row: Row) -> DrawnSection:
    profile = row.text("Profile") or row.name
    match = sections.section_from_name(profile)
    if match is None:
        return DrawnSection(None)
    section, code = match.section, int(row.number("Form code", default=0))
    drawn = DrawnSection(section, assumptions=match.assumptions)
    if section.shape in ("RHS", "flat") and section.h > section.b:
        return _upright_or_flat(row, profile, section, drawn)
    return _by_form_code(section, code, drawn)


def _by_form_code(section: Section, code: int, drawn: DrawnSection) -> DrawnSection:
    own = [math.copysign(abs(offset) > _OFF_CENTRE, offset) for offset in (section.y0, section.z0)]
    is_z = has_inclined_axes(section) and section.shape != "angle"
    if is_z and code in _Z_CODES:
        return replace(drawn, y_axis=(math.copysign(1, _Z_CODES[code] * section.Iyz), 0.0))
    if not is_z and not any(own):
        return drawn
    sides = _FORM_CODES.get(code, (0, 0))
    if not is_z and list(map(bool, sides)) == list(map(bool, own)):
        return replace(drawn, y_axis=(sides[0] * own[0] or 1.0, 0.0), z_axis=(0.0, sides[1] * own[1] or 1.0))
    note = f"form code {code} does not fix which way the {section.shape} faces: its standard position is taken"
    return replace(drawn, assumptions=(*drawn.assumptions, note), pose_known=False)


def _upright_or_flat(row: Row, profile: str, section: Section, drawn: DrawnSection) -> DrawnSection:
    """A name gives the sides of a rectangle but not surely which is upright, so the stated Iy and Iz may object."""
    sides = [float(side.replace(",", ".")) for side in re.findall(r"\d+(?:[.,]\d+)?", profile)]
    lying = section.shape == "RHS" and len(sides) > 2 and sides[0] < sides[1]
    if lying or section.shape == "flat":
        note = f"{profile} is taken to have its {'shorter' if lying else 'longer'} side upright in the drawing"
        drawn = replace(on_side(drawn) if lying else drawn, assumptions=(*drawn.assumptions, note))
    try:
        iy, iz = row.number("Iy", default=0.0), row.number("Iz", default=0.0)
    except InputError:
        return drawn
    strong, weak = (iy, iz) if lying != bool(row.table.book.drawing[1, 1]) else (iz, iy)
    if 0 < strong < _CLEARLY_LESS * weak:
        reason = f"the stated Iy and Iz suggest that {profile} is turned by 90°. Export it as a parametric section"
        return replace(drawn, open_points=(OpenPoint(Code.GEOMETRY, reason),))
    return drawn


def _parametric(row: Row) -> DrawnSection:
    shape = row.text("Shape")
    if key(shape) not in SHAPES:
        remedy = "Export it as a general section, or name a catalogue section for it under [sections]"
        raise row.error("Shape", f"the shape {shape!r} is not read", remedy)
    count, make = SHAPES[key(shape)]
    sizes = row.numbers("Parameters", "size").round(6).tolist()
    if len(sizes) != count:
        raise row.error("Parameters", f"{shape} takes {count} parameters, not {len(sizes)}", "Correct the list")
    try:
        return make(*sizes)
    except ValueError as error:
        raise row.error("Parameters", str(error), "Correct the parameters") from None


def _contour(row: Row, column: str) -> shapely.Geometry:
    points = row.numbers(column, "size")
    if len(points) % 2 or len(points) < 6:
        raise row.error(column, "this is not a list of points", "Write it as y1;z1|y2;z2|y3;z3")
    return shapely.make_valid(shapely.Polygon(points.reshape(-1, 2).round(3)), method="structure")


def _general(row: Row) -> DrawnSection:
    """A contour within another is an opening."""
    numbers = [n for n in range(1, 100) if row.text(f"Polygon contour {n}")]
    contours = {n: _contour(row, f"Polygon contour {n}") for n in numbers}
    holes = [n for n in numbers if any(contours[m].contains_properly(contours[n]) for m in numbers)]
    solid = [n for n in numbers if n not in holes]
    if len({row.text(f"Material name {n}") for n in solid}) != 1:
        raise row.error("Name", "the outline is missing or has several materials", "Check this member by other means")
    outline = shapely.union_all([contours[n] for n in solid]) - shapely.union_all([contours[n] for n in holes])
    try:
        return from_outline(outline, (row.name,))
    except ValueError as error:
        raise row.error("Polygon contour 1", str(error), "Correct the outline") from None
