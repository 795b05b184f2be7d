"""Build the rock-anchored footbridge and its force table: python -m sample_models.footbridge.build

Sections, bracket geometry and loads follow the Bergen footbridge calculations (appendices A and B). Bracket E is
repeated on a straight line. The secondary beams are continuous through the stringers, and all other joints are
pinned, so statics alone gives the forces.
"""

import csv
import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from checks.sections import get_section
from sample_models.authoring import IfcAuthor

# X runs out from the rock and Y along the walkway, in m.
DECK_EDGE, INNER, OUTER, TIP = 3.29, 3.69, 6.64, 7.04
PIECES = {"inner": (DECK_EDGE, INNER), "middle": (INNER, OUTER), "outer": (OUTER, TIP)}  # of a secondary beam
FOOT_X, FOOT_Z = 4.71, -3.34
BAY, BAYS = 3.6, 9
BRACED_BAYS = (0, 4, 8)
LETTERS = "ABCDEFGHIJKLMNOPQRS"
SECTIONS = {
    "bracket": "HEB 240",
    "strut": "SHS 120x120x6.3 hot-finished",
    "stringer": "HEA 240",
    "secondary": "HEA 200",
    "rod": "R20",
}

DECK, CROWD, PARAPET = 0.575, 5.0, 0.4  # kN/m², kN/m², kN/m
COMBINATIONS = {"ULS 6.10a": (1.35, 1.35 * 0.7), "ULS 6.10b": (1.35 * 0.89, 1.35)}  # factors on permanent and crowd

Row = tuple[float, float, float, float]  # x, N, Vz, My


def build_model(path: Path) -> None:
    author = IfcAuthor("Footbridge")

    def add(name: str, role: str, start: tuple[float, ...], end: tuple[float, ...], ifc_class: str = "IfcBeam") -> None:
        ends = np.multiply((start, end), 1000)
        author.add_member(name, SECTIONS[role], ends[0], ends[1], ifc_class=ifc_class)

    for i in range(BAYS + 1):
        y, letter = i * BAY, LETTERS[2 * i]
        add(f"Bracket {letter}", "bracket", (0, y, 0), (TIP, y, 0))
        add(f"Strut {letter}", "strut", (FOOT_X, y, FOOT_Z), (OUTER, y, 0), "IfcMember")
    for i in range(BAYS):
        y, bay = i * BAY, LETTERS[2 * i] + LETTERS[2 * i + 2]
        add(f"Stringer {bay} inner", "stringer", (INNER, y, 0), (INNER, y + BAY, 0))
        add(f"Stringer {bay} outer", "stringer", (OUTER, y, 0), (OUTER, y + BAY, 0))
        for piece, (a, b) in PIECES.items():
            add(f"Secondary {LETTERS[2 * i + 1]} {piece}", "secondary", (a, y + BAY / 2, 0), (b, y + BAY / 2, 0))
        if i in BRACED_BAYS:
            # One cross from the rock to the inner stringer, and one between the stringers.
            for k, (a, b) in enumerate(((0, INNER), (INNER, 0), (INNER, OUTER), (OUTER, INNER))):
                add(f"Rod {bay} {k + 1}", "rod", (a, y, 0), (b, y + BAY, 0), "IfcMember")
    author.write(path)


@dataclass
class Beam:
    """A beam on two supports. Loads act downward: (x, P) at a point, and (from x, q) as far as the end."""

    length: float
    supports: tuple[float, float]
    points: list[tuple[float, float]]
    lines: list[tuple[float, float]]

    @property
    def reactions(self) -> tuple[float, float]:
        loads = self.points + [((x + self.length) / 2, q * (self.length - x)) for x, q in self.lines]
        a, b = self.supports
        second = sum(load * (x - a) for x, load in loads) / (b - a)
        return sum(load for _, load in loads) - second, second

    def rows(self, tension: float = 0.0, within: tuple[float, float] = (0.0, math.inf)) -> list[Row]:
        """At quarter points between loads, and on both sides of each. `tension` acts between the supports.

        x runs from the start of the piece that they lie `within`.
        """
        upward = [(x, -load) for x, load in self.points] + list(zip(self.supports, self.reactions, strict=True))
        breaks = sorted({0.0, self.length, *(x for x, _ in upward)})
        rows = []
        for left, right in (bay for bay in pairwise(breaks) if within[0] < sum(bay) / 2 < within[1]):
            for x in np.linspace(left, right, 5 if right - left > 1 else 2):
                loads = [(at, load) for at, load in upward if at <= left]
                loads += [((at + x) / 2, -q * (x - at)) for at, q in self.lines if at < x]
                axial = tension if self.supports[0] <= left < self.supports[1] else 0.0
                shear, moment = sum(load for _, load in loads), sum(load * (x - at) for at, load in loads)
                rows.append((x - within[0], axial, shear, moment))
        return rows


def member_forces(permanent: float, crowd: float) -> dict[str, list[Row]]:
    """Follow the load from the deck through secondary beams and stringers to the brackets and struts."""
    weight = {role: permanent * get_section(name).mass_per_mm * 9.80665 for role, name in SECTIONS.items()}
    deck, parapet = (permanent * DECK + crowd * CROWD) * BAY / 2, permanent * PARAPET * BAY / 2
    width = TIP - DECK_EDGE
    secondary = Beam(
        width, (INNER - DECK_EDGE, OUTER - DECK_EDGE), [(width, parapet)], [(0, weight["secondary"] + deck)]
    )
    inner, outer = (Beam(BAY, (0, BAY), [(BAY / 2, r)], [(0, weight["stringer"])]) for r in secondary.reactions)
    strut_length, slope = math.hypot(OUTER - FOOT_X, FOOT_Z), math.atan2(-FOOT_Z, OUTER - FOOT_X)
    sin, cos = math.sin(slope), math.cos(slope)
    strut = Beam(strut_length, (0, strut_length), [], [(0, weight["strut"] * cos)])

    forces = {}
    for i in range(BAYS + 1):
        sides = 1 if i in (0, BAYS) else 2
        points = [(INNER, sides * inner.reactions[0]), (OUTER, sides * outer.reactions[0]), (TIP, sides * parapet / 2)]
        bracket = Beam(TIP, (0, OUTER), points, [(0, weight["bracket"]), (DECK_EDGE, sides * deck / 2)])
        prop = bracket.reactions[1]
        pull = (prop + weight["strut"] * strut_length / 2) * cos / sin
        forces[f"Bracket {LETTERS[2 * i]}"] = bracket.rows(pull)
        forces[f"Strut {LETTERS[2 * i]}"] = [
            (x, -(prop * sin + pull * cos + weight["strut"] * sin * (strut_length - x)), shear, moment)
            for x, _, shear, moment in strut.rows()
        ]
    for i in range(BAYS):
        bay = LETTERS[2 * i] + LETTERS[2 * i + 2]
        forces[f"Stringer {bay} inner"], forces[f"Stringer {bay} outer"] = inner.rows(), outer.rows()
        for piece, (a, b) in PIECES.items():
            forces[f"Secondary {LETTERS[2 * i + 1]} {piece}"] = secondary.rows(within=(a - DECK_EDGE, b - DECK_EDGE))
        if i in BRACED_BAYS:
            # The lengthwise force of 10 % of the crowd load, shared by the crosses. It may act either way.
            share = 0.1 * crowd * CROWD * width * BAY * BAYS / len(BRACED_BAYS)
            for k, across in enumerate((INNER, INNER, OUTER - INNER, OUTER - INNER)):
                forces[f"Rod {bay} {k + 1}"] = [(0.0, share * math.hypot(across, BAY) / BAY, 0.0, 0.0)]
    return forces


def build_forces(path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["member", "combination", "x [m]", "N [kN]", "Vz [kN]", "My [kNm]"])
        for combination, factors in COMBINATIONS.items():
            for name, rows in member_forces(*factors).items():
                for x, *values in rows:
                    station = f"{x:.3f}" if len(rows) > 1 else ""
                    table.writerow([name, combination, station, *(f"{round(v, 2) + 0.0:.2f}" for v in values)])


if __name__ == "__main__":
    build_model(Path(__file__).with_name("footbridge.ifc"))
    build_forces(Path(__file__).with_name("footbridge-forces.csv"))
