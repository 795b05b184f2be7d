import json

import numpy as np
import openpyxl
import pytest

from ifctools.export import results_json
from ifctools.export.excel import workbook
from tests.joints.workshop import Workshop, row

NAMES = ("N", "Vy", "Vz", "Mx", "My", "Mz")


@pytest.fixture
def shop(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "IPE 300", (0, 0, 0), (6000, 0, 0))
    return shop


def sets(report):
    return [entry[3:] for entry in report.end_forces.table().rows]


def test_an_end_gets_few_sets_that_each_act_together(shop):
    report = shop.check(
        *(row("B", "Gravity", 0, N=-5, Vz=90, My=-60), row("B", "Gravity", 3, N=-5, My=75)),
        row("B", "Gravity", 6, N=-5, Vz=-90, My=-60),
        *(row("B", "Light", 0, N=-5, Vz=30, My=-20), row("B", "Light", 6, N=-5, Vz=-30, My=-20)),
        *(row("B", "Wind", 0, N=40, Vz=-10, My=30), row("B", "Wind", 6, N=40, Vz=-10, My=-30)),
        row("B", "Service", Vz=500, state="SLS"),
    )
    assert sets(report) == [
        ("start", "Gravity", -5, 0, 90, 0, -60, 0, None),
        ("start", "Wind", 40, 0, -10, 0, 30, 0, None),
        ("end", "Gravity", -5, 0, -90, 0, -60, 0, None),
        ("end", "Wind", 40, 0, -10, 0, -30, 0, None),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_every_extreme_is_listed_with_the_forces_of_its_combination(shop, seed):
    given = np.random.default_rng(seed).uniform(-50, 50, (30, 6)).round(1)
    report = shop.check(*(row("B", f"U{i}", **dict(zip(NAMES, own, strict=True))) for i, own in enumerate(given)))
    listed = {int(entry[1][1:]): entry[2:8] for entry in sets(report) if entry[0] == "end"}
    values = np.array(list(listed.values()))
    assert len(listed) <= 8 and values == pytest.approx(given[list(listed)])
    assert np.abs(values).max(axis=0) == pytest.approx(np.abs(given).max(axis=0))
    assert np.ptp(values[:, [0, 4]], axis=0) == pytest.approx(np.ptp(given[:, [0, 4]], axis=0))


def test_a_row_in_the_span_is_no_end_force(shop):
    found = sets(shop.check(row("B", x=0, Vz=40), row("B", x=3, My=60)))
    assert [(entry[0], entry[-1]) for entry in found] == [("start", "in doubt")]


def test_the_table_is_in_the_json_file_and_the_workbook(shop, tmp_path):
    report = shop.check(row("B", N=-12.34))
    results_json.write(report, tmp_path / "r.json")
    workbook.write(report, tmp_path / "r.xlsx")
    records = json.loads((tmp_path / "r.json").read_text(encoding="ascii"))["connection_forces"]
    assert [(r["Member"], r["End"], r["N [kN]"]) for r in records] == [("B", "start", -12.3), ("B", "end", -12.3)]
    header, *rows = openpyxl.load_workbook(tmp_path / "r.xlsx")["Connection forces"].values
    assert [dict(zip(header, own, strict=True)) for own in rows] == records


def test_a_long_table_keeps_the_sets_that_govern_each_section(shop):
    shop.member("Like", "IPE 300", (0, 3000, 0), (6000, 3000, 0))
    shop.member("Other", "IPE 200", (0, 6000, 0), (6000, 6000, 0))
    table = shop.check(row("B", N=10), row("Like", N=20), row("Other", N=5)).end_forces.table(most=4)
    assert {(entry[0], entry[5]) for entry in table.rows} == {("Like", 20), ("Other", 5)}


def test_forces_for_service_alone_give_no_sets(shop):
    assert sets(shop.check(row("B", Vz=5, state="SLS"))) == []
