"""Small joints written as IFC in any pose, and checked through the whole chain.

A column stands on the origin along Z with its flanges toward ±X, and the beam leaves it along +X at Z = 0.
"""

import ifcopenshell.api.pset
import numpy as np
from scipy.spatial.transform import Rotation

from checks.sections import get_section
from ifctools import pipeline
from ifctools.joints.recognition import find_connections
from ifctools.project.schema import Project
from sample_models.authoring import IfcAuthor

X, Y, Z = np.eye(3)
BUTT = {"welds": {"type": "butt"}}
FILLETS = {"welds": {"throat_mm": 5}}
UNFACTORED = {**BUTT, "factors": {"gamma_M0": 1.0, "gamma_M1": 1.0, "gamma_M2": 1.0}}
HEADER = "member,combination,x [m],N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm],limit state"


def row(member, combination="U", x="", N=0, Vy=0, Vz=0, Mx=0, My=0, Mz=0, state="ULS"):
    return ",".join(map(str, (member, combination, x, N, Vy, Vz, Mx, My, Mz, state)))


class Workshop:
    """With a `seed`, everything is turned and moved at random. `backward` draws the members from their other end."""

    def __init__(self, folder, seed=None, backward=False, body="parametric", **file):
        self.author, self.folder, self.backward, self.body = IfcAuthor(**file), folder, backward, body
        self.turn, self.shift, self.path = np.eye(3), np.zeros(3), None
        if seed is not None:
            random = np.random.default_rng(seed)
            self.turn, self.shift = Rotation.from_quat(random.normal(size=4)).as_matrix(), random.uniform(-3e5, 3e5, 3)

    def at(self, point):
        return self.turn @ point + self.shift

    def member(self, name, section, start, end, z=Z, **options):
        ends = [self.at(start), self.at(end)][:: -1 if self.backward else 1]
        return self.author.add_member(name, section, *ends, z_axis=self.turn @ z, **{"body": self.body, **options})

    def plate(self, name, centre, normal, width, height, t, up=Z, **options):
        place = self.at(centre), self.turn @ normal
        return self.author.add_plate(name, *place, width, height, t, up=self.turn @ up, **options)

    def angle(self, section, heel, long, short, length, name="Cleat"):
        """`heel` is the middle of that edge, and the legs leave it in the directions `long` and `short`."""
        y, z = np.array(get_section(section).outline[0]).min(axis=0)
        centre, half = heel - y * short - z * long, np.cross(short, long) * length / 2
        ends = self.at(centre - half), self.at(centre + half)
        return self.author.add_member(name, section, *ends, z_axis=self.turn @ long)

    def bolt(self, centre, direction=X, d=20, length=60, grade="8.8"):
        return self.author.add_bolt(self.at(centre), self.turn @ direction, d, length, grade)

    def rows(self, x, levels, gauge, **options):
        return [self.bolt((x, side * gauge / 2, level), **options) for level in levels for side in (-1, 1)]

    def column(self, section="HEB 200", half=500):
        return self.member("C", section, (0, 0, -half), (0, 0, half), X, ifc_class="IfcColumn")

    def end_plate(self, height=230, levels=(45, -45), gauge=110, side=1, name="B", grade="S355", bolt_grade="8.8"):
        """An HEB 200 of 1 m with a plate of 10 mm, on an HEB 200 column."""
        self.plate(f"{name} plate", (side * 105, 0, 0), X, 200, height, 10, grade=grade)
        self.rows(side * 100, levels, gauge, grade=bolt_grade)
        return self.member(name, "HEB 200", (side * 110, 0, 0), (side * 1110, 0, 0))

    def stiffeners(self, levels=(92.5, -92.5), sides=(1, -1), **options):
        for level in levels:
            for side in sides:
                self.plate("Stiffener", (0, side * 52.25, level), Z, 95.5, 170, 15, X, **options)

    def kristensen(self, extended=False, stiffened=False):
        self.column()
        self.end_plate(*((330, (135, -135), 140) if extended else ()))
        if stiffened:
            self.stiffeners()
        return self

    def fin_plate(self, face=100.0, side=1, name="B", **bolts):
        """An IPE 300 with three M20, on a surface at X = `face`."""
        y = get_section("IPE 300").tw / 2 + 5
        self.plate(f"{name} fin", (side * (face + 50), y, 0), Y, 100, 220, 10)
        for level in (70, 0, -70):
            self.bolt((side * (face + 60), 0, level), Y, **bolts)
        return self.member(name, "IPE 300", (side * (face + 10), 0, 0), (side * 4000, 0, 0))

    def properties(self, element, **values):
        file = self.author.file
        pset = ifcopenshell.api.pset.add_pset(file, file.by_guid(element), "EC3_Joint")
        ifcopenshell.api.pset.edit_pset(file, pset, properties=values)

    def job(self, project=BUTT):
        self.path = self.path or self.author.write(self.folder / "model.ifc")
        return pipeline.prepare(self.path, Project.model_validate(project))

    def details(self, project=FILLETS):
        job = self.job(project)
        return [joint.detail for joint in find_connections(job.model, job.project, job.annex).found]

    def check(self, *rows, project=BUTT, job=None):
        job = job or self.job(project)
        if not rows:
            return pipeline.check(job)
        table = self.folder / "forces.csv"
        table.write_text("\n".join((HEADER, *rows)), encoding="utf-8")
        return pipeline.check(job, table)

    def joint(self, *rows, **options):
        (found,) = self.check(*rows, **options).joints
        return found


def check_of(result, check_id):
    return next(check for check in result.checks if check.id == check_id)


def says(texts, words):
    return any(words in text for text in texts)


def assert_brackets(status_at, resistance):
    """`status_at` checks a joint under a force."""
    assert (status_at(0.8 * resistance), status_at(1.1 * resistance)) == ("pass", "fail")
