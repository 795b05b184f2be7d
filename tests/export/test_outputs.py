import json
import zipfile

import ifcopenshell
import openpyxl
import pytest
from ifcopenshell.util.element import get_pset

import ifctools
from ifctools.export.document import records, summary
from ifctools.export.excel.sheet_rows import cell_text
from tests.commands.jobs import HEADER, cli, portal
from tests.export.agreement import assert_outputs_agree, schema_errors, sheet_rows
from tests.export.samples import checked


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "inch"), ("IFC4", "m"), ("IFC4X3", "mm")])
def test_outputs_agree_and_the_ifc_file_keeps_every_line(tmp_path, schema, unit):
    job = portal(tmp_path, schema=schema, unit=unit)
    job.check()
    assert len(assert_outputs_agree(job.out, "frame")) == 3
    checked = job.out / "frame.checked.ifc"
    assert set(job.model.read_text().splitlines()) <= set(checked.read_text().splitlines())
    assert schema_errors(checked) == schema_errors(job.model) == 0


@pytest.mark.parametrize("saved_elsewhere", [False, True])
def test_a_second_run_replaces_its_own_property_sets(tmp_path, saved_elsewhere):
    job = portal(tmp_path)
    job.check()
    first = job.out / "frame.checked.ifc"
    if saved_elsewhere:
        ifcopenshell.open(first).write(first)
    heavier = portal(tmp_path, moment=300)
    heavier.check("--out", tmp_path / "direct")
    cli("check", first, "--forces", heavier.forces, "--out", tmp_path / "again")
    again = ifcopenshell.open(tmp_path / "again" / "frame.checked.checked.ifc")
    assert get_pset(again.by_guid(job.ids["B1"]), "EC3_MemberCheck")["Status"] == "fail"
    assert len(list(again)) == len(list(ifcopenshell.open(tmp_path / "direct" / "frame.checked.ifc")))


def test_users_text_stays_text(tmp_path):
    name, combination = '=HYPERLINK("x") <b>Ø\\\'', "#REF1 'ÆØ' \\X2\\ 😀"
    job = portal(tmp_path, beam=name)
    job.forces.write_text(f"{HEADER}{job.ids['B1']},{combination},,0,0,10\n", encoding="utf-8")
    job.check()
    cell = openpyxl.load_workbook(job.out / "frame.xlsx")["Members"]["B4"]
    assert (cell.value, cell.data_type) == (name, "s")
    file = ifcopenshell.open(job.out / "frame.checked.ifc")
    assert get_pset(file.by_guid(job.ids["B1"]), "EC3_MemberCheck")["GoverningCombination"] == combination
    assert "Utilisation" not in get_pset(file.by_guid(job.ids["C1"]), "EC3_MemberCheck")


def test_the_workbook_is_ready_to_send(tmp_path):
    job = portal(tmp_path, moment=300)
    job.check()
    book = openpyxl.load_workbook(job.out / "frame.xlsx")
    assert book.sheetnames[:6] == ["Summary", "Members", "Joints", "Quantities", "Findings", "Basis"]
    members = book["Members"]
    assert (members.freeze_panes, members.print_title_rows) == ("C2", "$1:$1")
    assert members.auto_filter.ref.endswith("4")
    assert members.page_setup.orientation == "landscape"
    fills = {cell.value: cell.fill.fgColor.rgb for cell in members["H"][1:]}
    assert fills["partial"] != fills["fail"]
    total = [cell.value for cell in book["Quantities"][4]]
    assert total[:5] == ["Total", None, 3, pytest.approx(12.3), pytest.approx(6.3 * 61.3 + 6 * 42.2, rel=0.003)]


def test_two_runs_write_the_same(tmp_path):
    job = portal(tmp_path)
    job.check()
    job.check("--out", tmp_path / "second")
    for name in ("frame.json", "frame.checked.ifc"):
        assert (job.out / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_results_are_not_written_onto_a_changed_model(tmp_path):
    job = portal(tmp_path)
    results = ifctools.check(job.model, job.forces)
    portal(tmp_path, beam="other")
    with pytest.raises(ifctools.InputError, match="changed"):
        results.write(job.out)
    assert not list(job.out.iterdir())


def test_the_checks_in_json_equal_those_in_python(tmp_path):
    results = checked("end_plates")
    (path,) = results.write(tmp_path, "json")
    found = json.loads(path.read_text())
    written = [check for element in found["members"] + found["joints"] for check in element["checks"]]
    assert written == [records.check(check) for result in results._report.elements for check in result.checks]


def test_rows_are_as_tall_as_their_wrapped_text(tmp_path):
    job = portal(tmp_path, beam="a long name " * 12)
    job.check()
    rows = openpyxl.load_workbook(job.out / "frame.xlsx")["Members"].row_dimensions
    assert rows[4].height > 3 * rows[3].height


def test_a_table_too_long_for_a_sheet_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("ifctools.export.excel.workbook.MOST_ROWS", 2)
    job = portal(tmp_path)
    job.check("--only", "xlsx")
    assert "more rows do not fit" in openpyxl.load_workbook(job.out / "frame.xlsx")["Members"]["A4"].value


def test_a_dangling_reference_does_not_come_to_mean_a_result(tmp_path):
    job = portal(tmp_path)
    free = max(entity.id() for entity in ifcopenshell.open(job.model)) + 1
    style = f"#{free}=IFCPRESENTATIONLAYERASSIGNMENT('x',$,(#{free + 2},#{free + 5} ),$);\nENDSEC;"
    job.model.write_text(style.join(job.model.read_text().rsplit("ENDSEC;", 1)))
    job.check("--only", "ifc")
    assert not ifcopenshell.open(job.out / "frame.checked.ifc").by_id(free).AssignedItems


def test_sheets_state_their_size_and_hold_only_what_excel_reads_as_typed(tmp_path):
    name = "B_x000D_ & _x0041_x0042_"
    job = portal(tmp_path, beam=name)
    job.check("--only", "xlsx")
    path = job.out / "frame.xlsx"
    whole, streamed = openpyxl.load_workbook(path), openpyxl.load_workbook(path, read_only=True)
    assert [sheet.calculate_dimension() for sheet in streamed] == [sheet.dimensions for sheet in whole]
    streamed.close()
    assert whole["Members"]["B4"].value == sheet_rows(path, "Members")[2]["Name"] == name
    assert name in [cell.value for cell in whole["Summary"]["A"]]
    with zipfile.ZipFile(path) as file:
        assert not any(b"_x000D_" in file.read(part) for part in file.namelist())


def test_a_text_is_cut_to_what_excel_counts():
    assert cell_text("x" * 32_767) == "x" * 32_767
    assert cell_text("x" + "😀" * 20_000) == "x" + "😀" * 16_382 + "…"


def test_members_and_joints_print_in_legible_type(tmp_path):
    job = portal(tmp_path, beam="a long name " * 12)
    job.forces.write_text(f"{HEADER}{job.ids['B1']},ULS1,,0,0,10\n")
    job.check("--only", "xlsx")
    book = openpyxl.load_workbook(job.out / "frame.xlsx")
    for sheet in (book["Members"], book["Joints"]):
        printed = sheet[sheet.print_area.partition("!")[2]][0]
        assert printed[-1].value == "Reasons"
        assert sum(sheet.column_dimensions[cell.column_letter].width for cell in printed) <= 220  # near 7 points


def test_files_that_a_run_leaves_as_they_were_are_named(tmp_path):
    job = portal(tmp_path)
    assert "Not from this run" not in job.check().output
    table = job.out / "frame.forces.csv"
    table.write_bytes(job.forces.read_bytes())
    left = job.check("--only", "json,ifc").output.partition("Not from this run")[2]
    assert [name for name in ("xlsx", "html", "forces.csv", "json") if f"frame.{name}" not in left] == ["json"]
    assert "frame.forces.csv" not in job.check("--only", "json", "--forces", table).output.partition("Written")[2]
    assert table.exists()


def test_one_model_is_not_replaced_by_the_output_of_another(tmp_path):
    job = portal(tmp_path)
    (other := tmp_path / "frame.checked.ifc").write_bytes(job.model.read_bytes())
    result = cli("check", job.model, other, "--out", tmp_path)
    assert (result.exit_code, other.read_bytes()) == (2, job.model.read_bytes())


def test_equal_elements_share_a_row_among_the_worst(tmp_path):
    job = portal(tmp_path)
    job.forces.write_text(f"{HEADER}C1,A,,-900,0,0\nC2,A,,-900,0,0\nB1,A,,0,0,1\n")
    report = ifctools.check(job.model, job.forces)._report
    rows = [[[result.name for result in row] for row in summary.worst_first(report, count)] for count in (1, 2, 3)]
    assert rows == [[["C1", "C2"]], [["C1", "C2"], ["B1"]], [["C1"], ["C2"], ["B1"]]]


def test_a_comment_after_the_end_of_the_file_swallows_nothing(tmp_path):
    job = portal(tmp_path)
    job.model.write_text(job.model.read_text() + "/* ENDSEC; END-ISO-10303-21; */\n")
    job.check("--only", "ifc")
    file = ifcopenshell.open(job.out / "frame.checked.ifc")
    assert get_pset(file.by_guid(job.ids["B1"]), "EC3_MemberCheck")["Status"] == "pass"
