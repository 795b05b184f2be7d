"""The member that a joint is fixed to, as the rules need it."""

import math
from collections.abc import Iterable, Sequence

from checks.core.questions import Code
from checks.joints import BUTT, Column, Notch, Stiffener, Support
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.joints import measure
from ifctools.joints.connection import SQUARE, Connection
from ifctools.joints.extent import Extent, continues, face_extent
from ifctools.joints.face import FIT, MISFIT, PARALLEL, SIDES, Face, Surface, Tip, size
from ifctools.joints.questions import differs
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import Specification, Wall, origin
from ifctools.model.elements import Member

_OVER_THE_WEB = 30.0  # mm that a pinned beam may lie beside the web under a flange
_OFF_THE_CROWN = 8.0  # a beam may miss the axis of a round tube by its diameter over this
_NEARLY_SQUARE = math.radians(15)  # web cleats may be this far out of square in their elevation
_ACROSS, _ALONG = 0.26, 0.96  # cosines of a support that is about as near to the face's y, and to its z


def surface_at(candidates: Iterable[Surface], face: Face, x: float, within: float) -> tuple[Surface, float] | None:
    """The surface that lies at a distance from the face, with the gap to it. The axis may miss it by `within`."""
    found = []
    for surface in candidates:
        gap = x - float((surface.point - face.origin) @ face.normal)
        if abs(gap) <= MISFIT and (miss := surface.overshoot(face.origin)) <= within:
            found.append((round(miss) + round(abs(gap)), surface.member.id, surface, gap))
    return min(found, key=lambda entry: entry[:2])[2:] if found else None


def require_in_plane(spec: Specification, surface: Surface, tolerance: float = FIT) -> None:
    """The support has its web in the plane of the member's."""
    joint = spec.joint
    if abs(surface.along @ joint.face.axes[2]) < PARALLEL:
        joint.exclude("the member is turned on the flange that it meets, so that their webs are not in one plane")
    elif (aside := surface.aside(joint.face.origin)) > tolerance:
        joint.ask(
            differs(f"the member lies {aside:.0f} mm beside the web of its support, and is checked as if over it")
        )


def pinned_support(spec: Specification, surface: Surface, others: Sequence[Member], parts: Extent) -> Support:
    """`parts` is what the joint covers of the surface."""
    joint = spec.joint
    upright = abs(float(surface.along @ joint.face.axes[2]))
    if _ACROSS < upright < _ALONG:
        joint.ask(differs("the support is inclined in the face of the joint, and is checked as if square"))
    if surface.kind == "flange" and upright > PARALLEL:
        require_in_plane(spec, surface, _OVER_THE_WEB)
    if surface.section.shape == "CHS" and surface.aside(joint.face.origin) > surface.width / _OFF_THE_CROWN:
        joint.ask(differs("the beam points past the axis of its round support, and is checked as if at it"))
    angles = (round(angle, 3) if abs(angle) > SQUARE else 0.0 for angle in (joint.face.skew, joint.face.slope))
    skew, slope = angles if joint.rules.follows_skew else (0.0, 0.0)
    if abs(joint.face.slope - slope) > _NEARLY_SQUARE:
        joint.ask(differs(f"the beam slopes by {abs(math.degrees(joint.face.slope)):.0f}°, and is checked as if level"))
    top, bottom, side = face_extent(spec, surface, others, upright > MOSTLY_ALONG, parts)
    profile = spec.profile("support", surface.member)
    return Support(profile, surface.kind, upright > MOSTLY_ALONG, False, top, bottom, side, skew=skew, slope=slope)


def notches(spec: Specification, surface: Surface, gap: float) -> tuple[Notch | None, Notch | None]:
    """Of a pinned beam that ends `gap` from this surface. A notch that is given replaces the model's."""
    joint, given = spec.joint, spec.given
    top, bottom = measure.notches(joint.tip)
    depths, length = (given.notch_depth_mm, given.bottom_notch_depth_mm), given.notch_length_mm
    if any(depths) and length:
        top, bottom = (Notch(d, length) if d else drawn for d, drawn in zip(depths, (top, bottom), strict=True))
    elif any(depths) or length:
        joint.exclude("the notch is not fully described", "give both its depth and notch_length_mm", Code.NO_DETAIL)
    for side, key, notch in (("top", "notch_depth_mm", top), ("bottom", "bottom_notch_depth_mm", bottom)):
        if notch:
            source = spec.sources[key] if getattr(given, key) and length else "geometry of the beam"
            spec.note(f"{side} notch: depth × length", f"{notch.depth:g} × {notch.length:g}", "mm", source)
    _require_clearance(joint, surface, gap * math.cos(joint.face.skew), top, bottom)
    return top, bottom


def _require_clearance(joint: Connection, surface: Surface, gap: float, *cuts: Notch | None) -> None:
    """A beam that ends between the flanges of a girder must be notched for them. `cuts` are top and bottom."""
    s = surface.section
    between_flanges = surface.kind == "web" and s.shape == "I" and gap < (s.b - s.tw) / 2 - FIT
    if not (between_flanges and abs(surface.along @ joint.face.axes[1]) > _ALONG):
        return
    level, half = float(joint.face.local(surface.point)[2]), joint.tip.section.h / 2
    sides = zip(("notch_depth_mm", "bottom_notch_depth_mm"), (level, -level), cuts, strict=True)
    if clashes := [key for key, at, cut in sides if at + s.h / 2 - s.tf + FIT < half - (cut.depth if cut else 0)]:
        how = "the beam would run into a flange of its girder, and is checked without a notch for it"
        joint.ask(
            differs(how, f"give {', '.join(clashes)} and notch_length_mm in a [[joints]] rule, or model the notch")
        )


def column_ends(spec: Specification, column: Member, others: Sequence[Member], far: float) -> tuple[float, float]:
    """The levels of its top and bottom. An end beyond `far` does not matter, nor one where the column goes on."""
    levels = []
    for side in SIDES:
        tip = Tip(column, side)
        level, outward = size(spec.joint.face.local(tip.point)[2]), -float(tip.away @ spec.joint.face.axes[2])
        runs_on = abs(level) > far
        if not runs_on and (other := continues(tip, others)):
            runs_on = other.section is tip.section and float(other.away @ tip.away) < -PARALLEL
            runs_on = runs_on and abs(float(other.axes[2] @ tip.axes[2])) > PARALLEL
            if runs_on:
                spec.joint.assumptions.append("the column is taken as continuous where the model divides it")
        levels.append(math.copysign(math.inf, outward) if runs_on else level)
        if not runs_on:
            spec.note("level of a column end", level, "mm", origin(column))
    return max(levels), min(levels)


def column_with(
    spec: Specification, member: Member, ends: tuple[float, float], stiffeners: Iterable[Stiffener]
) -> Column:
    profile = spec.profile("column", member)
    weld = spec.weld("weld between the column's web and flanges") if profile.section.forming == "welded" else BUTT
    return Column(profile, *ends, tuple(stiffeners), weld=weld)


def column(site: Site, spec: Specification, surface: Surface, bottom: float, top: float) -> Column:
    """With the stiffeners that the model has near a joint between these levels."""
    joint, s = spec.joint, surface.section
    require_in_plane(spec, surface)
    ends = column_ends(spec, surface.member, site.members, max(top, -bottom) + site.tip.section.h + s.h)
    front, web, _ = joint.face.local(surface.point).tolist()
    inside = (front - s.h + s.tf, web - s.b / 2, bottom - s.b / 2), (front - s.tf, web + s.b / 2, top + s.b / 2)
    joint.extras += measure.solids_in(site, joint.face, *inside)
    clear = s.h - 2 * s.tf
    plates = [
        piece
        for piece in site.pieces(joint.face)
        if piece.is_plate(2) and piece.overlaps(*inside) and piece.high[0] - piece.low[0] > clear - 2 * FIT - 1
    ]
    found = [
        _stiffener(site, spec, surface, plates, level, web) for level in measure.distinct(p.middle(2) for p in plates)
    ]
    return column_with(spec, surface.member, ends, filter(None, found))


def _stiffener(
    site: Site, spec: Specification, surface: Surface, plates: Sequence[Piece], level: float, web: float
) -> Stiffener | None:
    """One plate on each side of the web, or one across both."""
    s, joint = surface.section, spec.joint
    pair = [piece for piece in plates if abs(piece.middle(2) - level) <= FIT]
    near = s.tw / 2 + FIT
    left = max((web - piece.low[1] for piece in pair if piece.high[1] > web - near), default=0.0)
    right = max((piece.high[1] - web for piece in pair if piece.low[1] < web + near), default=0.0)
    width = size(min(left, right, s.b / 2) - s.tw / 2)
    if width <= FIT:
        return None
    joint.parts += [piece.part for piece in pair]
    t = min(map(measure.thickness, pair))
    steel = min((spec.steel("stiffener", measure.thickness(p), p.part) for p in pair), key=lambda steel: steel.fy)
    welds = [
        w for p in pair for w in measure.welds_between(site, joint.face, p.part.id, surface.member.id, p.low, p.high)
    ]
    source = ", ".join(origin(piece.part) for piece in pair)
    spec.note(f"stiffeners at level {level:g}: width × t", f"{width:g} × {t:g}", "mm", source)
    return Stiffener(level, t, width, steel, spec.weld("stiffener weld", welds, wall=Wall(2, level, t)))
