"""Welds, notches and special bolts, as parts and properties of an IFC file."""

import ifcopenshell.api.feature
import ifcopenshell.api.pset
import ifcopenshell.api.root
import pytest

from tests.joints.workshop import BUTT, FILLETS, Workshop, X, Y, check_of, row, says

LOAD, SHEAR = row("B", Vz=100, My=-20), row("B", Vz=60)
# The middle of each fillet between an HEB 200 and its end plate, as y and z
BEADS = {"outer": [(0, 103), (0, -103)], "inner": [(0, 82), (0, -82)], "left": [(7, 0)], "right": [(-7, 0)]}


def recast(shop, element, ifc_class, **attributes):
    file = shop.author.file
    return ifcopenshell.api.root.reassign_class(file, file.by_guid(element), ifc_class, **attributes)


def describe(shop, entity, name, **values):
    pset = ifcopenshell.api.pset.add_pset(shop.author.file, entity, name)
    ifcopenshell.api.pset.edit_pset(shop.author.file, pset, properties=values, pset_template=None)


def welded(tmp_path, beads, throat=6.0):
    shop = Workshop(tmp_path, seed=3).kristensen()
    for y, z in (place for name in beads for place in BEADS[name]):
        bead = shop.plate(f"Fillet a{throat:g}", (113, y, z), X, *((190, 6) if z else (6, 130)), 6, grade=None)
        recast(shop, bead, "IfcFastener", predefined_type="WELD")
    return shop


def test_weld_parts_give_what_the_project_file_gives(tmp_path):
    drawn = welded(tmp_path, BEADS, 5).joint(LOAD, project={})
    stated = Workshop(tmp_path).kristensen().joint(LOAD, project=FILLETS)
    assert (drawn.status, len(drawn.parts)) == ("pass", 11)
    assert drawn.facts == stated.facts


@pytest.mark.parametrize(("absent", "seam"), [("inner", "flange"), ("left", "web")])
def test_a_fillet_on_one_side_is_not_taken_for_two(tmp_path, absent, seam):
    shop = welded(tmp_path, BEADS.keys() - {absent})
    for project in ({}, BUTT):
        joint = shop.joint(LOAD, project=project)
        assert joint.status == "partial"
        assert says(joint.reasons, f"the beam {seam} weld is a fillet on one side only")
    completed = shop.joint(LOAD, project=FILLETS)
    assert completed.status == "pass"
    assert says(completed.assumptions, "welds that the model omits are fillets of 5 mm")


def onto_a_girder(tmp_path, notch=None):
    """An IPE 300 with its top level with that of an IPE 500."""
    shop = Workshop(tmp_path)
    shop.member("G", "IPE 500", (0, -2000, -100), (0, 2000, -100))
    beam = shop.fin_plate(face=5.1)
    if notch:
        depth, length = notch
        cut = shop.plate("Notch", (15.1 + length / 2 - 5, 0, 155 - depth / 2), Y, length + 10, depth + 10, 200)
        file = shop.author.file
        ifcopenshell.api.feature.add_feature(file, recast(shop, cut, "IfcOpeningElement"), file.by_guid(beam))
    return shop


def test_a_notch_from_the_model_or_from_a_rule(tmp_path):
    drawn = onto_a_girder(tmp_path, (35, 100)).joint(SHEAR, project=FILLETS)
    rule = {"select": "Name=B", "notch_depth_mm": 35, "notch_length_mm": 100}
    stated = onto_a_girder(tmp_path).joint(SHEAR, project={**FILLETS, "joints": [rule]})
    assert (drawn.status, stated.status) == ("pass", "pass")
    assert check_of(drawn, "notch").utilisation == pytest.approx(check_of(stated, "notch").utilisation, rel=0.01)


def test_a_beam_that_runs_through_the_flange_of_its_girder_cannot_pass(tmp_path):
    joint = onto_a_girder(tmp_path).joint(SHEAR, project=FILLETS)
    assert joint.status == "partial"
    assert says(joint.reasons, "would run into a flange of its girder")


@pytest.mark.parametrize(
    ("values", "status", "words"),
    [
        ({"Slotted hole x": 20.0}, "partial", "slotted"),
        ({"Bolt standard": "DIN 7991"}, "partial", "countersunk"),
        ({"Bolt hole diameter": 26.0}, "partial", "26 mm are oversize"),
    ],
)
def test_special_bolts(tmp_path, values, status, words):
    shop = Workshop(tmp_path).kristensen()
    for bolt in shop.author.file.by_type("IfcMechanicalFastener"):
        describe(shop, bolt, "Tekla Bolt", **values)
    joint = shop.joint(LOAD)
    assert joint.status == status
    assert says((*joint.reasons, *joint.assumptions), words)


@pytest.mark.parametrize(
    ("hole", "status", "words"),
    [("round", "partial", "26 mm are oversize"), ("slot", "partial", "slotted"), ("window", "partial", "an opening")],
)
def test_holes_drawn_in_the_plate(tmp_path, hole, status, words):
    shop = Workshop(tmp_path, seed=2).kristensen()
    if hole == "round":
        cut = shop.bolt((105, 55, 45), d=26)
    else:
        cut = shop.plate(
            "Cut", (105, 55, 45 if hole == "slot" else -2), X, *((22, 28) if hole == "slot" else (60, 20)), 30
        )
    file = shop.author.file
    plate = file.by_type("IfcPlate")[0]
    ifcopenshell.api.feature.add_feature(file, recast(shop, cut, "IfcOpeningElement"), plate)
    joint = shop.joint(LOAD)
    assert joint.status == status
    assert says((*joint.reasons, *joint.assumptions), words)
