"""Details of the kinds in docs/joint-kinds.md."""

from dataclasses import replace

from checks.joints import (
    Anchors,
    Bolt,
    ColumnBaseJoint,
    Footing,
    Gusset,
    GussetJoint,
    JointPlate,
    LapBolts,
    LapWelds,
    Profile,
    Support,
    Tongue,
    Weld,
    WeldedEdge,
)
from checks.sections import back_to_back, get_section
from tests.checks.joints.examples import M20, S235, S275, S355, profile

DETAILS = {}


def base(column="HEB 200", side=420, t=30, levels=(-160, 160), lines=(-120, 120), **changes):
    anchors = Anchors(Bolt(24, "4.6"), levels, lines, 500, 80, cut_thread=False)
    plate, footing = JointPlate(side / 2, -side / 2, side, t, S235), Footing(16, (1600, 1600, 1000), True)
    joint = ColumnBaseJoint(profile(column, S235), plate, Weld(6), Weld(6), anchors, footing, 30, 30, True)
    return replace(joint, **changes)


DETAILS |= {
    "moment base": base(),
    "pinned base": base("IPE 400", 440, 15, (0,), (-60, 60), contact=False),
    "four anchors inside": base("HEB 300", 340, 20, (-60, 60), (-70, 70)),
    "square tube base": base("SHS 200x200x8", t=15, lines=(-160, 0, 160)),
    "round tube base": base("CHS 219.1x8", levels=(-130, 130), lines=(-130, 130), contact=False),
}


def gusset_plate(length=300, half=125, t=12, steel=S355):
    """A rectangle that stands square on a column's flange."""
    edge = WeldedEdge((0, -half), (0, half), Weld(8), Support(profile("HEB 300"), "flange", True))
    return Gusset(((0, -half), (length, -half), (length, half), (0, half)), t, steel, (edge,))


def corner_gusset():
    on = Support(profile("HEB 300"), "flange", True)
    edges = tuple(WeldedEdge((0, 0), (200, z), Weld(5), on) for z in (200, -200))
    return Gusset(((0, 0), (200, -200), (400, -70), (400, 70), (200, 200)), 10, S275, edges)


def slotted_tube():
    lap, tongue = LapBolts(M20, (150, 220), (-40, 40)), Tongue(105, 170, 12, S355)
    return GussetJoint(profile("CHS 114.3x5"), gusset_plate(265), 285, lap, LapWelds(5, 180, 14), tongue)


PAIR = Profile(back_to_back(get_section("L 80x80x8"), 10), S275)
DETAILS |= {
    "gusset, angle": GussetJoint(
        profile("L 80x80x8", S275), corner_gusset(), 180, LapBolts(M20, (220, 290, 360), (22,))
    ),
    "gusset, two angles": GussetJoint(PAIR, corner_gusset(), 250, LapBolts(M20, (290, 360), (22,))),
    "gusset, welded angle": GussetJoint(profile("L 120x80x10"), corner_gusset(), 200, welds=LapWelds(5, 170)),
    "gusset, flat": GussetJoint(profile("FL 100x12"), gusset_plate(120), 30, LapBolts(M20, (75,))),
    "gusset, rod": GussetJoint(profile("RD 30"), gusset_plate(150), 30, welds=LapWelds(5, 110), thread=30),
    "gusset, tongue": slotted_tube(),
    "gusset, slotted tube": GussetJoint(profile("SHS 100x100x5"), corner_gusset(), 230, welds=LapWelds(4, 160)),
}


def shown(outcome):
    """The value of each symbol in the calculations."""
    return {step.symbol: step.value for check in outcome.checks for step in check.steps()}
