import zipfile

import openpyxl
import pytest

from ifctools.errors import InputError
from ifctools.tables.sheets import read_sheets


def workbook(path, merged=None, **cells):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    if merged:
        book.active.merge_cells(merged)
    book.save(path)
    return path


def test_cells_keep_their_places_errors_and_merges(tmp_path):
    (sheet,) = read_sheets(workbook(tmp_path / "misnamed.csv", "B2:B3", B2="007", C2=1.5, C3="#REF!"))
    assert sheet.rows == [["", "", ""], ["", "007", 1.5], ["", "007", "#REF!"]]


def test_stray_far_cells_are_left_out_and_the_table_is_kept(tmp_path):
    table = {f"{column}{row}": float(row) for column in ("A", "B", "AZ") for row in (1, 2, 3000)}
    (sheet,) = read_sheets(workbook(tmp_path / "far.xlsx", **table, XFD2="note", A900000=1, XFD1048576="#REF!"))
    assert (len(sheet.rows), len(sheet.rows[0])) == (3000, 52)
    assert sum(cell for row in sheet.rows for cell in row if cell) == sum(table.values())


def test_an_error_stays_on_its_own_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    book.create_sheet("R&D", 0).append([3, "#DIV/0!"])
    book.save(tmp_path / "book.xlsx")
    assert [sheet.rows for sheet in read_sheets(tmp_path / "book.xlsx")] == [[[3, "#DIV/0!"]], [[1, 2]]]


def test_stray_far_cells_of_an_ods_file(tmp_path):
    cell = (
        '<table:table-cell office:value-type="float" office:value="{0}"><text:p>{0}</text:p></table:table-cell>'.format
    )
    gap, row = (
        '<table:table-cell table:number-columns-repeated="16000"/>',
        "<table:table-row{}>{}</table:table-row>".format,
    )
    rows = [row("", cell(1) + cell(2) + gap + cell(9)), row("", cell(3) + cell(4) + gap)]
    rows += [row(' table:number-rows-repeated="1000000"', gap), row("", gap + cell(9)), row("", cell(5))]
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    table = f'<table:table table:name="S">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(tmp_path / "far.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    (sheet,) = read_sheets(tmp_path / "far.ods")
    assert len(sheet.rows) < 2000 and [row for row in sheet.rows if any(row)] == [[1, 2], [3, 4], [5, ""]]


def test_damaged_workbooks_are_refused(tmp_path):
    path = workbook(tmp_path / "book.xlsx", A1=1)
    for data, cause in ((path.read_bytes()[:-40], "cut off"), (b"a,b\n", "not an Excel"), (b"", "empty")):
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_sheets(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("model.ifc", "ISO-10303-21;")
    with pytest.raises(InputError, match="not a workbook"):
        read_sheets(path)
