"""The conditions of use of EN 1993-1-8. Expected values are hand calculations, written out in each test."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.core.questions import Code
from checks.core.sheet import Sheet
from checks.joints import (
    BUTT,
    Bolt,
    BoltRows,
    Column,
    EndPlateJoint,
    FinPlateJoint,
    JointPlate,
    Notch,
    PlatedEnd,
    Profile,
    ShearEndPlateJoint,
    SpliceJoint,
    Steel,
    Stiffener,
    Support,
    TubeEndPlateJoint,
    Weld,
    WeldedTubeJoint,
    check_joint,
)
from checks.joints.batch import Batch, Evaluation, Trial, _checks
from checks.joints.components.chord_node import SecondBrace
from checks.sections import i_section
from tests.checks.joints import examples
from tests.checks.joints.examples import M20, S235, forces

STEEL = Steel(355, 490, 0.9)


def member(name):
    return examples.profile(name, STEEL)


FLANGE = Support(member("HEB 200"), "flange", True)
FIN = FinPlateJoint(
    member("IPE 400"), JointPlate(145, -145, 110, 10, STEEL), Weld(6), M20, (105, 35, -35, -105), (60,), 10, FLANGE
)
PINNED = ShearEndPlateJoint(
    member("IPE 400"),
    JointPlate(145, -145, 150, 10, STEEL),
    Weld(5),
    BoltRows(Bolt(16, "8.8"), (105, 35, -35, -105), 90),
    FLANGE,
)
RIGID = EndPlateJoint(
    PlatedEnd(member("IPE 500"), JointPlate(350, -280, 240, 25, STEEL), Weld(10), Weld(6)),
    BoltRows(Bolt(30, "10.9"), (300, 180, 90, -180), 120),
    Column(member("HEM 200")),
)


def component(joint, name):
    return next(c.resistance for c in check_joint(joint).properties.components if c.name.startswith(name))


def codes(outcome):
    return {point.code for point in outcome.open_points}


def on_column(joint, **changes):
    return replace(joint, column=replace(joint.column, **changes))


@pytest.mark.parametrize("demands", [(0.5, math.nan), (math.nan, 0.5)])
def test_a_trial_that_is_not_a_number_is_never_lost(demands):
    trials = [Trial("weld", Sheet(), demand, 1.0, "-") for demand in demands]
    (found,) = _checks(Evaluation(trials=trials), Batch([forces(Vz=-1)]))
    assert math.isnan(found["weld"].check.utilisation)


@pytest.mark.parametrize(("grade", "expected"), [("4.6", 0.6 * 400), ("8.8", 0.85 * 0.6 * 800)])
def test_m12_in_a_wide_hole_loses_shear_by_grade(grade, expected):
    joint = replace(FIN, bolt=Bolt(12, grade, d0=14))
    assert component(joint, "one bolt in shear") == pytest.approx(expected * 84.3 / 1.25)


def test_bolts_in_wide_holes_share_a_force_only_by_bearing():
    wide = replace(PINNED, bolts=replace(PINNED.bolts, bolt=Bolt(12, "8.8", d0=14)))
    normal = replace(PINNED, bolts=replace(PINNED.bolts, bolt=Bolt(12, "8.8")))
    statuses = [check_joint(joint, forces(Vz=V)).status for joint, V in ((wide, -100), (wide, -20), (normal, -100))]
    assert statuses == ["partial", "pass", "pass"]


def test_the_size_of_a_hole_sets_its_slip_factor():
    joint = replace(FIN, bolt=Bolt(20, "10.9", d0=24, category="C", slip_factor=0.5))
    assert check_joint(joint, forces(Vz=-100))["slip"].resistance == pytest.approx(0.85 * 0.5 * 0.7 * 1000 * 245 / 1.25)


def test_a_notch_is_bent_from_the_face_of_the_support():
    notch, plate = Notch(45, 140), JointPlate(70, -70, 150, 12, STEEL)
    joint = ShearEndPlateJoint(member("IPE 240"), plate, Weld(4), BoltRows(M20, (35, -35), 90), FLANGE, notch, notch)
    expected = 58e3 * 152 / (6.2 * 150**2 / 6 * 355)
    assert check_joint(joint, forces(Vz=-58))["notch"].utilisation == pytest.approx(expected)


def test_bolts_beyond_the_support_do_not_count():
    whole, short = (check_joint(replace(PINNED, support=replace(FLANGE, top=top)), forces(Vz=-100)) for top in (300, 0))
    assert short["bolt_shear"].utilisation == pytest.approx(2 * whole["bolt_shear"].utilisation)
    close = check_joint(replace(PINNED, support=replace(FLANGE, top=117)), forces(Vz=-100))
    assert close["detailing"].utilisation == pytest.approx(1.2 * 18 / 12)
    assert check_joint(replace(PINNED, support=replace(FLANGE, side=30)), forces(Vz=-100)).status == "unchecked"


def test_a_weld_counts_only_on_the_face():
    joint = replace(FIN, support=Support(member("IPE 160"), "web", False, top=145, bottom=0))
    pull, along = 3 * 50e3 * 60 / 145**2, 50e3 / 290
    assert check_joint(joint, forces(Vz=-50))["weld"].demand == pytest.approx(math.sqrt(2 * pull**2 + 3 * along**2) / 6)


def test_a_plate_across_a_flange_needs_width_and_full_welds():
    bare = Support(member("HEA 300"), "flange", False)
    joint = replace(FIN, plate=replace(FIN.plate, t=15), weld=Weld(10), support=bare)
    beff = 8.5 + 2 * 27 + 7 * 14 / 15 * 14
    assert check_joint(joint, forces(N=10))["detailing"].utilisation == pytest.approx(355 / 490 * 290 / beff)
    stocky = replace(joint, support=replace(bare, profile=member("HEM 300")))
    others = (replace(joint, support=replace(bare, stiffened=True)), stocky, replace(stocky, weld=Weld(5)))
    assert [check_joint(each, forces(N=10)).status for each in others] == ["pass", "pass", "fail"]


def test_a_tubes_wall_feels_its_own_stress():
    tube = member("SHS 200x200x6.3")
    joint = replace(FIN, support=Support(tube, "web", True))
    free, loaded = (check_joint(joint, forces(N=-30, column_N=-n * 355 * tube.section.A)) for n in (0, 0.7))
    assert loaded["support_axial"].resistance == pytest.approx(1.3 * 0.3 * free["support_axial"].resistance)
    assert Code.FORCES_INCOMPLETE in codes(check_joint(joint, forces(N=-30, column_N=None)))


@pytest.mark.parametrize(("other", "demand"), [(20e3, 20e3), (-30e3, 50e3)])
def test_a_pull_and_a_push_on_one_web_add(other, demand):
    joint = replace(FIN, support=Support(member("IPE 500"), "web", False, shared=True))
    assert check_joint(joint, forces(N=20, opposite_N=other, opposite_Vz=0.0))["support_axial"].demand == demand


@pytest.mark.parametrize(
    ("depth", "level", "relieved"), [(500, 0, True), (450, 25, True), (300, 100, False), (500, 200, False)]
)
def test_only_a_beam_with_level_flanges_relieves_the_panel(depth, level, relieved):
    alone = check_joint(RIGID, forces(My=-300))["moment_in_plane"].resistance
    joint = on_column(RIGID, opposite_depth=depth, opposite_level=level)
    found = check_joint(joint, forces(My=-300, opposite_My=-300e6 * depth / 500))["moment_in_plane"].resistance
    assert found > 1.05 * alone if relieved else found == pytest.approx(alone)


def test_only_a_stiffener_in_the_tension_zone_adds_to_the_panel():
    def panel(*levels):
        joint = on_column(RIGID, stiffeners=tuple(Stiffener(level, 20, 95, STEEL, Weld(8)) for level in levels))
        return component(joint, "column web panel in shear")

    assert panel(-242, 20) == panel(-242) < panel(-242, 242) == panel(-242, 20, 242)


def test_widths_that_overlap_count_once():
    end = PlatedEnd(member("SHS 100x100x10"), JointPlate(120, -120, 180, 15, STEEL), Weld(6), Weld(6))
    joint = TubeEndPlateJoint(end, BoltRows(Bolt(16, "8.8"), (85, -85), 100), Column(member("IPE 400")))
    beff = 100 + math.sqrt(2) * 6 + 30 + 5 * (13.5 + 21)
    slenderness = 0.932 * math.sqrt(beff * 331 * 355 / (210e3 * 8.6**2))
    expected = (slenderness - 0.2) / slenderness**2 * beff * 8.6 * 355
    assert check_joint(joint, forces(N=-800))["axial"].resistance == pytest.approx(expected, rel=1e-3)


def test_a_splice_bears_with_its_whole_section():
    """Steel Buildings in Europe, Single-Storey Part 11, Table 4.22, gives 2726 kN."""
    end = PlatedEnd(examples.profile("IPE 500", S235), JointPlate(265, -265, 240, 20, S235), Weld(6), Weld(6))
    joint = SpliceJoint(end, BoltRows(Bolt(24, "8.8"), (180, 90, -90, -180), 120), end)
    assert check_joint(joint).facts["Nj_c_Rd_kN"] == pytest.approx(2726, rel=0.005)


def test_the_fillets_of_a_welded_column_take_the_panels_shear():
    column = Profile(i_section(400, 300, 15, 25, 0, forming="welded"), STEEL)
    joint = on_column(RIGID, profile=column, weld=Weld(3))
    expected = 2 * 3 * 375 * 490 / (math.sqrt(3) * 0.9 * 1.25)
    assert component(joint, "weld of the column's web in shear") == pytest.approx(expected)
    statuses = [check_joint(each, forces(My=-350)).status for each in (joint, on_column(joint, weld=Weld(9)))]
    assert statuses == ["fail", "pass"]


def test_welds_that_govern_need_a_reserve_and_give_no_rotation_capacity():
    joint = replace(RIGID, end=replace(RIGID.end, flange_weld=Weld(3), web_weld=Weld(3)))
    facts = check_joint(joint).facts
    statuses = [check_joint(joint, forces(My=-share * facts["Mj_Rd_kNm"])).status for share in (0.6, 0.9, 1.1)]
    assert (statuses, facts["rotation_capacity"]) == (["pass", "partial", "fail"], "not shown")


def test_a_panel_without_shear_gives_no_rotation_capacity():
    joint = on_column(
        replace(RIGID, end=replace(RIGID.end, flange_weld=BUTT, web_weld=BUTT)),
        stiffeners=(Stiffener(-242, 20, 95, STEEL, BUTT),),
    )
    found = [check_joint(each).facts["rotation_capacity"] for each in (joint, on_column(joint, opposite_depth=500))]
    assert found == ["may be assumed", "not shown"]


def test_steep_flanges_need_butt_welds():
    end = PlatedEnd(member("IPE 300"), JointPlate(350, -280, 240, 25, STEEL), Weld(8), Weld(6), math.radians(40))
    joint = replace(RIGID, end=end, bolts=BoltRows(M20, (120, -120), 120))
    assert codes(check_joint(joint)) == {Code.NOT_COVERED}
    assert not codes(check_joint(replace(joint, end=replace(end, flange_weld=BUTT))))


def test_a_brace_needs_its_class_in_compression_only():
    joint = WeldedTubeJoint(member("SHS 140x140x4"), member("HEB 200"), BUTT)
    assert [check_joint(joint, forces(N=N)).status for N in (100, -100)] == ["pass", "partial"]


def test_the_forces_decide_whether_a_gap_is_sheared():
    beside = SecondBrace(170, 100, 8, math.pi / 3, math.pi / 3)
    joint = WeldedTubeJoint(member("SHS 100x100x8"), member("HEB 160"), BUTT, math.pi / 6, beside=beside)
    K = check_joint(joint, forces(N=-650, beside_pull=563e3, beside_push=0.0))
    assert K["chord_shear"].utilisation == pytest.approx(
        650e3 * math.sin(math.pi / 3) * math.sqrt(3) / (355 * 1896), rel=0.005
    )
    Y = check_joint(joint, forces(N=-650, beside_pull=0.0, beside_push=-563e3))
    assert Y.status == "pass" and "chord_shear" not in {check.id for check in Y.checks}
    assert all(np.isfinite(step.value) for check in K.checks for step in check.steps())


def test_a_welded_support_passes_on_its_least_fillets_only():
    chord = Profile(i_section(300, 300, 20, 25, 0, forming="welded"), STEEL)
    joint = WeldedTubeJoint(member("SHS 100x100x8"), chord, BUTT)
    least = 2 * 3 * (100 + 5 * 25) * 490 / (math.sqrt(2) * 0.9 * 1.25) / 1e3
    assert [check_joint(joint, forces(N=share * least)).status for share in (0.95, 1.05)] == ["pass", "partial"]
