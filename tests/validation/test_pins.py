"""Pins: Conde and others (2023), the design charts of Brandenburg's checking office, and a hand calculation."""

from checks.joints import Steel, check_joint
from tests.checks.joints.examples import UNFACTORED, forces
from tests.checks.joints.more_examples import pin, shown

CONDE = "Conde and others, Journal of Constructional Steel Research 201 (2023) 107752"


def test_pin_of_s355(compare):
    ours = shown(check_joint(pin(16, 17, Steel(355, 510, 0.9), 8, 12, 5), forces(N=10)))
    compare(CONDE, "section 3", "Fv,Rd", ours["Fv,Rd"] / 1e3, 49.2, "kN")
    compare(CONDE, "section 3", "M,Rd", ours["M,Rd"] / 1e6, 0.214, "kNm")
    compare(CONDE, "section 3", "force at M,Rd", 10 * ours["M,Rd"] / ours["M,Ed"], 35.7, "kN")


def test_prototype(compare):
    joint = pin(35.8, 36, Steel(321.16, 670.84, 1), 10.1, 15, 2, Steel(395.27, 520, 0.9))
    outcome = check_joint(joint, forces(N=100), UNFACTORED)
    ours = {component.name: component.resistance / 1e3 for component in outcome.properties.components}
    compare(CONDE, "Table 4, prototype 1", "shear and bending", ours["pin in shear and bending"], 358.4, "kN")
    compare(CONDE, "Table 4, prototype 1", "outer plates in bearing", ours["outer lug in bearing"], 347.9, "kN")


def test_charts(compare):
    for d, fy, fu, symbol, scale, published, unit in (
        (16, 355, 490, "Fv,Rd", 1e3, 47.29, "kN"),
        (24, 355, 490, "Fv,Rd", 1e3, 106.4, "kN"),
        (20, 235, 360, "Fv,Rd", 1e3, 54.29, "kN"),
        (20, 355, 490, "Fb,Rd", 2e4, 10.65, "kN/mm"),
        (24, 235, 360, "Fb,Rd", 2e4, 8.46, "kN/mm"),
        (20, 355, 490, "M,Rd", 1e6, 0.418, "kNm"),
        (24, 235, 360, "M,Rd", 1e6, 0.478, "kNm"),
    ):
        ours = shown(check_joint(pin(d, d + 1, Steel(fy, fu, 0.9)), forces(N=10)))[symbol] / scale
        compare("Bautechnisches Prüfamt Brandenburg, Tipp 22/05", f"d = {d}, fy = {fy}", symbol, ours, published, unit)


def test_replaceable_pin(compare):
    outcome = check_joint(pin(replaceable=True), forces(N=[250, 170], service=[False, True]))
    source = "A hand calculation in an open-source test suite"
    compare(source, "d = 40", "Fb,Rd", outcome["bearing"].resistance / 1e3, 426, "kN", kind="program")
    compare(source, "d = 40", "Fb,Rd,ser", outcome["pin_service"].resistance / 1e3, 170.4, "kN", kind="program")
    assert outcome.status == "pass"
    assert check_joint(pin(replaceable=True), forces(N=250)).status == "partial"
