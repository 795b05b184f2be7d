"""The corners of the standard shapes, before rounding. The origin is the middle of the bounding box."""

from typing import Literal, NamedTuple

from checks.sections.geometry.polygons import Point

Role = Literal["sharp", "root", "toe"]
Corners = list[tuple[Point, Role]]


class Flange(NamedTuple):
    """`t` is the thickness halfway along the outstand; `slope` is that of the inner face."""

    b: float
    t: float
    slope: float = 0.0

    def thicknesses(self, outstand: float) -> tuple[float, float]:
        """At the root and at the toe."""
        return self.t + self.slope * outstand / 2, self.t - self.slope * outstand / 2


def _outstand(face: float, inward: int, web: float, tip: float, flange: Flange) -> Corners:
    """From the outer corner of a flange's +y tip to its root."""
    root, toe = flange.thicknesses(tip - web)
    return [((tip, face), "sharp"), ((tip, face + inward * toe), "toe"), ((web, face + inward * root), "root")]


def _mirrored(right: Corners) -> Corners:
    return right + [((-y, z), role) for (y, z), role in reversed(right)]


def i_corners(h: float, tw: float, top: Flange, bottom: Flange) -> Corners:
    lower = _outstand(-h / 2, 1, tw / 2, bottom.b / 2, bottom)
    return _mirrored(lower + _outstand(h / 2, -1, tw / 2, top.b / 2, top)[::-1])


def tee_corners(h: float, tw: float, flange: Flange) -> Corners:
    """The stem tapers as the flange does, and is `tw` thick at half the depth."""
    tip = tw / 2 - flange.slope * h / 2
    root = tw / 2 + flange.slope * (h / 2 - flange.t)
    return _mirrored([((tip, -h / 2), "sharp"), *_outstand(h / 2, -1, root, flange.b / 2, flange)[::-1]])


def channel_corners(h: float, tw: float, flange: Flange) -> Corners:
    back, tip = -flange.b / 2, flange.b / 2
    lower, upper = _outstand(-h / 2, 1, back + tw, tip, flange), _outstand(h / 2, -1, back + tw, tip, flange)
    return [((back, -h / 2), "sharp"), *lower, *upper[::-1], ((back, h / 2), "sharp")]


def angle_corners(h: float, b: float, t: float) -> Corners:
    lower = _outstand(-h / 2, 1, t - b / 2, b / 2, Flange(b, t))
    return [((-b / 2, -h / 2), "sharp"), *lower, ((t - b / 2, h / 2), "toe"), ((-b / 2, h / 2), "sharp")]


def rectangle(h: float, b: float) -> list[Point]:
    return [(-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2)]
