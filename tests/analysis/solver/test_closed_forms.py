"""The solver against beam theory."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.sections import Plate, get_section, plated
from checks.steel import E, G
from ifctools.analysis.solver.loads import GRAVITY, read_loads
from ifctools.analysis.solver.mesh import build_mesh, shear_areas
from ifctools.analysis.solver.structure import Structure
from ifctools.analysis.solver.vibration import natural_modes
from tests.analysis.frames import HINGE, INF, MX, MY, MZ, PIN, VY, VZ, Builder, N, random_frame, solve, spring

S = get_section("HEB 200")
L, EI = 6000.0, E * S.Iy
A, B, TOP = (0, 0, 0), (L, 0, 0), (0, 0, L)
SLIDE = (0.0, INF, INF, 0.0, 0.0, 0.0)


def beam(left=PIN, right=SLIDE, **options):
    b = Builder()
    b.bar(A, B, **options)
    for point, support in ((A, left), (B, right)):
        if support:
            b.support(point, support)
    return b


def cantilever(**options):
    return beam((INF,) * 6, None, **options)


def test_signs_of_all_six_forces():
    b = cantilever()
    b.force(B, 1.0, 2.0, 3.0, 4.0)
    root = solve(b.frame()).values[0]
    assert root[[N, VY, VZ, MX, MY, MZ]] == approx([1, -2, -3, 4, 3 * L, 2 * L])


def test_the_peak_under_a_triangular_load_is_a_station():
    b = beam()
    b.line(0, (0, 0, 0), (0, 0, -10))
    solved = solve(b.frame())
    peak = solved.along(0, MY).argmax()
    assert solved.x[peak] == approx(L / math.sqrt(3))
    assert solved.values[peak, MY] == approx(10 * L**2 / (9 * math.sqrt(3)))
    assert (np.diff(solved.x) >= 0).all()


def test_fixed_ends_under_a_triangular_and_a_partial_load():
    b = beam((INF,) * 6, (INF,) * 6)
    b.line(0, (0, 0, 0), (0, 0, -10))
    b.line(0, (0, -4, 0), x=(0, L / 2))
    solved = solve(b.frame())
    assert solved.along(0, MY)[[0, -1]] == approx([-10 * L**2 / 30, -10 * L**2 / 20])
    assert solved.along(0, MZ)[[0, -1]] == approx([-11 * 4 * L**2 / 192, -5 * 4 * L**2 / 192])


def test_both_sides_of_a_force_and_of_a_moment():
    b = beam()
    b.point(0, 1000, 0, 0, -6e3)
    b.point(0, 4000, 0, 0, 0, 0, 6e6)
    solved = solve(b.frame())
    assert solved.values[solved.x == 1000, VZ] == approx([4e3, -2e3])
    assert np.diff(solved.values[solved.x == 4000, MY]) == approx([6e6])


def test_a_force_over_a_support_shears_no_beam():
    b = beam()
    b.point(0, 0, 0, 0, -6e3)
    solved = solve(b.frame())
    assert not solved.values.any()
    assert solved.reactions[0, 2] == approx(6e3)


@pytest.mark.parametrize("shear", [False, True])
def test_deflection_along_a_span(shear):
    b = beam()
    b.line(0, (0, 0, -10))
    solved = solve(b.frame(), shear)
    x = solved.diagrams.x
    exact = 10 * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI) + shear * 5 * x * (L - x) / (G * shear_areas(S)[1])
    assert -solved.deflected()[:, 2] == approx(exact, abs=1e-9)


def test_shear_deformation_sheds_the_moment_of_a_propped_cantilever():
    b = beam((INF,) * 6)
    b.line(0, (0, 0, -10))
    ratio = 3 * EI / (G * shear_areas(S)[1] * L**2)
    assert solve(b.frame(), shear=True).values[0, MY] == approx(-10 * L**2 / 8 / (1 + ratio))


def test_a_spring_turns_by_its_moment_over_its_stiffness():
    b = beam((INF,) * 6, (INF,) * 6, fixity_start=spring(5e9), fixity_end=HINGE)
    b.line(0, (0, 0, -10))
    solved = solve(b.frame())
    outer, inner = solved.solver.end_movements(solved.state)
    assert (inner - outer)[0, 4, 0] == approx(-solved.values[0, MY] / 5e9)
    assert solved.values[0, MY] == approx(-10 * L**2 / 8 / (1 + 3 * EI / (5e9 * L)))


def test_a_shear_release_gives_half_of_a_fixed_beam():
    b = beam((INF,) * 6, (INF,) * 6, fixity_end=(INF, INF, 0.0, INF, INF, INF))
    b.line(0, (0, 0, -10))
    solved = solve(b.frame())
    assert solved.values[0, MY] == approx(-10 * (2 * L) ** 2 / 12)
    assert -solved.deflected()[-1, 2] == approx(10 * (2 * L) ** 4 / (384 * EI))


def test_a_bar_is_continuous_over_an_inner_node():
    b = beam(through=[(L / 2, 0, 0)])
    b.support((L / 2, 0, 0), SLIDE)
    b.case("G", self_weight=(0, 0, -1))
    solved = solve(b.frame())
    assert solved.along(0, MY).min() == approx(-S.mass_per_mm * GRAVITY * (L / 2) ** 2 / 8)


def test_a_rigid_offset_turns_an_axial_force_into_a_moment():
    b = beam(offset_start=(0, 0, 100), offset_end=(0, 0, 100))
    b.force(B, 1e3)
    assert solve(b.frame()).along(0, MY) == approx(1e5)


def column(base, top, P, H=0.0, **options):
    b = Builder()
    b.bar(A, TOP, **options)
    b.support(A, base)
    if top:
        b.support(TOP, top)
    b.force(TOP, H, 0, -P)
    return b


@pytest.mark.parametrize(
    ("base", "top", "K", "sways"),
    [
        ((INF,) * 6, None, 2.0, True),
        ((INF,) * 6, (0, 0, 0, 0, INF, 0), 1.0, True),
        (PIN, (INF, 0, 0, 0, 0, 0), 1.0, False),
        ((INF,) * 6, (INF, 0, 0, 0, 0, 0), 0.69916, False),
    ],
)
@pytest.mark.parametrize("through", [(), [(0, 0, 2000), (0, 0, 3000)]])
def test_euler_columns(base, top, K, sways, through):
    solved = solve(column(base, top, 1e5, through=through).frame(), plane=True)
    exact = math.pi**2 * EI / (K * L) ** 2 / 1e5
    assert solved.lowest_factor() == approx(exact, rel=0.006)
    assert solved.sway_factor() == (approx(exact, rel=0.003) if sways else math.inf)


@pytest.mark.parametrize("share", [0.2, 0.6, 0.9])
def test_cantilever_in_second_order(share):
    P = share * math.pi**2 * EI / (2 * L) ** 2
    kL = L * math.sqrt(P / EI)
    solved = solve(column((INF,) * 6, None, P, 1e3).frame(), order=2, plane=True)
    assert abs(solved.values[0, MY]) == approx(1e3 * L * math.tan(kL) / kL, rel=0.006)
    assert solved.reactions[0, :3] == approx([-1e3, 0, P])


def test_beam_column_bows_between_its_nodes():
    P = 0.5 * math.pi**2 * EI / L**2
    b = beam()
    b.line(0, (0, 0, -10))
    b.force(B, -P)
    solved, k = solve(b.frame(), order=2, plane=True), math.sqrt(P / EI)
    moment = 10 / k**2 * (1 / math.cos(k * L / 2) - 1)
    assert solved.along(0, MY).max() == approx(moment, rel=1e-3)
    assert -solved.deflected()[:, 2].min() == approx((moment - 10 * L**2 / 8) / P, rel=1e-3)


def test_natural_frequencies_of_a_beam():
    b = beam()
    b.case("G", self_weight=(0, 0, -1))
    mesh = build_mesh(b.frame(), False, 1, {0: np.linspace(0, L, 17)})
    modes = natural_modes(Structure(mesh), read_loads(mesh), np.ones(1), 2)
    first = math.pi / (2 * L**2) * math.sqrt(EI / (S.mass_per_mm / 1000))
    assert modes.frequency == approx([first, 4 * first], rel=1e-3)
    assert modes.share[0] == approx([0, 0, 1], abs=1e-9)
    assert modes.mass == approx(S.mass_per_mm * L)


@pytest.mark.parametrize("seed", range(3))
def test_turning_a_frame_about_z_changes_no_force(seed):
    def turned(vector):
        return (-vector[1], vector[0], vector[2], *(turned(vector[3:]) if len(vector) > 3 else ()))

    frame = random_frame(seed, offsets=True)
    vectors = ("z_axis", "offset_start", "offset_end", "force", "q1", "q2", "position")
    nodes, bars, loads = (
        tuple(replace(item, **{k: turned(getattr(item, k)) for k in vectors if hasattr(item, k)}) for item in items)
        for items in (frame.nodes, frame.bars, frame.loads)
    )
    supports = tuple(replace(s, stiffness=tuple(map(abs, turned(s.stiffness)))) for s in frame.supports)
    other = replace(frame, nodes=nodes, bars=bars, loads=loads, supports=supports)
    assert solve(other, order=2).end_forces == approx(solve(frame, order=2).end_forces, rel=1e-6, abs=1.0)


def test_a_rib_on_a_flange_adds_no_shear_area():
    box = [Plate("flange", 0, z, 1000, 20) for z in (-390, 390)] + [Plate("web", y, 0, 10, 760) for y in (-495, 495)]
    ribbed = plated((*box, Plate("web", 0, 330, 12, 100)))
    assert shear_areas(ribbed)[1] == approx(2 * 10 * 780)


@pytest.mark.parametrize("height", [0.2, 0.5, 0.95, 0.995])
def test_an_axial_load_between_nodes_buckles_a_cantilever_of_its_own_height(height):
    b, a = Builder(), height * L
    b.point(b.bar(A, TOP), a, 0, 0, -(P := math.pi**2 * EI / (2 * a) ** 2 / 2))
    b.point(0, a, 1e3)
    b.support(A)
    assert solve(b.frame(), plane=True).sway_factor() == approx(2, rel=0.01)
    k = math.sqrt(P / EI)
    assert abs(solve(b.frame(), order=2, plane=True).at(0, 0, MY)) == approx(1e3 * math.tan(k * a) / k, rel=0.01)
