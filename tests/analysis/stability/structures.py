"""Check structures made in memory, from their loads or from the table of their first-order forces."""

from dataclasses import replace

from checks.annex import load_annex
from ifctools import pipeline
from ifctools.model.selection import merge_rules
from tests.analysis.projects import ONE_CASE, ByName, project_of, rule, support
from tests.model.builders import member, model_of

FIRST_ORDER = '[analysis]\norder = "first"\nimperfections = "none"\ndeflections = false\n'


class Named(ByName):
    def property_set(self, name):
        return {}


def job_of(members, *parts):
    model = model_of(*members)
    model, project = replace(model, source=Named(tuple(model.index))), project_of(*parts, ONE_CASE)
    return pipeline.Job(model, project, load_annex(), merge_rules(model, project.members, project, "members")[0], "")


class Checked(dict):
    """The members' results by name."""

    def __init__(self, report):
        super().__init__((result.id, result) for result in report.members)
        self.report = report

    def alpha(self, name):
        return self[name].facts["alpha_cr"]

    @property
    def questions(self):
        return [question.id for question in self.report.questions if question.id != "no-detail"]


def analysed(members, *parts):
    return Checked(pipeline.check(job_of(members, "[analysis]\ndeflections = false\n", *parts)))


def from_table(members, *parts, only_in_analysis=(), only_in_check=(), options=""):
    forces = pipeline.check(job_of(members, FIRST_ORDER + options, *parts, *only_in_analysis)).forces
    job, forces = (
        job_of(members, *parts, *only_in_check),
        replace(forces, open_points={}, assumptions={}, sway_included=False),
    )
    joints = pipeline.design_joints(job.model, job.project, job.annex)
    return Checked(pipeline.verify(job, joints, forces, None))


def forks(select, **where):
    return support(select, ["x", "y", "z", "rx"], at="start") + support(
        select, ["y", "z", "rx"], **where or {"at": "end"}
    )


def floor(ties, height=0.24, braced=False, span=12.0, section="IPE 400"):
    """Two beams along X, 4 m apart, with tubes between them at these x and, if `braced`, diagonals in every bay."""
    members = [member(f"B{j}", (0, 4 * j, 0), (span, 4 * j, 0), section) for j in (0, 1)]
    tube = "SHS 80x80x5 hot-finished"
    members += [member(f"T{x}", (x, 0, height), (x, 4, height), tube) for x in ties]
    for k, (a, b) in enumerate(zip((0, *ties), (*ties, span), strict=True) if braced else ()):
        members.append(member(f"T{k}d", (a, 4 * (k % 2), height), (b, 4 - 4 * (k % 2), height), tube))
    return members, forks("B*") + rule("B*", ends="rigid") + rule("T*", behaviour="truss") * bool(ties)
