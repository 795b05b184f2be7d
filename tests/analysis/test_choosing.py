"""Imposed loads on their worst spans, and the combinations that are chosen against all that there are."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

import ifctools
from checks.annex import load_annex
from checks.en1990 import combinations as en1990
from checks.sections import get_section
from ifctools.analysis.choosing import choice
from ifctools.analysis.choosing.search import Options, Space
from ifctools.cli import app
from sample_models.authoring import IfcAuthor
from tests.analysis.projects import load, options, rule, run, support, table
from tests.model.builders import member

EI = 210e3 * get_section("IPE 300").Iy
IMPOSED = table("[[cases]]", name="Q", action="imposed")
LISTED = table("[[combinations]]", name="U", factors={"Q": 1.5})


def continuous(spans, *parts, cases=IMPOSED):
    beam, held = member("B", (0, 0, 0), (6 * spans, 0, 0)), support("B", x_m=list(range(0, 6 * spans + 1, 6)))
    return run([beam], *parts, held, load("B", "Q", line_kN_per_m=10), cases=cases)


@pytest.mark.parametrize(("spans", "hogging", "sagging"), [(2, 0.125, 0.0957), (3, 0.1167, 0.1013), (5, 0.1196, 0.1)])
def test_a_continuous_beam_gets_the_moments_of_the_three_moment_equation(spans, hogging, sagging):
    moments = continuous(spans).force("B", "My") / (1.5 * 10 * 6**2)
    assert (-moments.min(), moments.max()) == approx((hogging, sagging), rel=1e-3)


def test_deflection_with_one_of_two_spans_loaded():
    assert continuous(2).check("B").demand == approx(0.00915 * 10 * 6000**4 / EI, rel=2e-3)


def test_a_pattern_can_be_read_from_the_tables():
    result = continuous(5)
    rows = result.analysis.forces.uls
    name = rows.names[rows.combination[rows.values[:, 4].argmin()]]
    factors = {row["Combination"]: row["Factors"] for row in result.table("combinations")}
    assert factors[name] in ("1.5 Q[1, 2, 4]", "1.5 Q[2, 4, 5]") and set(rows.names) <= set(factors)
    assert result.table("spans")[3] == {"Span": 4, "Member": "B", "From [m]": 18, "To [m]": 24}
    assert sum(row["Fz [kN]"] for row in result.table("reactions") if row["Combination"] == name) == approx(270)


@pytest.mark.parametrize(
    ("setting", "cases", "patterned"),
    [
        (options(load_patterns=False), IMPOSED, False),
        ("", IMPOSED + "patterned = false\n", False),
        ("", table("[[cases]]", name="Q", action="snow"), False),
        ("", table("[[cases]]", name="Q", action="other", patterned=True), True),
        ("", IMPOSED + LISTED, False),
        (options(load_patterns=True), IMPOSED + LISTED, True),
    ],
)
def test_the_project_says_what_is_patterned(setting, cases, patterned):
    sagging = continuous(2, setting, cases=cases).force("B", "My").max() / (1.5 * 10 * 6**2)
    assert sagging == approx(0.0957 if patterned else 9 / 128, rel=1e-3)


def check(folder, author, *parts):
    (folder / "m.toml").write_text("".join(parts), encoding="utf-8")
    return ifctools.check(author.write(folder / "m.ifc"))


@pytest.mark.parametrize(
    ("keys", "q", "status"),
    [
        ({}, 27, "partial"),
        ({}, 15, "pass"),
        ({"load_patterns": True}, 27, "fail"),
        ({"load_patterns": False}, 27, "pass"),
    ],
)
def test_a_listed_combination_is_questioned_where_a_pattern_fails(tmp_path, keys, q, status):
    author = IfcAuthor()
    author.add_member("B", "IPE 240", (0, 0, 0), (9400, 0, 0))
    held = support("IfcBeam", ["x", "y", "z", "rx"], x_m=[2, 7.4]), rule("IfcBeam", compression_flange_held=True)
    parts = options(deflections=False, **keys), *held, IMPOSED, LISTED, load("IfcBeam", "Q", line_kN_per_m=q)
    results = check(tmp_path, author, *parts)
    assert list(results.members.status) == [status]
    assert [point.id for point in results._report.questions] == ["load-patterns"] * (status == "partial")


def test_the_force_table_can_be_left_out(tmp_path):
    author = IfcAuthor()
    author.add_member("B", "IPE 240", (0, 0, 0), (4000, 0, 0))
    check(tmp_path, author, support("IfcBeam", at="both"), IMPOSED, load("IfcBeam", "Q", line_kN_per_m=1))
    arguments = ["check", tmp_path / "m.ifc", "--only", "json", "--no-force-table", "--out", tmp_path / "out"]
    assert CliRunner().invoke(app, list(map(str, arguments))).exit_code == 0
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["m.json"]


def test_a_wheel_finds_the_middle_and_the_end_of_each_stringer():
    members = [member(f"G{i}", (0, y, 0), (12, y, 0), "HEB 400") for i, y in enumerate((-1.5, 1.5))]
    members += [member(f"X{x}", (x, -1.5, 0), (x, 1.5, 0)) for x in range(0, 13, 2)]
    members += [member(f"S{x} {y}", (x, y, 0), (x + 2, y, 0)) for x in range(0, 12, 2) for y in (-1.1, -0.2, 1.1)]
    parts = 'structure = "bridge"', options(ends="rigid", frequencies=False), support("G*", at="both")
    deck = table("[footbridge]", select="S*", centreline_m=[[0, 0], [12, 0]], width_m=2.6)
    result = run(members, *parts, rule("S*", ends="pinned"), deck, "[footbridge.vehicle]", cases="")
    for x in (0, 4, 10):
        assert result.peak(f"S{x} -0.2") == approx(1.35 * 40 * 2 / 4, rel=0.01)
        assert result.peak(f"S{x} -0.2", "Vz") == approx(1.35 * 40, rel=0.01)


VARIABLE = [
    *(en1990.Variable(f"Q{i}", "imposed") for i in range(2)),
    en1990.Variable("H", "roof"),
    en1990.Variable("V", "traffic", "moving", 0.0),
    en1990.Variable("T", "temperature", "moving"),
    *(en1990.Variable(f"{action}{i}", action, action) for action in ("snow", "wind") for i in range(2)),
]


@pytest.mark.parametrize(("code", "structure"), [*product(("EN", "NO", "SE", "DK"), ("building", "bridge"))])
@pytest.mark.parametrize("state", ["ultimate", "characteristic"])
def test_the_schemes_reach_what_the_list_does(code, structure, state):
    names, actions = ["G", *(case.name for case in VARIABLE)], (["G"], VARIABLE, load_annex(code, structure))

    def vector(factors):
        return np.array([dict(factors).get(name, 0.0) for name in names])

    schemes = [Options(vector(s.fixed), vector(s.free), True) for s in getattr(en1990, f"{state}_schemes")(*actions)]
    space = Space(schemes, np.arange(len(names)), [np.array(group) for group in ((4, 5), (6, 7), (8, 9))])
    listed = np.array([vector(c.factors) for c in getattr(en1990, state)(*actions)])
    effects = np.random.default_rng(0).normal(size=(500, len(names)))
    effects[:, 1] = np.abs(effects[:, 1])  # the list has no favourable permanent load by itself
    assert space.largest(effects)[0] == approx((effects @ listed.T).max(axis=1))


def seeded_frame(seed):
    """Two bays and two storeys in a plane. Odd seeds have pinned feet, every third a cross, and some sway."""
    rng, author = np.random.default_rng(seed), IfcAuthor()
    x, z = np.cumsum([0, *rng.uniform(4000, 7000, 2)]).round(), (0, 3600, 7000)
    for i, k in product(range(3), range(2)):
        section = rng.choice(["HEA 180", "HEB 200", "HEB 240"])
        author.add_member(f"C{i}{k}", section, (x[i], 0, z[k]), (x[i], 0, z[k + 1]), ifc_class="IfcColumn")
    beams = {f"B{i}{k}": ((x[i], 0, z[k + 1]), (x[i + 1], 0, z[k + 1])) for i, k in product(range(2), range(2))}
    for name, ends in beams.items():
        author.add_member(name, rng.choice(["IPE 270", "IPE 330"]), *ends)
    parts = [
        options(plane="XZ", ends="rigid", imperfections="all"),
        support("IfcColumn", ("fixed", "pinned")[seed % 2]),
    ]
    if seed % 3 == 0:
        for i in (0, 1):
            author.add_member(
                f"R{i}", "CHS 33.7x3.2 hot-finished", (x[i], 0, 0), (x[1 - i], 0, z[1]), ifc_class="IfcMember"
            )
        parts.append(rule("IfcMember", behaviour="tension-only"))
    parts += [rule("IfcColumn", braced_z=True), rule("IfcBeam", braced_z=True)]
    parts += [table("[[cases]]", name="G", action="permanent", self_weight=True), load("IfcBeam", "G", line_kN_per_m=9)]
    parts += [table("[[cases]]", name="S", action="snow"), load("IfcBeam, Name=/B.1/", "S", line_kN_per_m=5)]
    for name, way, line in (("W1", "+x", 0), ("W2", "-x", 2)):
        parts.append(table("[[cases]]", name=name, action="wind", group="wind"))
        parts.append(load(f"IfcColumn, Name=/C{line}./", name, line_kN_per_m=float(rng.uniform(1, 4)), direction=way))
    return author, parts, {name: float(rng.uniform(6, 18)) for name in beams}


def every_combination(beams):
    variable = [en1990.Variable(name, "imposed") for name in beams]
    variable += [en1990.Variable("S", "snow"), *(en1990.Variable(f"W{i}", "wind", "wind") for i in (1, 2))]
    for state, combine in (("ULS", en1990.ultimate), ("SLS", en1990.characteristic)):
        for i, c in enumerate(combine(["G"], variable, load_annex())):
            yield table("[[combinations]]", name=f"{state}{i}", factors=dict(c.factors), limit_state=state)


def chosen_and_all(folder, seed):
    author, parts, beams = seeded_frame(seed)
    together = [load(f"IfcBeam, Name={name}", "Q", line_kN_per_m=q) for name, q in beams.items()]
    apart = [load(f"IfcBeam, Name={name}", name, line_kN_per_m=q) for name, q in beams.items()]
    apart += [table("[[cases]]", name=name, action="imposed", patterned=False) for name in beams]
    return check(folder, author, *parts, IMPOSED, *together), check(
        folder, author, *parts, *apart, *every_combination(beams)
    )


@pytest.mark.parametrize("seed", [0, 1])
def test_the_chosen_combinations_give_the_utilisations_of_all(tmp_path, monkeypatch, seed):
    monkeypatch.setattr("ifctools.forces.combining.combinations.FEW_WAYS", 0)
    chosen, every = chosen_and_all(tmp_path, seed)
    assert len(chosen._report.forces.uls.names) < len(every._report.forces.uls.names) / 4
    for name, ours, theirs in zip(chosen.members.name, *(r.members.utilisation for r in (chosen, every)), strict=True):
        assert ours == approx(theirs, rel=0.01 if name.startswith("R") else 1e-3)  # a slack rod is not linear
    for name in ("deflection", "sway"):
        ours, theirs = (list(r.checks.utilisation[r.checks.id == name]) for r in (chosen, every))
        assert ours == approx(theirs, rel=1e-3)


def test_what_spans_that_share_a_number_hide_is_declared(monkeypatch):
    exact = continuous(40).peak("B")
    monkeypatch.setattr(choice, "FEWEST_SPANS", 3)
    monkeypatch.setattr(choice, "MOST_SPANS", 3)
    few = continuous(40)
    assert 1.001 * few.peak("B") < exact <= few.peak("B") * (1 + few.analysis.shortfall["B"].member)
