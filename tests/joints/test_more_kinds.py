"""Each kind from its parts in an odd pose, from a rule, and from plates that a rule gives their bolts.

Resistances are closed forms, worked out here.
"""

import math
from dataclasses import replace

import pytest

from checks.sections import get_section
from tests.joints.workshop import BUTT, FILLETS, Workshop, X, Y, Z, assert_brackets, row, says

ODD = {"seed": 11, "backward": True}
M16_SHEAR = 0.6 * 800 * 157 / 1.25 / 1e3  # kN in one plane
M16_PULL = 0.9 * 800 * 157 / 1.25 / 1e3
M16 = {"bolt_diameter_mm": 16, "bolt_grade": "8.8"}


def ruled(project=FILLETS, select="Name=B", **keys):
    return {**project, "joints": [{"select": f"IfcElement, {select}", **keys}]}


def status(shop, project, *others, **unit):
    """Of the joint of B, under a multiple of these forces."""
    job = shop.job(project)

    def at(size):
        report = shop.check(row("B", **{name: size * share for name, share in unit.items()}), *others, job=job)
        (joint,) = (j for j in report.joints if j.kind != "unknown" and "B" in names(job, j))
        return joint.status

    return at


def names(job, joint):
    return {job.model.member(member).name for member in joint.members}


def welded(shop):
    """The panel of the stiffened column is the weakest part."""
    column, beam = shop.column(), shop.member("B", "IPE 300", 100 * X, 3000 * X)
    shop.stiffeners((144.65, -144.65))
    return column, beam


def test_a_welded_joint_needs_more_than_contact(tmp_path):
    shop = Workshop(tmp_path, **ODD)
    welded(shop)
    assert shop.details(BUTT) == []
    (found,) = shop.details(ruled(BUTT, kind="welded"))
    assert len(found.column.stiffeners) == 2
    s = get_section("HEB 200")
    panel = 0.9 * 355 * (s.A - 2 * s.b * s.tf + (s.tw + 2 * s.r) * s.tf) / math.sqrt(3)
    frame = 4 * (s.b * s.tf**2 / 4 * 355) / 289.3
    assert_brackets(status(shop, ruled(BUTT, kind="welded"), row("C"), My=-1), (panel + frame) * 289.3 / 1e6)


def test_members_of_one_assembly_are_welded_as_a_rule_would_say(tmp_path):
    shop = Workshop(tmp_path, **ODD)
    shop.author.add_assembly("Frame", [shop.column(), shop.member("B", "IPE 200", 100 * X, 3000 * X)])
    (tmp_path / "rule").mkdir()
    lines = Workshop(tmp_path / "rule")
    lines.column()
    lines.member("B", "IPE 200", 0 * X, 3000 * X)
    assert shop.details(BUTT) == lines.details(ruled(BUTT, kind="welded")) != []


def cleated(shop, bolts=True, sides=(1, -1)):
    shop.column("HEB 300")
    shop.member("B", "IPE 300", 160 * X, 4000 * X)
    for side in sides:
        shop.angle("L 90x90x10", (150, side * 3.55, 0), X, side * Y, 220)
        for level in (70, 0, -70) if bolts else ():
            shop.bolt((150, side * 53.55, level), X, 16)
    for level in (70, 0, -70) if bolts else ():
        shop.bolt((200, 0, level), Y, 16)
    return shop


CLEAT_BOLTS = {**M16, "rows_mm": [40, 110, 180], "lines_mm": [50], "gauge_mm": 107.1}


def test_web_cleats(tmp_path):
    shop = cleated(Workshop(tmp_path, **ODD))
    (found,) = shop.details()
    assert (found.count, found.levels, found.lines, found.back_mark, found.gap) == (2, (70, 0, -70), (50,), 50, 10)
    # The web in bearing: an elastic group of three, 50 mm from the face.
    fu = found.beam.steel.fu
    along, across = (k * a * fu * 16 * 7.1 / 1.25 for k, a in ((2.5, 1.0), (2.5, 40 / 54)))
    resistance = 1 / math.hypot(1 / (3 * along), 50 / 140 / across) / 1e3
    assert_brackets(status(shop, FILLETS, Vz=1), resistance)
    assert cleated(Workshop(tmp_path, **ODD), bolts=False).details(ruled(**CLEAT_BOLTS)) == [found]
    bare = cleated(Workshop(tmp_path, **ODD), bolts=False, sides=())
    sizes = {"cleat": "L 90x90x10", "plate_height_mm": 220, "gap_mm": 10, "plate_grade": "S355"}
    assert bare.details(ruled(kind="web-cleats", **sizes, **CLEAT_BOLTS)) == [found]


def spliced(shop, bolts=True, covers=True):
    for side, name in ((1, "B"), (-1, "A")):
        shop.member(name, "HEB 300", side * 5 * X, side * 3000 * X)
        if covers:
            shop.plate("Cover", side * 160 * Z, Z, 300, 400, 20, X)
            shop.plate("Web cover", side * 10.5 * Y, Y, 200, 180, 10)
        for sense in (1, -1) if bolts else ():
            shop.bolt((side * 60, 0, sense * 50), Y, 16)
            for x, y in ((60, 70), (60, -70), (160, 70), (160, -70)):
                shop.bolt((side * x, y, sense * 150), Z, 16)
    return shop


SPLICE_BOLTS = {**M16, "lines_mm": [60, 160], "gauge_mm": 140, "rows_mm": [40, 140], "web_lines_mm": [60]}


def test_a_cover_splice(tmp_path):
    shop = spliced(Workshop(tmp_path, **ODD))
    (found,) = shop.details()
    # The flanges take all but the web's share of the moment, on four bolts in single shear.
    share = 1 - 11 * 262**3 / 12 / get_section("HEB 300").Iy
    assert_brackets(status(shop, FILLETS, My=1), 4 * M16_SHEAR * 0.281 / share)
    both = {"select": "Name=/[AB]/"}
    assert spliced(Workshop(tmp_path, **ODD), bolts=False).details(ruled(**both, **SPLICE_BOLTS)) == [found]
    sizes = {"plate_thickness_mm": 20, "plate_width_mm": 300, "plate_height_mm": 180, "web_plate_thickness_mm": 10}
    rule = ruled(kind="cover-splice", plate_grade="S355", end_distance_mm=40, gap_mm=10, **sizes, **SPLICE_BOLTS)
    assert spliced(Workshop(tmp_path, **ODD), False, False).details(rule) == [found]


def flanged(shop, bolts=True, plates=True):
    for side, name in ((1, "B"), (-1, "A")):
        shop.member(name, "CHS 168.3x10", side * 30 * X, side * 3000 * X, Z + side * 0.3 * Y)
        if plates:
            shop.plate("Flange", side * 15 * X, X, 250, 250, 30)
    if bolts:
        shop.rows(0, (85, -85), 170, d=16, length=90)
    return shop


def test_a_tube_flange(tmp_path):
    shop = flanged(Workshop(tmp_path, **ODD))
    (found,) = shop.details(BUTT)
    assert (found.count, found.to_wall, found.to_edge) == (4, 36.1, 40)
    r2, r3 = 84.15 + 36.1, 79.15  # SCI P358
    k1 = math.log(r2 / r3)
    f3 = (k1 + 2 + math.sqrt((k1 + 2) ** 2 - 4 * k1)) / (2 * k1)
    assert_brackets(status(shop, BUTT, N=1), 4 * M16_PULL / (1 - 1 / f3 + 1 / (f3 * math.log((r2 + 40) / r2))))
    report = shop.check(row("B", N=-500), project=BUTT)
    assert (report.joints[0].status, "splice-held" in {question.id for question in report.questions}) == (
        "partial",
        True,
    )
    ring = {**M16, "bolt_count": 4, "bolt_to_wall_mm": 36.06}
    assert flanged(Workshop(tmp_path, **ODD), bolts=False).details(ruled(BUTT, **ring)) == [found]
    rule = ruled(BUTT, kind="tube-flange", plate_thickness_mm=30, plate_grade="S355", end_distance_mm=40, **ring)
    (described,) = flanged(Workshop(tmp_path), False, False).details(rule)
    assert replace(described, to_wall=36.1) == found


def test_a_lattice_joint_of_round_tubes(tmp_path):
    shop = Workshop(tmp_path, **ODD)
    shop.member("G", "CHS 168.3x6.3", -2000 * X, 2000 * X, Z + Y)
    shop.member("B", "CHS 88.9x5", 84.15 * Z, 1500 * Z, X + 0.5 * Y)
    resistance = 355 * 6.3**2 * (168.3 / 12.6) ** 0.2 * (2.8 + 14.2 * (88.9 / 168.3) ** 2) / 1e3  # Table 7.2
    assert_brackets(status(shop, BUTT, row("G"), N=1), resistance)
    assert status(shop, BUTT, N=1)(10) == "partial"
    assert shop.details({}) == []


def truss_node(shop, divided):
    for name, start, end in (("G", -2000, 0), ("H", 0, 2000)) if divided else (("G", -2000, 2000),):
        shop.member(name, "SHS 150x150x6.3", start * X, end * X)
    for name, side in (("B", 1), ("A", -1)):
        shop.member(name, "SHS 80x80x5", 0 * X, (side * 1500, 0, 1500))
    return shop


@pytest.mark.parametrize("divided", [False, True])
def test_a_k_joint_from_a_rule(tmp_path, divided):
    shop, project = truss_node(Workshop(tmp_path, **ODD), divided), ruled(BUTT, "Name=/[ABGH]/", kind="lattice")
    first, second = shop.details(project)
    assert first.beside.gap == second.beside.gap == pytest.approx(150 - 80 * math.sqrt(2), abs=0.2)
    resistance = 8.9 * 355 * 6.3**2 * 80 / 150 * math.sqrt(150 / 12.6) * math.sqrt(2) / 1e3  # Table 7.10

    def statuses(N, chord=0):
        rows = row("B", N=N), row("A", N=-N), row("G", N=0 if divided else chord), *[row("H", N=chord)] * divided
        (found,) = {j.status for j in shop.check(*rows, project=project).joints if j.kind == "lattice"}
        return found

    assert_brackets(statuses, resistance)
    assert statuses(0.8 * resistance, chord=-1100) == "fail"


def test_a_brace_in_another_plane_keeps_a_lattice_joint_from_passing(tmp_path):
    shop = truss_node(Workshop(tmp_path), False)
    shop.member("D", "SHS 80x80x5", 0 * X, 1500 * Y)
    report = shop.check(*(row(name, N=1) for name in "ABDG"), project=ruled(BUTT, "Name=/[ABD]/", kind="lattice"))
    assert [joint.status for joint in report.joints] == ["partial"] * 3


ALONG, ACROSS = (X + Z) / math.sqrt(2), (Z - X) / math.sqrt(2)
END = 100 * X + 100 * Z + 150 * ALONG


def gusseted(shop, bolts=True, section="FL 100x15", y=15.0):
    """A plate of 15 mm on the flange of a column, and a brace at 45°."""
    shop.column(half=1500)
    shop.plate("Gusset", (275, 0, 200), Y, 350, 500, 15)
    shop.member("B", section, END + y * Y, END + y * Y + 3000 * ALONG, ACROSS if section[0] != "F" else flat_z(section))
    for x in (40, 110) if bolts else ():
        shop.bolt(END + x * ALONG, Y, 16)
    return shop


def flat_z(name):
    return ACROSS if get_section(name).h > get_section(name).b else Y


def test_a_flat_bolted_to_a_gusset(tmp_path):
    shop = gusseted(Workshop(tmp_path, **ODD))
    (found,) = shop.details()
    assert (found.bolts.rows, found.bolts.lines, round(found.gusset.edges[0].length)) == ((40, 110), (0,), 500)
    assert_brackets(status(shop, FILLETS, N=1), 2 * M16_SHEAR)
    bare = gusseted(Workshop(tmp_path, **ODD), bolts=False)
    assert bare.details() == []
    assert bare.details(ruled(lines_mm=[40, 110], **M16)) == [found]


def test_an_angle_on_a_corner_gusset(tmp_path):
    shop = Workshop(tmp_path, 4)
    shop.column(half=1500)
    shop.member("G", "IPE 300", (100, 0, -200), (3000, 0, -200))
    shop.plate("Gusset", (275, 0, 200), Y, 350, 500, 15)
    shop.angle("L 80x80x8", END + 1500 * ALONG + 7.5 * Y + 22 * ACROSS, -ACROSS, Y, 3000, "B")
    for x in (40, 110):
        shop.bolt(END + x * ALONG - 23 * ACROSS, Y, 16)
    (found,) = shop.details()
    assert sorted(round(edge.length) for edge in found.gusset.edges) == [350, 500]
    assert found.bolts.lines == pytest.approx((45 - 22.6,), abs=0.2)
    # The bolts also take the moment of their offset from the centroid.
    assert_brackets(status(shop, FILLETS, N=1), M16_SHEAR / math.hypot(1 / 2, 22.4 / 70))


def test_a_slotted_tube_and_one_with_a_tongue(tmp_path):
    slotted = gusseted(Workshop(tmp_path, **ODD), False, "CHS 76.1x8", 0.0)
    (found,) = slotted.details(ruled(weld_length_mm=80, throat_mm=3))
    weld = 4 * 80 * 3 * found.gusset.steel.fu / (math.sqrt(3) * 0.9 * 1.25) / 1e3
    assert_brackets(status(slotted, ruled(weld_length_mm=80, throat_mm=3), N=1), weld)
    shop = Workshop(tmp_path, **ODD)
    shop.column(half=1500)
    shop.plate("Gusset", (275, 0, 200), Y, 350, 500, 15)
    shop.plate("Tongue", END + 15 * Y + 250 * ALONG, Y, 120, 500, 15, ALONG)
    shop.member("B", "CHS 76.1x5", END + 15 * Y + 350 * ALONG, END + 15 * Y + 3000 * ALONG)
    for x in (40, 110):
        shop.bolt(END + x * ALONG, Y, 16)
    (found,) = shop.details()
    assert (found.tongue.end, found.tongue.width, found.welds.length) == (-350, 120, 150)
    assert_brackets(status(shop, FILLETS, N=1), 2 * M16_SHEAR)


@pytest.mark.parametrize(("along", "normal", "across", "within"), [(Z, Y, "Mz", "My"), (Y, Z, "My", "Mz")])
def test_a_round_tube_bends_its_gusset_in_the_axes_of_the_plate(tmp_path, along, normal, across, within):
    """The plate is upright or level, and the tube's z points up."""
    shop = Workshop(tmp_path)
    shop.member("G", "HEB 200", -1500 * along, 1500 * along, X)
    shop.plate("Gusset", 275 * X, normal, 350, 350, 15, X)
    shop.member("B", "CHS 76.1x8", 200 * X, 3000 * X)
    assert [status(shop, FILLETS, **{moment: 1})(9) for moment in (across, within)] == ["fail", "pass"]


def test_a_welded_member_of_any_shape_shares_a_gusset(tmp_path):
    shop = gusseted(Workshop(tmp_path, **ODD))
    shop.member("D", "IPE 100", (300, -35, 30), (3000, -35, 30))
    assert status(shop, FILLETS, N=1)(10) == "partial"


@pytest.mark.parametrize(("height", "overlaps"), [(160, 0), (300, 1)])
def test_described_gussets_that_overlap_are_one_plate(tmp_path, height, overlaps):
    shop = Workshop(tmp_path, **ODD)
    shop.column(half=1500)
    for name, way in (("B", ALONG), ("A", -ACROSS)):
        shop.member(name, "CHS 76.1x5", 0 * X, 3000 * way)
    sizes = {"plate_thickness_mm": 12, "plate_width_mm": 120, "plate_height_mm": height, "plate_grade": "S355"}
    rule = ruled(select="Name=/[AB]/", kind="gusset", gap_mm=120, weld_length_mm=100, **sizes)
    assert [found.gusset.overlaps for found in shop.details(rule)] == [overlaps] * 2


@pytest.mark.parametrize("section", ["FL 100x15", "CHS 76.1x5"])
def test_a_gusset_from_a_rule(tmp_path, section):
    shop = Workshop(tmp_path, **ODD)
    shop.column(half=1500)
    shop.member("B", section, 0 * X, 3000 * ALONG, flat_z(section) if section[0] == "F" else ACROSS)
    sizes = {"plate_thickness_mm": 15, "plate_width_mm": 120, "plate_height_mm": 300, "gap_mm": 80}
    lap = {"lines_mm": [40, 110], "end_distance_mm": 40, "weld_length_mm": 150, "plate_grade": "S355"}
    assert_brackets(status(shop, ruled(kind="gusset", **sizes, **lap, **M16), N=1), 2 * M16_SHEAR)


@pytest.mark.parametrize("level, welded", [(0, 300), (1450, 200), (-1480, 170)])
def test_a_described_gusset_is_welded_only_as_far_as_its_support_runs(tmp_path, level, welded):
    shop = Workshop(tmp_path, **ODD)
    shop.column(half=1500)
    shop.member("B", "CHS 60.3x4", level * Z, 3000 * X + level * Z)
    sizes = {"plate_thickness_mm": 15, "plate_width_mm": 120, "plate_height_mm": 300, "gap_mm": 80}
    (found,) = shop.details(ruled(select="Name=B", kind="gusset", weld_length_mm=100, **sizes))
    assert found.gusset.edges[0].length == pytest.approx(welded, abs=1)


def test_a_gusset_with_a_second_brace_never_passes(tmp_path):
    shop = gusseted(Workshop(tmp_path))
    shop.member("D", "FL 60x10", (300, -12.5, 0), (3000, -12.5, 0), Z if flat_z("FL 60x10") is ACROSS else Y)
    for x in (340, 410):
        shop.bolt((x, 0, 0), Y, 16)
    report = shop.check(row("B", N=10), row("D", N=10), project=FILLETS)
    assert [joint.status for joint in report.joints if joint.kind == "gusset"] == ["partial"] * 2


def test_a_pin(tmp_path):
    shop = Workshop(tmp_path, **ODD)
    shop.column()
    shop.member("B", "SHS 100x100x8", 300 * X, 3000 * X)
    shop.plate("Lug", 210 * X, Y, 180, 160, 30)
    for side in (1, -1):
        shop.plate("Lug", (190, side * 27, 0), Y, 180, 160, 20)
    shop.author.file.by_guid(shop.bolt(200 * X, Y, 30, 100, "S355")).Name = "Pin"
    assert says(shop.joint(row("B", N=10), project=BUTT).reasons, "roots_checked")
    project = ruled(BUTT, roots_checked=True)
    (found,) = shop.details(project)
    bent = (30 + 4 * 2 + 2 * 20) / 8 / (1.5 * math.pi * 30**3 / 32 * found.steel.fy)
    sheared = 0.5 / (0.6 * math.pi * 15**2 * found.steel.fu / 1.25)
    assert_brackets(status(shop, project, N=1), 1 / math.hypot(bent, sheared) / 1e3)
    lines = Workshop(tmp_path)
    lines.column()
    lines.member("B", "SHS 100x100x8", 0 * X, 3000 * X)
    lugs = {"plate_thickness_mm": 30, "outer_plate_thickness_mm": 20, "plate_height_mm": 160, "plate_width_mm": 100}
    pin = {"bolt_diameter_mm": 30, "pin_grade": "S355", "end_distance_mm": 80, "gap_mm": 2, "roots_checked": True}
    assert lines.details(ruled(BUTT, kind="pin", plate_grade="S355", **lugs, **pin)) == [found]


def test_a_rule_gives_bolts_to_fin_plates_and_end_plates(tmp_path):
    whole, bare = Workshop(tmp_path, **ODD), Workshop(tmp_path, **ODD)
    bare.bolt = lambda *_, **__: None
    for shop in (whole, bare):
        shop.column()
        shop.fin_plate()
        shop.end_plate(side=-1, name="A")
    bolts = {"bolt_diameter_mm": 20, "bolt_grade": "8.8"}
    rules = [
        {"select": "IfcBeam, Name=B", "rows_mm": [40, 110, 180], "lines_mm": [60], **bolts},
        {"select": "IfcBeam, Name=A", "rows_mm": [70, 160], "gauge_mm": 110, **bolts},
    ]
    expected = whole.details()
    assert (len(expected), bare.details({**FILLETS, "joints": rules})) == (2, expected)
