"""Plots and sketches as plain points, for a report to draw."""

from dataclasses import dataclass

from checks.sections.section import Ring


@dataclass(frozen=True, slots=True)
class Trace:
    """A line, a filled outline, markers or a dimension (two points and a label) in a figure."""

    label: str
    points: Ring
    style: str = "line"  # "line", "dashed", "fill", "void", "marker" or "dimension"


@dataclass(frozen=True, slots=True)
class Figure:
    """A plot or, if `to_scale`, a sketch. Points are in the units that the axis titles name."""

    title: str
    traces: tuple[Trace, ...]
    x_title: str = ""
    y_title: str = ""
    to_scale: bool = False
