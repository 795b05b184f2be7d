"""The whole workbook of ETABS and SAP2000, STAAD.Pro's end forces, and tables as people save them."""

import math

import numpy as np
import pytest

from checks.core.questions import Code
from checks.sections import i_section
from ifctools import pipeline
from ifctools.errors import InputError
from ifctools.forces.reading.read_table import read_table
from ifctools.project.forces import TableSettings
from ifctools.project.schema import Project
from ifctools.tables.sheets import cell_text, read_sheets
from sample_models.authoring import IfcAuthor
from tests.forces.helpers import beam, codes, listed, load, model_of, save
from tests.forces.test_formats import MODEL, NATIVE, ROWS

UNITS = ["KN"] * 3 + ["KN-m"] * 3


def table(title, headings, units, *rows):
    return {title[:31]: [[f"TABLE:  {title}"], headings.split(), units, *map(list, rows)]}


def portal(forces=None, **more):
    """SAP2000's tables of a column of 4 m, turned by 90°, and a beam of 6 m that is hinged to it."""
    forces = forces or [("U1", "Combination", 1)]
    rows = [(1, x, name, kind, -50 * f, 2 * f, 0, 0, 0, -2 * x * f) for name, kind, f in forces for x in (0, 2, 4)]
    rows += [
        (2, x, name, kind, 0, (10 * x - 30) * f, 0, 0, 0, 5 * x * (6 - x) * f)
        for name, kind, f in forces
        for x in (0, 3, 6)
    ]
    releases = [f"{force}{end}" for end in "IJ" for force in ("P", "V2", "V3", "T", "M2", "M3")]
    return {
        **table(
            "Element Forces - Frames",
            "Frame Station OutputCase CaseType P V2 V3 T M2 M3",
            ["Text", "m", "Text", "Text", *UNITS],
            *rows,
        ),
        **table(
            "Joint Coordinates",
            "Joint GlobalX GlobalY GlobalZ",
            ["Text", "m", "m", "m"],
            (1, 0, 0, 0),
            (2, 0, 0, 4),
            (3, 6, 0, 4),
        ),
        **table("Connectivity - Frame", "Frame JointI JointJ", ["Text"] * 3, (1, 1, 2), (2, 2, 3)),
        **table("Frame Local Axes Assignments 1 - Typical", "Frame Angle", ["Text", "Degrees"], (1, 90)),
        **table(
            "Frame Release Assignments 1 - General",
            " ".join(["Frame", *releases]),
            ["Text"] + ["Yes/No"] * 12,
            (2, *["No"] * 5, "Yes", *["No"] * 6),
        ),
        **table(
            "Joint Restraint Assignments",
            "Joint U1 U2 U3 R1 R2 R3",
            ["Text"] + ["Yes/No"] * 6,
            (1, *["Yes"] * 6),
            (3, *["Yes"] * 4, "No", "No"),
        ),
        **more,
    }


def modelled(folder):
    author = IfcAuthor()
    author.add_member("beam", "IPE 300", (26000, 5000, 4000), (20000, 5000, 4000))
    author.add_member("post", "HEB 200", (20000, 5000, 0), (20000, 5000, 4000), z_axis=(0, 1, 0), ifc_class="IfcColumn")
    return pipeline.prepare(author.write(folder / "model.ifc"), Project())


def checked(folder, sheets):
    return pipeline.check(modelled(folder), save(folder, sheets))


def test_a_workbook_is_matched_by_geometry_with_its_axes_releases_and_supports(tmp_path):
    forces = load(tmp_path, portal(), modelled(tmp_path).model)
    rows = listed(forces.uls)
    assert [(row[2], row[5], row[7]) for row in rows[:3]] == [(0, 30, 0), (3, 0, 45), (6, -30, 0)]
    assert rows[-1][3:] == (-50, 0, -2, 0, -8, 0) and not forces.reasons and not forces.other_readings
    frame, inf = forces.matched.frame, math.inf
    assert frame.bars[1].fixity_start == (inf, inf, inf, inf, 0, inf) and frame.bars[1].fixity_end == (inf,) * 6
    assert [(s.node, s.stiffness[3:]) for s in frame.supports] == [(0, (inf, inf, inf)), (2, (inf, 0, 0))]
    assert forces.supports[0][0] == pytest.approx((20000, 5000, 0))


def test_the_workbook_s_releases_and_supports_reach_the_structure(tmp_path):
    structure = checked(tmp_path, portal()).stability.structure
    stops, inf = structure.stops, math.inf
    at = {(m, bool(x > 2000)): i for i, (m, x) in enumerate(zip(stops.member.tolist(), stops.x, strict=True))}
    assert stops.fixity[at[0, True], 4:].tolist() == [0, inf]
    assert structure.supports[stops.node[at[1, False]]].tolist() == [inf] * 6
    assert structure.supports[stops.node[at[0, False]]].tolist() == [inf] * 4 + [0, 0]


def test_without_local_axes_both_positions_of_a_turned_section_are_checked(tmp_path):
    sheets = {name: rows for name, rows in portal([("U1", "Combination", 12)]).items() if "Local Axes" not in name}
    forces = load(tmp_path, sheets, modelled(tmp_path).model)
    assert listed(forces.uls)[-1][7:] == (-96, 0)
    assert np.abs(listed(forces.other_readings[0].uls())[-1][7:]).tolist() == [0, 96]


def test_a_fault_in_the_geometry_leaves_the_match_by_name(tmp_path):
    sheets = portal(**table("Connectivity - Frame", "Frame JointI JointJ", ["Text"] * 3, (1, 1, 2), (2, 2, 99)))
    forces = load(tmp_path, sheets, model_of(beam("1", 4), beam("2")))
    assert len(forces.uls.x) == 6 and "matched-by-name" in codes(forces)


def test_the_workbook_s_combinations_are_formed_and_outrank_their_names(tmp_path):
    parts = [("Base", "Linear Add", "G", 1.0, "Deflection"), ("Base", None, "Q", 1.0, None)]
    parts += [("Service truck", "Linear Add", "Base", 1.35, "None"), ("Service truck", None, "Q", 0.15, None)]
    defined = table(
        "Combination Definitions", "ComboName ComboType CaseName ScaleFactor SteelDesign", ["Text"] * 5, *parts
    )
    forces = checked(tmp_path, portal([("G", "LinStatic", 0.2), ("Q", "LinStatic", 0.4)], **defined)).forces
    assert (forces.uls.names, forces.sls.names, forces.other_readings) == (("Service truck",), ("Base",), ())
    assert listed(forces.uls)[1][7] == pytest.approx(45 * (1.35 * 0.2 + 1.5 * 0.4))


@pytest.mark.parametrize(("last", "complete"), [(2.99, True), (2.8, False)])
def test_a_column_needs_no_rows_within_the_depth_of_its_beam(tmp_path, last, complete):
    author = IfcAuthor()
    author.add_member("C", "HEB 300", (0, 0, 0), (0, 0, 3600), ifc_class="IfcColumn")
    author.add_member("B", "UB 610x229x125", (0, 0, 3294), (6000, 0, 3294))
    model = pipeline.prepare(author.write(tmp_path / "model.ifc"), Project()).model
    forces = load(tmp_path, f"member,x [m],N [kN]\nC,0,-200\nC,{last},-200\n", model)
    assert [p.code for points in forces.open_points.values() for p in points] == [Code.FORCES_INCOMPLETE] * (
        not complete
    )


def test_the_real_etabs_workbook_gives_by_geometry_what_it_gives_by_name(corpus, tmp_path):
    path = corpus / "more" / "etabs22_steel_building_tables.xlsx"
    sheets = {sheet.name: sheet.rows for sheet in read_sheets(path)}
    points = {row[0]: 1000 * np.array(row[5:8]) for row in sheets["Point Object Connectivity"][3:]}
    shapes = {r[0]: i_section(r[5], r[6], r[8], r[7], r[11]) for r in sheets["Frame Sec Def - Steel I"][3:]}
    section = {row[2]: shapes[row[5]] for row in sheets["Frame Assigns - Summary"][3:]}
    combined = {"combinations": [{"name": "U", "factors": {"Dead": 1.35, "Live": 1.5}}]}
    feet = [cell_text(row[0]) for row in sheets["Column Object Connectivity"][3:] if points[row[3]][2] == 0]
    rigid = [cell_text(row[2]) for row in sheets["Frame Assigns - Summary"][3:] if not row[9]]
    # What the other sheets say, for the run that has only the forces.
    stated = {
        "supports": [{"select": f'Name="{name}"', "at": "base", "hold": "pinned"} for name in feet],
        "members": [{"select": f'Name="{name}"', "ends": "rigid"} for name in rigid],
    }

    def members(forces, disguised):
        author = IfcAuthor()
        for kind, z_axis in (("Beam", (0, 0, 1)), ("Column", (1, 0, 0))):
            for n, row in enumerate(sheets[f"{kind} Object Connectivity"][3:]):
                ends = [points[node] + disguised * np.array([52e3, -7e3, 1200]) for node in row[3:5]]
                name = f"{kind} no. {n}" if disguised else cell_text(row[0])
                author.add_member(
                    name,
                    section[row[0]],
                    *ends[:: -1 if disguised and n % 2 else 1],
                    z_axis=z_axis,
                    ifc_class=f"Ifc{kind}",
                )
        project = Project.model_validate(combined if disguised else combined | stated)
        return pipeline.check(pipeline.prepare(author.write(tmp_path / "model.ifc"), project), forces).members

    by_name = members(save(tmp_path, {name: rows for name, rows in sheets.items() if "Forces" in name}), False)
    by_geometry = members(path, True)
    assert len(by_name) == 69 and all(member.utilisation for member in by_name)
    assert [m.utilisation for m in by_geometry] == pytest.approx([m.utilisation for m in by_name], rel=1e-3)


STAAD = """Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm
7,CO1,15,120,65,-2,-2,4,60
,,16,-120,55,2,2,8,-30
"""


def test_staad_end_actions_become_internal_forces(tmp_path):
    assert [row[2:] for row in listed(load(tmp_path, STAAD, MODEL).uls)] == [ROWS[0], ROWS[2]]


@pytest.mark.parametrize("more", ["7,CO2,16,1,0,0,0,0,0\n,,15,-1,0,0,0,0,0\n", "8,CO1,16,1,0,0,0,0,0\n"])
def test_staad_rows_out_of_order_are_refused(tmp_path, more):
    with pytest.raises(InputError, match=r"row 4.*start and then the end"):
        load(tmp_path, STAAD + more, MODEL)


def test_the_real_staad_workbook_is_in_equilibrium(corpus):
    """Along the short columns, under dead load and temperature, each shear is the slope of its moment."""
    found = read_table(corpus / "more" / "staad_beam_end_forces.xlsx", TableSettings())
    assert len(found.x) == 1900
    rows = found.values[(found.label == 0) & (found.case < 3)]
    start, end = rows[::2], rows[1::2]
    assert (start[:, 0] < end[:, 0]).all() and start[0, 0] == pytest.approx(-12.782 * 4448.2, rel=1e-4)
    assert (end - start)[:, [5, 4]] / (3.25 * 304.8) == pytest.approx(start[:, [1, 2]], rel=2e-3, abs=10)


HEAD = "member;combination;x [m];N [kN];Vy [kN];Vz [kN];Mx [kNm];My [kNm];Mz [kNm]"


def lines(names=("7;CO1",) * 3, xs=(0, 3, 6), tail="", scale=(1,) * 6):
    cells = (";".join(str(v * s) for v, s in zip(row[1:], scale, strict=True)) for row in ROWS)
    return "".join(f"{name};{x};{own}{tail}\n" for name, x, own in zip(names, xs, cells, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}\n" + lines(("7;CO1", ";", ";")),
        f"{HEAD}\n" + lines(("7;CO1", "7;", "7;")),
        f"{HEAD}\n-;;-;;;;;;\n" + lines(),
        f"{HEAD}\n" + lines(xs=("0,0", "3,000-", "6,000+")),
        f"{HEAD}\n" + lines(xs=("0,00>>", "3,00 (+)", "6,00<<")),
        f"{HEAD};Note;Factor\n" + lines(tail=";ok;1") + ";" * 9 + "sum;3\n",
        "member;combination;x;N;Vy;Vz;Mx;My;Mz\n;;m;N;N;N;kNcm;kNcm;kNcm\n" + lines(scale=(1000,) * 3 + (100,) * 3),
        "member;combination;x;N;Vy;Vz;Mx;My;Mz;Span;Factor\n;;m;kN;kN;kN;kNm;kNm;kNm;m;1\n" + lines(tail=";6;1"),
    ],
)
def test_tables_as_they_are_saved(tmp_path, text):
    assert listed(load(tmp_path, text, MODEL).uls) == listed(load(tmp_path, NATIVE, MODEL).uls)


def test_a_gap_among_repeated_names_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 4.*empty"):
        load(tmp_path, f"{HEAD}\n" + lines(("7;CO1", "7;CO1", ";CO1")), MODEL)


def test_a_step_that_is_named_on_its_first_row_holds_until_the_next(tmp_path):
    head = "Frame;OutputCase;StepType;StepNum;Station [m];P [kN]\n"
    found = read_table(save(tmp_path, head + "1;U;Step;1;0;5\n;;;;6;5\n;;;2;0;9\n;;;;6;9\n"), TableSettings())
    assert [found.cases[i].name for i in found.case] == ["U step 1"] * 2 + ["U step 2"] * 2


def test_a_combination_of_the_workbook_that_cannot_be_formed_is_a_question(tmp_path):
    parts = [("U1", "Linear Add", "G", 1.35), ("U2", "Linear Add", "G", 1.35), ("U2", None, "Wind", 1.5)]
    defined = table("Combination Definitions", "ComboName ComboType CaseName ScaleFactor", ["Text"] * 4, *parts)
    sheets, model = portal([("G", "LinStatic", 0.2)], **defined), modelled(tmp_path).model
    asked = load(tmp_path, sheets, model).open_points
    assert [point.code for points in asked.values() for point in points] == [Code.CASE_LEFT_OUT] * 2
    assert not load(tmp_path, sheets, model, '[force_table]\nunfactored = ["U2"]').open_points


@pytest.mark.parametrize(("moment", "asked"), [(45.4, 0), (90, 1)])
def test_an_own_sheet_beside_the_export_may_hold_no_larger_forces(tmp_path, moment, asked):
    sheets = portal(Mine=[["member", "combination", "My [kNm]"], [2, "Erection", moment]])
    assert len(load(tmp_path, sheets, modelled(tmp_path).model).open_points) == asked
