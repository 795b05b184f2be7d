"""Two I sections in line, with plates bolted across the joint on their flanges and web."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.joints import CoverSpliceJoint, FlangeCovers, WebCovers
from ifctools.joints import declared, measure, questions
from ifctools.joints.completion import Hole
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Face, Tip, size
from ifctools.joints.kinds.splice import require_in_line
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Fastener, Piece, Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import Member
from ifctools.project.joints import JointValues

_WIDEST_GAP = 100.0  # mm between the two ends
_THICKEST_PACK = 60.0  # mm


class _Covers(NamedTuple):
    """The plates that cross the joint. Each flange has its outer plates and its inner ones."""

    far: Tip
    face: Face
    flanges: list[tuple[list[Piece], list[Piece]]]
    web: list[Piece]

    @property
    def pieces(self) -> list[Piece]:
        return [*(piece for sides in self.flanges for side in sides for piece in side), *self.web]


def _found(site: Site) -> _Covers | None:
    tip, s = site.tip, site.tip.section
    if s.shape != "I" or not site.plates:
        return None
    for far in site.tips():
        gap, *aside = (tip.point - far.point) @ np.array([tip.away, *tip.axes[1:]]).T
        in_line = far.away @ tip.away < -PARALLEL and -FIT <= gap <= _WIDEST_GAP and np.abs(aside).max() < s.h / 4
        if in_line and far.section.shape == "I" and (found := _covers(site, far, gap)):
            return found
    return None


def _covers(site: Site, far: Tip, gap: float) -> _Covers | None:
    tip, s = site.tip, site.tip.section
    face, half = Face.of(tip, (tip.point + far.point) / 2, tip.away), s.h / 2
    box = (0.0, -s.b / 2, -half - _THICKEST_PACK), (0.0, s.b / 2, half + _THICKEST_PACK)
    crossing = [p for p in site.pieces(face) if p.overlaps(*box) and min(p.high[0], -p.low[0]) > gap / 2 + MISFIT]
    flanges = [_on_flange([p for p in crossing if p.is_plate(2)], sense * half) for sense in (1, -1)]
    if all(outer for outer, _ in flanges):
        return _Covers(far, face, flanges, [p for p in crossing if p.is_plate(1)])
    return None


def _on_flange(plates: Sequence[Piece], level: float) -> tuple[list[Piece], list[Piece]]:
    """Those outside the flange whose outer face is at this level, and those inside it."""
    return [p for p in plates if p.middle(2) / level > 1], [p for p in plates if 0 < p.middle(2) / level < 1]


def _from_parts(site: Site, context: Context) -> Connection | None:
    found, through = _found(site), site.scene.bolts_through
    if found is None or not any(piece.part.id in through for piece in found.pieces):
        return None
    face, far, s = found.face, found.far, site.tip.section
    bolts = [bolt for piece in found.pieces for bolt in through.get(piece.part.id, ())]
    parts = [*(piece.part for piece in found.pieces), *measure.groups_of(bolts)]
    joint = Connection(CoverSpliceJoint.kind, site.tip, face, far.member, parts, far=(far, _far_face(far, face)))
    spec = context.specify(joint)
    if any(piece.part.id not in through for piece in found.pieces) or any(len(o) > 1 for o, _ in found.flanges):
        joint.exclude("a cover plate has no bolts or is doubled, and no rule covers that")
        return joint
    top, bottom = (_flange(site, spec, outer[0], inner) for outer, inner in found.flanges)
    if replace(top, packing=0) != replace(bottom, packing=0):
        joint.exclude("the covers of the two flanges or their bolts differ, and the rules need them equal")
    web = _web(site, spec, found.web) if found.web else None
    gap = size(max(-2 * face.inset, 0.0))
    joint.strays += measure.solids_in(site, face, (-gap - MISFIT, -s.b / 2, -s.h / 2), (gap + MISFIT, s.b / 2, s.h / 2))
    joint.detail = _detail(spec, max(top, bottom, key=lambda covers: covers.packing), web, gap)
    return joint


def _far_face(far: Tip, face: Face) -> Face:
    return Face.of(far, face.origin, face.normal, face.axes[2])


def _half(joint: Connection, bolts: Sequence[Fastener], k: int) -> tuple[tuple[float, ...], tuple[float, ...], Floats]:
    """The distances from the joint, and the places along this axis, of bolts that are alike on both sides of it."""
    points = measure.places(joint.face, bolts)[:, [0, k]]
    near, far = (measure.grid(joint, points[sense * points[:, 0] > 0] * (sense, 1), "a cover") for sense in (1, -1))
    alike = all(len(a) == len(b) and np.allclose(a, b, rtol=0, atol=FIT) for a, b in zip(near, far, strict=True))
    if not (alike and near[0]):
        joint.exclude("the bolts of a cover are not alike on both sides of the joint")
    return *near, points


def _packing(site: Site, joint: Connection, covers: Sequence[Piece], k: int) -> float:
    """The thickest that the packs on one bolt add up to. They are the other plates on the bolts of these covers."""
    through, parts = site.scene.bolts_through, {id(cover.part) for cover in covers}
    totals = {id(bolt): 0.0 for cover in covers for bolt in through[cover.part.id]}
    for piece in (p for p in site.pieces(joint.face) if p.is_plate(k) and id(p.part) not in parts):
        own = [id(bolt) for bolt in through.get(piece.part.id, ()) if id(bolt) in totals]
        joint.parts += [piece.part] if own else []
        totals |= {bolt: totals[bolt] + measure.thickness(piece) for bolt in own}
    return size(max(totals.values()))


def _flange(site: Site, spec: Specification, outer: Piece, inner: list[Piece]) -> FlangeCovers:
    joint, bolts, plates = spec.joint, site.scene.bolts_through[outer.part.id], [outer, *inner]
    rows, lines, points = _half(joint, bolts, 1)
    if len(lines) != 2 or abs(sum(lines)) > FIT or len(inner) not in (0, 2):
        joint.exclude("a flange needs two symmetric lines of bolts, and an inner plate on both or on neither")
    box = measure.fitted(joint, "flange cover", outer.corners[:, :2], points)
    gauge, packing = size(2 * max(lines, default=0.0)), _packing(site, joint, plates, 2)
    reach = size(min(box.right, -box.left, *(min(p.high[0], -p.low[0]) for p in inner)))
    widths = [2 * min(abs(abs(edge) - gauge / 2) for edge in (p.low[1], p.high[1])) for p in inner]
    half = max(joint.tip.section.h, joint.support.section.h if joint.support.section else 0.0) / 2
    joint.require_contact(min(abs(outer.low[2]), abs(outer.high[2])) - half, "a flange and its cover")
    steel = min((spec.steel("flange cover", measure.thickness(p), p.part) for p in plates), key=lambda s: s.fy)
    bolt = spec.bolt(measure.groups_of(bolts), measure.widest_hole(joint, (p.part for p in plates), bolts))
    width, within = size(2 * min(box.top, -box.bottom)), min(map(measure.thickness, inner), default=0.0)
    covers = FlangeCovers(measure.thickness(outer), width, reach, steel, bolt, rows, gauge, within)
    return _noted(
        spec, replace(covers, inner_width=size(min(widths, default=0.0)), packing=packing), origin(outer.part)
    )


def _web(site: Site, spec: Specification, plates: list[Piece]) -> WebCovers:
    joint, bolts = spec.joint, site.scene.bolts_through[plates[0].part.id]
    lines, levels, points = _half(joint, bolts, 2)
    same_bolts = all(len(site.scene.bolts_through[plate.part.id]) == len(bolts) for plate in plates)
    if not same_bolts or len({plate.middle(1) > 0 for plate in plates}) < len(plates):
        joint.exclude("the web needs one cover, or one on each side on the same bolts")
    boxes = [measure.fitted(joint, "web cover", plate.corners[:, ::2], points) for plate in plates]
    middle = (levels[0] + levels[-1]) / 2 if levels else 0.0
    if abs(middle) > FIT:
        joint.ask(differs("the bolts of the web are not centred on the member, and are checked as if they were"))
    t, reach = min(map(measure.thickness, plates)), size(min(min(box.right, -box.left) for box in boxes))
    steel = min((spec.steel("web cover", measure.thickness(p), p.part) for p in plates), key=lambda s: s.fy)
    bolt = spec.bolt(measure.groups_of(bolts), measure.widest_hole(joint, (p.part for p in plates), bolts))
    height = size(2 * min(min(box.top - middle, middle - box.bottom) for box in boxes))
    centred = tuple(size(level - middle) for level in reversed(levels))
    return WebCovers(t, height, reach, steel, bolt, centred, lines, len(plates), _packing(site, joint, plates, 1))


def _noted(spec: Specification, covers: FlangeCovers, source: str) -> FlangeCovers:
    spec.note(
        "flange cover: length × width × t", f"{2 * covers.reach:g} × {covers.width:g} × {covers.t:g}", "mm", source
    )
    spec.note("flange bolts: distances", measure.listed(covers.rows), "mm", source)
    spec.note("gauge", covers.gauge, "mm", source)
    return covers


def _detail(spec: Specification, flanges: FlangeCovers, web: WebCovers | None, gap: float) -> CoverSpliceJoint:
    joint, given = spec.joint, spec.given
    assert joint.far is not None
    require_in_line(joint, joint.far[1])
    if abs(joint.face.local(joint.far[1].origin)[2]) > FIT or joint.far[0].away @ joint.tip.away > -PARALLEL:
        joint.ask(differs("the axes of the two members are not in line, and are checked as if they were"))
    if web:
        source = spec.sources.get("web_plate_thickness_mm", "model")
        sizes = f"{web.count} of {2 * web.reach:g} × {web.height:g} × {web.t:g}"
        spec.note("web covers: length × height × t", sizes, "mm", source)
        spec.note("web bolts: levels; distances", "; ".join(map(measure.listed, (web.levels, web.lines))), "mm", source)
    near, far = spec.profile("member", joint.tip.member), spec.profile("far member", joint.support)
    joint.prompts |= questions.splice_held(spec.target("restrained")) if given.restrained is None else {}
    stated = bool(given.contact), bool(given.restrained)
    return CoverSpliceJoint(near, flanges, web, gap, *stated, None if far == near else far)


def _from_rule(spec: Specification, others: Sequence[Member]) -> CoverSpliceJoint:
    """The web has two covers, and packs make up any difference between the members."""
    given, bolt, near, far = spec.given, declared.bolt(spec), spec.joint.tip.section, spec.joint.support.section
    assert far is not None
    t, width, gauge, end = (
        declared.number(spec, key) for key in ("plate_thickness_mm", "plate_width_mm", "gauge_mm", "end_distance_mm")
    )
    rows, lines = tuple(sorted(given.lines_mm or ())), tuple(sorted(given.web_lines_mm or ()))
    packs = size(abs(far.h - near.h) / 2), size(abs(far.tw - near.tw))
    flanges = FlangeCovers(t, width, rows[-1] + end, spec.steel("flange cover", t), bolt, rows, gauge, packing=packs[0])
    tw, height = (declared.number(spec, key) for key in ("web_plate_thickness_mm", "plate_height_mm"))
    levels = tuple(size(height / 2 - row) for row in sorted(given.rows_mm or ()))
    web = WebCovers(tw, height, lines[-1] + end, spec.steel("web cover", tw), bolt, levels, lines, 2, packs[1])
    return _detail(spec, _noted(spec, flanges, spec.sources["plate_thickness_mm"]), web, given.gap_mm or 0.0)


def _drill(site: Site, given: JointValues) -> Iterator[Hole]:
    if not (given.gauge_mm and given.lines_mm and (found := _found(site))):
        return
    face, sides = found.face, (-given.gauge_mm / 2, given.gauge_mm / 2)
    for sense in (1, -1):
        for outer, _ in found.flanges:
            places = (
                (sense * x, y, min(outer[0].low[2], outer[0].high[2], key=abs)) for x in given.lines_mm for y in sides
            )
            yield from (Hole(face.world(*at), face.axes[2]) for at in places)
        for row in (given.rows_mm or ()) if found.web else ():
            places = ((sense * x, 0.0, found.web[0].high[2] - row) for x in given.web_lines_mm or ())
            yield from (Hole(face.world(*at), face.axes[1]) for at in places)


_KEYS = ("lines_mm", "gauge_mm", "end_distance_mm", "web_plate_thickness_mm", "web_lines_mm")
RECOGNISER = Recogniser(
    kind=CoverSpliceJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*declared.PLATE_KEYS, *_KEYS),
    place=lambda kind, tip, neighbours, _: declared.in_line(kind, tip, neighbours, 0.0),
    drill=_drill,
)
