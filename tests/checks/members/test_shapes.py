"""Classes, interactions and buckling modes of each kind of section, against closed forms."""

import math

import numpy as np
import pytest
import shapely

from checks.annex import load_annex
from checks.members import Restraints, check_member
from checks.sections import angle, back_to_back, channel, chs, custom, flat, get_section, i_section, rhs, round_bar, tee
from checks.steel import E, G
from tests.checks.members.builders import segments, values

FY = 355.0
TAU = FY / math.sqrt(3)


def check(section, length=3000, **loads):
    return check_member(section, fy=FY, length=length, **loads)


def stub(section, **loads):
    """The cross-section alone."""
    return check_member(section, fy=FY, length=1e6, restraints=Restraints((), (), (), ()), **loads)


def test_a_web_is_classified_under_the_axial_force_it_has():
    """The web of an IPE 600 has c = 514 and t = 12."""
    section = get_section("IPE 600")
    c, eps = 514, math.sqrt(235 / FY)
    plastic = [(2 * (limit * eps * 12 / c + 1) / 13 - 1) * c * 12 * FY for limit in (396, 456)]
    elastic = ((42 * eps * 12 / c - 0.67) / 0.33 + 1) / 2 * section.A * FY
    for lower, limit in enumerate([*plastic, elastic], 1):
        classes = [values(stub(section, N=-share * limit, My=8e8)["bending_y"])["class"] for share in (0.99, 1.01)]
        assert classes == [lower, lower + 1]
    assert check(section, N=-5e4, My=5e8).section_class == 1
    column = check(section, N=-5e4)
    assert column.section_class == 4 and column["compression"].resistance < 0.95 * section.A * FY


def test_a_tie_is_never_class_4():
    for section in (chs(500, 4), i_section(900, 300, 6, 10), angle(200, 200, 8)):
        tie = check(section, N=0.8 * section.A * FY, My=1e5)
        assert (tie.status, tie.section_class, tie["tension"].utilisation) == ("pass", 1, pytest.approx(0.8))


def test_a_little_minor_bending_leaves_a_deep_tube_plastic():
    section = rhs(200, 100, 5)
    outcome = check(section, My=30e6, Mz=0.1e6)
    assert outcome.section_class == 1
    assert outcome["bending_y"].resistance == pytest.approx(section.Wpl_y * FY)
    assert outcome["bending_z"].resistance < section.Wel_z * FY


def test_a_slender_flange_counts_whichever_side_it_is_on():
    up, down = (
        i_section(800, 700, 12, 10, b_bottom=300, tf_bottom=30),
        i_section(800, 300, 12, 30, b_bottom=700, tf_bottom=10),
    )
    first, second = (check(section, 8000, N=-2e6, L_LT=0) for section in (up, down))
    for check_id in ("section_interaction", "beam_column_y", "beam_column_z"):
        assert first[check_id].utilisation == pytest.approx(second[check_id].utilisation)
    assert first["section_interaction"].utilisation > 1.2 * first["compression"].utilisation


def test_a_tee_is_weaker_with_its_stem_in_compression():
    section = tee(200, 150, 8, 12, 12)
    sagging, hogging = check(section, My=1e7), check(section, My=-1e7)
    assert (sagging.section_class, hogging.section_class) == (1, 4)
    assert hogging["bending_y"].resistance < section.Wel_y * FY < sagging["bending_y"].resistance
    assert values(hogging["ltb"])["Mcr"] < values(sagging["ltb"])["Mcr"] / 2


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_interactions_pass_1_where_their_clause_does(share):
    s = get_section("HEB 300")
    Npl, Mpl, Mz_pl, a = s.A * FY, s.Wpl_y * FY, s.Wpl_z * FY, 1 - 2 * s.b * s.tf / s.A
    Vpl, hw = stub(s, Vz=1.0)["shear_z"].resistance, s.h - 2 * s.tf
    tube, bar = chs(168.3, 8), flat(100, 20)
    MNy, MNz = Mpl * 0.6 / (1 - a / 2), Mz_pl * (1 - ((0.4 - a) / (1 - a)) ** 2)
    cases = [
        stub(s, N=0.4 * Npl, My=share * MNy),
        stub(s, N=-0.4 * Npl, Mz=share * MNz),
        stub(s, N=-0.4 * Npl, My=0.6 * share * MNy, Mz=0.8 * MNz),
        stub(s, Vz=0.9 * Vpl, My=share * (s.Wpl_y - 0.64 * hw**2 * s.tw / 4) * FY),
        stub(tube, N=-0.5 * tube.A * FY, My=share * (1 - 0.5**1.7) * tube.Wpl_y * FY),
        stub(tube, Mx=0.6 * tube.Wt * TAU, My=share * 0.8 * tube.Wpl_y * FY),
        stub(bar, N=0.5 * bar.A * FY, My=share * 0.75 * bar.Wpl_y * FY),
        stub(bar, Vz=0.9 * bar.A * TAU, My=share * 0.36 * bar.Wpl_y * FY),
    ]
    for outcome in cases:
        assert outcome["section_interaction"].utilisation == pytest.approx(share, abs=0.0099)
        assert outcome.status == ("pass" if share < 1 else "fail")


def test_interactions_rise_smoothly_through_the_axial_and_shear_resistances():
    for section in (get_section("IPE 300"), flat(100, 20), chs(168.3, 8)):
        Vpl, M = stub(section, Vz=1.0)["shear_z"].resistance, 0.2 * section.Wpl_y * FY
        for force, size in (("N", section.A * FY), ("Vz", Vpl)):
            found = [stub(section, My=M, **{force: k * size}).utilisation for k in (0.9, 0.999, 1.0, 1.001, 1.5)]
            assert found == sorted(found) and 1 < found[3] < 1.3 and found[4] < 2


def test_torsion_lowers_the_shear_resistance():
    for section, factor in ((get_section("HEB 300"), math.sqrt(1 - 0.5 / 1.25)), (rhs(200, 100, 8), 0.5)):
        plain, twisted = (stub(section, Vz=1e4, Mx=share * section.Wt * TAU) for share in (0, 0.5))
        assert twisted["shear_z"].resistance == pytest.approx(factor * plain["shear_z"].resistance)
        assert twisted["torsion"].utilisation == pytest.approx(0.5)


def test_a_round_section_takes_the_resultant_shear():
    tube = chs(168.3, 8)
    assert stub(tube, Vy=3e5, Vz=4e5)["shear_z"].utilisation == pytest.approx(5e5 / (2 * tube.A / math.pi * TAU))


@pytest.mark.parametrize(
    ("torque", "status", "note"),
    [(5e4, "pass", "too small"), (3e5, "pass", "could add"), (3e6, "partial", "could add"), (9e6, "fail", "could add")],
)
def test_torsion_of_an_open_beam_is_examined_by_its_size(torque, status, note):
    beam = check("IPE 400", 6000, My=[0, 100e6, 0], Vz=[66.7e3, 0, -66.7e3], Mx=[torque, 0, -torque])
    assert beam.status == status
    assert any(note in text for text in beam.assumptions)


def test_an_angle_buckles_about_its_minor_principal_axis():
    """L 100x100x10 has Iu = 280 and Iv = 73.0 cm⁴ in the tables."""
    section = get_section("L 100x100x10")
    strut = check(section, N=-5e4)
    assert values(strut["buckling_z"])["Ncr,z"] == pytest.approx(math.pi**2 * E * 73.0e4 / 3000**2, rel=0.01)
    assert values(strut["buckling_y"])["Iy"] == pytest.approx(280e4, rel=0.01)
    assert values(strut["buckling_z"])["αz"] == 0.34
    one_way = Restraints(segments(0, 3000), segments(0, 1500, 3000), (), ())
    assert check(section, N=-5e4, restraints=one_way)["buckling_z"].utilisation == strut["buckling_z"].utilisation


@pytest.mark.parametrize("section", [angle(100, 100, 14), angle(150, 90, 16)], ids=["equal", "unequal"])
@pytest.mark.parametrize(("My", "Mz"), [(5e6, 0), (0, 3e6), (5e6, 3e6), (5e6, -3e6)])
def test_the_stress_in_an_angle_is_at_least_that_of_unsymmetrical_bending(section, My, Mz):
    y, z = np.array(section.outline[0]).T
    a, b = np.linalg.solve([[section.Iz, section.Iyz], [section.Iyz, section.Iy]], [Mz, My])
    exact = np.abs(a * y + b * z).max() / FY
    assert 0.999 * exact <= stub(section, My=My, Mz=Mz)["section_interaction"].utilisation < 1.45 * exact


def test_torsional_flexural_buckling_is_the_root_of_its_cubic():
    steps = values(check(angle(150, 90, 10, 12), 1500, N=-1e5)["buckling_torsional"])
    N, Ny, Nz, NT, y0, z0, i0 = (steps[key] for key in ("Ncr,TF", "Ncr,y", "Ncr,z", "Ncr,T", "y0", "z0", "i0"))
    assert i0**2 * (Ny - N) * (Nz - N) * (NT - N) == pytest.approx(N**2 * (y0**2 * (Nz - N) + z0**2 * (Ny - N)))
    assert min(Ny, Nz, NT) > N


def test_a_short_angle_that_a_one_leg_connection_would_fail_is_partial():
    section = get_section("L 100x100x12")
    resistance = check(section, 1200, N=-1.0)["buckling_z"].resistance
    assert [check(section, 1200, N=-share * resistance).status for share in (0.8, 0.97)] == ["pass", "partial"]


def test_a_pair_near_its_limit_needs_its_packings_checked():
    pair = back_to_back(angle(100, 100, 12, 12), 10)
    u = check(pair, N=-1e5).utilisation
    assert [check(pair, N=-share * 1e5 / u).status for share in (0.3, 0.95, 1.05)] == ["pass", "partial", "fail"]
    i_min = 19.4  # of L 100x100x12, as the tables print it
    (question,) = check(pair, N=-0.95e5 / u).open_points
    assert dict(question.answers[0].settings[0].values)["packing_spacing_mm"] == pytest.approx(15 * i_min, rel=0.01)
    spaced = [check(pair, N=-0.95e5 / u, packing_spacing=n * i_min).status for n in (14.8, 70)]
    assert spaced == ["pass", "partial"]
    assert "battened" in check(back_to_back(channel(200, 75, 6, 12, 12), 150), N=-1e4).reasons[0]


@pytest.mark.parametrize(("grade", "fy", "alpha"), [("S450", 440, 0.49), ("", 430, 0.49), ("S460N", 430, 0.21)])
def test_only_S460_has_the_better_curves(grade, fy, alpha):
    column = check_member("HEB 200", fy=fy, length=3000, N=-1e5, grade=grade)
    assert values(column["buckling_z"])["αz"] == alpha


def test_a_channel_uses_curve_d_and_says_where_the_load_acts():
    beam = check(channel(200, 75, 6, 12, 12), My=2e7)
    assert values(beam["ltb"])["αLT"] == 0.76
    assert any("shear centre" in text for text in beam.assumptions)


def test_only_a_slender_deep_tube_buckles_laterally():
    assert "ltb" not in check(rhs(200, 200, 8), 30_000, My=1e7)
    assert "ltb" not in check(rhs(200, 100, 8), 3000, My=1e7)
    section = rhs(300, 50, 8, forming="hot-finished")
    Mcr = math.pi / 12_000 * math.sqrt(E * section.Iz * G * section.It)
    assert values(check(section, 12_000, My=1e7)["ltb"])["Mcr"] == pytest.approx(Mcr, rel=0.002)


def test_a_flat_on_edge_buckles_laterally():
    Mcr = math.pi / 3000 * math.sqrt(E * 200 * 10**3 / 12 * G * 200 * 10**3 / 3 * (1 - 0.63 / 20))
    assert values(check(flat(200, 10), My=1e6)["ltb"])["Mcr"] == pytest.approx(Mcr, rel=0.01)


def test_a_section_that_is_stiffer_about_z_buckles_under_mz():
    section = tee(60, 300, 8, 12, 10)
    outcome = check(section, 8000, Mz=0.3 * section.Wel_z * FY)
    assert outcome["beam_column_z"].utilisation > 1.5 * outcome["bending_z"].utilisation


def test_biaxial_bending_of_a_free_beam_is_checked_without_compression():
    beam = check("IPE 400", 6000, My=1e8, Mz=2e7, N=1e4)
    assert beam["beam_column_z"].utilisation == pytest.approx(beam["ltb"].utilisation + beam["bending_z"].utilisation)


def test_a_slender_rod_fails_in_compression_and_passes_in_tension():
    assert [check(round_bar(20), 6000, N=N).status for N in (-2e3, 1e5)] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("section", "word"),
    [
        (chs(500, 4), "EN 1993-1-6"),
        (angle(50, 50, 3, forming="cold-formed"), "EN 1993-1-3"),
        (custom(shapely.Polygon([(0, 0), (150, 0), (120, 90), (20, 140)])), "not a standard one"),
    ],
    ids=["slender tube", "bent sheet", "custom"],
)
def test_what_is_not_covered_is_partial_and_can_still_fail(section, word):
    outcome = check(section, N=-1e3, My=1e5)
    assert outcome.status == "partial" and word in outcome.reasons[0]
    assert check(section, N=-1.01 * section.A * FY).status == "fail"


@pytest.mark.parametrize(
    ("section", "fy", "curves"),
    [
        ("IPE 400", 355, (0.21, 0.34)),
        ("IPE 400", 460, (0.13, 0.13)),
        ("HEB 300", 355, (0.34, 0.49)),
        ("HEB 300", 460, (0.21, 0.21)),
        (i_section(500, 300, 20, 30), 460, (0.34, 0.49)),
        (i_section(500, 300, 20, 50), 335, (0.49, 0.76)),
        (rhs(200, 100, 8, forming="hot-finished"), 355, (0.21, 0.21)),
        (rhs(200, 100, 8, forming="cold-formed"), 460, (0.49, 0.49)),
    ],
)
def test_buckling_curves_follow_table_6_2(section, fy, curves):
    column = check_member(section, fy=fy, length=3000, N=-1e5)
    assert tuple(values(column[f"buckling_{axis}"])[f"α{axis}"] for axis in "yz") == curves


def test_the_annex_sets_the_rolled_curves():
    def steps(section, code):
        return values(check(section, 6000, My=[1e8, 0], Vz=-1e8 / 6000, ltb="rolled", annex=load_annex(code))["ltb"])

    deep, welded = "UB 406x140x39", i_section(400, 250, 10, 20)
    assert [steps(deep, code)["αLT"] for code in ("EN", "UK")] == [0.49, 0.49]
    assert [steps("UB 1016x305x222", code)["αLT"] for code in ("EN", "UK")] == [0.49, 0.76]
    assert [(steps(welded, code)["λLT,0"], steps(welded, code)["β"]) for code in ("EN", "UK")] == [
        (0.4, 0.75),
        (0.2, 1),
    ]
    assert steps(deep, "FI")["χLT,mod"] == steps(deep, "FI")["χLT"]


def test_a_stocky_angle_is_doubted_by_its_effective_slenderness_about_a_leg():
    """L 100x100x12 in S235, 0.5 m long: λeff is 0.54 about v-v and 0.62 about a leg, where χ = 0.825."""
    section = angle(100, 100, 12, 12)
    struts = (check_member(section, fy=235, length=500, N=-share * section.A * 235) for share in (0.81, 0.84))
    assert [strut.status for strut in struts] == ["pass", "partial"]
