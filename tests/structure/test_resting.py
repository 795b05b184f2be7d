"""Where a structure is found to rest when only its geometry and a force table are known."""

import numpy as np
import pytest

from checks.members.inputs import Rows
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from ifctools.structure.evidence import with_evidence
from ifctools.structure.shown_supports import on_members
from ifctools.structure.structural_model import holding
from ifctools.structure.support_rules import supports_table
from tests.analysis.projects import portal
from tests.model.builders import column, member, model_of

TUBE = "SHS 60x60x4 cold-formed"
BEAM = member("B", (0, 0, 0), (4, 0, 0))
ARM = member("K", (0, 0, 3), (-2, 0, 3))
FEET = {(0, 0, 0), (6, 0, 0)}
ANYWHERE = np.nan


def structure_of(members, rules=(), further=(), **forces):
    """Each member's rows are (x, N, Vz, My) in m, kN and kNm."""
    model = model_of(*members)
    table = np.array([(i, *row) for i, m in enumerate(members) for row in forces.get(m.id, ())]).reshape(-1, 5)
    values, owner = np.zeros((len(table), 6)), table[:, 0].astype(int)
    values[:, ::2] = table[:, 2:] * (1e3, 1e3, 1e6)
    rows = Rows(owner, 0 * owner, 1000 * table[:, 1], values, ("ULS",), np.array([False]))
    built = build_structure(model, Project(), dict(rules), {}, list(on_members(model, further)))
    return with_evidence(built, rows)


def supports(*arguments, **forces):
    """By place in m, what is held and its origin."""
    rows = supports_table(structure_of(*arguments, **forces), assumed=True).rows
    return {tuple(round(c, 1) for c in row[3:6]): row[6:] for row in rows}


def truss():
    members = [member("T", (0, 0, 1), (6, 0, 1), TUBE), member("B", (0, 0, 0), (6, 0, 0), TUBE)]
    members += [column(f"V{i}", 2 * i, 0, 1, 0, TUBE) for i in range(4)]
    return members + [member(f"D{i}", (2 * i, 0, 0), (2 * i + 2, 0, 1), TUBE) for i in range(3)]


def test_a_frame_stands_on_its_feet_and_not_on_its_canopy():
    assert supports([*portal(), ARM]).keys() == FEET


@pytest.mark.parametrize(("N", "carried"), [(20, False), (-20, True)])
def test_a_leg_carries_and_a_hanger_does_not(N, carried):
    found = supports([*portal(), ARM, column("P", -2, 0, 3, 2.2, TUBE)], P=[(ANYWHERE, N, 0, 0)])
    assert found.keys() == FEET | ({(-2, 0, 2.2)} if carried else set())


def test_a_t_post_is_fixed_at_its_only_foot():
    found = supports([column("C", 0, 0, 3), member("B", (-2, 0, 3), (2, 0, 3))])
    assert found == {(0, 0, 0): ("x, y, z, rx, ry, rz", "assumed")}


def test_a_truss_rests_on_its_ends_though_its_posts_are_columns():
    assert supports(truss()) == {(0, 0, 0): ("x, y, z", "assumed"), (6, 0, 0): ("y, z", "assumed")}


@pytest.mark.parametrize("seed", range(3))
def test_a_floor_rests_on_the_ends_of_its_girders_however_it_is_turned(seed):
    random = np.random.default_rng(seed)
    turn = np.exp(1j * random.uniform(0, 2 * np.pi))

    def at(x, y, z=0.0):
        point = (x + 1j * y) * turn
        return point.real, point.imag, z

    members = [member(f"G{y}", at(0, y), at(9, y), "IPE 400") for y in (0, 4)]
    members += [member(f"S{x}", at(x, -1, 0.32), at(x, 5, 0.32), "IPE 240") for x in (1, 4, 8)]
    found = supports([members[i] for i in random.permutation(5)])
    assert found.keys() == {tuple(round(c, 1) for c in at(x, y)) for x in (0, 9) for y in (0, 4)}


@pytest.mark.parametrize(
    ("rows", "ends"),
    [
        ([], {0, 4}),
        ([(ANYWHERE, 0, 20, -80)], {0}),  # the root of a cantilever
        ([(0, 0, -40, 80), (2, 0, -20, 20), (4, 0, 0, 0)], {0}),  # one under uplift
        ([(0, 0, -20, 0), (4, 0, -20, -80)], {4}),  # one with a load at its tip
        ([(ANYWHERE, 0, 60, -40)], {0, 4}),  # the end of a fixed beam
        ([(ANYWHERE, 0, 0, -80)], {0, 4}),
        ([(ANYWHERE, 0, 40, 80)], {0, 4}),  # the peaks of a simple span
        ([(0, 0, 0, 0), (2, 0, 0, 50), (4, 0, 0, 0)], {0, 4}),
        ([(0, 0, -20, 80), (4, 0, -20, 0)], {0, 4}),  # a span with a moment at one end
    ],
)
def test_shears_tell_a_lone_cantilever_from_a_lone_span(rows, ends):
    assert {x for x, _, _ in supports([BEAM], B=rows)} == ends


@pytest.mark.parametrize(("shear", "carried"), [(-5, True), (0, False)])
def test_an_end_without_a_reaction_is_no_support(shear, carried):
    rows = (0, 0, 30, -10), (1, 0, -20, 10), (1.5, 0, -10, 2), (2, 0, shear, 0)
    found = supports([*portal(), ARM], K=rows)
    assert (found.get((-2, 0, 3), ("", ""))[1] == "read from the forces") == carried


def test_a_beam_that_overhangs_at_both_ends_needs_its_supports_stated():
    rows = (0, 0, 0, 0), (1, 0, -10, -5), (1, 0, 10, -5), (3, 0, -10, -5), (3, 0, 10, -5), (4, 0, 0, 0)
    assert len(structure_of([BEAM], B=rows).contradicted) == 2
    stated = {"B": MemberRule(select="B", supports_m=[1, 3])}
    assert supports([BEAM], stated, B=rows) == dict.fromkeys([(1, 0, 0), (3, 0, 0)], ("x, y, z", "stated"))


def test_a_support_along_one_beam_leaves_the_frame_its_feet():
    assert supports(portal(), {"B": MemberRule(select="B", supports_m=[3])}).keys() == {*FEET, (3, 0, 4)}


def test_the_supports_that_come_with_the_forces_are_used():
    found = supports([BEAM], (), [((x, 0, 50), holding("xyz")) for x in (0, 3000)])
    assert found == dict.fromkeys([(0, 0, 0), (3, 0, 0)], ("x, y, z", "modelled"))
