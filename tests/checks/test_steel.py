import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.annex import load_annex
from checks.steel import get_grade, grade_from_text, grade_names, material_kind, stated_grade, strength

GRADES = {
    "S235": ["STEEL/S235JR", "S235JRG2", "S 235", "s235", "St 37-2", "RSt37-2", "Fe 360 B", "1.0038", "S355 / S235"],
    "S275": ["STEEL/S275J0", "S275J2", "Metal - Steel 43-275", "St44", "Grade 43A", "Steel_S275"],
    "S355": ["S355JO", "S355J2+N", "S355J2H", "STEEL/St52-3", "Fe510", "Steel 50-355", "Stål 355", "Steel - 355 MPa"],
    "S355N": ["S355NL", "S355 NH"],
    "S420M": ["S420MH", "S420ML"],
    "S460": ["S460"],
    "S355W": ["S355J2W"],
    "A36": ["ASTM A36", "A36 Steel Angle: fu=58  fy=36"],
    "A992": ["A992Fy50", "A992 Wide Flange Steel: fu=65  fy=50", "Steel ASTM A992"],
    "A500 A": ["A500", "A500A Steel Tube: fu=45  fy=39"],
    "A500 B": ["A500-GR.B", "ASTM A500, Grade B, Rectangular", "A500GrB46"],
    "A572 50": ["GRADE50", "A572-50", "A572Gr50"],
    "300PLUS": ["300PLUS"],
    "fy 345 MPa": ["Metal - Steel - 345 MPa", "Steel, 45-345"],
}


@pytest.mark.parametrize(("text", "name"), [(text, name) for name, texts in GRADES.items() for text in texts])
def test_grade_is_read_from_free_text(text, name):
    assert grade_from_text(text).grade.name == name
    assert material_kind(text) == "steel"


@pytest.mark.parametrize(
    "text",
    [
        *("Steel", "Steel_Undefined", "staal", "033 - constructief staal", "05 Staal - RAL 7016", "STEEL/8.8"),
        *("S690QL", "S550GD", "Steel fu = 360 MPa", "Steel 700 MPa"),
    ],
)
def test_steel_without_a_covered_grade_is_unresolved(text):
    assert grade_from_text(text) is None
    assert material_kind(text) == "steel"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("STEEL/NEOPRENE", "elastomer"),
        ("Stahlbeton C30/37", "concrete"),
        ("CONCRETE/B35", "concrete"),
        ("Concrete - Cast-in-Place Concrete - 35 MPa", "concrete"),
        ("Hormigón", "concrete"),
        ("Limtre GL30c", "timber"),
        ("hout - vuren", "timber"),
        ("Trä", "timber"),
        ("C24", "timber"),
        ("Stainless steel 1.4301", "stainless steel"),
        ("Aluminium 6061", "aluminium"),
        ("REBAR_MESH/B500", "reinforcement"),
        ("Material", None),
        ("Installation", None),
        ("", None),
    ],
)
def test_other_materials(text, kind):
    assert material_kind(text) == kind
    assert grade_from_text(text) is None


def test_a_translated_grade_says_so():
    assert grade_from_text("S355J2").assumptions == ()
    assert "taken as S355" in grade_from_text("St52-3").assumptions[0]
    assert "weakest" in grade_from_text("A500").assumptions[0]


@pytest.mark.parametrize(
    ("code", "grade", "t", "expected"),
    [
        ("EN", "S235", 40, (235, 360)),
        ("EN", "S235", 40.5, (215, 360)),
        ("NO", "S355", 20, (355, 490)),
        ("EN", "S460M", 60, (430, 530)),
        ("UK", "S275", 16, (275, 410)),
        ("UK", "S275", 17, (265, 410)),
        ("UK", "S355", 70, (325, 470)),
        ("UK", "S355", 140, (295, 450)),
    ],
)
def test_strength_by_thickness(code, grade, t, expected):
    assert strength(get_grade(grade), t, load_annex(code)) == expected


def test_strength_of_tubes():
    annex = load_annex()
    assert strength(get_grade("S355J2H"), 8, annex, "hot-finished") == (355, 490)
    assert strength(get_grade("S420MH"), 8, annex, "cold-formed") == (420, 500)
    assert strength(get_grade("A500 B"), 8, annex, "cold-formed", "RHS")[0] == 315
    assert strength(get_grade("A500 B"), 8, annex, "cold-formed", "CHS")[0] == 290


@pytest.mark.parametrize("t", [81, 0, -1, float("nan")])
def test_no_strength_outside_the_table(t):
    with pytest.raises(ValueError, match="mm"):
        strength(get_grade("S355"), t, load_annex())


@pytest.mark.parametrize("code", ["EN", "UK"])
def test_every_grade_is_found_by_its_name_and_weakens_with_thickness(code):
    for name in grade_names():
        grade = get_grade(name)
        thin, thick = (strength(grade, t, load_annex(code)) for t in (5, 15 if name.endswith("GD") else 20))
        assert grade.name == name
        assert thick[0] <= thin[0] < thin[1]


def test_weld_factors_of_table_4_1():
    assert [get_grade(g).beta_w for g in ("S235", "S275", "S355", "S420", "S460")] == [0.8, 0.85, 0.9, 1.0, 1.0]


def test_stated_strengths():
    grade = stated_grade(344.74, 448.16).grade
    assert strength(grade, 20, load_annex()) == (345, 448)
    assert get_grade(grade.name).fy == 345
    assert stated_grade(355e6) is None
    assert stated_grade(float("nan")) is None


def test_unknown_grade_suggests_others():
    with pytest.raises(ValueError, match="S355"):
        get_grade("S356")


@given(st.text(max_size=40) | st.text("SAtFYy=GR.-/ 0235679MPa", max_size=20))
def test_any_text_gives_a_covered_steel_or_nothing(text):
    match = grade_from_text(text)
    assert match is None or (200 <= match.grade.fy <= 460 and material_kind(text) == "steel")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("BaustahlS235", "steel"),
        ("Steel - Stone Grey", "steel"),
        ("STEEL/316L", "stainless steel"),
        ("X5CrNi18-10", "stainless steel"),
        ("STEEL/6063-T5", "aluminium"),
        ("Stone Grey", "masonry"),
    ],
)
def test_colours_and_alloy_numbers(text, kind):
    assert material_kind(text) == kind
    assert bool(grade_from_text(text)) == ("S235" in text)
