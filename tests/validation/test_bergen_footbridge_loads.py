"""Actions and load path of the Bergen footbridge calculations, appendices A and B, and the sample from its loads.

"corrected" values repeat the publication's calculation without its slip. The bay lengths are inferred from its
tributary widths, as its drawings were not available.
"""

import math
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from checks.en1991 import footbridge, snow, wind
from checks.sections import get_section
from ifctools import pipeline
from ifctools.analysis import analyse
from ifctools.analysis.loading.climate import peak_pressure, snow_load
from ifctools.analysis.loading.tributary import Carriers, Surface
from ifctools.analysis.solver.loads import GRAVITY
from ifctools.project.actions import CombinationRule
from ifctools.project.analysis import Snow, Wind
from ifctools.project.file import read_project
from ifctools.structure.build import build_structure
from sample_models.footbridge.build import member_forces
from tests.analysis.projects import Result, load, options, rule, run, support, table
from tests.model.builders import member

SOURCE = "Bergen footbridge calculations"
SAMPLE = Path(__file__).parents[2] / "sample_models" / "footbridge"
STRUT = "SHS 120x120x6.3 hot-finished"
WEIGHT = table("[[cases]]", name="L", action="permanent", self_weight=True)
WEIGHT += table("[[combinations]]", name="U", factors={"L": 1.0})
SITE = {"vb_m_per_s": 26, "terrain": "II", "z_m": 4, "z_min_m": 4}
HILL = {"hill_H_m": 450, "hill_Lu_m": 1600, "hill_X_m": -1150}
LEE = {"lee_c0": 0.9, "lee_kI": 1.75}
BAYS = {
    "inner": [3.22, 3.22, 3.88, 3.9, 3.76, 4.17, 3.21, 3.5, 2.9],
    "outer": [3.74, 3.74, 3.88, 2.91, 2.81, 3.87, 3.66, 4.53, 3.49],
}


def compare_all(compare, case, rows):
    for quantity, ours, value, unit, rel, *kind in rows:
        compare(SOURCE, case, quantity, ours, value, unit, rel=rel, kind=kind[0] if kind else "published")


@pytest.mark.parametrize(
    ("name", "weight"), [("HEA 200", 0.415), ("HEA 240", 0.591), ("HEB 240", 0.816), (STRUT, 0.218)]
)
def test_a1_self_weight(compare, name, weight):
    compare(SOURCE, "A.1", name, get_section(name).mass_per_mm * GRAVITY, weight, "kN/m", rel=0.005)


def test_a1_and_a2_the_sample_s_deck_parapet_and_snow(compare, sample):
    """The product has no timber densities, so the deck is an input. Its total must come back from the frame."""
    result, area = sample[0], 32.4 * 3.75
    weight = {row["Case"]: -row["Fz [kN]"] for row in result.table("load_cases")}
    reach = {m.id: np.ptp(result.rows(m.id, "N")[0]) for m in result.model.members}
    steel = sum(m.section.mass_per_mm * GRAVITY * reach[m.id] for m in result.model.members)
    rows = [
        ("joists and boards", (weight["G"] - steel - 19 * 0.72) / area, 0.575, "kN/m²", 0.005),
        ("snow on the deck", weight["snow"] / area, 1.6, "kN/m²", 0.001),
    ]
    compare_all(compare, "A.1 and A.2, sample", rows)


def test_a2_snow(compare):
    site = {"sk_kN_per_m2": 2.0, "delta_sk_kN_per_m2": 0.5, "Hg_m": 150}
    compare(SOURCE, "A.2", "s", 1e3 * snow_load(Snow(**site, altitude_m=138.8), snow.FLAT), 1.6, "kN/m²", rel=1e-3)
    assert 1e3 * snow_load(Snow(**site, altitude_m=251), 1.0) == approx(3.0)


def test_a3_wind(compare):
    terrain, hill = wind.TERRAIN["II"], (450e3, 1600e3, -1150e3, 4e3)
    c0, qp = wind.orography_factor(*hill), 1e3 * peak_pressure(Wind(**SITE, **HILL, **LEE, qp_factor=1.02))
    cf = wind.member_coefficient(get_section(STRUT))
    rows = [
        ("cr", wind.roughness_factor(4e3, terrain), 0.83, "-", 0.01),
        ("Iv, lee", wind.turbulence_intensity(4e3, terrain, 0.9, 1.75), 0.44, "-", 0.02),
        ("Iv, windward", wind.turbulence_intensity(4e3, terrain, c0), 0.21, "-", 0.03),
        ("s", wind.location_factor(*hill), 0.15077, "-", 0.002, "corrected"),
        ("c0, windward", c0, 1.0848, "-", 0.002, "corrected"),
        ("qp, windward", 1e3 * peak_pressure(Wind(**SITE, **HILL)), 0.85218, "kN/m²", 0.002, "corrected"),
        ("qp, lee", 1e3 * peak_pressure(Wind(**SITE, **LEE)), 0.97, "kN/m²", 0.01),
        ("qp", qp, 0.99, "kN/m²", 0.01),
        ("cfx", wind.deck_coefficient(3750, 772), 1.3, "-", 0.001),
        ("cf of the strut", cf, 1.6866, "-", 0.002, "corrected"),
        ("w on the strut", qp * cf * 0.12, 0.20109, "kN/m", 0.002, "corrected"),
    ]
    compare_all(compare, "A.3", rows)


def test_a4_traffic(compare):
    vehicle, crowd = 3.6 * GRAVITY, 5 * 3.75 * 400 / 26
    rows = [
        ("vehicle along the deck", footbridge.vehicle_force(vehicle), 21.182, "kN", 0.001),
        ("crowd along the deck", footbridge.horizontal_force(crowd, vehicle) * 26 / 400, 1.88, "kN/m", 0.005),
    ]
    compare_all(compare, "A.4", rows)


def test_a6_tributary_widths(compare):
    printed = {
        "inner": [1.61, 1.775, 1.945, 1.915, 1.9825, 1.845, 1.6775, 1.6],
        "outer": [1.87, 1.905, 1.6975, 1.43, 1.67, 1.8825, 2.0475, 2.005],
    }
    inner, outer = (1e3 * np.array([0, *accumulate(np.repeat(own, 2) / 2)]) for own in BAYS.values())
    ends = np.array([[(0, a, 0), (3750, b, 0)] for a, b in zip(inner, outer, strict=True)])
    carriers = Carriers(np.arange(len(ends)), ends, np.tile([0.0, 3750.0], (len(ends), 1)))
    surface = Surface(carriers, np.array([1.0, 0.0]))
    shares = surface.spread(surface.bounded())[0]
    for i, (letter, share) in enumerate(zip("CEGIKMOQ", shares[2:-1:2], strict=True)):
        rows = [
            (f"{letter} {side}", w / 1e3, printed[side][i], "m", 1e-3) for side, w in zip(BAYS, share[3:], strict=True)
        ]
        compare_all(compare, "A.6", rows)


def test_b1_member_lengths(compare):
    """Each stringer line runs through the bays that the tributary widths of A.6 give."""
    members, parts = [], []
    for x, (side, bays) in zip((0.4, 3.34), BAYS.items(), strict=True):
        ends = pairwise([0, *accumulate(bays)])
        members += [member(f"{side} {i}", (x, a, 0), (x, b, 0), "HEA 240") for i, (a, b) in enumerate(ends)]
        parts += [support(f"{side}*", at="both"), load(f"{side}*", line_kN_per_m=1)]
    (case,) = run(members, *parts).table("load_cases")
    compare(SOURCE, "B.1", "stringers, by their load at 1 kN/m", -case["Fz [kN]"], 64.39, "m", rel=1e-4)


def secondary(name, y, x_inner, widths, parapet, x0=0.0):
    loads = load(name, area_kN_per_m2=0.575, width_m=widths) + load(name, at="end", point_kN=parapet)
    return member(name, (x0, y, 0), (x0 + 3.75, y, 0), "HEA 200"), loads, [x_inner, x_inner + 2.94]


@pytest.mark.parametrize(
    ("name", "x_inner", "widths", "parapet", "expected"),
    [
        ("D", 0.33, [1.61, 1.87], 0.76, [(2.338, 0.01), (3.746, 0.01), (0.536, 0.01), (1.2287, 0.002, "corrected")]),
        (
            "F",
            0.4,
            1.94,
            0.78,
            [(2.7508, 0.002, "corrected"), (3.7679, 0.002, "corrected"), (0.448, 0.002), (1.372, 0.002, "corrected")],
        ),
    ],
)
def test_b2_secondary_beams(compare, name, x_inner, widths, parapet, expected):
    beam, loads, x = secondary(name, 0, x_inner, widths, parapet)
    result = run([beam], loads, support(name, x_m=x), cases=WEIGHT)
    moments = result.force(name, "My")
    ours = *(row["Fz [kN]"] for row in result.table("reactions")[:2]), -moments.min(), moments.max()
    labels = [("inner reaction", "kN"), ("outer reaction", "kN"), ("outer hogging", "kNm"), ("sagging", "kNm")]
    rows = [(q, o, v, unit, *rest) for (q, unit), o, (v, *rest) in zip(labels, ours, expected, strict=True)]
    compare_all(compare, f"B.2, secondary beam {name}", rows)


@pytest.mark.parametrize(
    ("name", "span", "P", "V", "M", "kind"),
    [
        ("C-E inner", 3.22, 2.338, 2.1211, 2.6485, "corrected"),
        ("C-E outer", 3.74, 3.746, 2.979, 4.536, "published"),
        ("E-G inner", 3.88, 2.771, 2.533, 3.801, "published"),
        ("E-G outer", 3.88, 3.748, 3.021, 4.748, "published"),
    ],
)
def test_b2_stringers(compare, name, span, P, V, M, kind):
    beam = [member("S", (0, 0, 0), (span, 0, 0), "HEA 240")]
    result = run(beam, support("S", at="both"), load("S", at="middle", point_kN=P), cases=WEIGHT)
    rows = [("V", result.peak("S", "Vz"), V, "kN", 0.001, kind), ("M", result.peak("S"), M, "kNm", 0.001, kind)]
    compare_all(compare, f"B.2, stringer {name}", rows)


@pytest.mark.parametrize(
    ("case", "stringers", "values", "rel", "kind"),
    [
        ("with the printed loads", (5.109, 6.086), (5.791, 15.886, 15.729), 0.005, "published"),
        (
            "with the stringers' shears",
            (4.642, 6.0033),
            (5.5831, 15.544, 14.965, 18.07, 18.801, 9.2179),
            0.002,
            "corrected",
        ),
    ],
)
def test_b2_bracket(compare, case, stringers, values, rel, kind):
    foot = (6.64 - 3.86 / 2, 0, -3.86 * math.sin(math.pi / 3))
    members = [member("E", (0, 0, 0), (7.04, 0, 0), "HEB 240"), member("S", foot, (6.64, 0, 0), STRUT)]
    parts = [options(plane="XZ", imperfections=False), support("E, S", at="start"), rule("S", behaviour="truss")]
    parts += [load("E", x_m=x, point_kN=P) for x, P in zip((3.69, 6.64, 7.04), (*stringers, 0.77), strict=True)]
    result = run(members, *parts, load("E", area_kN_per_m2=0.575, width_m=[1.775, 1.905], from_m=3.29), cases=WEIGHT)
    x, shear = result.rows("E", "Vz")
    ours = [
        ("anchor reaction", shear[0], "kN"),
        ("prop reaction", np.diff(shear)[np.isclose(x, 6.64)[1:] & (np.diff(x) == 0)].sum() + stringers[1], "kN"),
        ("sagging moment", result.peak("E"), "kNm"),
        ("strut, at its head", -result.force("S", "N")[-1], "kN"),
        ("strut, at its foot", -result.force("S", "N")[0], "kN"),
        ("tension in the bracket", result.peak("E", "N"), "kN"),
    ]
    rows = [(name, o, value, unit, rel, kind) for (name, o, unit), value in zip(ours, values, strict=False)]
    compare_all(compare, f"B.2, bracket E {case}", rows)


@pytest.fixture(scope="module")
def sample():
    crowd = CombinationRule(name="Crowd", factors={"G": 1.2, "crowd forward": 1.35})
    project = read_project(SAMPLE / "footbridge-loads.toml").model_copy(update={"combinations": (crowd,)})
    job = pipeline.prepare(SAMPLE / "footbridge.ifc", project)
    result = Result(
        job.model,
        analyse(job.model, job.project, job.annex, job.rules, build_structure(job.model, job.project, job.rules, {})),
    )
    return result, {m.name: m.id for m in job.model.members}


def test_the_sample_s_generated_loads(compare, sample):
    cases = {row["Case"]: row for row in sample[0].table("load_cases")}
    gale, struts = cases["wind from left, up"], 10 * 3.8575 * 0.20109
    rows = [
        ("wind across the deck", (gale["Fx [kN]"] - struts) / 32.4, 0.99715, "kN/m", 0.002, "corrected"),
        ("wind along the deck", (gale["Fy [kN]"] - struts / 2) / 32.4, 0.49857, "kN/m", 0.002, "corrected"),
        ("vertical wind", gale["Fz [kN]"] / 32.4 / 3.75, 0.89421, "kN/m²", 0.002, "corrected"),
        ("crowd along the deck", cases["crowd forward"]["Fy [kN]"] / 32.4, 1.88, "kN/m", 0.005),
    ]
    compare_all(compare, "A.3 and A.4, sample", rows)


def test_the_sample_against_statics_and_the_publication(compare, sample):
    """docs/loads.md explains why the sample differs from the published 107 kN and 85 kNm."""
    result, ids = sample
    name = "Crowd +H"  # with its sway imperfection
    strut, bracket = result.peak(ids["Strut G"], "N", name), result.peak(ids["Bracket G"], "My", name)
    statics = {role: np.abs(member_forces(1.2, 1.35)[f"{role} G"]).max(axis=0) for role in ("Strut", "Bracket")}
    rows = [
        ("strut, by statics", strut, statics["Strut"][1], "kN", 0.005, "closed form"),
        ("bracket, by statics", bracket, statics["Bracket"][3], "kNm", 0.005, "closed form"),
    ]
    shear, tension = (result.peak(ids["Bracket G"], force, name) for force in ("Vz", "N"))
    rows += [
        ("strut", strut, 107.04, "kN", 0.05),
        ("bracket moment, with pinned stringers and equal brackets", bracket, 85.44, "kNm", 0.1),
        ("bracket shear", shear, 51.95, "kN", 0.05),
        ("bracket tension", tension, 51.89, "kN", 0.05),
    ]
    compare_all(compare, "Sample under the crowd", rows)


def walkway(ends, others):
    """The moment in one bracket of 7.04 m and the largest strut force, if the other brackets are `others` long."""
    members = []
    for i, y in enumerate(np.arange(10) * 3.6):
        members.append(member(f"B{i}", (0 if i == 4 else 7.04 - others, y, 0), (7.04, y, 0), "HEB 240"))
        members.append(member(f"T{i}", (4.71, y, -3.34), (6.64, y, 0), STRUT))
        if i:
            members += [member(f"S{i} {x}", (x, y - 3.6, 0), (x, y, 0), "HEA 240") for x in (3.69, 6.64)]
            members.append(member(f"X{i}", (3.29, y - 1.8, 0), (7.04, y - 1.8, 0), "HEA 200"))
    deck = [[3.29, 0], [7.04, 0], [7.04, 32.4], [3.29, 32.4]]
    parts = [support("B*", ["x", "y", "z", "rx"], at="start"), support("B*", ["y"], at="end"), support("T*")]
    parts += [rule("T*", behaviour="truss"), rule("S*, X*", ends=ends), load("B*, X*", at="end", point_kN=0.72)]
    parts.append(load("B*, X*", area_kN_per_m2=0.575 + 5 * 1.35 / 1.2, outline_m=deck))
    result = run(members, options(imperfections=False), *parts, cases=WEIGHT.replace("L = 1.0", "L = 1.2"))
    return result.peak("B4"), max(result.peak(f"T{i}", "N") for i in range(10))


def test_continuous_stringers_on_shorter_brackets_explain_the_published_moment():
    """The publication's model has continuous beam joints, and brackets of 5.93 m on average."""
    found = [walkway(ends, others) for ends, others in (("pinned", 5.8), ("rigid", 7.04), ("rigid", 5.8))]
    pinned, continuous, both = found
    assert both[0] < 85.44 < pinned[0] and pinned[1] < 107.04 < continuous[1]
    assert np.ravel(found) == approx([92, 104, 92, 109, 72, 103], abs=0.5)  # regression values, quoted in docs/loads.md
