"""Elastic critical loads of beams with restraints, monosymmetry and tapers, against LTBeamN and Beyer et al. (2015).

The published values were seen second-hand, in the tests of the open program jorgeluismedina/LTBeamN. The height of the
brace in test 84-3, the signs of the end moments in P1-1A and the load's height in example 5 are inferred. Prismatic
beams must agree within 1 %; tapered ones within 5 %, and none may be more than 3 % high.
"""

import numpy as np
import pytest

from checks.members.stability.eigenvalue import Beams
from checks.members.stability.thin_walled import SAMPLES, TWIST, V_SLOPE, WARPING, Elements, Stresses, V, loads_from
from checks.steel import E, G

CTICM, BEYER = "CTICM, LTBeamN validation report", "Beyer et al. (2015), Annual Stability Conference"
COUNT = 24


class Beam:
    """Welded plates: width and thickness of the top and bottom flanges, and the web. Depths are evenly spaced."""

    def __init__(self, length, plates, depths, straight_top=False):
        self.length, self.x = length, (np.arange(COUNT)[:, None] + SAMPLES) * length / COUNT
        b1, t1, b2, t2, tw = plates
        h = np.interp(self.x, np.linspace(0, length, len(depths)), depths)
        web, between = h - t1 - t2, h - (t1 + t2) / 2
        parts = [(b1, t1, h - t1 / 2), (b2, t2, t2 / 2), (tw, web, t2 + web / 2)]
        A = sum(b * t for b, t, _ in parts)
        up = sum(b * t * z for b, t, z in parts) / A
        Iy, Iz = (
            sum(b * t**3 / 12 + b * t * (z - up) ** 2 for b, t, z in parts),
            sum(t * b**3 / 12 for b, t, _ in parts),
        )
        centre = sum(t * b**3 / 12 * z for b, t, z in parts) / Iz
        wagner = sum(b * t * (z - up) * (b**2 / 12 + t**2 / 4 + (z - up) ** 2) for b, t, z in parts) / (2 * Iy)
        axis = h if straight_top else up
        self.top, self.bottom, self.centre = h - axis, -axis, centre - axis
        self.section = {
            "A": A,
            "Iy": Iy,
            "Iz": Iz,
            "It": sum(b * t**3 * (1 - 0.63 * t / b) for b, t, _ in parts[:2]) / 3 + between * tw**3 / 3,
            "Iw": sum(t * b**3 / 12 * (z - centre) ** 2 for b, t, z in parts),
            "z0": self.centre,
            "zj": centre - up - wagner,
            "centroid": up - axis,
            "z0_slope": self._slope(self.centre),
            "flare": self._slope(between) / between,
        }
        self.springs = np.zeros((COUNT, 2, 6, 6))

    def _slope(self, values):
        return (values[:, -1:] - values[:, :1]) * COUNT / self.length

    def at(self, share):
        return self.springs[-1, 1] if share == 1 else self.springs[round(share * COUNT), 0]

    def held(self, *shares, freedoms=(V, TWIST)):
        for share in shares:
            self.at(share)[freedoms, freedoms] = np.inf
        return self

    def braced(self, share, height, k=1e8):
        self.at(share)[np.ix_((V, TWIST), (V, TWIST))] += k * np.outer((1, height), (1, height))
        return self

    def factor(self, moments, height, N=0.0, **sheeting):
        elements = Elements.of(np.full(COUNT, self.length / COUNT), **self.section, **sheeting)
        stresses = Stresses(N + 0 * moments, moments, 0 * moments, loads_from(moments, elements.length) * height)
        return Beams(elements, np.array([0, COUNT]), self.springs).factors("out", np.array([0]), stresses)[0]


def simple(x, span, P=0.0, q=0.0):
    x = np.clip(x, 0, span)
    return P * np.minimum(x, span - x) / 2 + q * x * (span - x) / 2


def published(compare, source, case, ours, value, rel=0.01):
    compare(source, case, "αcr", ours, value, rel=rel)
    assert ours < 1.03 * value


@pytest.mark.parametrize(
    ("case", "plates", "P", "q", "both", "value"),
    [
        ("50, two spans", (200, 15, 200, 15, 10), 1e4, 0, True, 14.7393),
        ("55, small top flange", (150, 12, 200, 15, 10), 1e4, 0, False, 8.0443),
        ("58, small bottom flange", (200, 15, 150, 12, 10), 0, 3, False, 5.7092),
    ],
)
def test_two_spans(compare, case, plates, P, q, both, value):
    beam, span = Beam(19500, plates, (300, 300)).held(0, 0.5, 1), 9750
    support = (1 + both) * (3 * P * span / 32 + q * span**2 / 16)
    moments = simple(beam.x, span, P, q) + both * simple(beam.x - span, span, P, q)
    moments -= support * (1 - abs(beam.x / span - 1))
    published(compare, CTICM, f"Test {case}", beam.factor(moments, beam.centre), value)


@pytest.mark.parametrize(
    ("case", "hold", "value"),
    [
        ("80, fork at mid-span", lambda beam: beam.held(0.5), 6.9985),
        ("82, fork at the quarter point", lambda beam: beam.held(0.25), 5.1275),
        ("84-1, brace on the top flange", lambda beam: beam.braced(0.25, 250), 5.1275),
        ("84-3, brace on the bottom flange", lambda beam: beam.braced(0.25, -240.5), 2.984),
    ],
)
def test_restraints_in_the_span(compare, case, hold, value):
    beam = hold(Beam(18000, (280, 19, 280, 19, 12.5), (500, 500)).held(0, 1))
    published(compare, CTICM, f"Test {case}", beam.factor(simple(beam.x, 18000, q=3), 0), value)


def test_a_taper_under_end_moments(compare):
    beam = Beam(5000, (250, 20, 250, 20, 14), (440, 840)).held(0, 1)
    published(compare, CTICM, "Test P1-1A, tapered", beam.factor(-200e6 + 2e5 * beam.x, 0), 4.764)


@pytest.mark.parametrize(
    ("case", "length", "plates", "depths", "P", "N", "value"),
    [
        ("1a, 2 m", 2000, (180, 10, 180, 10, 8), (610, 305), 1e3, 0, 173.3),
        ("1a, 4 m", 4000, (180, 10, 180, 10, 8), (610, 305), 1e3, 0, 44.55),
        ("1a, 6 m", 6000, (180, 10, 180, 10, 8), (610, 305), 1e3, 0, 22.69),
        ("1b, 4 m", 4000, (100, 10, 180, 10, 8), (610, 305), 1e3, 0, 26.76),
        ("2", 4000, (150, 12.7, 150, 12.7, 9.5), (612.7, 122.54), 5e4, 0, 1.979),
        ("2, with 100 kN", 4000, (150, 12.7, 150, 12.7, 9.5), (612.7, 122.54), 5e4, -1e5, 1.475),
    ],
)
def test_tapered_cantilevers(compare, case, length, plates, depths, P, N, value):
    beam = Beam(length, plates, depths, straight_top=case[0] == "1").held(0, freedoms=(V, V_SLOPE, TWIST, WARPING))
    published(compare, BEYER, f"Example {case}", beam.factor(P * (beam.x - length), beam.top, N), value, 0.03)


@pytest.mark.parametrize(("example", "length", "value"), [(3, 6, 63.58), (3, 9, 30.55), (3, 12, 18.05), (5, 6, 146.4)])
def test_double_tapers(compare, example, length, value):
    beam = Beam(1000 * length, (150, 12.7, 150, 12.7, 9.5), (240, 600, 240), straight_top=example == 5).held(0, 1)
    ours = beam.factor(simple(beam.x, beam.length, P=1e3), beam.top if example == 3 else beam.centre)
    published(compare, BEYER, f"Example {example}, {length} m", ours, value, 0.05)


def test_closed_forms(compare):
    beam, one = Beam(8000, (180, 13.5, 180, 13.5, 8.6), (400, 400)).held(0, 1), np.ones((COUNT, 5))
    A, Iy, Iz, It, Iw = (beam.section[name][0, 0] for name in ("A", "Iy", "Iz", "It", "Iw"))
    Nz, a = np.pi**2 * E * Iz / 8000**2, 200
    T, sheet = G * It + np.pi**2 * E * Iw / 8000**2, {"S": 1e11, "sheet_height": a}
    cases = {
        "Rotational bedding": (
            beam.factor(1e8 * one, 0, bedding=1e4),
            np.sqrt(Nz * (T + 1e4 * (8000 / np.pi) ** 2)) / 1e8,
        ),
        "Strut held on one flange": (
            beam.factor(0 * one, 0, -1e5, **sheet),
            (Nz * a**2 + T) / ((Iy + Iz) / A + a**2) / 1e5,
        ),
        "Tension flange held": (beam.factor(-1e8 * one, 0, **sheet), (Nz * a**2 + T) / (2 * a) / 1e8),
    }
    N = 2.5 * Nz
    u = 4000 * np.sqrt(N / (E * Iz))
    cases["Strut on a spring"] = (
        beam.braced(0.5, 0, 4 * N / 8000 / (1 - np.tan(u) / u)).factor(0 * one, 0, -1e5),
        N / 1e5,
    )
    for case, (ours, exact) in cases.items():
        compare("Closed forms", case, "αcr", ours, exact, rel=0.003, kind="closed form")
