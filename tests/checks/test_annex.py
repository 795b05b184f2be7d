import pickle
import re
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest

from checks.annex import ANNEX_CODES, PARAMETERS, STRUCTURES, load_annex


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("code", ANNEX_CODES)
def test_every_value_has_a_source_and_a_plausible_size(code, structure):
    annex = load_annex(code, structure)
    assert all(annex.sources[name] for name in PARAMETERS)
    assert 1.0 <= annex.gamma_M0 <= annex.gamma_M1 <= annex.gamma_M2_joints <= 1.35
    assert annex.gamma_G_inf_610b <= annex.gamma_G_inf <= annex.gamma_G_610b <= annex.gamma_G
    assert set(annex.psi) - {"high_snow"} == {*"ABCDEFGH", "snow", "wind", "temperature", "traffic"}
    assert all(0 <= factor <= 1 for psi in annex.psi.values() for factor in psi)
    assert {annex: 1}[pickle.loads(pickle.dumps(annex))]


@pytest.mark.parametrize("code", ANNEX_CODES)
def test_data_files_hold_only_known_keys(code):
    data = tomllib.loads((files("checks") / "data" / "annexes" / f"{code}.toml").read_text(encoding="utf-8"))
    assert set(data) <= {"both", *STRUCTURES}
    assert {key for groups in data.values() for group in groups for key in group} <= {
        *PARAMETERS,
        "source",
        "confirmed",
    }


@pytest.mark.parametrize(
    ("code", "structure", "factors"),
    [
        ("EN", "building", (1.0, 1.0, 1.25, 1.25)),
        ("EN", "bridge", (1.0, 1.1, 1.25, 1.25)),
        ("NO", "building", (1.05, 1.05, 1.25, 1.25)),
        ("no", "bridge", (1.1, 1.1, 1.25, 1.25)),
        ("GB", "building", (1.0, 1.0, 1.1, 1.25)),
        ("DE", "building", (1.0, 1.1, 1.25, 1.25)),
        ("DK", "building", (1.1, 1.2, 1.35, 1.35)),
    ],
)
def test_partial_factors(code, structure, factors):
    annex = load_annex(code, structure)
    assert (annex.gamma_M0, annex.gamma_M1, annex.gamma_M2, annex.gamma_M2_joints) == factors


def test_a_value_that_was_not_found_is_the_recommended_one_and_is_flagged():
    annex = load_annex("FI", "bridge")
    assert annex.gamma_M1 == 1.1
    assert "gamma_M1" in annex.unconfirmed
    assert "not found" in annex.sources["gamma_M1"]
    assert load_annex().unconfirmed == ()


def test_overrides():
    annex = load_annex("SE", gamma_M2=1.3, gamma_M0=None)
    assert (annex.gamma_M0, annex.gamma_M2, annex.gamma_M2_joints) == (1.0, 1.3, 1.3)
    assert "gamma_M2" not in annex.unconfirmed
    assert annex.sources["gamma_M2"] == "set by the user"


@pytest.mark.parametrize("arguments", [{"code": "FR"}, {"structure": "tower"}, {"gamma_m0": 1.0}])
def test_unknown_choices_list_the_known(arguments):
    with pytest.raises(ValueError, match="choose"):
        load_annex(**arguments)


@pytest.mark.parametrize(("heading", "structure"), [("Buildings", "building"), ("Bridges", "bridge")])
def test_the_manual_shows_the_values_and_their_marks(heading, structure):
    page = (Path(__file__).parents[2] / "docs" / "annexes.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(.+)` \| (.+) \|$", page.split(f"## {heading}")[1].split("##")[0], re.MULTILINE)
    assert len(rows) > 20
    for label, cells in rows:
        for code, cell in zip(ANNEX_CODES, cells.split(" | "), strict=True):
            annex, (name, _, action) = load_annex(code, structure), label.replace("psi0", "psi").partition(" ")
            value = annex.psi[action].psi0 if action else getattr(annex, name)
            text = f"{value:g}" if isinstance(value, float) else {True: "yes", False: "no"}.get(value, value)
            assert cell == text + (" ?" if name in annex.unconfirmed else "")
