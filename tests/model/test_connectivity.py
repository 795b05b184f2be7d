import pytest

from ifctools.model import audit
from ifctools.model.bodies import Bodies
from ifctools.model.connectivity import connect
from ifctools.model.touches import REACH
from tests.model.builders import column, member, model_of
from tests.model.random_frames import random_frame


def edges(model):
    return {frozenset(edge) for edge in model.graph.edges}


def findings(*members):
    model, bodies = model_of(*members), Bodies.of(members)
    pairs = bodies.near_pairs(REACH)
    misses = connect(members, bodies, pairs)[1]
    found = (*audit.near_misses(model, misses), *audit.overlaps(model, bodies, pairs), *audit.unconnected(model))
    return [(finding.code, set(finding.elements)) for finding in found]


@pytest.mark.parametrize("seed", range(12))
def test_known_topology_is_found(seed):
    members, truth = random_frame(seed)
    found = edges(model_of(*(member(n, a / 1000, b / 1000, str(s), tuple(z), c) for n, s, a, b, z, c in members)))
    assert len(found & truth) >= 0.98 * len(truth)
    assert len(found - truth) <= 0.01 * len(found)


def test_a_cut_back_end_reaches_the_node():
    (joint,) = model_of(column("C", 0, 0, 6), member("B", (0.11, 0, 3), (5, 0, 3))).joints
    assert joint.position == pytest.approx((0, 0, 3000))
    assert [(c.member, round(c.x), c.end) for c in joint.contacts] == [("C", 3000, None), ("B", -110, "start")]


def test_a_purlin_on_top_is_connected_but_a_beam_passing_above_is_not():
    rafter = member("R", (0, 0, 3), (6, 0, 3))
    purlin = member("P", (2, -3, 3.24), (2, 3, 3.24), "IPE 160")
    above = member("A", (4, -3, 3.4), (4, 3, 3.4), "IPE 160")
    assert edges(model_of(rafter, purlin, above)) == {frozenset("RP")}


def test_beams_side_by_side_are_not_connected():
    assert not edges(model_of(member("A", (0, 0, 0), (5, 0, 0)), member("B", (0, 0.16, 0), (5, 0.16, 0))))


@pytest.mark.parametrize("pitch", [0.0, 0.2, 0.6, 3.0])
def test_rafters_meet_at_any_pitch(pitch):
    (joint,) = model_of(member("A", (0, 0, 0), (6, 0, pitch)), member("B", (12, 0, 0), (6, 0, pitch))).joints
    assert [contact.end for contact in joint.contacts] == ["end", "end"]


@pytest.mark.parametrize(("gap", "connected"), [(0.08, True), (0.2, True), (0.35, False)])
def test_an_end_that_stops_short_is_a_finding(gap, connected):
    members = column("C", 0, 0, 6), member("B", (0.1 + gap, 0, 3), (5, 0, 3))
    assert ("near-miss", {"B", "C"}) in findings(*members)
    assert bool(edges(model_of(*members))) == connected


def test_doubled_and_lone_members_are_findings():
    a, twin = member("A", (0, 0, 0), (5, 0, 0)), member("B", (5, 0, 0), (0, 0, 0))
    assert ("duplicate-member", {"A", "B"}) in findings(a, twin)
    assert ("overlapping-members", {"A", "B"}) in findings(a, member("B", (3, 0, 0), (8, 0, 0)))
    assert findings(a, member("B", (5, 0, 0), (9, 0, 0)), member("C", (0, 9, 0), (5, 9, 0))) == [
        ("unconnected-member", {"C"})
    ]


@pytest.mark.parametrize("x", [0.2, 0.23, 0.25, 0.28, 0.3, 0.35])
@pytest.mark.parametrize("start", [0.0, -2.0], ids=["ends there", "runs on"])
def test_a_purlin_beside_a_column_does_not_join_it_to_the_rafter_again(x, start):
    purlin = member("P", (x, start, 4.26 + x / 10), (x, 5, 4.26 + x / 10), "IPE 160")
    rafter = member("R", (0.17, 0, 4.017), (9, 0, 4.9), "IPE 360")
    model = model_of(column("C", 0, 0, 4.26, section="HEB 300"), rafter, purlin)
    joints = [{contact.member for contact in joint.contacts} for joint in model.joints]
    assert sum(joint >= {"C", "R"} for joint in joints) == 1 and any(joint >= {"P", "R"} for joint in joints)


@pytest.mark.parametrize("reach", [0.4, 0.55, 0.8])
@pytest.mark.parametrize("lap", [0.0, 0.2])
@pytest.mark.parametrize("start", [0.0, -3.0], ids=["ends there", "runs on"])
def test_a_fly_stay_joins_the_rafter_under_its_purlin_to_a_node_of_its_own(reach, lap, start):
    purlin = member("P", (3, start, 0.28), (3, 6, 0.28), "IPE 160")
    stay = member("S", (3, 0.03, -0.17), (3, reach * (1 + lap), 0.28 + 0.45 * lap), "SHS 40x40x4 hot-finished")
    model = model_of(member("R", (0, 0, 0), (9, 0, 0), "IPE 400"), purlin, stay)
    assert sorted(sorted(c.member for c in joint.contacts) for joint in model.joints) == [["P", "R", "S"], ["P", "S"]]


@pytest.mark.parametrize("leg", [0.5, 0.7, 1.0])
def test_a_knee_brace_has_a_node_on_the_column_and_one_on_the_beam(leg):
    knee = member("K", (0, 0, 3.85 - leg), (leg, 0, 3.85), "SHS 80x80x5 hot-finished")
    model = model_of(column("C", 0, 0, 4), member("B", (0.11, 0, 3.85), (6, 0, 3.85)), knee)
    assert sorted("".join(sorted(c.member for c in joint.contacts)) for joint in model.joints) == ["BC", "BK", "CK"]
