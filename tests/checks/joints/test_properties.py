"""What must hold for every kind of joint, on seeded random details and forces."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from checks.annex import load_annex
from checks.joints import (
    BUTT,
    KINDS,
    Bolt,
    BoltRows,
    Column,
    EndPlateJoint,
    JointForces,
    JointPlate,
    Notch,
    Options,
    PlatedEnd,
    Profile,
    Stiffener,
    Support,
    Weld,
    check_joint,
    check_joints,
)
from checks.sections import i_section
from tests.checks.joints import examples, more_examples
from tests.checks.joints.examples import EN, S235, forces, profile
from tests.formulas import assert_steps_add_up


def random_end_plate(seed):
    rng = np.random.default_rng(seed)
    beam = profile(rng.choice(["IPE 300", "IPE 450", "HEA 320", "HEB 700"]), S235)
    half = beam.section.h / 2
    inner = np.linspace(half - beam.section.tf - 45, 45 + beam.section.tf - half, rng.integers(2, 4)).tolist()
    levels = (*[half + 45] * rng.integers(2), *inner, *[-half - 45] * rng.integers(2))
    plate = JointPlate(
        max(*levels, half - 25) + 45, min(*levels, 25 - half) - 45, 220, int(rng.choice([10, 15, 30])), S235
    )
    weld = (BUTT, Weld(4), Weld(7))[rng.integers(3)]
    flange = half - beam.section.tf / 2
    stiffeners = tuple(Stiffener(level, 12, 110, S235, weld) for level in (flange, -flange) if rng.integers(2))
    top = plate.top if rng.integers(2) else math.inf
    column = Column(profile(rng.choice(["HEA 240", "HEB 300", "HEA 800"])), top, stiffeners=stiffeners)
    bolt = Bolt(20, str(rng.choice(["8.8", "10.9"])), category=str(rng.choice(["A", "C"])))
    return EndPlateJoint(PlatedEnd(beam, plate, weld, weld), BoltRows(bolt, levels, 130), column)


SLENDER = Profile(i_section(900, 300, 8, 20, forming="welded"), S235)
DETAILS = {
    "flush": examples.kristensen(False, True),
    "extended": examples.kristensen(True, False),
    "four rows": examples.extended_ipe500(),
    "two-sided": replace(examples.extended_ipe500(), column=Column(profile("HEA 340"), opposite_depth=400)),
    "splice": examples.splice(),
    "onto girder": examples.onto_girder(),
    "fin plate": examples.fin_plate(),
    "notched fin plate": replace(
        examples.fin_plate(), top_notch=Notch(45, 120), support=Support(profile("HEB 600"), "web", False, True)
    ),
    "partial depth": examples.partial_depth_plate(),
    "notched": examples.notched_beam(),
    "cleats": examples.cleats(),
    "welded tube": examples.welded_strut(),
    "bolted tube": examples.bolted_strut(),
    "sloping splice": replace(examples.splice(), end=replace(examples.flush_end(half=125), slope=0.2), packing=8),
    "slender column": replace(examples.extended_ipe500(), column=Column(SLENDER, bottom=-300, weld=Weld(5))),
    **more_examples.DETAILS,
} | {f"random {seed}": random_end_plate(seed) for seed in range(8)}
every_detail = pytest.mark.parametrize("detail", DETAILS.values(), ids=DETAILS)


def random_forces(seed, count, scale=1.0):
    rng = np.random.default_rng(seed)
    values = scale * rng.normal(size=(6, count)) * np.array([[60], [5], [60], [0.3], [20], [2]])
    other = scale * rng.normal(size=count)
    return forces(*values, opposite_My=other * 2e7, opposite_Vz=other * 3e4)


def utilisations(outcome):
    return {check.id: check.utilisation for check in outcome.checks}


@every_detail
@pytest.mark.parametrize("biaxial", ["linear", "quadratic"])
def test_every_formula_shown_gives_the_value_shown(detail, biaxial):
    annex = load_annex(gamma_M0=1.05, gamma_M1=1.1, gamma_M2=1.3, gamma_M3=1.35, gamma_M5=1.15)
    options = Options(biaxial=biaxial, mode_1_method=1 if biaxial == "linear" else 2)
    outcomes = check_joints(
        detail, [random_forces(1, 6), random_forces(2, 1), random_forces(3, 1, 8.0)], annex, options
    )
    checks = [check for outcome in outcomes for check in outcome.checks]
    assert checks, outcomes[0].reasons
    for check in (check for check in checks if check.resistance > 0):
        assert min(check.steps()[-1].value, 999) == pytest.approx(check.utilisation), check
    steps = {*outcomes[0].properties.steps, *(step for check in checks for step in check.steps())}
    assert all(step.group and (step.formula or step.source) for step in steps)
    assert_steps_add_up(steps)


def test_every_kind_is_among_the_details():
    assert {detail.kind for detail in DETAILS.values()} == set(KINDS)


def test_alpha_is_shown_with_what_it_is_read_from():
    steps = check_joint(examples.extended_ipe500(), forces(My=-100), EN)["moment_in_plane"].steps()
    own = {step.symbol: step for step in steps if step.group == "end plate in bending, row 2"}
    assert list(own).index("m2") < list(own).index("λ2") < list(own).index("α,top")
    assert own["m"].substituted == "(120 - 10.2) / 2 - 0.8 × 7.0711"
    assert "Figure 6.11" in own["α,top"].source


@every_detail
def test_more_load_never_lowers_a_utilisation(detail):
    for seed in range(4):
        levels = check_joints(detail, [random_forces(seed, 1, scale) for scale in np.geomspace(0.05, 20, 25)], EN)
        found = [utilisations(outcome) for outcome in levels]
        for lower, higher in pairwise(found):
            assert max(higher.values()) >= max(lower.values()) - 1e-9
            assert all(higher[name] >= u - 1e-9 for name, u in lower.items() if name in higher)


@every_detail
def test_a_batch_gives_what_each_joint_gives_alone(detail):
    loads = [random_forces(0, 5), None, random_forces(1, 1), random_forces(2, 9)]
    for together, given in zip(check_joints(detail, loads, EN), loads, strict=True):
        assert together == check_joint(detail, given, EN)


@every_detail
def test_the_governing_combination_alone_gives_the_same_utilisation(detail):
    given = random_forces(3, 12)
    for check in check_joint(detail, given, EN).checks:
        row = [given.names.index(check.combination)]
        arrays = {name: getattr(given, name)[row] for name in ("opposite_My", "opposite_Vz", "column_N", "column_My")}
        alone = check_joint(detail, JointForces(("alone",), given.values[row], **arrays), EN)
        assert alone[check.id].utilisation == pytest.approx(check.utilisation)


@every_detail
@pytest.mark.parametrize("component", ["N", "Vy", "Vz", "Mx", "My", "Mz"])
@pytest.mark.parametrize("sign", [1, -1])
def test_no_large_action_passes(detail, component, sign):
    size = 20_000 if component in ("N", "Vy", "Vz") else 5000
    assert check_joint(detail, forces(**{component: sign * size}), EN).status in ("fail", "partial")


@every_detail
def test_a_light_load_passes_and_no_load_is_no_utilisation(detail):
    others = dict.fromkeys(("beside_pull", "beside_push", "across_pull"), 0.0)
    light = forces(N=[2, -2], Vy=0.2, Vz=-5, Mx=0.005, My=-0.2, Mz=0.01, opposite_Vz=0.0, **others)
    assert check_joint(detail, light, EN).status == "pass"
    assert set(utilisations(check_joint(detail, forces(), EN)).values()) == {0.0}


@pytest.mark.parametrize("seed", range(8))
def test_an_end_plate_turned_upside_down_swaps_its_signs(seed):
    joint = random_end_plate(seed)
    plate, column = joint.end.plate, joint.column
    turned = EndPlateJoint(
        replace(joint.end, plate=replace(plate, top=-plate.bottom, bottom=-plate.top)),
        replace(joint.bolts, levels=tuple(-level for level in joint.bolts.levels)),
        replace(
            column,
            top=math.inf,
            bottom=-column.top,
            stiffeners=tuple(replace(s, level=-s.level) for s in column.stiffeners),
        ),
    )
    one, other = (check_joint(j, forces(N=40, My=-30 * s, Vz=-50 * s), EN) for j, s in ((joint, 1), (turned, -1)))
    assert utilisations(one) == pytest.approx(utilisations(other))
    assert one.properties.spring.Sj_hogging == pytest.approx(other.properties.spring.Sj_sagging)
