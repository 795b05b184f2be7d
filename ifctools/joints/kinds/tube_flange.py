"""Two round tubes in line, each with a plate, and a ring of bolts through both."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from checks.joints import Bolt, Steel, TubeFlangeJoint, Weld
from ifctools.joints import declared, measure, plated, questions
from ifctools.joints.completion import Hole
from ifctools.joints.connection import SQUARE, Connection
from ifctools.joints.face import FIT, PARALLEL, size
from ifctools.joints.kinds.splice import find_far_end
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import Member
from ifctools.project.joints import JointValues


def _from_parts(site: Site, context: Context) -> Connection | None:
    """Rectangular tubes make an end-plate splice, whose rules take moments too."""
    found = plated.find_plated(site) if site.tip.section.shape == "CHS" else None
    if not (found and len(found.plies) > 1 and (far := find_far_end(site, found.face, found.plies[-1]))):
        return None
    plates, groups = (found.plies[0], found.plies[-1]), measure.groups_of(found.bolts)
    parts = [*(ply.part for ply in found.plies), *groups]
    joint = Connection(TubeFlangeJoint.kind, site.tip, found.face, far[0].member, parts, far=far)
    plated.look_around(site, joint, site.tip, found.face, plates[0])
    plated.look_around(site, joint, *far, plates[1], -1)
    if plated.packing(joint, found.plies, found.plies[1:-1]):
        joint.ask(differs("packs lie between the flanges, and are left out"))
    spec, places = context.specify(joint), found.points @ (1, 1j)
    ring = places[np.argsort(np.angle(places))]
    if max(np.ptp(np.abs(ring)), np.ptp(np.abs(ring - np.roll(ring, 1))), abs(ring.mean())) > FIT:
        joint.exclude("the bolts are not equally spaced on a ring about the tube")
    rims = [shapely.Polygon(plate.corners[:, 1:]).exterior for plate in plates]
    to_edge = min(float(shapely.distance(rim, shapely.points(found.points)).min()) for rim in rims)
    steel = min((spec.steel("flange", measure.thickness(p), p.part) for p in plates), key=lambda steel: steel.fy)
    seams = plated.plate_welds(site, joint, site.tip, plates[0]), plated.plate_welds(site, joint, far[0], plates[1], -1)
    weld = measure.weaker(spec.weld("weld", welds) for welds in seams)
    bolt = spec.bolt(groups, measure.widest_hole(joint, (plate.part for plate in plates), found.bolts))
    distances = size(np.abs(ring).max() - site.tip.section.h / 2), size(to_edge)
    t = min(map(measure.thickness, plates))
    joint.detail = _detail(spec, (t, steel, weld, bolt), len(ring), distances, origin(plates[0].part))
    return joint


def _detail(
    spec: Specification, made: tuple[float, Steel, Weld, Bolt], count: int, distances: tuple[float, float], source: str
) -> TubeFlangeJoint:
    joint, given = spec.joint, spec.given
    assert joint.far is not None
    tube, far = spec.profile("tube", joint.tip.member), spec.profile("far tube", joint.support)
    a, b = tube.section, far.section
    if a.shape != b.shape or max(abs(a.h - b.h), abs(a.b - b.b)) > FIT or far.steel.fy * b.tw < tube.steel.fy * a.tw:
        joint.exclude("the two tubes differ, and the rules need them equal")
    kinked = max(abs(joint.face.slope), abs(joint.far[1].slope)) > SQUARE
    turned = a.shape == "RHS" and abs(joint.far[1].axes[2] @ joint.face.axes[2]) < PARALLEL
    if kinked or turned or joint.far[1].turned or math.hypot(*joint.face.local(joint.far[1].origin)[1:]) > FIT:
        joint.ask(differs("the two tubes are not in line, and are checked as if they were"))
    spec.note("flange: t", made[0], "mm", source)
    spec.note("bolts: to the tube, and to the rim", measure.listed(distances), "mm", source)
    joint.prompts |= questions.splice_held(spec.target("restrained")) if given.restrained is None else {}
    sides = (0.0, 0.0) if a.shape == "CHS" else (given.gauge_mm or 0.0, given.plate_width_mm or 0.0)
    return TubeFlangeJoint(tube, *made, count, *distances, *sides, restrained=bool(given.restrained))


def _from_rule(spec: Specification, others: Sequence[Member]) -> TubeFlangeJoint:
    t, count, to_wall, to_edge = (declared.number(spec, key) for key in _SIZES)
    if spec.joint.tip.section.shape == "RHS":
        declared.require(spec, "gauge_mm", "plate_width_mm")
    made = t, spec.steel("flange", t), spec.weld("weld"), declared.bolt(spec)
    return _detail(spec, made, int(count), (to_wall, to_edge), spec.sources["plate_thickness_mm"])


def _drill(site: Site, given: JointValues) -> Iterator[Hole]:
    """On a plate that is not round, the ring starts on a diagonal."""
    found = next(plated.plates_across(site, site.plates), None)
    if found and given.bolt_count and given.bolt_to_wall_mm:
        face, plate = found
        corner = max(plate.corners[:, 1:] @ (1, 1j), key=abs)
        first = corner / abs(corner) * (site.tip.section.h / 2 + given.bolt_to_wall_mm)
        for at in first * np.exp(2j * np.pi * np.arange(given.bolt_count) / given.bolt_count):
            yield Hole(face.world(plate.low[0], at.real, at.imag), face.normal)


_SIZES = ("plate_thickness_mm", "bolt_count", "bolt_to_wall_mm", "end_distance_mm")
RECOGNISER = Recogniser(
    kind=TubeFlangeJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*_SIZES, "bolt_diameter_mm"),
    place=declared.in_line,
    drill=_drill,
)
