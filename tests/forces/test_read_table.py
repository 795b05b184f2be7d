"""A table as people save it gives the rows of the clean one, or a message that says where and why not."""

import datetime
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifctools import limits
from ifctools.errors import InputError
from ifctools.forces.native import HEADER
from ifctools.forces.reading import table_file
from ifctools.project.forces import TableSettings
from tests.forces.helpers import codes, listed, load, model_of, native, said, save

MODEL = model_of("Søyle", "B1")
CLEAN = native("Søyle,ULS1,0,-1200.5,0,45,0,-60.25,0", "Søyle,ULS1,6,-1200.5,0,45,0,209.75,0")
ROWS = [(0, "ULS1", 0, -1200.5, 0, 45, 0, -60.25, 0), (0, "ULS1", 6, -1200.5, 0, 45, 0, 209.75, 0)]
CELLS = [line.split(",") for line in CLEAN.splitlines()]
TYPED = [CELLS[0], *([*row[:2], *map(float, row[2:])] for row in CELLS[1:])]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
BODY = CLEAN.partition("\n")[2]
BARE = "member,combination,x,N,Vy,Vz,Mx,My,Mz\n"

FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": GERMAN,
    "sep line": "sep=;\n" + GERMAN,
    "thousands points": GERMAN.replace("1200", "1.200"),
    "thousands spaces": GERMAN.replace("1200", "1\u00a0200"),
    "thousands commas": CLEAN.replace("-1200.5", '"-1,200.5"'),
    "quoted decimal commas": "\n".join(",".join(f'"{cell.replace(".", ",")}"' for cell in row) for row in CELLS),
    "Unicode minus": CLEAN.replace("-", "−"),
    "upper case": HEADER.upper() + "\n" + BODY.upper(),
    "spaces": CLEAN.replace(",", " , "),
    "title rows": "Project 12, hall\n2024-05-01,,\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,,,\n  \n"),
    "comment": CLEAN.replace("\nSøyle,ULS1,6", "\n# top, checked 1 May\nSøyle,ULS1,6"),
    "totals": CLEAN + "Total,,,-2401,0,90,0,149.5,0\n",
    "unit row": BARE + "-,-,[m],kN,kN,kN,(kNm),kN·m,kNm\n" + BODY,
    "unit row after an empty one": BARE + "\n,,m,kN,kN,kN,kNm,kNm,kNm\n" + BODY,
    "unit row above": ",,m,kN,kN,kN,kNm,kNm,kNm\n" + BARE + BODY,
    "unit N below N": "member;combination;x;N;Vz;My\n;;mm;N;N;Nmm\n"
    "Søyle;ULS1;0;-1 200 500;45 000;-60 250 000\nSøyle;ULS1;6 000;-1 200 500;45 000;209 750 000\n",
    "SAF's results as text": CLEAN.replace("x [m]", "Section at [m]", 1),
    "repeated header": CLEAN.replace("\nSøyle,ULS1,6", f"\n{HEADER}\nSøyle,ULS1,6"),
    "other order and names": "M_y,Ed (kNm);Load combination;V_z,Ed [kN];Station_m;GlobalId;NEd [kN];Note\n"
    "-60,25;ULS1;45;0;id-Søyle;-1200,5;a\n209,75;ULS1;45;6;id-Søyle;-1200,5;\n",
    "N and mm": "member,combination,x [mm],N [N],Vz [MN],My [Nmm]\n"
    "Søyle,ULS1,0,-1200500,0.045,-6.025e7\nSøyle,ULS1,6000,-1200500,0.045,209750000\n",
    "kip and ft": "member,combination,x [ft],N [kip],Vz [kips],My [kip-ft]\n"
    "Søyle,ULS1,0,-269.88313619,10.11640244,-44.43811949\nSøyle,ULS1,19.68503937,-269.88313619,10.11640244,154.70366081\n",
    "workbook": {"Forces": TYPED},
    "numbers as text": {"Forces": [[cell.replace(".", ",") for cell in row] for row in CELLS]},
    "offset among sheets": {"Notes": [["Made by", "us"]], "Forces": [[], ["Title"], *([None, *row] for row in TYPED)]},
    "split over sheets": {"One": TYPED[:2], "Two": TYPED[::2]},
}


@pytest.fixture(params=["careful", "quick"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(table_file, "QUICK_BYTES", 0 if request.param == "quick" else 2**30)


@pytest.mark.parametrize("form", FORMS)
def test_form(tmp_path, form, either_way):
    forces = load(tmp_path, FORMS[form], MODEL)
    assert listed(forces.uls) == ROWS and not forces.reasons


def changed(column, cell):
    return {"Forces": [*TYPED[:2], [*TYPED[2][:column], cell, *TYPED[2][column + 1 :]]]}


FAULTS = {
    "empty cell": (CLEAN.replace("209.75", ""), r"forces\.csv, row 3, column H \(My \[kNm\]\): the cell is empty"),
    "NaN": (CLEAN.replace("209.75", "NaN"), r"row 3, column H .*'NaN' is not a number"),
    "inf": (CLEAN.replace("209.75", "-inf"), r"row 3, column H .*'-inf'"),
    "huge": (CLEAN.replace("209.75", "1e300"), r"row 3, column H .*beyond any structure"),
    "NUL": (CLEAN.replace("209.75", "2\x009.75"), "binary"),
    "row of errors": (CLEAN + "B1,ULS1" + ",#REF!" * 7, r"row 4, column C .*spreadsheet error #REF!"),
    "error as member": (CLEAN + "#REF!,ULS1,0,0,0,0,0,0,0\n", r"row 4, column A .*#REF!"),
    "no member": (CLEAN + "\n,ULS1,0,0,0,0,0,0,0\n", r"row 5, column A \(member\): the cell is empty"),
    "no combination": (CLEAN + "B1,,0,0,0,0,0,0,0\n", r"row 4, column B .*empty"),
    "cut in a row": (CLEAN[:-12], r"row 3, column G .*cut off"),
    "cut in a name": (CLEAN + "Søy", r"row 4: the file stops in the middle of a row"),
    "unquoted decimal comma": (CLEAN.replace("209.75", "209,75"), r"row 3, column J: .*more cells than the header"),
    "unclosed quote": (CLEAN.replace("Søyle", '"Søyle', 1), r"row 2"),
    "duplicate heading": (CLEAN.replace("Mz", "My"), r"row 1: columns H \(My \[kNm\]\) and I .* both give My"),
    "Fx": (CLEAN.replace("N [kN]", "Fx [kN]"), r"row 1, column D \(Fx \[kN\]\): this looks like a force"),
    "M": ("member,N [kN],M\nB1,1,2\n", r"column C \(M\): this looks like a force"),
    "foreign force": ("member,N [kN],Bøyning [kNm]\nB1,1,2\n", r"column C .* looks like a force"),
    "no known force": ("member,Fx [kN]\nB1,1\n", r"row 1: no column of members with columns of forces .* Fx"),
    "no unit": (BARE + BODY, r"row 1, column C \(x\): the heading gives no unit.*units\.length"),
    "N merged down, not newtons": ("member,N,My\nmember,N,kNm\nB1,1,2\n", r"column B \(N\): the heading gives no unit"),
    "wrong unit": (CLEAN.replace("My [kNm]", "My [kN]"), r"column H .*'kN' is not a unit of moment"),
    "1.234": ("member;N [kN]\nB1;5\nB1;-1.234\n", r"row 3, column B .*may mean -1\.234 or -1234.*decimal"),
    "1,234": ('member,N [kN]\nB1,"1,234"\n', r"row 2, column B .*may mean"),
    "limit state": ("member,N [kN],limit state\nB1,5,fire\n", r"row 2, column C .*'fire' is not a limit state"),
    "header only": (HEADER, "no rows below the header"),
    "empty": ("", "is empty"),
    "prose": ("ISO-10303-21;\nHEADER;\n", "no table of forces"),
    "error cell": (changed(7, "#DIV/0!"), r"sheet 'Forces', row 3, column H .*#DIV/0!"),
    "formula without a value": (changed(7, "=1+1"), r"row 3, column H .*empty"),
    "date": (changed(7, datetime.date(2024, 5, 1)), r"row 3, column H .*a date"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_fault(tmp_path, fault, either_way):
    content, message = FAULTS[fault]
    with pytest.raises(InputError, match=message):
        load(tmp_path, content, MODEL)


def test_absent_file_and_row_limit(tmp_path, monkeypatch, either_way):
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path, tmp_path / "absent.csv")
    monkeypatch.setattr(limits, "MAX_FORCE_ROWS", 1)
    with pytest.raises(InputError, match="more rows than the limit"):
        load(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("cells", "toml", "expected"),
    [
        (("1.234", "2,5"), "", [1234, 2.5]),
        (("1.234", "2.5"), "", [1.234, 2.5]),
        (("2,5", "1,234"), "", [2.5, 1.234]),
        (("2,5", "1.234"), "", [2.5, 1234]),
        (("1.234", "2"), '[force_table]\ndecimal = ","', [1234, 2]),
    ],
)
def test_the_whole_file_settles_a_separator(tmp_path, monkeypatch, cells, toml, expected, either_way):
    monkeypatch.setattr(table_file, "SAMPLE_ROWS", 2)
    table = "member;combination;N [kN]\n" + "".join(f"B1;C{i};{cell}\n" for i, cell in enumerate(cells))
    assert [row[3] for row in listed(load(tmp_path, table, toml=toml).uls)] == expected


@pytest.mark.parametrize(
    "labels", [("007", "7", "1E5"), ("NA", "nan", "null"), ("TRUE", "FALSE"), ("0" * 22, "1" * 22)]
)
def test_labels_stay_text(tmp_path, labels, either_way):
    table = "member,combination,N [kN]\n" + "".join(f"{label},01,{i}.0\n" for i, label in enumerate(labels))
    rows = listed(load(tmp_path, table, model_of(*labels)).uls)
    assert [(row[0], row[1], row[3]) for row in rows] == [(i, "01", i) for i in range(len(labels))]


def test_clean_files_take_the_quick_way(tmp_path, monkeypatch):
    monkeypatch.setattr(table_file, "QUICK_BYTES", 0)
    for form in ("clean", "utf-16", "CRLF", "semicolons and decimal commas", "title rows", "unit row"):
        assert table_file.read_text_quickly(save(tmp_path, FORMS[form]), TableSettings()), form


def test_project_overrides_columns_units_and_signs(tmp_path):
    toml = """[force_table]
    columns = {member = "Stav", N = "Fx", My = 3}
    ignore_columns = ["Fz"]
    units = {force = "MN", moment = "kNcm"}
    signs.N = -1"""
    forces = load(tmp_path, "Stav,Fx [kN],M,Fz\nB1,0.5,200,7\n", toml=toml)
    assert listed(forces.uls) == [(0, "ULS", None, -500, 0, 0, 0, 2, 0)]
    assert "N = -Fx [kN] in MN, My = M in kNcm" in forces.notes[0]
    assert codes(forces) == {"force-units-overridden"} and "names no combinations" in said(forces.assumptions)
    with pytest.raises(InputError, match="no column 'Stav' among member"):
        load(tmp_path, CLEAN, toml=toml)


def test_code_page_from_the_project(tmp_path):
    table, model = "member,N [kN]\nSłup,5\n".encode("cp1250"), model_of("Słup")
    assert "encoding" in load(tmp_path, table, model).findings[0].message
    assert len(load(tmp_path, table, model, '[force_table]\nencoding = "cp1250"').uls.x) == 1


def test_sheets_without_a_combination_column_are_one_each(tmp_path):
    forces = load(tmp_path, {name: [["member", "N [kN]"], ["B1", 5]] for name in ("ULS 1", "ULS 2")})
    assert forces.uls.names == ("ULS 1", "ULS 2")


def test_what_is_passed_over_is_reported(tmp_path):
    assert "force-rows-not-read" in codes(load(tmp_path, {"A": TYPED, "B": [["Stav", "N [kN]"], ["B1", 9]]}, MODEL))
    assert "force-column-not-read" in codes(load(tmp_path, "member,N [kN],Bøyning\nB1,1,2\n"))


def test_row_order_changes_nothing(tmp_path):
    """A point load at 2 m: the left side of its jump comes first, wherever it stands in the file."""
    rows = ["0,0,0,40,0,0,0", "2,0,0,40,0,80,0", "2,0,0,-20,0,80,0", "6,0,0,-20,0,0,0"]
    lines = [f"{member},ULS{i},{row}" for member in ("Søyle", "B1") for i in (2, 10) for row in rows]
    expected = listed(load(tmp_path, native(*lines), MODEL).uls)
    assert [row[5] for row in expected] == [40, 40, -20, -20] * 4 and expected[0][1] == "ULS2"
    for seed in range(5):
        random.Random(seed).shuffle(lines)
        assert listed(load(tmp_path, native(*lines, lines[0]), MODEL).uls) == expected


@given(st.sampled_from(sorted(name for name, form in FORMS.items() if isinstance(form, str))), st.data())
def test_a_damaged_table_gives_finite_rows_or_a_message(tmp_path_factory, form, data):
    text = FORMS[form]
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        text = text[:at] + data.draw(st.text(',;"\n\t#-.e9 x', max_size=3)) + text[at + data.draw(st.integers(0, 12)) :]
    try:
        forces = load(tmp_path_factory.getbasetemp(), text, MODEL)
    except InputError as error:
        assert error.file.name == "forces.csv" and error.cause and error.remedy
    else:
        assert (abs(forces.uls.values) < 1e19).all()
