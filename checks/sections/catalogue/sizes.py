"""A section's dimensions before its properties are computed: cheap to list, parse and compare."""

from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from checks.sections.geometry import shapes
from checks.sections.geometry.built_up import back_to_back
from checks.sections.geometry.folded import folded
from checks.sections.section import Forming, Ring, Section, Shape

TUBES = ("RHS", "CHS")


class Size(NamedTuple):
    """The symbols are those of `Section`. A tube with r = 0 has the standard's corners, unless it has `r_inner`."""

    shape: Shape
    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0
    r_toe: float = 0.0
    slope: float = 0.0
    forming: Forming = "rolled"
    t_nominal: float = 0.0  # of an American tube, whose wall for design is thinner
    r_inner: float | None = None
    bottom: tuple[float, float] | None = None  # b and tf of a bottom flange that differs from the top one
    paired: bool = False  # two of them, back to back
    name: str = ""
    family: str = ""
    source: str = ""
    midline: Ring = ()  # of a folded section


def _unnamed(size: Size) -> Section:
    h, b, tw, tf, r, forming = size.h, size.b, size.tw, size.tf, size.r, size.forming
    flanged: dict[str, Any] = {"forming": forming, "r_toe": size.r_toe, "slope": size.slope}
    match size.shape:
        case "I":
            b_bottom, tf_bottom = size.bottom or (b, tf)
            return shapes.i_section(h, b, tw, tf, r, b_bottom=b_bottom, tf_bottom=tf_bottom, **flanged)
        case "channel":
            return shapes.channel(h, b, tw, tf, r, **flanged)
        case "tee":
            return shapes.tee(h, b, tw, tf, r, **flanged)
        case "angle":
            return shapes.angle(h, b, tw, r, forming=forming, r_toe=size.r_toe)
        case "RHS" if r or size.r_inner is not None:
            return shapes.rhs(h, b, tw, r, forming=forming, r_inner=size.r_inner)
        case "RHS":
            return shapes.rhs(h, b, tw, forming=forming)
        case "CHS":
            return shapes.chs(h, tw, forming=forming)
        case "folded":
            return folded(size.midline, tw, r)
        case "flat":
            return shapes.flat(h, b)
    return shapes.round_bar(h)


@cache
def build(size: Size) -> Section:
    if size.paired:
        return back_to_back(build(size._replace(paired=False)))
    section = _unnamed(size)
    return replace(section, name=size.name, family=size.family, source=size.source) if size.name else section
