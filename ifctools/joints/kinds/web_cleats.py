"""One or two angles that are bolted to a beam's web and to its support."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checks.joints import Bolt, JointPlate, WebCleatJoint
from checks.sections import get_section
from ifctools.joints import declared, measure, support
from ifctools.joints.completion import Hole
from ifctools.joints.connection import Connection
from ifctools.joints.extent import Extent
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Face, Surface, size
from ifctools.joints.kinds.cleats import bolts_in_legs, is_angle
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Fastener, Piece, Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import CleatPart, Member
from ifctools.project.joints import JointValues

_WIDEST_GAP = 100.0  # mm from the support to the beam's end
_NEARLY_SQUARE = math.cos(math.radians(15))


class _Cleat(NamedTuple):
    """One angle with its bolts, as in `WebCleatJoint`."""

    plate: JointPlate
    r: float
    levels: tuple[float, ...]
    lines: tuple[float, ...]
    support_leg: float
    back_mark: float
    support_levels: tuple[float, ...]


def _found(site: Site) -> tuple[Surface, Face, list[tuple[Piece, float]]] | None:
    """The cleats, each with the y of its heel."""
    tip, s = site.tip, site.tip.section
    if s.shape not in ("I", "channel") or not any(map(is_angle, site.parts)):
        return None
    for surface in site.surfaces(tip.away, _NEARLY_SQUARE):
        face = Face.of(tip, surface.point, surface.normal)
        if not -_WIDEST_GAP <= face.inset <= FIT or surface.overshoot(face.origin) > s.h / 2:
            continue
        web, cleats = float(face.local(tip.point + tip.to_web)[1]), []
        for piece in (p for p in site.pieces(face) if is_angle(p.part) and abs(p.axis[2]) > PARALLEL):
            heel = min(piece.low[1], piece.high[1], key=lambda y: abs(y - web))
            placed = abs(piece.low[0]) <= FIT and abs(abs(heel - web) - s.tw / 2) <= FIT
            if placed and piece.low[2] < s.h / 2 - s.tf and piece.high[2] > s.tf - s.h / 2:
                cleats.append((piece, heel))
        if cleats:
            return surface, face, cleats
    return None


def _from_parts(site: Site, context: Context) -> Connection | None:
    if (found := _found(site)) is None:
        return None
    surface, face, cleats = found
    bolts = [bolts_in_legs(site, face, piece, 1, heel) for piece, heel in cleats]
    groups = measure.groups_of(bolt for legs in bolts for leg in legs for bolt in leg)
    if not groups:
        return None
    parts = [*(piece.part for piece, _ in cleats), *groups]
    joint = Connection(WebCleatJoint.kind, site.tip, face, surface.member, parts, surface=surface)
    joint.require_square(face)
    spec = context.specify(joint)
    first, *others = (_measured(spec, *cleat, *legs) for cleat, legs in zip(cleats, bolts, strict=True))
    if len(others) > 1 or (others and (abs(cleats[0][1] - cleats[1][1]) < 1 or not _alike(first, others[0]))):
        joint.exclude("the cleats or their bolts differ, and the rules need one cleat or an equal pair")
    gap = size(max(-face.inset, 0.0))
    joint.strays += measure.on_beam_end(site, face, gap)
    if joint.covered:
        joint.detail = _detail(spec, surface, site.members, first, len(cleats), spec.bolt(groups), gap)
    return joint


def _alike(a: _Cleat, b: _Cleat) -> bool:
    """But for the fit of the parts."""
    first, second = (
        (c.plate.top, c.plate.bottom, c.plate.width, c.support_leg, c.back_mark, *c.levels, *c.lines, *c.support_levels)
        for c in (a, b)
    )
    same = len(first) == len(second) and (a.plate.t, a.plate.steel) == (b.plate.t, b.plate.steel)
    return same and bool(np.allclose(first, second, rtol=0, atol=FIT))


def _measured(
    spec: Specification, piece: Piece, heel: float, on_support: list[Fastener], on_beam: list[Fastener]
) -> _Cleat:
    joint, part = spec.joint, piece.part
    assert isinstance(part, CleatPart) and part.piece.section
    s, held, lapped = part.piece.section, *(measure.places(joint.face, bolts) for bolts in (on_support, on_beam))
    lines, levels = measure.grid(joint, lapped[:, ::2], "the web")
    marks, support_levels = measure.grid(joint, np.column_stack([np.abs(held[:, 1] - heel), held[:, 2]]), "the support")
    if not lines or len(marks) != 1:
        joint.exclude("a cleat needs bolts in the beam and one line of them in the support: no rule covers it welded")
    spec.note("cleat", f"{s.name}, {size(piece.high[2] - piece.low[2]):g} mm long", "-", origin(part))
    steel = spec.steel("cleat", s.tf, part)
    plate = JointPlate(size(piece.high[2]), size(piece.low[2]), size(piece.high[0]), size(s.tf), steel)
    leg = size(piece.high[1] - piece.low[1])
    return _Cleat(plate, size(s.r), levels[::-1], lines, leg, max(marks, default=0.0), support_levels[::-1])


def _detail(
    spec: Specification, surface: Surface, others: Sequence[Member], cleat: _Cleat, count: int, bolt: Bolt, gap: float
) -> WebCleatJoint:
    plate, beam = cleat.plate, spec.profile("beam", spec.joint.tip.member)
    source = spec.sources.get("rows_mm", "model")
    for name, values in (("levels of the bolts", cleat.levels), ("distances of the bolts", cleat.lines)):
        spec.note(name, measure.listed(values), "mm", source)
    spec.note("gap", gap, "mm", spec.sources.get("gap_mm", "model"))
    covered = Extent(plate.top, plate.bottom, cleat.support_leg + beam.section.tw / 2)
    held = support.pinned_support(spec, surface, others, covered)
    on_support = cleat.support_leg, cleat.back_mark, cleat.support_levels, held
    notches = support.notches(spec, surface, gap)
    return WebCleatJoint(beam, plate, cleat.r, count, bolt, cleat.levels, cleat.lines, gap, *on_support, *notches)


def _from_rule(spec: Specification, others: Sequence[Member]) -> WebCleatJoint:
    """The longer leg lies on the beam."""
    given, s, beam = spec.given, get_section(spec.given.cleat or ""), spec.joint.tip.section
    height, gauge, gap = (declared.number(spec, key) for key in ("plate_height_mm", "gauge_mm", "gap_mm"))
    top = declared.top_of(spec, height)
    plate = JointPlate(top, size(top - height), s.h, s.tf, spec.steel("cleat", s.tf))
    spec.note("cleat", f"{s.name}, {height:g} mm long", "-", spec.sources["cleat"])
    levels, lines = declared.levels(spec, plate), tuple(sorted(given.lines_mm or ()))
    cleat = _Cleat(plate, s.r, levels, lines, s.b, size((gauge - beam.tw) / 2), levels)
    return _detail(spec, declared.surface(spec), others, cleat, given.cleat_count or 2, declared.bolt(spec), gap)


def _drill(site: Site, given: JointValues) -> Iterator[Hole]:
    if not (given.gauge_mm and given.lines_mm and (found := _found(site))):
        return
    _, face, cleats = found
    for piece, heel in cleats:
        y = heel + math.copysign((given.gauge_mm - site.tip.section.tw) / 2, piece.middle(1) - heel)
        for z in (piece.high[2] - row for row in given.rows_mm or ()):
            yield Hole(face.world(-MISFIT / 2, y, z), face.normal)
            yield from (Hole(face.world(x, heel, z), face.axes[1]) for x in given.lines_mm)


RECOGNISER = Recogniser(
    kind=WebCleatJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=("cleat", "plate_height_mm", "bolt_diameter_mm", "rows_mm", "lines_mm", "gauge_mm", "gap_mm"),
    drill=_drill,
)
