"""Web cleats, cover plates and tube flanges: Steel Buildings in Europe, SCI P398 and P358, partly seen second-hand."""

from checks.annex import load_annex
from checks.joints import CoverSpliceJoint, FlangeCovers, Options, Profile, check_joint
from checks.sections import i_section
from tests.checks.joints.examples import M20, S275, forces
from tests.checks.joints.more_examples import DETAILS, beam_splice, ring_flange, shown, single_cleat, web_cleats


def shear_resistances(joint):
    found = {}
    for component in check_joint(joint).properties.components:
        found.setdefault(component.name, []).append(component.resistance / 1e3)
    return found


def test_double_cleats(compare):
    ours, source = shear_resistances(web_cleats()), "Steel Buildings in Europe, Part 5"
    for name, index, published in (
        ("bolts in shear", 0, 962),
        ("bolts in shear", 1, 902),
        ("cleat in bearing", 0, 1075),
        ("half of the beam web in bearing", 0, 583),
        ("cleat in shear", 0, 1076),
        ("cleat in block tearing", 0, 954),
        ("half of the beam web in shear", 0, 953),
        ("half of the beam web in block tearing", 0, 501),
    ):
        compare(source, "4.4, double cleats", name + ", support" * index, ours[name][index], published, "kN")
    assert check_joint(web_cleats(), forces(Vz=-450)).status == "pass"


def test_single_cleat(compare):
    ours = shear_resistances(single_cleat())
    for name, index, value in (
        ("bolts in shear", 0, 273.81),
        ("bolts in shear", 1, 211.12),
        ("cleat in block tearing", 0, 333.15),
    ):
        compare(
            "Single cleat",
            "IPE 400",
            name + ", support" * index,
            ours[name][index],
            value,
            "kN",
            rel=0.002,
            kind="regression",
        )


def test_beam_splice(compare):
    """The example takes no least forces for its small compression, so that counts as negligible here."""
    annex, options = load_annex(gamma_M2=1.1, gamma_M2_joints=1.25), Options(negligible=0.1)
    outcome = check_joint(beam_splice(), forces(N=-150, Vz=-150, My=200), annex, options)
    ours = shown(outcome)
    web = next(c.resistance for c in outcome.checks if c.id == "plate_shear")
    for quantity, value, published, unit in (
        ("the web's share of M", ours["kM"], 0.189, "-"),
        ("the web's share of N", ours["kN"], 0.426, "-"),
        ("moment on the web", 2 * ours["Mw"] / 1e6, 54.4, "kNm"),
        ("flange in compression", ours["Fc"] / 1e3, 411, "kN"),
        ("flange in tension", ours["Ft"] / 1e3, 325, "kN"),
        ("flange bolts in shear", ours["Fc"] / 1e3 / outcome["bolt_shear"].utilisation, 565, "kN"),
        ("web covers in shear", 2 * web / 1e3, 850, "kN"),
    ):
        compare("SCI P398", "Example D.1", quantity, value, published, unit)


def test_bearing_column_splice(compare):
    """The guide takes the depth as the lever arm; ours, between the flanges' middles, gives more tension."""
    column = Profile(i_section(260, 260, 10, 17.5, 24, forming="rolled"), S275)
    covers = FlangeCovers(12, 260, 260, S275, M20, (60, 220), 150, packing=30)
    outcome = check_joint(
        CoverSpliceJoint(column, covers, None, contact=True, restrained=True), forces(N=-760, Vz=60, My=110)
    )
    source, case = "Steel Buildings in Europe, Part 5", "5.4, column splice"
    compare(source, case, "βp", shown(outcome)["βp"], 0.72)
    compare(source, case, "bolts in shear", 4 * outcome["bolt_shear"].resistance / 1e3, 272, "kN")
    compare(
        source,
        case,
        "cover, net section",
        next(s.value for s in outcome["axial"].steps() if s.symbol == "Nu,Rd") / 1e3,
        802,
        "kN",
    )
    assert outcome.status == "pass"


def test_ring_flange(compare):
    ours = shown(check_joint(ring_flange(), forces(N=750)))
    for symbol, scale, published, unit in (
        ("k1", 1, 0.354, "-"),
        ("f3", 1, 6.19, "-"),
        ("FT,1", 1e3, 1030, "kN"),
        ("FT,2", 1e3, 1061, "kN"),
        ("FT,3", 1e3, 1624, "kN"),
    ):
        compare("SCI P358", "Example 5, CHS 273", symbol, ours[symbol] / scale, published, unit)


def test_flange_bolted_on_two_sides(compare):
    ours = shown(check_joint(DETAILS["flange on two sides"], forces(N=300)))
    for symbol, value in {"FT,1": 603.75, "FT,2": 565.51, "FT,3": 846.72}.items():
        compare("RHS flange", "SHS 200x8", symbol, ours[symbol] / 1e3, value, "kN", rel=0.002, kind="regression")
