"""The same forces, written by hand in each program's layout and signs, are read as the same rows.

The beam is 6 m long with N = -120 kN and a torque of 2 kNm. It carries 20 kN/m downward with end moments of -60 and
-30 kNm, and Mz runs from -4 to 8 kNm.
"""

import numpy as np
import pytest

from tests.forces.helpers import beam, codes, listed, load, model_of, native, said

ROWS = [(0, -120, 2, 65, 2, -60, -4), (3, -120, 2, 5, 2, 45, 2), (6, -120, 2, -55, 2, -30, 8)]
NATIVE = native(*(f"7,CO1,{','.join(map(str, row))}" for row in ROWS))
MODEL = model_of("7")

ROBOT_POINTS = """Member/Point (m)/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)
 7/ origin (15)/ 101 (C);120,00;2,00;65,00;-2,00;-60,00;4,00
 7/ +/- MY x=3,00/ 101 (C);120,00;2,00;5,00;-2,00;45,00;-2,00
 7/ end (16)/ 101 (C);120,00;2,00;-55,00;-2,00;-30,00;-8,00
""".encode("utf-16")
RFEM_HEADER = [
    ["Member", "Node", "Location", "Forces [kN]", None, None, "Moments [kNcm]", None, None, None],
    ["No.", "No.", "x [m]", "N", "Vy", "Vz", "MT", "My", "Mz", "Cross-Section"],
]
RFEM_ROWS = [
    [7, 15, 0, -120, 2, 65, 200, -6000, 400, "1 - IPE 300"],
    [None, None, 3, -120, 2, 5, 200, 4500, -200],
    [None, 16, 6, -120, 2, -55, 200, -3000, -800],
    [None, "Max Vz", 0, -120, 2, 65, 200, -6000, 400],
    ["Max My", None, None, None, None, None, None, 4500],
    [None, "Min Vz", 6, -120, 2, -55, 200, -3000, -800],
]
RFEM_5 = {"1.1 Nodes": [["Node", "X [m]"], [15, 0]], "CO1 - 4.1 Members - Internal Fo": [*RFEM_HEADER, *RFEM_ROWS]}
RFEM_6 = """Member;Node;Location;;Forces [kN];;;Moments [kNm];;;
No.;No.;x [m];;N;Vy;Vz;MT;My;Mz;Member Comment
;ULS;CO1 - 1.35 * LC1
7;15;0.000;;-120.00;2.00;65.00;2.00;-60.00;4.00;Beam
;;3.000;;-120.00;2.00;5.00;2.00;45.00;-2.00;
;16;6.000;;-120.00;2.00;-55.00;2.00;-30.00;-8.00;
Extremes;15;0.000;Vz;-120.00;2.00;65.00;2.00;-60.00;4.00;
7;16;6.000;;-120.00;2.00;-55.00;2.00;-30.00;-8.00;
Total;;;;-120.00;2.00;65.00;2.00;45.00;4.00;
max/min;;;;-120.00;2.00;-55.00;2.00;-60.00;-8.00;
"""
CSI_VALUES = [(-120, -65, 2, 2, 4, -60), (-120, -5, 2, 2, -2, 45), (-120, 55, 2, 2, -8, -30)]
CSI_UNITS = ["KN", "KN", "KN", "KN-m", "KN-m", "KN-m"]
SAP = {
    "Element Forces - Frames": [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", "StepType", "P", "V2", "V3", "T", "M2", "M3", "FrameElem"],
        ["Text", "m", "Text", "Text", "Text", *CSI_UNITS, "Text"],
        *(["7", 3 * i, "COMB1", "Combination", None, *values, "7-1"] for i, values in enumerate(CSI_VALUES)),
        *(["7", 3 * i, "DEAD", "LinStatic", None, *[999] * 6, "7-1"] for i in range(3)),
    ],
    "Element Joint Forces - Frames": [
        ["Frame", "Joint", "OutputCase", "F1", "F2", "F3", "M1", "M2", "M3"],
        ["Text", "Text", "Text", *CSI_UNITS],
        ["7", "1", "COMB1", *[999] * 6],
    ],
}
ETABS_HEADER = [
    ["TABLE:  Element Forces - Beams"],
    [
        "Story",
        "Beam",
        "Unique Name",
        "Output Case",
        "Case Type",
        "Step Type",
        "Station",
        "P",
        "V2",
        "V3",
        "T",
        "M2",
        "M3",
    ],
    [None] * 6 + ["mm", *CSI_UNITS],
]
ETABS = {
    "Element Forces - Beams": [
        *ETABS_HEADER,
        *(["Story1", "B1", 7, "Comb1", "Combination", None, 3000 * i, *row] for i, row in enumerate(CSI_VALUES)),
    ]
}
FEM_DESIGN = """Bars, Internal forces, Ultimate - Load comb.: LC1
ID\tx\tN\tTy'\tTz'\tMt\tMy'\tMz'
[-]\t[m]\t[kN]\t[kN]\t[kN]\t[kNm]\t[kNm]\t[kNm]
7\t0.000\t-120.000\t2.000\t65.000\t2.000\t-60.000\t4.000
7\t3.000\t-120.000\t2.000\t5.000\t2.000\t45.000\t-2.000
7\t3.000\t-120.000\t2.000\t5.000\t2.000\t45.000\t-2.000
7\t6.000\t-120.000\t2.000\t-55.000\t2.000\t-30.000\t-8.000

Bars, Internal forces, Quasi-permanent - Load comb.: LC2
ID\tx\tN\tTy'\tTz'\tMt\tMy'\tMz'
[-]\t[m]\t[kN]\t[kN]\t[kN]\t[kNm]\t[kNm]\t[kNm]
7\t0.000\t-50.000\t0.000\t0.000\t0.000\t0.000\t0.000

Bars, Displacements, Ultimate - Load comb.: LC1
ID\tx\tex'\tey'\tez'\tfix'\tfiy'\tfiz'
[-]\t[m]\t[mm]\t[mm]\t[mm]\t[rad]\t[rad]\t[rad]
7\t0.000\t1\t2\t3\t4\t5\t6
"""
FILES = {
    "Robot": ROBOT_POINTS,
    "RFEM 5": RFEM_5,
    "RFEM 6": RFEM_6,
    "SAP2000": SAP,
    "ETABS": ETABS,
    "FEM-Design": FEM_DESIGN,
}


@pytest.mark.parametrize("program", FILES)
def test_each_layout_gives_the_same_rows(tmp_path, program):
    forces = load(tmp_path, FILES[program], MODEL)
    assert [row[2:] for row in listed(forces.uls)] == ROWS
    assert program.split()[0] in forces.source and program.split()[0] in forces.notes[0]
    assert not forces.reasons
    assert "other sign" not in said(forces.assumptions, "7")
    assert "run the same way" in said(forces.assumptions, "7")


def test_robot_nodes_are_the_ends_in_their_order(tmp_path):
    table = "Barre/Noeud/Cas\tFX [daN]\tFZ [daN]\tMY [daNm]\n7/ 9/ 3 (C)\t100\t-500\t3000\n7/ 2/ 3 (C)\t100\t-500\t0\n"
    assert listed(load(tmp_path, table, MODEL).uls) == [
        (0, "3", 0, -1, 0, -5, 0, 30, 0),
        (0, "3", 6, -1, 0, -5, 0, 0, 0),
    ]


def test_robot_cases_without_a_mark_are_unfactored(tmp_path):
    forces = load(tmp_path, "Bar/Node/Case;FX (kN)\n7/1/1;10\n7/2/1;10\n", MODEL)
    assert not len(forces.uls.x) and "unfactored" in said(forces.reasons, "7")


def test_robot_envelope_and_numbered_points(tmp_path):
    rows = "".join(f"7/{i}/ULS{side};{n}\n" for i in (1, 2, 3) for side, n in (("+", 30), ("-", -10)))
    forces = load(tmp_path, "Bar/Point/Case;FX (kN)\n" + rows, MODEL)
    assert forces.uls.envelope.tolist() == [True]
    assert [row[2:4] for row in listed(forces.uls)] == [(x, n) for x in (0, 3, 6) for n in (-30, 10)]


def test_rfem_sheets_say_what_their_rows_are(tmp_path):
    sheets = {f"{case} - 4.1 Members": [*RFEM_HEADER, *RFEM_ROWS[:3]] for case in ("LC1", "CO1", "CO2", "RC1")}
    forces = load(tmp_path, sheets, MODEL, '[[combinations]]\nname = "CO2"\nlimit_state = "SLS"')
    assert (forces.uls.names, forces.uls.envelope.tolist(), forces.sls.names) == (("CO1", "RC1"), [0, 1], ("CO2",))


def test_rfem_table_of_no_stated_case_is_taken_as_factored_and_says_so(tmp_path):
    forces = load(tmp_path, {"Sheet1": [*RFEM_HEADER, *RFEM_ROWS]}, MODEL)
    assert len(forces.uls.x) == 3 and "names no combinations" in said(forces.assumptions, "7")


RFEM_FORCES, RFEM_UNITS = ["N", "Vy", "Vz", "MT", "My", "Mz"], ["[kN]"] * 3 + ["[kNcm]"] * 3


@pytest.mark.parametrize(
    "header",
    [
        [["Member", "Node", "x", *RFEM_FORCES], ["No.", "No.", "[m]", *RFEM_UNITS]],
        [["Member", "Node", "Location", *RFEM_FORCES], ["No.", "No.", "x [m]", *RFEM_UNITS]],
        [["Member", "Node", "x [m]", *map(" ".join, zip(RFEM_FORCES, RFEM_UNITS, strict=True))]],
    ],
)
def test_rfem_headers_as_people_retype_them(tmp_path, header):
    forces = load(tmp_path, {"CO1": [*header, *(row[:9] for row in RFEM_ROWS)]}, MODEL)
    assert [row[2:] for row in listed(forces.uls)] == ROWS and "RFEM" in forces.source


@pytest.mark.parametrize(
    ("heading", "points"),
    [("Point (m)", "0 3 6"), ("Point", "0 0,5 1"), ("Point (m)", "1/3 2/3 3/3"), ("Point", "0/2 1/2 2/2")],
)
def test_robot_points_as_lengths_fractions_and_divisions(tmp_path, heading, points):
    table = f"Bar/{heading}/Case;FX (kN)\n" + "".join(f"7/ {point}/ 4 (C);1\n" for point in points.split())
    assert [row[1:3] for row in listed(load(tmp_path, table, MODEL).uls)] == [("4", 0), ("4", 3), ("4", 6)]


@pytest.mark.parametrize("heading", ["Case name", "Limit state"])
def test_robot_table_may_state_limit_states(tmp_path, heading):
    rows = "".join(f"7/{node}/{case}\n" for case in ("4 (C);1;ULS", "5 (C);1;SLS") for node in (1, 2))
    forces = load(tmp_path, f"Bar/Node/Case;FX (kN);{heading}\n{rows}", MODEL)
    assert (forces.uls.names, forces.sls.names, forces.findings) == (("4",), ("5",), ())


@pytest.mark.parametrize("title", ["Ultimate - LC1", "Ultimate - Load comb.: LC1 - for selected objects", "ULS 1"])
def test_fem_design_titles(tmp_path, title):
    table = FEM_DESIGN.replace("Ultimate - Load comb.: LC1", title).replace("\n7\t", "\n7.1\t")
    forces = load(tmp_path, table, MODEL)
    assert [row[2:] for row in listed(forces.uls)] == ROWS and forces.uls.names[0] in ("LC1", "ULS 1")


def test_etabs_number_and_label_that_name_different_members(tmp_path):
    forces = load(tmp_path, ETABS, model_of("B1", beam("B2", tag="7")))
    assert not len(forces.uls.x) and list(forces.reasons) == ["id-B2", "id-B1"]


def test_etabs_label_on_two_storeys_needs_its_storey(tmp_path):
    rows = [
        [f"Story{s}", "B1", s, "Comb1", "Combination", None, x, -s, 0, 0, 0, 0, 0] for s in (1, 2) for x in (0, 6000)
    ]
    forces = load(tmp_path, {"Beams": [*ETABS_HEADER, *rows]})
    assert "several members of the table" in said(forces.assumptions)
    forces = load(tmp_path, {"Beams": [*ETABS_HEADER, *rows]}, model_of("Story1/B1", "Story2/B1"))
    assert [(row[0], row[3]) for row in listed(forces.uls)] == [(0, -1), (0, -1), (1, -2), (1, -2)]


def test_csi_max_and_min_are_one_envelope(tmp_path):
    steps = (("Max", 10, 5), ("Min", -80, -40))
    rows = [["S", "B1", 7, "Comb1", "Combination", s, x, n, 0, 0, 0, 0, m] for s, n, m in steps for x in (0, 6000)]
    forces = load(tmp_path, {"Beams": [*ETABS_HEADER, *rows]})
    assert {(row[3], row[7]) for row in listed(forces.uls)} == {(10, 5), (10, -40), (-80, 5), (-80, -40)}
    assert "envelope-forces" in codes(forces)


def test_fem_design_part_numbers_and_unconfirmed_signs(tmp_path):
    table, model = FEM_DESIGN.replace("\n7\t", "\nB.1.1\t"), model_of(beam("B.1", section="UPN 200"))
    forces = load(tmp_path, table, model)
    assert (len(forces.uls.x), forces.sls.names) == (3, ("LC2",))
    assert [60, -45, 30] in ([row[7] for row in listed(other.uls())] for other in forces.other_readings)
    assert not load(tmp_path, table, model, "[force_table]\nsigns.My = 1\nsame_directions = true").other_readings


def test_stations_of_a_program_run_from_node_to_node(tmp_path):
    member = beam("7", 5.7, system_line=((-100.0, 0.0, 0.0), (5900.0, 0.0, 0.0)))
    forces = load(tmp_path, SAP, model_of(member))
    assert forces.uls.x == pytest.approx([-100, 2900, 5900]) and not forces.reasons


ETABS_MAPPING = """
[force_table]
format = "csi"
sheet = "Get Frame Forces"
units = {length = "ft", force = "kip", moment = "kip-ft"}

[force_table.columns]
member = "Unique Frame #"
combination = "LoadCombos"
load_case = "LoadCase"
x = 5
Vz = "V2(i)"
Vy = "V3(i)"
Mx = "T(i) / 12"
Mz = "M2(i) / 12"

[[combinations]]
name = "1.*"

[[combinations]]
name = "DL*"
limit_state = "SLS"
"""


def test_etabs_workbook_through_a_column_mapping(corpus):
    """The workbook has both load cases and combinations, so the program's own sum checks the reading."""
    from ifctools.tables.sheets import read_sheets

    path = corpus / "etabs22_api_frame_forces.xlsx"
    frames = read_sheets(path)[1].rows[1:]
    model = model_of(*(beam(r[1], 0.0254 * np.linalg.norm(np.subtract(r[6:9], r[9:12]))) for r in frames))
    again = '[[combinations]]\nname = "again"\nfactors = {Dead = 1.4, DeadSuper = 1.4}'
    forces = load(None, path, model, ETABS_MAPPING + again)
    rows = forces.uls
    assert rows.names == ("1.2DL+1.6LL", "1.4DL", "again") and forces.sls.names == ("DL", "DL+LL")
    assert len(set(rows.member)) == 76 and not forces.reasons
    assert not any("other sign" in text for texts in forces.assumptions.values() for text in texts)
    assert rows.values[rows.combination == 2] == pytest.approx(rows.values[rows.combination == 1], rel=1e-6, abs=1)
    # The first row of 1.4DL: V2 = -1.491818 kip and M3 = -2.520152 kip-ft at 1/3 ft.
    first = np.flatnonzero(rows.combination == 1)[0]
    assert [rows.x[first], *rows.values[first, [2, 4]]] == pytest.approx([101.6, 6635.94, -3.416867e6], rel=1e-5)
