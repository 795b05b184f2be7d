"""The catalogue: nominal dimensions from the files in data/, read on first use."""

import csv
from functools import cache
from importlib.resources import files
from typing import cast

import numpy as np

from checks.core.arrays import Floats
from checks.sections.catalogue.sizes import Size, build
from checks.sections.section import Forming, Section, Shape

_CUT_INTO_TEES = ("IPE", "HEA", "HEB", "HEM", "UB", "UC", "W")
_DIMENSIONS = ("h_mm", "b_mm", "tw_mm", "tf_mm", "r_mm", "r_toe_mm", "slope")


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((files(__package__) / "data" / name).read_text(encoding="utf-8").splitlines()))


def half(size: Size) -> Size:
    """The tee that is cut from an I section."""
    name, family = f"1/2 {size.name}", f"1/2 {size.family}"
    if size.family == "W":
        depth, weight = map(float, size.name.removeprefix("W ").split("x"))
        name, family = f"WT {depth / 2:g}x{weight / 2:g}", "WT"
    return size._replace(shape="tee", h=size.h / 2, slope=0.0, r_toe=0.0, name=name, family=family)


@cache
def _families() -> dict[str, tuple[Size, ...]]:
    """In order of preference, where two series roll the same size."""
    described = {row["family"]: row for row in _rows("families.csv")}
    sizes: dict[str, list[Size]] = {family: [] for family in described}
    for file in dict.fromkeys(row["file"] for row in described.values()):
        for row in _rows(file):
            family = described[row["family"]]
            h, b, tw, tf, r, r_toe, slope = (float(row[key] or 0) for key in _DIMENSIONS)
            sizes[row["family"]].append(
                Size(
                    *(cast(Shape, family["shape"]), h, b, tw, tf, r, r_toe, slope),
                    forming=cast(Forming, family["forming"]),
                    t_nominal=float(row["t_nominal_mm"] or 0),
                    name=row["name"],
                    family=row["family"],
                    source=family["standard"],
                )
            )
    for whole in _CUT_INTO_TEES:
        tees = [half(size) for size in sizes[whole]]
        sizes[tees[0].family] = tees
    return {family: tuple(members) for family, members in sizes.items()}


def families() -> tuple[str, ...]:
    return tuple(_families())


def sizes_of(*names: str) -> tuple[Size, ...]:
    """Of these families, or of all."""
    return tuple(size for family in names or families() for size in _families()[family])


@cache
def by_name() -> dict[str, Size]:
    return {size.name: size for size in sizes_of()}


@cache
def by_shape(shape: Shape) -> tuple[tuple[Size, ...], Floats]:
    """The sizes of a shape, and a row of h and b for each."""
    sizes = tuple(size for size in sizes_of() if size.shape == shape)
    return sizes, np.array([(size.h, size.b) for size in sizes])


def near(shape: Shape, h: float, b: float, tolerance: float) -> list[Size]:
    """The sizes whose depth and width are within `tolerance` mm."""
    sizes, outer = by_shape(shape)
    close = (np.abs(outer[:, 0] - h) <= tolerance) & (np.abs(outer[:, 1] - b) <= tolerance)
    return [sizes[k] for k in np.flatnonzero(close)]


@cache
def standard_sections(family: str | None = None) -> tuple[Section, ...]:
    """The sections of a family, lightest first. Without a family it builds all of them, which takes seconds."""
    if family is not None and family not in families():
        raise ValueError(f"unknown section family {family!r}: choose from {', '.join(families())}")
    return tuple(sorted(map(build, sizes_of(family) if family else sizes_of()), key=lambda section: section.A))
