"""Nothing that weakens a member may go unreported, and no ordinary detail may keep it from passing."""

import math

import pytest
from pytest import approx

from tests.ifc.drafting import ALONG_X, Draft, codes


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


@pytest.fixture(params=["solid", "opening", "mesh"])
def cut(request, draft):
    """An IPE 300 of 6 m along X less the cutters: as booleans, as opening elements, or baked into a mesh."""

    def member(*cutters, profile=None, length=6000):
        if request.param == "opening":
            beam = draft.add(draft.bar(profile, end=length))
            for cutter in cutters:
                draft.void(beam, cutter)
        else:
            draft.add(draft.as_body(request.param, draft.less(draft.bar(profile, end=length), *cutters)))
        return draft.member()

    return member


def test_bolt_holes_are_kept_as_data(draft, cut):
    web = [draft.drill(22, (x, 0, z)) for x in (50, 3000) for z in (-70, 70)]
    member = cut(*web, draft.drill(18, (2000, 45, 150), (0, 0, 1), 60))
    assert (member.section.name, member.length, member.reasons) == ("IPE 300", approx(6000), ())
    assert [hole.bolt for hole in member.holes] == [True] * 5


def test_a_web_opening_is_a_reason(draft, cut):
    member = cut(draft.drill(150, (2500, 0, 0)))
    assert member.section.name == "IPE 300"
    assert "an opening or cope up to 150 mm" in member.reasons[0]


@pytest.mark.parametrize("openings", [0, 1])
def test_holes_and_openings_are_kept(draft, cut, openings):
    holes = draft.drill(22, (50, 0, 70)), draft.drill(18, (2000, 45, 150), (0, 0, 1), 60)
    web, flange, *others = cut(*holes, *[draft.drill(150, (2500, 0, 0))] * openings).holes
    assert (web[:6], web[6:]) == (approx((50, 0, 70, 22, 22, 7.1), abs=1), ("web", True))
    assert (flange[:6], flange[6:]) == (approx((2000, 45, 144.7, 18, 18, 10.7), abs=1), ("flange", True))
    assert [(hole[:5], hole.bolt) for hole in others] == [(approx((2500, 0, 0, 150, 150), abs=1), False)] * openings


def test_a_short_cope_in_a_flange_is_no_bolt_hole(draft, cut):
    member = cut(draft.box((3000, -100, -160), (3030, 100, -135)))
    left = member.section_at(3015)
    assert (left.shape, left.h, member.section_at(2990).name, member.holes) == ("tee", 285, "IPE 300", ())


def test_a_notch_in_the_edge_of_a_flange_is_no_bolt_hole(draft, cut):
    member = cut(draft.box((3000, 45, -160), (3040, 100, -135)))
    assert [plate.width for plate in member.section_at(3020).plates] == [150, 7.1, 90]
    assert member.taper and not member.holes


def test_a_cellular_beam_is_a_reason(draft, cut):
    member = cut(*(draft.drill(210, (x, 0, 0)) for x in range(125, 2000, 235)), length=2000)
    assert member.section.name == "IPE 300"
    assert "openings or copes" in member.reasons[0]
    assert member.mass < 0.9 * 42.2 * 2


def test_notches_are_measured(draft, cut):
    top, bottom = draft.box((-10, -100, 110), (120, 100, 200)), draft.box((5900, -100, -200), (6100, 100, -120))
    member = cut(top, bottom, draft.drill(22, (50, 0, 0)))
    assert (member.length, member.reasons) == (approx(6000), ())
    assert member.end_cuts == (approx((0, 120, 260)), approx((5900, 6000, 270)))
    assert member.notch_depths == (approx((40, 0)), approx((0, 30)))


def test_threads_that_a_tight_cutter_leaves_are_not_the_end(draft, cut):
    member = cut(draft.box((5000, -74, -160), (6100, 74, 160)))
    assert (member.length, member.reasons) == (approx(5000), ())


def test_a_long_notch_leaves_a_tee_on_its_flange(draft, cut):
    member = cut(draft.box((-10, -100, 50), (1500, 100, 200)))
    first = member.taper.stations[0]
    assert (first.section.shape, first.up, first.faces) == ("tee", -1, approx((-150, 50), abs=0.1))
    assert [member.section_at(x).h for x in (1500, 1501)] == [200, 300]


def test_a_lengthwise_cut_leaves_a_tee(draft, cut):
    member = cut(draft.box((-10, -100, -200), (6010, 100, 0)), profile=draft.ipe300(name="IPE300"))
    assert (member.section.shape, member.section.h, member.reasons) == ("tee", approx(150), ())


def test_a_slot_for_a_gusset_is_an_assumption(draft, cut):
    member = cut(draft.box((-10, -6, -100), (350, 6, 100)), profile=draft.profile("RectangleHollow", 100, 100, 5))
    assert (member.section.shape, member.reasons, member.end_cuts) == ("RHS", (), ())


def test_a_bounded_half_space_cuts_only_within_its_boundary(draft):
    plane = draft.new("IfcPlane", draft.axes((0, 0, 100)))
    boundary = draft.polyline((-50, -200), (150, -200), (150, 200), (-50, 200), (-50, -200))
    draft.add(draft.less(draft.bar(), draft.new("IfcPolygonalBoundedHalfSpace", plane, False, draft.axes(), boundary)))
    assert draft.member().end_cuts == (approx((0, 150, 250)),)


@pytest.mark.parametrize("body", ["solid", "mesh"])
@pytest.mark.parametrize("shape", ["extrusion", "clipped", "elevation"])
def test_tapers_are_read(draft, body, shape):
    if shape == "extrusion":
        solid = draft.new("IfcExtrudedAreaSolidTapered", *draft.bar(), draft.profile("IShape", 150, 280, 7.1, 10.7, 15))
    elif shape == "clipped":
        solid = draft.less(draft.bar(), draft.beyond((4000, 0, -150), (0.05, 0, -1)))
    else:
        solid = draft.extrude(draft.polygon((0, 0), (3000, 0), (3000, 100), (0, 300)), 20)
    draft.add(draft.as_body(body, solid))
    model = draft.read()
    assert (model.members[0].form, codes(model)) == ("tapered", [])
    member, depths = model.members[0], {"extrusion": (280, 300), "clipped": (200, 300), "elevation": (100, 300)}
    assert sorted(member.section_at(x).h for x in (0, member.length)) == approx(depths[shape], abs=1)


def test_a_tapered_channel_is_reported(draft):
    channel = draft.bar(draft.profile("UShape", 300, 100, 10, 16))
    draft.add(draft.less(channel, draft.beyond((4000, 0, -150), (0.05, 0, -1))))
    model = draft.read()
    assert codes(model) == ["not-prismatic"] and "tapered" in model.members[0].reasons[0]


def test_holes_in_a_taper_are_no_other_section(draft):
    solid = draft.new("IfcExtrudedAreaSolidTapered", *draft.bar(), draft.profile("IShape", 150, 500, 7.1, 10.7, 15))
    draft.add(draft.less(solid, draft.drill(22, (1000, 0, 0)), draft.drill(200, (4000, 0, 0))))
    member = draft.member()
    assert [(round(hole.x, -1), hole.bolt) for hole in member.holes] == [(1000, True), (4000, False)]
    assert member.taper.weakest.section.h == approx(300, abs=1) and "opening" in member.reasons[0]


def test_a_web_without_a_flange_is_no_haunch(draft):
    wedge = draft.polygon((0, -150), (0, -420), (1200, -150))
    draft.add(draft.bar(), draft.extrude(wedge, 8, (0, 4, 0), (0, -1, 0), (1, 0, 0)))
    member = draft.member()
    assert (member.section.name, member.form) == ("IPE 300", "straight")


def test_plates_in_the_same_body_are_an_assumption(draft):
    draft.add(draft.bar(), draft.box((-15, -90, -200), (0, 90, 200)), draft.box((3000, -75, -140), (3010, 75, 140)))
    member = draft.member()
    assert (member.section.name, member.form, member.reasons) == ("IPE 300", "straight", ())


def test_solids_of_different_sections_are_a_step(draft):
    draft.add(draft.bar(end=3000), draft.bar(draft.profile("IShape", 100, 200, 5.6, 8.5, 12), start=3000))
    member = draft.member()
    assert [member.section_at(x).h for x in (2999, 3000, 3001)] == [300, 200, 200]


@pytest.mark.parametrize("thin", [400, 1500])
def test_a_thinner_tube_near_an_end_is_no_slot(draft, thin):
    walls = [draft.profile("CircleHollow", 161.95, t) for t in (10, 8.5)]
    draft.add(draft.bar(walls[0], end=6000 - thin), draft.bar(walls[1], start=6000 - thin))
    assert [draft.member().section_at(x).tw for x in (100, 5900)] == approx([10, 8.5], abs=0.1)


@pytest.mark.parametrize("body", ["solid", "mesh"])
@pytest.mark.parametrize("opening", [False, True])
def test_a_camber_is_no_crank_and_hides_no_opening(draft, body, opening):
    rising = draft.extrude(draft.ipe300(), 3000, (0, 0, 0), (1, 0, 0.005), (0, 1, 0))
    falling = draft.extrude(draft.ipe300(), 3000, (3000, 0, 15), (1, 0, -0.005), (0, 1, 0))
    falling = draft.less(falling, draft.drill(150, (4500, 0, 0))) if opening else falling
    draft.add(draft.as_body(body, rising), draft.as_body(body, falling))
    member = draft.member()
    assert (member.form, member.section.name, member.variation) == ("straight", "IPE 300", None)
    assert (member.camber, member.end) == (approx(15, abs=3.5), approx((6000, 0, 0), abs=2))
    assert len(member.reasons) == opening


def test_solids_end_to_end_are_one_member(draft):
    draft.add(draft.bar(end=3000), draft.bar(start=3000))
    member = draft.member()
    assert (member.length, member.reasons, member.assumptions) == (approx(6000), (), ())


def test_a_gap_is_a_reason_unless_a_member_fills_it(draft):
    halves = draft.bar(end=2830), draft.bar(start=3170)
    draft.add(*halves)
    draft.add(*halves, at=(0, 5000, 0))
    draft.add(draft.extrude(draft.ipe300(), 4000), cls="IfcColumn", name="C1", at=(3000, 5000, -3000))
    alone, through, _ = draft.read().members
    assert "gap of 340 mm" in alone.reasons[0]
    assert through.reasons == () and "gap of 340 mm at C1" in through.assumptions[0]


@pytest.mark.parametrize("body", ["solid", "mesh"])
@pytest.mark.parametrize("angle", [0.1, 0.6, math.pi / 2])
def test_curves_become_chords(draft, body, angle):
    pivot = draft.new("IfcAxis1Placement", draft.point((0, 6000 / angle, 0)), draft.direction((-1, 0, 0)))
    profile = draft.profile("IShape", 150, 300, 7.1, 10.7)
    draft.add(draft.as_body(body, draft.new("IfcRevolvedAreaSolid", profile, draft.axes(**ALONG_X), pivot, angle)))
    chords = draft.read().members
    assert all("curved" in chord.reasons[0] for chord in chords)
    assert sum(chord.length for chord in chords) == approx(6000, rel=0.02)
    assert math.dist(chords[0].start, chords[-1].end) == approx(12000 / angle * math.sin(angle / 2), rel=0.03)


def test_cranks_become_straight_lengths(draft):
    draft.add(draft.bar(end=4000), draft.extrude(draft.ipe300(), 2000, (4000, 0, 0), (0.8, 0, 0.6), (0, 1, 0)))
    draft.add(draft.new("IfcSweptDiskSolid", draft.polyline((0, 0, 0), (3000, 0, 0), (5000, 0, 1000)), 50, 45))
    model = draft.read()
    assert [member.length for member in model.members] == approx([4000, 2000, 3000, 2236], abs=15)
    assert [member.section.shape for member in model.members] == ["I", "I", "CHS", "CHS"]
    first, second = model.members[:2]
    assert model.source.select(first.element_id) == {first.id, second.id} != model.source.select(first.id) == {first.id}


def test_an_unreadable_opening_is_a_reason(draft):
    draft.void(draft.add(draft.bar()), draft.extrude(draft.profile("Circle", -5), 100))
    member = draft.member()
    assert member.section.name == "IPE 300" and "its opening" in member.reasons[0]


def test_a_slit_in_a_deep_web_is_a_reason(draft, cut):
    girder = draft.profile("IShape", 600, 2000, 12, 60)
    assert "opening" in cut(draft.box((2000, -20, -15), (4000, 20, 15)), profile=girder).reasons[0]


def test_chamfered_and_pointed_ends_keep_their_length(draft, cut):
    point = draft.beyond((5900, 0, 0), (1, 0, 1)), draft.beyond((5900, 0, 0), (1, 0, -1))
    wedges = [draft.less(draft.box((5000, -99, -999), (7000, 99, 999)), _opposite(draft, side)) for side in point]
    member = cut(draft.less(draft.box((-9, -99, 0), (99, 99, 200)), draft.beyond((50, 0, 150), (1, 0, -1))), *wedges)
    assert (member.start[0], member.end[0], member.reasons) == (approx(0, abs=0.5), approx(5900, abs=0.5), ())


def _opposite(draft, half_space):
    return draft.new("IfcHalfSpaceSolid", half_space.BaseSurface, True)


def test_a_section_in_separate_pieces_is_a_reason_but_a_weld_gap_is_not(draft):
    flanges = draft.box((0, -100, 200), (6000, 100, 215)), draft.box((0, -100, -215), (6000, 100, -200))
    draft.add(*flanges)
    draft.add(*flanges, draft.box((0, -4, -198), (6000, 4, 198)))
    apart, welded = draft.read().members
    assert "separate pieces" in apart.reasons[0]
    assert (welded.section.shape, welded.reasons) == ("I", ())
