"""What a table leaves open is checked both ways, and asked about only where it decides a verdict."""

import math

import numpy as np
import pytest

from checks.core.questions import Code
from ifctools import pipeline
from ifctools.answers import write_answer
from ifctools.errors import InputError
from ifctools.forces.combining.case_names import kind_of
from sample_models.authoring import IfcAuthor
from tests.forces.helpers import save

CSI = "Frame,Station,OutputCase,CaseType,StepType,P,V2,V3,T,M2,M3\nText,m,Text,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m\n"


def span(moment, length=6):
    """x, V and M under a uniform load."""
    return [(length * s, 4 * moment * (1 - 2 * s) / length, 4 * moment * s * (1 - s)) for s in np.linspace(0, 1, 5)]


def csi(*cases):
    return CSI + "".join(f"1,{x},{case},0,{-V},0,0,0,{M}\n" for case, moment in cases for x, V, M in span(moment))


class Beam:
    """An IPE 300 of 6 m holds about 68 kNm of sagging, and 85 kNm of hogging, under a load on its top flange."""

    def __init__(self, folder, table, toml="", section="IPE 300", length=6000, **pose):
        author = IfcAuthor()
        author.add_member("1", section, (0, 0, 0), (length, 0, 0), **pose)
        self.model, self.table = author.write(folder / "beam.ifc"), save(folder, table)
        self.project = folder / "beam.toml"
        self.project.write_text(toml or "\n")
        self.run()

    def run(self):
        self.report = pipeline.check(pipeline.prepare(self.model, pipeline.find_project(self.model, None)), self.table)
        self.member = self.report.members[0]
        self.state = self.member.status, [question.code for question in self.report.questions]
        return self

    def answer(self, number):
        question = self.report.questions[0]
        write_answer(self.project, self.report.model, question, question.answers[number - 1])
        return self.run()


@pytest.mark.parametrize(
    ("name", "is_combination", "kind"),
    [
        ("1.35G+1.35Service vehicle", True, "unknown"),
        ("1,35 DL + 1,5 x SERVICE", None, "unknown"),
        ("1.0G + 1.00 Service", True, "SLS"),
        ("SLS 1.2a", True, "SLS"),
        ("Wind ULS", False, "load case"),
        ("ULS 12", False, "ULS"),
        ("3 DEAD", None, "load case"),
    ],
)
def test_what_a_name_says(name, is_combination, kind):
    assert kind_of(name, is_combination) == kind


@pytest.mark.parametrize("case", ["Service 2,Combination,", "G+Q factored,LinStatic,", "Live,,"])
@pytest.mark.parametrize(("number", "status"), [(1, "pass"), (2, "fail")])
def test_a_case_that_is_left_out_and_would_govern_is_a_question(tmp_path, case, number, status):
    beam = Beam(tmp_path, csi(("ULS1,Combination,", 30), ("Dead,LinStatic,", 10), (case, 100)))
    assert beam.state == ("partial", [Code.CASE_LEFT_OUT]) and beam.member.governing.combination == "ULS1"
    assert beam.report.questions[0].subject == case.partition(",")[0]
    assert beam.answer(number).state == (status, [])


def test_nothing_is_asked_about_a_case_that_holds_or_that_the_user_has_declared(tmp_path):
    assert Beam(tmp_path, csi(("ULS1,Combination,", 30), ("SLS1,Combination,", 50))).state == ("pass", [])
    table, toml = (
        csi(("ULS1,Combination,", 30), ("SLS1,Combination,", 100)),
        '[[combinations]]\nname = "SLS*"\nlimit_state = "SLS"',
    )
    assert Beam(tmp_path, table, toml).state == ("pass", [])


def test_a_table_of_load_cases_alone_asks_whether_they_are_factored(tmp_path):
    beam = Beam(tmp_path, csi(("Total,LinStatic,", 30)))
    assert beam.state == ("unchecked", [Code.CASE_LEFT_OUT]) and beam.answer(2).state == ("pass", [])


def test_a_nonlinear_case_is_a_combination_and_its_equal_extremes_are_one_diagram(tmp_path):
    expected = Beam(tmp_path, csi(("PD1,Combination,", 60))).member.utilisation
    beam = Beam(tmp_path, csi(("PD1,NonStatic,Max", 60), ("PD1,NonStatic,Min", 60)))
    assert beam.member.utilisation == pytest.approx(expected) and not beam.report.stability.sway_in_forces
    assert Beam(tmp_path, csi(("PD1,NonStatic,Max", 60), ("PD1,NonStatic,Min", 50))).report.forces.uls.envelope.all()


@pytest.mark.parametrize("mode", ["Modal,LinModEigen,Mode", "B1,LinBuckling,", "Shape,,Mode"])
def test_mode_shapes_are_no_loads(tmp_path, mode):
    beam = Beam(tmp_path, csi(("Dead,LinStatic,", 20), (mode, 900)), '[[cases]]\nname = "Dead"\naction = "permanent"')
    assert beam.state == ("pass", []) and beam.report.forces.uls.values[:, 4].max() == pytest.approx(1.35 * 20e6)


def fem_design(moment):
    head = "Bars, Internal forces, Ultimate - Load comb.: C1\nID\tx\tN\tTy'\tTz'\tMt\tMy'\tMz'\n[-]\t[m]"
    rows = "".join(f"1\t{x}\t0\t0\t{V}\t0\t{M}\t0\n" for x, V, M in span(moment))
    return head + "\t[kN]" * 3 + "\t[kNm]" * 3 + "\n" + rows


@pytest.mark.parametrize(
    "toml", ["", "[force_table]\nsigns.N = 1\n", "[force_table.signs]\nN = 1\n", "[force_table]\nsigns = {N = 1}\n"]
)
def test_an_unconfirmed_sign_is_tried_both_ways(tmp_path, toml):
    beam = Beam(tmp_path, fem_design(-80), toml)
    assert beam.state == ("partial", [Code.FORCE_SIGN]) and beam.answer(2).state == ("fail", [])
    assert (1 if toml else None) == beam.report.project.force_table.signs.N


def test_a_failure_that_the_other_sign_would_save_is_asked_about_and_a_sound_beam_is_not(tmp_path):
    beam = Beam(tmp_path, fem_design(80))
    assert beam.state == ("fail", [Code.FORCE_SIGN]) and beam.answer(1).state == ("fail", [])
    assert Beam(tmp_path, fem_design(30)).state == ("pass", [])


def rfem(headings, first, second):
    rows = "".join(f"1;;{x};0;0;0;0;{first};{second}\n" for x in (0, 0.25, 0.5))
    return f"Member No.;Node No.;x [m];N [kN];Vy [kN];Vz [kN];MT [kNm];{headings}\nCO1 - ULS\n{rows}"


@pytest.mark.parametrize("z_axis", [(0, 0, 1), (0, 0, -1), (0, 1, 0)])
@pytest.mark.parametrize(("Mu", "Mv", "stress"), [(4, 0, 4e6 * 70.7 / 280e4), (0, 2, 2e6 * 39.9 / 73.0e4)])
def test_moments_about_the_principal_axes_are_not_turned_twice(tmp_path, Mu, Mv, stress, z_axis):
    """An L 100x100x10 has Iu = 280 cm4 and Iv = 73.0 cm4; its toes are 70.7 mm from u, its heel 39.9 mm from v."""
    beam = Beam(tmp_path, rfem("Mu [kNm];Mv [kNm]", Mu, Mv), section="L 100x100x10", length=500, z_axis=z_axis)
    sectional = max(c.utilisation for c in beam.member.checks if c.clause.startswith("EN 1993-1-1 6.2"))
    assert sectional == pytest.approx(stress / 355, rel=0.02) and beam.state == ("pass", [])


def test_plain_headings_leave_the_axes_of_an_angle_open(tmp_path):
    moment = 7 * math.sqrt(0.5)  # about both legs, which add up to a moment about one principal axis
    states = [
        Beam(
            tmp_path,
            rfem("My [kNm];Mz [kNm]", moment, sign * moment),
            "force_table.same_directions = true",
            "L 100x100x10",
            500,
        ).state
        for sign in (1, -1)
    ]
    assert ("partial", [Code.FORCE_AXES]) in states and all(status != "pass" for status, _ in states)


def test_the_direction_of_a_lopsided_member_is_asked_where_it_decides(tmp_path):
    def beam(sign):
        rows = "".join(f"1,{x},C,Combination,,0,0,0,0,{sign * 5},5\n" for x in (0, 0.25, 0.5))
        return Beam(tmp_path, CSI + rows, section="L 100x100x10", length=500)

    states = {sign: beam(sign).state for sign in (1, -1)}
    assert sorted(states.values()) == [("fail", [Code.FORCE_AXES]), ("partial", [Code.FORCE_AXES])]
    assert beam(max(states, key=states.get)).answer(1).state == ("pass", [])
    assert [beam(sign).answer(2).state for sign in (1, -1)] == [("fail", [])] * 2


DESCRIBED = '[[cases]]\nname = "Dead"\naction = "permanent"\n[[cases]]\nname = "Live"\naction = "imposed"\n'


@pytest.mark.parametrize("third", [("P-Delta,NonStatic,", 40), ("Eigen gewicht,LinStatic,", 30)])
def test_described_cases_are_combined_beside_a_nonlinear_case_and_with_every_load(tmp_path, third):
    live = 30 if "Non" in third[0] else 5
    beam = Beam(tmp_path, csi(("Dead,LinStatic,", 25), ("Live,LinStatic,", live), third), DESCRIBED)
    assert beam.member.status == "fail"


@pytest.mark.parametrize("names", [("Dead", "Live", "Crane"), ("Eigengewicht", "Nutzlast"), ("Poids propre", "Neige")])
def test_single_loads_of_unknown_names_are_no_combinations(tmp_path, names):
    assert Beam(tmp_path, csi(*((f"{name},,", 40) for name in names))).state == ("unchecked", [Code.CASE_LEFT_OUT])


def test_one_answer_settles_all_the_cases_that_are_left_out(tmp_path):
    beam = Beam(tmp_path, csi(("ULS1,Combination,", 30), ("SLS1,Combination,", 90), ("SLS2,Combination,", 100)))
    assert beam.answer(1).state == ("pass", [])


@pytest.mark.parametrize("steps", [[("", 5)], [("Max", 5), ("Min", -5)]])
def test_a_response_spectrum_is_never_added_with_a_sign(tmp_path, steps):
    cases = [("Dead,LinStatic,", 0), *((f"RS,LinRespSpec,{step}", N) for step, N in steps)]
    rows = "".join(f"1,{x},{case},{N},0,0,0,0,0\n" for case, N in cases for x in (0, 6))
    with pytest.raises(InputError, match="RS holds extremes"):
        Beam(tmp_path, CSI + rows, '[[combinations]]\nname = "E"\nfactors = { Dead = 1, RS = 1 }')


def test_design_values_about_the_principal_axes_are_read(tmp_path):
    def utilisation(headings):
        return Beam(tmp_path, rfem(headings, 2, 1), section="L 100x100x10", length=500).member.utilisation

    assert utilisation("Mu,Ed [kNm];Mv,Ed [kNm]") == utilisation("Mu [kNm];Mv [kNm]")
