"""Outlines of the parametric profiles, centred on their bounding boxes as IFC defines them."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from shapely import Polygon

from ifctools.errors import Unreadable
from ifctools.ifc.shapes.curves import arc_angles

Corner = tuple[float, float, float]  # x, y, radius
Points = list[tuple[float, float]]
Sizes = Mapping[str, float]  # by attribute name, in mm and radians; zero if unset


def _rounded(corners: Sequence[Corner]) -> Points:
    """A ring through the corners. A radius that does not fit is reduced until it does."""
    points = []
    for i, (x, y, radius) in enumerate(corners):
        if radius <= 0:
            points.append((x, y))
            continue
        before, after = corners[i - 1], corners[(i + 1) % len(corners)]
        heading = math.atan2(y - before[1], x - before[0])
        turn = math.remainder(math.atan2(after[1] - y, after[0] - x) - heading, math.tau)
        room = min(math.hypot(x - p, y - q) * radius / (radius + max(r, 0)) for p, q, r in (before, after))
        setback = min(radius * math.tan(abs(turn) / 2), room)
        signed = setback / math.tan(turn / 2)
        cx = x - setback * math.cos(heading) - signed * math.sin(heading)
        cy = y - setback * math.sin(heading) + signed * math.cos(heading)
        points += [(cx + signed * math.sin(a), cy - signed * math.cos(a)) for a in arc_angles(heading, turn).tolist()]
    return points


def _with_left(right: list[Corner]) -> Points:
    return _rounded(right + [(-x, y, r) for x, y, r in reversed(right)])


def _with_top(bottom: list[Corner]) -> Points:
    return _rounded(bottom + [(x, -y, r) for x, y, r in reversed(bottom)])


def _ascending(*sizes: float) -> None:
    if not all(a < b for a, b in zip((0.0, *sizes), sizes, strict=False)):
        raise Unreadable("has zero, negative or contradictory dimensions")


def _box(width: float, depth: float, radius: float) -> Points:
    _ascending(width)
    _ascending(depth)
    return _with_left([(width / 2, -depth / 2, radius), (width / 2, depth / 2, radius)])


def _oval(a: float, b: float) -> Points:
    _ascending(a)
    _ascending(b)
    angles = arc_angles(0.0, math.tau)[:-1]
    return list(zip((a * np.cos(angles)).tolist(), (b * np.sin(angles)).tolist(), strict=True))


def _rectangle(s: Sizes) -> Polygon:
    return Polygon(_box(s["XDim"], s["YDim"], s["RoundingRadius"]))


def _rectangular_tube(s: Sizes) -> Polygon:
    b, h, t, outer = s["XDim"], s["YDim"], s["WallThickness"], s["OuterFilletRadius"]
    _ascending(2 * t, min(b, h))
    return Polygon(_box(b, h, outer), [_box(b - 2 * t, h - 2 * t, s["InnerFilletRadius"] or outer - t)])


def _round_tube(s: Sizes) -> Polygon:
    radius, t = s["Radius"], s["WallThickness"]
    _ascending(t, radius)
    return Polygon(_oval(radius, radius), [_oval(radius - t, radius - t)])


def _flange(s: Sizes, prefix: str, width: float, face: float) -> list[Corner]:
    """The right half of the flange whose outer face is at y = `face`, from its tip to the web."""
    tw, tf, inward = s["WebThickness"], s[f"{prefix}FlangeThickness"], -math.copysign(1, face)
    _ascending(tw, width)
    _ascending(tf, 2 * abs(face))
    slope, radius = math.tan(s[f"{prefix}FlangeSlope"]), s[f"{prefix}FlangeFilletRadius"] or s["FilletRadius"]
    tip, root = tf - slope * width / 4, tf + slope * (width / 4 - tw / 2)
    edge = s[f"{prefix}FlangeEdgeRadius"]
    return [(width / 2, face, 0), (width / 2, face + inward * tip, edge), (tw / 2, face + inward * root, radius)]


def _i_shape(s: Sizes) -> Polygon:
    """Also the asymmetric one, whose bottom flange has no prefix in IFC2X3."""
    h = s["OverallDepth"]
    bottom = "Bottom" if s["BottomFlangeWidth"] else ""
    top = "Top" if s["TopFlangeThickness"] else bottom
    _ascending(s[f"{bottom}FlangeThickness"] + s[f"{top}FlangeThickness"], h)
    width = s["BottomFlangeWidth"] or s["OverallWidth"]
    upper = _flange(s, top, s["TopFlangeWidth"] or width, h / 2)
    return Polygon(_with_left(_flange(s, bottom, width, -h / 2) + upper[::-1]))


def _tee(s: Sizes) -> Polygon:
    toe = (s["WebThickness"] / 2, -s["Depth"] / 2, s["WebEdgeRadius"])
    return Polygon(_with_left([toe, *_flange(s, "", s["FlangeWidth"], s["Depth"] / 2)[::-1]]))


def _angle(s: Sizes) -> Polygon:
    h, b, t, edge = s["Depth"], s["Width"] or s["Depth"], s["Thickness"], s["EdgeRadius"]
    _ascending(t, min(b, h))
    x, y = b / 2, h / 2
    inside = [(x, t - y, edge), (t - x, t - y, s["FilletRadius"]), (t - x, y, edge)]
    return Polygon(_rounded([(-x, -y, 0), (x, -y, 0), *inside, (-x, y, 0)]))


def _channel(s: Sizes) -> Polygon:
    x, y, tw, tf = s["FlangeWidth"] / 2, s["Depth"] / 2, s["WebThickness"], s["FlangeThickness"]
    _ascending(tw, 2 * x)
    _ascending(tf, y)
    slope = math.tan(s["FlangeSlope"])
    inside = [(x, tf - slope * x - y, s["EdgeRadius"]), (tw - x, tf + slope * (x - tw) - y, s["FilletRadius"])]
    return Polygon(_with_top([(-x, -y, 0), (x, -y, 0), *inside]))


def _lipped_channel(s: Sizes) -> Polygon:
    x, y, t, lip, inner = s["Width"] / 2, s["Depth"] / 2, s["WallThickness"], s["Girth"], s["InternalFilletRadius"]
    _ascending(t, x)
    _ascending(t, lip, y)
    outer = inner and inner + t
    lip_end = [(x, lip - y, 0.0), (x - t, lip - y, 0.0)]
    return Polygon(_with_top([(-x, -y, outer), (x, -y, outer), *lip_end, (x - t, t - y, inner), (t - x, t - y, inner)]))


def _zed(s: Sizes) -> Polygon:
    y, half_web, tf = s["Depth"] / 2, s["WebThickness"] / 2, s["FlangeThickness"]
    _ascending(2 * half_web, s["FlangeWidth"])
    _ascending(tf, y)
    tip = s["FlangeWidth"] - half_web
    lower = [(-half_web, -y, 0), (tip, -y, 0), (tip, tf - y, s["EdgeRadius"]), (half_web, tf - y, s["FilletRadius"])]
    return Polygon(_rounded(lower + [(-p, -q, r) for p, q, r in lower]))


def _trapezium(s: Sizes) -> Polygon:
    _ascending(min(s["BottomXDim"], s["TopXDim"], s["YDim"]))
    x, y = s["BottomXDim"] / 2, s["YDim"] / 2
    left = s["TopXOffset"] - x
    return Polygon([(-x, -y), (x, -y), (left + s["TopXDim"], y), (left, y)])


OUTLINES: dict[str, Callable[[Sizes], Polygon]] = {
    "IfcAsymmetricIShapeProfileDef": _i_shape,
    "IfcCircleHollowProfileDef": _round_tube,
    "IfcCircleProfileDef": lambda s: Polygon(_oval(s["Radius"], s["Radius"])),
    "IfcCShapeProfileDef": _lipped_channel,
    "IfcEllipseProfileDef": lambda s: Polygon(_oval(s["SemiAxis1"], s["SemiAxis2"])),
    "IfcIShapeProfileDef": _i_shape,
    "IfcLShapeProfileDef": _angle,
    "IfcRectangleHollowProfileDef": _rectangular_tube,
    "IfcRectangleProfileDef": _rectangle,
    "IfcRoundedRectangleProfileDef": _rectangle,
    "IfcTrapeziumProfileDef": _trapezium,
    "IfcTShapeProfileDef": _tee,
    "IfcUShapeProfileDef": _channel,
    "IfcZShapeProfileDef": _zed,
}
