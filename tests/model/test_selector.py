"""The same members, as an IFC file and as a workbook."""

import random

import pytest
from ifcopenshell.util.selector import filter_elements

from ifctools.model.selection import selector_for
from ifctools.saf import read_saf
from tests.ifc.drafting import Draft
from tests.saf.workbooks import member, write_saf

MEMBERS = [("IfcBeam", "B1"), ("IfcBeam", "B12"), ("IfcColumn", "C1"), ("IfcMember", "X 1"), ("IfcMember", "A+B")]
GUIDS = [f"1{i:021}" for i in range(len(MEMBERS))]
FACETS = [
    "IfcBeam", "IfcColumn", "IfcElement", "IfcWall", "!IfcBeam", "! IfcMember", *GUIDS[:2], f"!{GUIDS[2]}", "Name=B1",
    "Name!=B1", "Name*=1", "Name!*=B", "Name=/B.{1,2}/", "Name != /[AB]/", 'Name="X 1"', "Name=A+B", "Name=NULL",
    "Name!=NULL", "IfcColumn /* , IfcBeam */",
]  # fmt: skip


@pytest.fixture(scope="module")
def twins(tmp_path_factory):
    folder = tmp_path_factory.mktemp("twins")
    draft, rows = Draft(folder), []
    for guid, (cls, name) in zip(GUIDS, MEMBERS, strict=True):
        draft.add(draft.bar(), cls=cls, name=name, GlobalId=guid)
        rows.append(member(name, Type=cls.removeprefix("Ifc"), Id=guid))
    return draft, draft.read(), read_saf(write_saf(folder, StructuralCurveMember=rows))


def picked(model, selector):
    return {model.member(found).name for found in model.source.select(selector) if found in model.index}


@pytest.mark.parametrize(
    ("selector", "names"),
    [
        ("!IfcBeam", {"C1", "X 1", "A+B"}),
        ("!IfcBeam, Name*=1", {"C1", "X 1"}),
        ("!IfcBeam, IfcColumn", {"C1"}),
        ("B1, C1", {"B1", "C1"}),
        ("Name=X 1+IfcColumn +", {"X 1", "C1"}),
        ("Name=B1+Name=C1", {"B1", "C1"}),
    ],
)
def test_both_sources_pick_the_same(twins, selector, names):
    assert picked(twins[1], selector) == picked(twins[2], selector) == names


def test_random_selectors_pick_what_ifcopenshell_picks_from_both_sources(twins):
    draft, ifc, saf = twins
    rng = random.Random(1)
    for _ in range(80):
        groups = [rng.choices(FACETS, k=rng.randint(1, 3)) for _ in range(rng.randint(1, 2))]
        selector = " + ".join(map(", ".join, groups))
        assert picked(ifc, selector) == picked(saf, selector), selector
        if not any(group[0].startswith("!") for group in groups):
            expected = {e.Name for e in filter_elements(draft.file, selector) if e.is_a("IfcElement")}
            assert picked(ifc, selector) == expected, selector


def test_any_ids_of_a_workbook_can_be_listed(tmp_path):
    ids = ["a,b", "a", "b", "x=1", "!a", 'say "so" \\', "a+b", "/* c */", "IfcBeam", "B 1.2"]
    model = read_saf(write_saf(tmp_path, StructuralCurveMember=[member(f"M{i}", Id=key) for i, key in enumerate(ids)]))
    rng = random.Random(2)
    for _ in range(200):
        some = rng.sample(ids, rng.randint(1, 4))
        assert model.source.select(selector_for(model, some)) == set(some)


def test_each_holder_of_a_repeated_globalid_can_be_listed_alone(tmp_path):
    draft = Draft(tmp_path)
    for guid in (GUIDS[0], GUIDS[0], GUIDS[1]):
        draft.add(draft.bar(), GlobalId=guid)
    model = draft.read()
    first, second, third = model.index
    for some in ([first, third], [second, third], [first, second]):
        assert model.source.select(selector_for(model, some)) == set(some)
