"""IFC's parametric profiles as standard outlines, which are centred on their bounding boxes as IFC defines them."""

import math
from collections.abc import Callable, Mapping

from shapely import Polygon

from checks.core.arrays import Floats
from checks.sections.geometry import outlines
from checks.sections.geometry.outlines import Corners, Flange
from ifctools.errors import Unreadable
from ifctools.ifc.shapes.curves import CHORD_ANGLE

Sizes = Mapping[str, float]  # by attribute name, in mm and radians; zero if unset
_CIRCLE_FACETS = round(math.tau / CHORD_ANGLE)


def _polygon(*rings: Corners) -> Polygon:
    outside, *voids = (outlines.rounded(corners, _CIRCLE_FACETS // 4) for corners in rings)
    return Polygon(outside, voids)


def _ascending(*sizes: float) -> None:
    if not all(a < b for a, b in zip((0.0, *sizes), sizes, strict=False)):
        raise Unreadable("has zero, negative or contradictory dimensions")


def _oval(a: float, b: float) -> Floats:
    _ascending(min(a, b))
    return outlines.circle(2.0, _CIRCLE_FACETS) * (a, b)


def _rectangle(s: Sizes) -> Polygon:
    _ascending(min(s["XDim"], s["YDim"]))
    return _polygon(outlines.rectangle(s["YDim"], s["XDim"], s["RoundingRadius"]))


def _rectangular_tube(s: Sizes) -> Polygon:
    b, h, t, outer = s["XDim"], s["YDim"], s["WallThickness"], s["OuterFilletRadius"]
    _ascending(2 * t, min(b, h))
    return _polygon(*outlines.rectangular_tube(h, b, t, outer, s["InnerFilletRadius"] or outer - t))


def _round_tube(s: Sizes) -> Polygon:
    radius, t = s["Radius"], s["WallThickness"]
    _ascending(t, radius)
    return Polygon(_oval(radius, radius), [_oval(radius - t, radius - t)])


def _flange(s: Sizes, b: float, room: float, prefix: str = "", outstands: int = 2) -> Flange:
    """IFC measures the thickness halfway along the outstand with its share of the web. It must be less than `room`."""
    tw, tf, slope = s["WebThickness"], s[f"{prefix}FlangeThickness"], math.tan(s[f"{prefix}FlangeSlope"])
    _ascending(tw, b)
    _ascending(tf, room)
    r = s[f"{prefix}FlangeFilletRadius"] or s["FilletRadius"]
    r_toe = s[f"{prefix}FlangeEdgeRadius"] if outstands == 2 else s["EdgeRadius"]
    return Flange(b, tf - slope * tw / (2 * outstands), slope, r, r_toe)


def _i_shape(s: Sizes) -> Polygon:
    """Also the asymmetric one, whose bottom flange has no prefix in IFC2X3."""
    h, b = s["OverallDepth"], s["BottomFlangeWidth"] or s["OverallWidth"]
    bottom = "Bottom" if s["BottomFlangeWidth"] else ""
    top = "Top" if s["TopFlangeThickness"] else bottom
    _ascending(s[f"{bottom}FlangeThickness"] + s[f"{top}FlangeThickness"], h)
    flanges = _flange(s, s["TopFlangeWidth"] or b, h, top), _flange(s, b, h, bottom)
    return _polygon(outlines.i_section(h, s["WebThickness"], *flanges))


def _tee(s: Sizes) -> Polygon:
    flange = _flange(s, s["FlangeWidth"], s["Depth"])
    return _polygon(outlines.tee(s["Depth"], s["WebThickness"], flange, stem_slope=0.0, r_stem=s["WebEdgeRadius"]))


def _channel_or_zed(s: Sizes, shape: Callable[[float, float, Flange], Corners]) -> Polygon:
    return _polygon(shape(s["Depth"], s["WebThickness"], _flange(s, s["FlangeWidth"], s["Depth"] / 2, outstands=1)))


def _angle(s: Sizes) -> Polygon:
    h, b, t = s["Depth"], s["Width"] or s["Depth"], s["Thickness"]
    _ascending(t, min(b, h))
    return _polygon(outlines.angle(h, b, t, s["FilletRadius"], s["EdgeRadius"]))


def _lipped_channel(s: Sizes) -> Polygon:
    h, b, t, lip = s["Depth"], s["Width"], s["WallThickness"], s["Girth"]
    _ascending(t, b / 2)
    if lip <= t:
        _ascending(t, h / 2)
        return _polygon(outlines.plain_channel(h, b, t, s["InternalFilletRadius"]))
    _ascending(lip, h / 2)
    return _polygon(outlines.lipped_channel(h, b, t, lip, s["InternalFilletRadius"]))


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
    "IfcUShapeProfileDef": lambda s: _channel_or_zed(s, outlines.channel),
    "IfcZShapeProfileDef": lambda s: _channel_or_zed(s, outlines.zed),
}
