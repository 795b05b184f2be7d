import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from shapely import affinity, box

from checks.sections import angle, back_to_back, channel, chs, get_section, i_section, identify, outline_of, rhs, tee
from checks.sections.catalogue.sizes import build
from checks.sections.catalogue.tables import sizes_of

TWIN_WEB = [
    box(-2000, 1995, 2000, 2005),
    *(box(y - 7.5, 12.5, y + 7.5, 1995) for y in (-1000, 1000)),
    *(box(y - 300, -12.5, y + 300, 12.5) for y in (-1000, 1000)),
]
BOX = [
    box(-2000, 990, 2000, 1010),
    *(box(y - 7.5, 10, y + 7.5, 990) for y in (-1000, 1000)),
    box(-1007.5, -10, 1007.5, 10),
]


def drawn(name):
    return outline_of(get_section(name))


def placed(outline, degrees=0.0, mirror=False, at=(0.0, 0.0)):
    turned = affinity.rotate(affinity.scale(outline, -1 if mirror else 1, 1, origin=(0, 0)), degrees, origin=(0, 0))
    return affinity.translate(turned, *at)


def in_section_axes(outline, found):
    return shapely.transform(
        outline, lambda points: (points - found.centroid) @ np.array([found.y_axis, found.z_axis]).T
    )


def overlap(outline, found):
    return in_section_axes(outline, found).intersection(outline_of(found.section)).area / outline.area


@settings(max_examples=300)
@given(st.sampled_from(sizes_of()), st.floats(0, 360), st.booleans(), st.sampled_from([(0, 0), (4.5e8, 6.7e9)]))
def test_any_catalogue_section_is_found_in_any_pose(size, degrees, mirror, at):
    section = build(size)
    outline = placed(outline_of(section), degrees, mirror, at)
    named = identify(outline, [size.name])
    assert named.section is section and named.contradiction is None
    assert section.shape in ("CHS", "round") or overlap(outline, named) > 0.99
    unnamed = identify(outline).section
    assert 0.9 < unnamed.A / section.A < 1.02


@pytest.mark.parametrize("name", ["IPE 240", "HEA 180", "UB 406x140x46", "UPE 200", "L 150x100x10", "1/2 IPE 300"])
def test_without_radii_and_with_noise(name):
    s = get_section(name)
    shape = {"I": i_section, "channel": channel, "tee": tee}.get(s.shape)
    sharp = outline_of(shape(s.h, s.b, s.tw, s.tf) if shape else angle(s.h, s.b, s.tw))
    noisy = shapely.transform(shapely.segmentize(sharp, 40), lambda p: p + 0.02 * np.sin(977 * p[:, ::-1] + 311 * p))
    assert identify(placed(noisy, 33)).section is s


def test_coarse_facets():
    for facets in (1, 2, 3):
        sharp = outline_of(i_section(220, 220, 9.5, 16))
        filleted = sharp.buffer(18, join_style="mitre").buffer(-18, facets)
        assert filleted.area > sharp.area + 250
        assert identify(filleted).section.name == "HEB 220"
    tube = shapely.Point(0, 0).buffer(57.15, 3) - shapely.Point(0, 0).buffer(53.15, 3)
    assert identify(tube).section.name == "CHS 114.3x4 cold-formed"


def test_a_true_octagon_does_not_get_the_area_of_its_circle():
    pole = shapely.Point(0, 0).buffer(200, 2) - shapely.Point(0, 0).buffer(193, 2)
    assert approx(pole.area, rel=1e-4) == identify(pole).section.A


def test_a_faceted_rod_is_round():
    assert identify(shapely.Point(0, 0).buffer(4.75, 2)).section.name == "RD 9.5"


def test_a_name_that_fits_the_drawing_wins_over_a_neighbouring_size():
    found = identify(outline_of(i_section(148, 100, 4.3, 4.9)), ["W150X13.0"])
    assert (found.section.tf, found.contradiction) == (approx(4.9, abs=0.06), None)
    assert identify(outline_of(i_section(150, 100, 4.3, 5.5)), ["W150X13.0"]).section.name == "W 150x13.5"


@pytest.mark.parametrize(
    ("label", "forming"),
    [("HF12", "cold-formed"), ("VF-3", "cold-formed"), ("HF 80x80x4", "hot-finished"), ("80x80x4 HF", "hot-finished")],
)
def test_a_piece_mark_says_nothing_about_forming(label, forming):
    tube = shapely.box(0, 0, 80, 80) - shapely.box(4, 4, 76, 76)
    assert identify(tube, [label]).section.forming == forming
    assert identify(tube, ["CF12", "SHS 80x80x4 hot-finished"]).section.forming == "hot-finished"


def test_axes_stay_nearest_the_outlines_own():
    assert identify(drawn("IPE 200")).z_axis == (0, 1)
    assert identify(placed(drawn("IPE 200"), 180)).y_axis == (1, 0)
    assert identify(placed(drawn("SHS 100x5"), 80)).z_axis == approx((np.sin(np.radians(10)), np.cos(np.radians(10))))
    assert identify(placed(drawn("UPE 200"), mirror=True)).y_axis == (-1, 0)
    assert identify(placed(drawn("1/2 IPE 300"), 180)).z_axis == (0, -1)


@pytest.mark.parametrize(
    ("geometry", "label"),
    [
        ("HEB 280", "HEB220"),
        ("HEB 220", "HEA220"),
        ("HEAA 200", "HEA200"),
        ("IPE A 300", "IPE300"),
        ("UB 457x191x67", "UB457x191x74"),
        ("SHS 100x100x6 cold-formed", "SHS100x6.3"),
        ("SHS 100x100x4.7 cold-formed", "SHS100x5"),
        ("L 100x100x8", "L100x10"),
        ("FL 100x8", "FL100x10"),
        ("FL 100x10", "FL120x10"),
    ],
)
def test_geometry_outranks_the_name(geometry, label):
    found = identify(drawn(geometry), ["BEAM", label, geometry])
    assert found.section.name == identify(drawn(geometry), [label]).section.name == geometry
    assert label in found.contradiction and geometry in found.contradiction


def test_piece_marks_contradict_nothing():
    assert identify(drawn("IPE 200"), ["D20", "U100", "B12", "T50", "H80/4", "S355"]).contradiction is None


def test_a_name_breaks_a_tie():
    assert identify(drawn("HEB 260")).section.name == "HEB 260"
    assert identify(drawn("HEB 260"), ["HD260x93"]).section.name == "HD 260x93"


@pytest.mark.parametrize("dimensions", [(403.2, 177.8, 7.94, 11.11), (402.84, 177.42, 9.52, 10.92)])
def test_dimensions_rounded_for_detailing_are_the_named_section(dimensions):
    found = identify(outline_of(i_section(*dimensions)), ["W16x36"])
    assert (found.section.name, found.contradiction) == ("W 16x36", None)


def test_forming_of_tubes():
    sharp = outline_of(rhs(150, 150, 8, forming="welded"))
    assert identify(sharp).section.name == "SHS 150x150x8 cold-formed" and identify(sharp).assumptions
    assert identify(sharp, ["VKR150x150x8"]).section.forming == "hot-finished"
    assert identify(sharp, ["SHS150x8", "S355J2H EN 10210"]).section.forming == "hot-finished"
    hot = drawn("SHS 150x8 hot-finished")
    assert identify(hot).section.forming == "hot-finished" and "corner radii" in identify(hot).assumptions[0]
    assert identify(hot, ["KKR150x150x8"]).section.forming == "cold-formed"
    assert identify(outline_of(chs(219.1, 8, forming="hot-finished"))).section.forming == "cold-formed"


@pytest.mark.parametrize("dimensions", [(500, 200, 10, 16), (460, 190, 10, 16), (1200, 400, 10, 25)])
def test_a_girder_of_plates_is_not_taken_for_a_rolled_section_near_it(dimensions):
    found = identify(outline_of(i_section(*dimensions)))
    assert (found.section.forming, found.section.family) == ("welded", "")
    assert "welded" in found.assumptions[0]


def test_a_name_can_say_welded():
    outline = outline_of(i_section(200, 200, 9, 15))
    assert identify(outline).section.name == "HEB 200"
    assert identify(outline, ["WI200-9-15*200"]).section.forming == "welded"


def test_monosymmetric_girder_keeps_its_pose():
    outline = outline_of(i_section(800, 200, 10, 20, b_bottom=400, tf_bottom=30))
    found = identify(outline)
    assert found.section.shape == "I" and found.section.zj < 0 and found.z_axis == (0, 1)
    assert [p.width for p in found.section.plates] == [200, 10, 400]


@pytest.mark.parametrize("name", ["SHS 100x5", "CHS 114.3x4", "IPE 200"])
def test_a_section_drawn_solid_is_not_a_solid_bar(name):
    section = get_section(name)
    outline = outline_of(section).convex_hull if section.shape == "CHS" else outline_of(section).envelope
    found = identify(outline, [name])
    assert found.section is section and "drawn solid" in found.assumptions[-1]


@pytest.mark.parametrize("degrees", [0, 12, 90])
@pytest.mark.parametrize("plates", [TWIN_WEB, BOX])
def test_girders_from_their_plates(plates, degrees):
    outline = placed(shapely.union_all(plates), degrees)
    found = identify(outline)
    sides = sorted(sorted((p.bounds[2] - p.bounds[0], p.bounds[3] - p.bounds[1])) for p in plates)
    assert found.section.shape == "plated" and overlap(outline, found) == approx(1)
    assert sorted(sorted((p.width, p.depth)) for p in found.section.plates) == sides
    assert identify(shapely.MultiPolygon(plates)).section is identify(shapely.union_all(plates)).section


def test_webs_drawn_to_the_centre_lines_of_the_flanges():
    plates = [BOX[0], box(-1000, -10, 1000, 10), *(box(y - 7.5, 0, y + 7.5, 1000) for y in (-1000, 1000))]
    section = identify(shapely.union_all(plates)).section
    assert [(p.width, p.depth) for p in section.plates] == [(4000, 20), (15, 980), (15, 980), (2000, 20)]


def test_a_lipped_channel_is_bent_sheet():
    lipped = box(0, 0, 70, 200) - box(3, 3, 67, 197) - box(60, 20, 70, 180)
    section = identify(lipped).section
    assert (section.shape, section.forming, section.h, section.A) == ("folded", "cold-formed", 200, approx(1104))


def test_a_notched_flange_is_not_the_whole_section():
    outline = drawn("HEB 200") - box(60, 80, 100, 100)
    section = identify(outline, ["HEB200"]).section
    assert section.shape == "custom" and approx(outline.area, rel=1e-4) == section.A


@pytest.mark.parametrize(("name", "short"), [("L 100x65x7", False), ("L 100x65x7", True), ("UPN 200", False)])
def test_pairs(name, short):
    pair = back_to_back(get_section(name), 12, short_legs_together=short)
    outline = placed(outline_of(pair), 200)
    found = identify(outline, [f"2{name}"])
    assert found.section is pair and found.contradiction is None and overlap(outline, found) > 0.99


def test_touching_angles_need_their_name():
    outline = outline_of(back_to_back(get_section("L 100x100x10"))).buffer(0.01).buffer(-0.01)
    assert identify(outline, ["2L100x10"]).section.parts


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 300), st.integers(0, 300)), min_size=3, max_size=9, unique=True))
def test_any_polygon_with_area_gets_sound_properties(points):
    outline = shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)
    if outline.area > 100:
        section = identify(outline).section
        assert 0 < section.It <= section.Iy + section.Iz and section.Wt > 0 and section.Iw >= 0
        assert approx(outline.area, rel=0.02) == section.A


@pytest.mark.parametrize(
    "outline", [shapely.Polygon(), shapely.Polygon([(0, 0), (9, 9), (5, 5)]), box(0, 0, 0.2, 0.1), box(0, 0, 1e9, 5)]
)
def test_no_cross_section(outline):
    with pytest.raises(ValueError, match="cross-section"):
        identify(outline)


def test_a_tube_that_no_table_lists_keeps_its_drawn_corners():
    drawn = rhs(40, 40, 4.5, 6.8)
    found = identify(shapely.Polygon(drawn.outline[0], drawn.outline[1:]), ["SHS40x40x4.5"]).section
    assert found.r == pytest.approx(6.8, abs=0.05)
