"""A brace that laps a plate in its own direction: an angle, a flat, a rod or a slotted tube, perhaps with a tongue."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.questions import Code
from checks.joints import Gusset, GussetJoint, LapBolts, LapWelds, Tongue, WeldedEdge
from ifctools.geometry.vectors import array_cross
from ifctools.joints import declared, measure, questions
from ifctools.joints.braces import holds
from ifctools.joints.completion import Hole
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, TUBES, Face, Surface, Tip, size
from ifctools.joints.kinds.gusset_edges import Plane, Point, Seam, extent_of, seam_on, seams_of, support_of
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Fastener, Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import Member, PlatePart, Weld
from ifctools.project.joints import JointValues

_CLOSED = (*TUBES, "round")
_SHORTEST_LAP = 20.0  # mm
_CLEARANCE = 10.0  # mm between a gusset and the tube of a described tongue
_STAND_IN_THROAT = 4.0  # mm
_WELD_REACH = 20.0  # mm from a seam to the middle of its weld


class _Lap(NamedTuple):
    """`overlap` is the length by which the brace runs onto the gusset, or onto the `tongue` if there is one."""

    plane: Plane
    gusset: PlatePart
    seams: list[Seam]
    overlap: float
    gap: float
    tongue: PlatePart | None = None


def _is_brace(tip: Tip) -> bool:
    s = tip.section
    return s.parts[0].shape == "angle" if s.parts else s.shape in ("angle", "flat", *_CLOSED)


def _lapped(tip: Tip, plate: PlatePart) -> tuple[Plane, float, float] | None:
    """The overlap and the gap, if the plate lies against the back of the brace or on its axis, and reaches past it."""
    if (plane := Plane.of(tip, np.array(plate.normal))) is None:
        return None
    s, y = tip.section, float(plane.local(plate.centre)[1])
    (back, front), edges = extent_of(tip, math.copysign(1.0, y) * plane.axes[1]), extent_of(tip, plane.axes[2])
    gap = abs(y) - front - plate.thickness / 2
    if s.parts or s.shape in TUBES or (s.shape == "round" and abs(y) <= FIT):
        gap = abs(y)
    elif front > FIT - back or (s.shape == "flat" and front - back > edges[1] - edges[0]):
        return None  # at the toe of an angle, or on the edge of a flat
    figure = shapely.Polygon(plane.outline(plate)).buffer(0)
    lengths = []
    for z in (edges[0] - FIT / 2, edges[1] + FIT / 2) if s.shape in _CLOSED else (0.0,):
        chords = shapely.bounds(shapely.get_parts(figure.intersection(shapely.LineString([(-1e4, z), (1e4, z)]))))
        lengths.append(next((float(c[2]) for c in chords if c[0] < -FIT < c[2]), 0.0))
    return (plane, size(min(lengths)), gap) if abs(gap) <= MISFIT and min(lengths) >= _SHORTEST_LAP else None


def _found(site: Site) -> _Lap | None:
    if not _is_brace(site.tip):
        return None
    laps = [(plate, lap) for plate in site.plates if (lap := _lapped(site.tip, plate))]
    for plate, (plane, overlap, gap) in sorted(laps, key=lambda lap: abs(lap[1][2])):
        if seams := seams_of(site, plane, plate):
            return _Lap(plane, plate, seams, overlap, gap)
        figure = shapely.Polygon(plane.outline(plate)).buffer(0)
        for other in site.plates if site.tip.section.shape in _CLOSED else ():
            clear = abs(float(plane.local(other.centre)[1])) - (plate.thickness + other.thickness) / 2
            beside = other is not plate and abs(plane.axes[1] @ other.normal) > PARALLEL and abs(clear) <= MISFIT
            overlaps = beside and figure.intersects(shapely.Polygon(plane.outline(other)).buffer(-FIT))
            if overlaps and (seams := seams_of(site, plane, other)):
                return _Lap(plane, other, seams, overlap, max(gap, clear, key=abs), plate)
    return None


def _own_bolts(site: Site, lap: _Lap) -> list[Fastener]:
    bolts = site.scene.bolts_through.get(lap.gusset.id, [])
    if lap.tongue:
        own = {id(bolt) for bolt in site.scene.bolts_through.get(lap.tongue.id, ())}
        return [bolt for bolt in bolts if id(bolt) in own]
    low, high = extent_of(site.tip, lap.plane.axes[2])
    return [bolt for bolt in bolts if (at := lap.plane.local(bolt.position))[0] > 0 and low < at[2] < high]


def _lap_welds(site: Site, lap: _Lap) -> list[Weld]:
    s, face = site.tip.section, Face.of(site.tip, site.tip.point, site.tip.away)
    side, ids = max(s.h, s.b) * 0.75, (site.tip.member.id, (lap.tongue or lap.gusset).id)
    return measure.welds_between(site, face, *ids, (0.0, -side, -side), (lap.overlap, side, side))


def _from_parts(site: Site, context: Context) -> Connection | None:
    """An angle or a flat without bolts may lack them in the model only, so it needs a weld there or a rule."""
    if (lap := _found(site)) is None:
        return None
    tip, support = site.tip, lap.seams[0].surface.member
    bolts, welds, given = _own_bolts(site, lap), _lap_welds(site, lap), context.said_of(tip, [support]).values
    closed = tip.section.shape in _CLOSED
    if not bolts and (lap.tongue or not (closed or welds or given.weld_length_mm)):
        return None
    plates, groups = [lap.gusset, *filter(None, [lap.tongue])], measure.groups_of(bolts)
    joint = Connection(GussetJoint.kind, tip, lap.plane.face(tip, tip.point), support, [*plates, *groups])
    joint.require_contact(lap.gap, "the brace and its gusset")
    spec, own = context.specify(joint), {id(bolt) for bolt in bolts}
    through = site.scene.bolts_through
    joint.strays += [plate for plate in site.bolted_plates if any(id(bolt) in own for bolt in through[plate.id])]
    lap_bolts, hole = None, measure.widest_hole(joint, plates, through.get(lap.gusset.id, []))
    if bolts:
        rows, lines = measure.grid(joint, lap.plane.local(np.array([b.position for b in bolts]))[:, ::2], "the brace")
        lap_bolts = _noted(spec, LapBolts(spec.bolt(groups, hole), rows, lines), origin(*groups))
    lap_welds = _welds(spec, _welded_length(spec, lap, welds), welds) if closed or not bolts else None
    gusset = _gusset(site, spec, lap, len(bolts))
    joint.detail = _detail(spec, lap.plane, gusset, lap_bolts, lap_welds, _tongue(spec, lap))
    return joint


def _welded_length(spec: Specification, lap: _Lap, welds: Sequence[Weld]) -> float:
    """Of a weld only the middle is known, and it cannot reach farther from there than the lap does."""
    if spec.given.weld_length_mm:
        return min(spec.given.weld_length_mm, lap.overlap)
    middles = [float(lap.plane.local(weld.centre)[0]) for weld in welds]
    sides = [2 * min(x, lap.overlap - x) for x in middles if _WELD_REACH / 2 < x < lap.overlap - _WELD_REACH / 2]
    if not sides:
        spec.joint.assumptions.append(f"the brace is taken as welded along all {lap.overlap:g} mm of its lap")
    return size(min(sides, default=lap.overlap))


def _welds(spec: Specification, length: float, drawn: Sequence[Weld]) -> LapWelds:
    throat = spec.weld("weld of the brace", drawn).throat
    if throat is None and Code.WELD_SIZE not in spec.joint.missing:
        spec.joint.ask(questions.unsized_fillets(spec.target("weld", "throat_mm")))
    spec.note("weld of the brace: length", length, "mm", spec.sources.get("weld_length_mm", "model"))
    return LapWelds(throat or _STAND_IN_THROAT, length)


def _noted(spec: Specification, bolts: LapBolts, source: str) -> LapBolts:
    spec.note("bolts: from the end of the brace", measure.listed(bolts.rows), "mm", source)
    spec.note("bolts: from its axis", measure.listed(bolts.lines), "mm", source)
    return bolts


def _tongue(spec: Specification, lap: _Lap) -> Tongue | None:
    if lap.tongue is None:
        return None
    outline, t = np.array(lap.plane.outline(lap.tongue)), size(lap.tongue.thickness)
    box = measure.fitted(spec.joint, "tongue", outline, np.array([(outline[:, 0].min() / 2, 0.0), (-FIT, 0.0)]))
    width = size(2 * min(box.top, -box.bottom))
    spec.note("tongue: width × t", f"{width:g} × {t:g}", "mm", origin(lap.tongue))
    return Tongue(size(box.left), width, t, spec.steel("tongue", t, lap.tongue))


def _runs_onto(tip: Tip, lap: _Lap) -> bool:
    """Whether another member, of any shape, lies against the gusset or is slotted round it."""
    if _is_brace(tip) and _lapped(tip, lap.gusset):
        return True
    plane, plate = lap.plane, lap.gusset
    ends = plane.local(np.array([tip.point, tip.other_end.point]))
    (back, front), y = extent_of(tip, plane.axes[1]), float(plane.local(plate.centre)[1] - ends[0, 1])
    lapped = shapely.Polygon(plane.outline(plate)).buffer(0).intersection(shapely.LineString(ends[:, ::2]))
    return max(back - y, y - front) <= plate.thickness / 2 + FIT and lapped.length >= _SHORTEST_LAP


def _gusset(site: Site, spec: Specification, lap: _Lap, own_bolts: int) -> Gusset:
    joint, plate, edges = spec.joint, lap.gusset, []
    for seam in lap.seams:
        joint.require_contact(seam.gap, "the gusset and its support")
        ends = joint.face.local(seam.middle + np.outer((-0.5, 0.5), seam.length * seam.direction))
        ids = plate.id, seam.surface.member.id
        welds = measure.welds_between(site, joint.face, *ids, ends.min(axis=0).tolist(), ends.max(axis=0).tolist())
        if len(welds) == 1 and welds[0].sides == 1 and welds[0].throat:
            joint.ask(differs("the gusset has a fillet on one side only, and is checked as if on both"))
        weld = spec.weld("gusset weld", welds)
        edges.append(WeldedEdge(seam.start, seam.end, weld, support_of(spec, seam, site.members)))
    supports = {seam.surface.member.id for seam in lap.seams}
    others = (tip for tip in site.tips() if tip.member.id not in {*supports, joint.tip.member.id})
    lapping = any(holds(plate, tip) and _runs_onto(tip, lap) for tip in others)
    shared = lapping or len(site.scene.bolts_through.get(plate.id, ())) > own_bolts
    t = size(plate.thickness)
    spec.note("gusset: t", t, "mm", origin(plate))
    return Gusset(lap.plane.outline(plate), t, spec.steel("gusset", t, plate), tuple(edges), shared)


def _detail(
    spec: Specification,
    plane: Plane,
    gusset: Gusset,
    bolts: LapBolts | None,
    welds: LapWelds | None,
    tongue: Tongue | None,
) -> GussetJoint:
    """A rod is taken as threaded, since it has to be tightened."""
    brace = spec.profile("brace", spec.joint.tip.member)
    thread = brace.section.h if brace.section.shape == "round" else None
    if thread:
        spec.joint.assumptions.append("the rod is taken to have a cut thread of its own diameter")
    return GussetJoint(brace, gusset, 0.0, bolts, welds, tongue, plane.turned, thread)


def _lines(tip: Tip, plane: Plane, given: JointValues) -> tuple[float, ...]:
    """Across the brace. On an angle they start at the back mark, which is the middle of the leg by default."""
    gauge, (low, high) = given.gauge_mm, extent_of(tip, plane.axes[2])
    middle = low + given.back_mark_mm + (gauge or 0.0) / 2 if given.back_mark_mm else (low + high) / 2
    return (size(middle - gauge / 2), size(middle + gauge / 2)) if gauge else (size(middle),)


def _place(kind: str, tip: Tip, neighbours: declared.Neighbours, t: float) -> Connection:
    beams = [(member, contact) for member, contact in neighbours if not _is_brace(Tip(member, "start"))]
    return declared.on_support(kind, tip, beams or neighbours, t)


def _lap_keys(given: JointValues, closed: bool) -> tuple[str, ...]:
    bolted = ("bolt_diameter_mm", "end_distance_mm") if given.lines_mm else ()
    return (*bolted, "weld_length_mm") if closed or not bolted else bolted


def _tapered(plane: Plane, surface: Surface, root: float, height: float, end: float, sides: Point) -> tuple[Point, ...]:
    """The outline, starting with its welded edge. That crosses the axis at x = `root`."""
    along = (plane.axes @ surface.along)[::2]
    along *= math.copysign(height / 2, along[1])
    edge = ((size(root + sense * along[0]), size(sense * along[1])) for sense in (1, -1))
    return *edge, *((end, size(z)) for z in sides)


def _from_rule(spec: Specification, others: Sequence[Member]) -> GussetJoint | None:
    """The plate stands along its support, and narrows from its welded edge to a square end across the brace."""
    joint, given, surface = spec.joint, spec.given, spec.joint.surface
    assert surface is not None  # the brace may leave it at any angle within the plate
    tip, closed = joint.tip, joint.tip.section.shape in _CLOSED
    declared.require(spec, *_lap_keys(given, closed))
    normal = array_cross(surface.along, surface.normal)
    if (plane := Plane.of(tip, normal)) is None or not _is_brace(tip):
        joint.exclude("a gusset along the support needs an angle, a flat, a rod or a tube that lies square to it")
    if plane is None or not joint.covered:
        return None
    t, width, height, gap = (declared.number(spec, key) for key in _SIZES)
    rows, (low, high) = sorted(given.lines_mm or ()), extent_of(tip, plane.axes[2])
    lapped = rows[-1] + declared.number(spec, "end_distance_mm") if rows else declared.number(spec, "weld_length_mm")
    start = -lapped - _CLEARANCE if closed and rows else 0.0  # of the lap, from the brace's end
    sides = (low + high - width) / 2, (low + high + width) / 2
    a, b, *_ = outline = _tapered(plane, surface, start - gap, height, start + lapped, sides)
    if (seam := seam_on(surface, plane, a, b, joint.face.origin)) is None:
        joint.exclude("the gusset's edge lies beyond the end of its support")
        return None
    edge = WeldedEdge(seam.start, seam.end, spec.weld("gusset weld"), support_of(spec, seam, others))
    spec.note("gusset: edge × width × t", f"{height:g} × {width:g} × {t:g}", "mm", spec.sources[_SIZES[0]])
    steel, bolts = spec.steel("gusset", t), None
    if rows:
        bolts = LapBolts(declared.bolt(spec), tuple(size(start + x) for x in rows), _lines(tip, plane, given))
        _noted(spec, bolts, spec.sources["lines_mm"])
    welds = _welds(spec, declared.number(spec, "weld_length_mm"), []) if closed or not rows else None
    joint.face, joint.surface = plane.face(tip, joint.face.origin + (gap - start) * tip.away), None
    tongue = Tongue(start, width, t, steel) if start else None
    return _detail(spec, plane, Gusset(outline, t, steel, (edge,)), bolts, welds, tongue)


def _drill(site: Site, given: JointValues) -> Iterator[Hole]:
    if given.lines_mm and (lap := _found(site)):
        start = min(x for x, _ in lap.plane.outline(lap.tongue)) if lap.tongue else 0.0
        y, lines = float(lap.plane.local(lap.gusset.centre)[1]), _lines(site.tip, lap.plane, given)
        yield from (Hole(lap.plane.world(start + x, y, z), lap.plane.axes[1]) for x in given.lines_mm for z in lines)


_SIZES = ("plate_thickness_mm", "plate_width_mm", "plate_height_mm", "gap_mm")
RECOGNISER = Recogniser(
    kind=GussetJoint.kind, from_parts=_from_parts, from_rule=_from_rule, keys=_SIZES, place=_place, drill=_drill
)
