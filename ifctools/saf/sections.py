"""Cross-sections from their names, parameters or outlines. The property columns are too often wrong to be used."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import shapely

from checks import sections
from checks.core.questions import Code, OpenPoint
from checks.sections import Section
from checks.steel import Grade, grade_from_text, material_kind
from ifctools.errors import InputError
from ifctools.model.analytical.axes import DrawnSection
from ifctools.model.elements import Finding
from ifctools.saf.workbook import Book, Row, key

_COLD_FORMED = "the workbook does not say how the tube is made, so it is taken as cold-formed"
_CLEARLY_LESS = 0.9  # one second moment over the other
# By shape and form code, whether the canonical y and z run with or against the drawing's axes.
_FORM_CODES = {"channel": {5: (1, 1), 13: (-1, 1)}, "tee": {9: (1, 1), 6: (1, -1)}, "angle": {4: (1, 1)}}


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
    if section.shape not in _FORM_CODES:
        return drawn
    if code not in _FORM_CODES[section.shape]:
        note = f"form code {code} does not fix which way the {section.shape} faces: its standard position is taken"
        return replace(drawn, assumptions=(*drawn.assumptions, note))
    y, z = _FORM_CODES[section.shape][code]
    return replace(drawn, y_axis=(y, 0.0), z_axis=(0.0, z))


def _upright_or_flat(row: Row, profile: str, section: Section, drawn: DrawnSection) -> DrawnSection:
    """A name gives the sides of a rectangle but not surely which is upright, so the stated Iy and Iz may object."""
    sides = [float(side.replace(",", ".")) for side in re.findall(r"\d+(?:[.,]\d+)?", profile)]
    on_side = section.shape == "RHS" and len(sides) > 2 and sides[0] < sides[1]
    if on_side or section.shape == "flat":
        note = f"{profile} is taken to have its {'shorter' if on_side else 'longer'} side upright in the drawing"
        drawn = replace(_on_side(drawn) if on_side else drawn, assumptions=(*drawn.assumptions, note))
    try:
        iy, iz = row.number("Iy", default=0.0), row.number("Iz", default=0.0)
    except InputError:
        return drawn
    strong, weak = (iy, iz) if on_side != bool(row.table.book.drawing[1, 1]) else (iz, iy)
    if 0 < strong < _CLEARLY_LESS * weak:
        reason = f"the stated Iy and Iz suggest that {profile} is turned by 90°. Export it as a parametric section"
        return replace(drawn, open_points=(OpenPoint(Code.GEOMETRY, reason),))
    return drawn


def _on_side(drawn: DrawnSection) -> DrawnSection:
    return replace(drawn, y_axis=(0.0, 1.0), z_axis=(1.0, 0.0))


def _longer_upright(h: float, b: float, make: Callable[[float, float], Section]) -> DrawnSection:
    drawn = DrawnSection(make(max(h, b), min(h, b)))
    return _on_side(drawn) if b > h else drawn


def _tube(h: float, b: float, t: float, r_outer: float, r_inner: float) -> DrawnSection:
    """Judged by its outline, as a tube in an IFC file is: the radii may show how it is made."""
    found = sections.identify(sections.outline_of(sections.rhs(h, b, t, r_outer, r_inner=r_inner)))
    drawn = DrawnSection(found.section, assumptions=found.assumptions)
    return _on_side(drawn) if b > h else drawn


def _angle(h: float, b: float, t: float, r: float = 0.0, _toe: float = 0.0) -> DrawnSection:
    return _longer_upright(h, b, lambda h, b: sections.angle(h, b, t, r))


def _plain_angle(h: float, b: float, t: float, t_other: float) -> DrawnSection:
    if t != t_other:
        raise ValueError("the legs differ in thickness")
    return _angle(h, b, t)


def _welded(h: float, b_top: float, b_bottom: float, t_bottom: float, t_top: float, tw: float) -> DrawnSection:
    section = sections.i_section(h, b_top, tw, t_top, forming="welded", b_bottom=b_bottom, tf_bottom=t_bottom)
    return DrawnSection(section, assumptions=("an I-section without root radii is taken as welded",))


# By shape: the number of parameters, and what they make, in the order of the standard's annex.
_SHAPES: dict[str, tuple[int, Callable[..., DrawnSection]]] = {
    "circle": (1, lambda d: DrawnSection(sections.round_bar(d))),
    "rectangle": (2, lambda h, b: _longer_upright(h, b, sections.flat)),
    "pipe": (2, lambda d, t: DrawnSection(sections.chs(d, t, forming="cold-formed"), assumptions=(_COLD_FORMED,))),
    "tube": (5, _tube),
    "irolled": (5, lambda h, b, tf, tw, r: DrawnSection(sections.i_section(h, b, tw, tf, r, forming="rolled"))),
    "isection": (6, _welded),
    "irolledasymmetric": (7, lambda h, tw, bt, bb, tt, tb, _r: _welded(h, bt, bb, tb, tt, tw)),
    "channel": (5, lambda h, b, tf, tw, r: DrawnSection(sections.channel(h, b, tw, tf, r))),
    "ttee": (5, lambda h, b, tf, tw, r: DrawnSection(sections.tee(h, b, tw, tf, r))),
    "tsection": (4, lambda h, b, tf, tw: DrawnSection(sections.tee(h, b, tw, tf, 0))),
    "angle": (5, _angle),
    "lsection": (4, _plain_angle),
}


def _parametric(row: Row) -> DrawnSection:
    shape = row.text("Shape")
    if key(shape) not in _SHAPES:
        remedy = "Export it as a general section, or name a catalogue section for it under [sections]"
        raise row.error("Shape", f"the shape {shape!r} is not read", remedy)
    count, make = _SHAPES[key(shape)]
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
        found = sections.identify(outline, (row.name,))
    except ValueError as error:
        raise row.error("Polygon contour 1", str(error), "Correct the outline") from None
    return DrawnSection(found.section, y_axis=found.y_axis, z_axis=found.z_axis, assumptions=found.assumptions)
