"""Details of the kinds in docs/joint-kinds.md."""

import math
from dataclasses import replace

from checks.joints import (
    BUTT,
    Anchors,
    Bolt,
    Column,
    ColumnBaseJoint,
    CoverSpliceJoint,
    FlangeCovers,
    Foot,
    Footing,
    Gusset,
    GussetJoint,
    JointPlate,
    LapBolts,
    LapWelds,
    LatticeJoint,
    Lug,
    Neighbour,
    Notch,
    PinJoint,
    Profile,
    PurlinCleatJoint,
    Steel,
    Stiffener,
    Support,
    Tongue,
    TubeFlangeJoint,
    WebCleatJoint,
    WebCovers,
    Weld,
    WeldedEdge,
    WeldedJoint,
)
from checks.sections import back_to_back, get_section
from tests.checks.joints.examples import M20, S235, S275, S355, ipe_a_550, profile

PIN_STEEL = Steel(640, 800, 1.0)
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


def beam_splice(bolt=M20):
    """Example D.1 of SCI P398."""
    steel = Steel(275, 410, 0.85)
    flanges = FlangeCovers(12, 180, 280, steel, bolt, (60, 140, 220), 120)
    web = WebCovers(10, 340, 205, steel, bolt, (-120, 0, 120), (70, 155))
    return CoverSpliceJoint(profile("UB 457x191x67", steel), flanges, web, 10, restrained=True)


def ring_flange():
    """Example 5 of SCI P358."""
    return TubeFlangeJoint(profile("CHS 273x6.3"), 20, Steel(265, 410, 0.85), Weld(8), Bolt(24, "8.8"), 8, 53.5, 50)


def pin(d=40, d0=41, steel=PIN_STEEL, a=15, b=20, c=2, plates=S355, **more):
    middle, outer = (Lug(t, plates, 1.6 * d, 1.3 * d, 2 * d, 5 * d, BUTT if t == b else Weld(6)) for t in (b, a))
    return PinJoint(d, d0, steel, middle, outer, c, **{"roots_checked": True} | more)


def lattice(chord, brace, degrees=90, gap=None, **more):
    slope, brace = math.radians(90 - degrees), profile(brace)
    beside = None if gap is None else Neighbour(brace, slope, gap, toe_welded=True)
    return LatticeJoint(brace, profile(chord), BUTT, slope, **{"beside": beside} | more)


DETAILS |= {
    "cover splice": beam_splice(),
    "bearing splice": CoverSpliceJoint(
        profile("HEB 300"),
        FlangeCovers(12, 300, 200, S355, M20, (60, 150), 180, 12, 100, 10),
        WebCovers(8, 180, 100, S355, M20, (-45, 45), (50,), 1),
        contact=True,
    ),
    "ring flange": ring_flange(),
    "flange on two sides": TubeFlangeJoint(
        profile("SHS 200x200x8"), 20, Steel(345, 470, 0.9), Weld(9), M20, 6, 40, 45, 70, 230
    ),
    "pin": pin(80, 82, a=40, b=60),
    "lattice, round Y": replace(lattice("CHS 168.3x8", "CHS 88.9x5", 60), weld=Weld(6)),
    "lattice, round K": lattice("CHS 168.3x8", "CHS 88.9x5", 45, 20),
    "lattice, square T": lattice("SHS 200x200x10", "SHS 120x120x6.3"),
    "lattice, wide X": lattice("SHS 160x160x8", "SHS 140x140x6.3", 60, crossed=True),
    "lattice, gap": lattice("SHS 200x200x10", "SHS 120x120x6.3", 45, 60),
    "lattice, overlap": lattice("SHS 200x200x10", "SHS 120x120x6.3", 45, -70),
    "lattice, round on square": lattice("SHS 200x200x10", "CHS 114.3x5", 45, 60),
}


def web_cleats(**changes):
    """Example 4.4 of Steel Buildings in Europe, Part 5."""
    levels, on = tuple(183.5 - 70 * row for row in range(6)), Support(profile("HEB 300"), "flange", True)
    plate = JointPlate(223.5, -206.5, 90, 10, S275)
    return replace(WebCleatJoint(ipe_a_550(), plate, 11, 2, M20, levels, (50,), 10, 90, 50, levels, on), **changes)


def single_cleat():
    levels, on = (105, 35, -35, -105), Support(profile("HEB 400"), "web", True)
    return WebCleatJoint(
        profile("IPE 400", Steel(355, 490, 0.9)),
        JointPlate(145, -145, 100, 10, S275),
        12,
        1,
        M20,
        levels,
        (55,),
        10,
        100,
        55,
        levels,
        on,
    )


def purlin_cleat(foot):
    return PurlinCleatJoint(
        profile("UPN 160"), profile("IPE 360"), 160, 150, 10, S275, Bolt(16, "8.8"), (55, 115), (-45, 45), 85, 40, foot
    )


def welded(column="HEB 200", beam="IPE 300", steel=S235, throat=6, **more):
    return WeldedJoint(profile(beam, steel), Column(profile(column, steel), **more), Weld(throat), Weld(4))


STIFFENERS = tuple(Stiffener(level, 12, 90, S235, Weld(5)) for level in (144.65, -144.65))
DETAILS |= {
    "web cleats": web_cleats(),
    "notched web cleats": web_cleats(top_notch=Notch(40, 120), support=Support(profile("HEB 700"), "web", False, True)),
    "single web cleat": single_cleat(),
    "welded purlin cleat": purlin_cleat(Weld(5)),
    "bolted purlin cleat": purlin_cleat(Foot(100, 55, 100, 12)),
    "welded beam": welded(),
    "welded shallow beam": welded("HEB 300", "IPE 200"),
    "welded under a cap plate": replace(welded(top=152, stiffeners=STIFFENERS, opposite_depth=400), slope=0.05),
}
