import json
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.commands.jobs import cli
from tests.resize.yards import Yard

FOOTBRIDGE = Path(__file__).parents[2] / "sample_models" / "footbridge"


@pytest.fixture
def yard(tmp_path):
    yard = Yard(tmp_path)
    yard.column('=1+1 [red]"\n[[members]]', "HEB 300", 500)
    return yard


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_the_footbridge_gets_lighter_and_its_rules_give_the_same_results(tmp_path):
    folder = shutil.copytree(FOOTBRIDGE, tmp_path / "job")
    model, out = folder / "footbridge.ifc", tmp_path / "out"
    text = (folder / "footbridge.toml").read_text(encoding="utf-8")
    members_only = text[: text.index("[[joints]]")] + text[text.index("[rates]") :]
    (folder / "footbridge.toml").write_text(members_only, encoding="utf-8")
    with (folder / "footbridge.toml").open("a", encoding="utf-8") as project:  # the rock holds the feet of the struts
        project.write('\n[[members]]\nselect = "IfcElement, Name=/Strut.*/"\nbraced_y = true\nbraced_z = true\n')
    result = cli("resize", model, "--out", out)
    assert result.exit_code == 0
    assert "The forces are the old ones" in result.output
    proposed = read(out / "footbridge.resize.json")
    assert {member["status"] for member in proposed["members"]} == {"pass"}
    groups = {key: group for group in proposed["groups"] for key in group["members"]}
    for member in proposed["members"]:
        group = groups[member["id"]]
        assert (member["role"], member["section"]["name"]) == (group["role"], group["after"]["section"])
        assert member["section_before"] in group["before"]["section"]
    before, after = proposed["before"], proposed["after"]
    assert all(after[key] < 0.9 * before[key] for key in ("mass_kg", "carbon_kgCO2e", "cost"))
    assert after["module_D_kgCO2e"] == pytest.approx(-0.331 * after["mass_kg"])
    assert after["carbon_kgCO2e"] == pytest.approx(sum(after["carbon_by_module_kgCO2e"].values()))

    with (folder / "footbridge.toml").open("a", encoding="utf-8") as project:
        project.write((out / "footbridge.resize.toml").read_text(encoding="utf-8"))
    assert cli("check", model, "--out", out, "--only", "json").exit_code == 0
    checked = read(out / "footbridge.json")
    for key in ("section", "mass_kg", "status", "utilisation"):
        assert [member[key] for member in checked["members"]] == [member[key] for member in proposed["members"]]
    compared = cli("diff", out / "footbridge.json", out / "footbridge.resize.json", "--out", out)
    assert compared.output == "No changes.\n"
    left = cli("resize", model, "--out", out, "--only", "json").output.partition("Not from this run")[2]
    assert "resize.toml" in left and "resize.json" not in left
    assert {group["action"] for group in read(out / "footbridge.resize.json")["groups"]} == {"unchanged"}


def test_names_stay_text_and_other_files_stay_as_they_are(yard):
    yard.run("check", "--only", "xlsx,json")
    files = {path: path.read_bytes() for path in yard.folder.rglob("*.*")}
    assert "add [rates]" in yard.run("resize").output
    assert files == {path: path.read_bytes() for path in files}
    cell = load_workbook(yard.folder / "out" / "yard.resize.xlsx")["Members"]["B2"]
    assert (cell.data_type, cell.value[:4]) == ("s", "=1+1")
    yard.project += yard.output("resize.toml")
    assert yard.job().model.members[0].section.name == yard.output("resize.json")["groups"][0]["after"]["section"]


def test_an_input_with_the_name_of_an_output_is_refused(yard):
    assert yard.run("resize").exit_code == 0
    rules = yard.folder / "out" / "yard.resize.toml"
    text = rules.read_bytes()
    assert yard.run("resize", "--project", rules, "--forces", yard.folder / "table.csv").exit_code == 2
    assert rules.read_bytes() == text


@pytest.mark.parametrize(("options", "target"), [((), 0.5), (("--target", "0,8"), 0.8), (("--target", "90%"), 0.9)])
def test_the_option_outranks_the_project_file(yard, options, target):
    yard.project += "[resize]\ntarget = 0.5\n"
    assert yard.run("resize", "--only", "json", *options).exit_code == 0
    assert yard.output("resize.json")["target"] == target


@pytest.mark.parametrize("options", [("--target", "1.05"), ("--target", "nan"), ("--target", "0"), ("--only", "ifc")])
def test_a_bad_option_is_refused(yard, options):
    result = yard.run("resize", *options)
    assert (result.exit_code, options[0] in result.output) == (2, True)


def test_without_forces_nothing_is_proposed(tmp_path):
    yard = Yard(tmp_path)
    yard.column("C1", "HEB 300", None)
    result = yard.run("resize")
    assert (result.exit_code, "Next:" in result.output) == (3, True)
    assert [group["action"] for group in yard.output("resize.json")["groups"]] == ["kept"]


def test_the_footbridge_gets_lighter_under_its_loads(tmp_path):
    project = FOOTBRIDGE / "footbridge-loads.toml"
    result = cli("resize", FOOTBRIDGE / "footbridge.ifc", "--project", project, "--out", tmp_path, "--only", "json")
    proposed = read(tmp_path / "footbridge.resize.json")
    assert (result.exit_code, proposed["reanalysed"]) == (0, True)
    assert {member["status"] for member in proposed["members"]} == {"pass"}
    assert proposed["after"]["mass_kg"] < 0.8 * proposed["before"]["mass_kg"]
