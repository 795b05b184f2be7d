"""Analyse models made in memory, with a project file given as text. Results are in kN and m."""

import tomllib
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

import numpy as np

from checks.annex import load_annex
from checks.members.inputs import COMPONENTS
from ifctools.analysis import Analysis, analyse
from ifctools.model.model import Model
from ifctools.model.selection import merge_rules
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from tests.model.builders import column, member, model_of

ONE_CASE = """
[[cases]]
name = "L"
action = "imposed"
[[combinations]]
name = "U"
factors = { L = 1.0 }
"""


@dataclass
class ByName:
    """Selects by patterns such as "B*, C1"."""

    ids: tuple

    def select(self, selector):
        return frozenset(i for i in self.ids for pattern in selector.split(",") if fnmatchcase(i, pattern.strip()))


def table(header, **keys):
    def value(v):
        if isinstance(v, dict):
            return "{" + ", ".join(f"{k} = {value(x)}" for k, x in v.items()) + "}"
        return str(v).lower() if isinstance(v, bool) else repr(v)

    return f"{header}\n" + "".join(f"{key} = {value(v)}\n" for key, v in keys.items())


def support(select, hold="pinned", **keys):
    return table("[[supports]]", select=select, hold=hold, **keys)


def load(select, case="L", **keys):
    return table("[[loads]]", case=case, select=select, **keys)


def rule(select, **keys):
    return table("[[members]]", select=select, **keys)


def options(**keys):
    return table("[analysis]", **keys)


def portal(column_section="HEB 200"):
    """6 m by 4 m, in the XZ plane."""
    return [column(f"C{i + 1}", 6 * i, 0, 4, section=column_section) for i in (0, 1)] + [
        member("B", (0, 0, 4), (6, 0, 4))
    ]


@dataclass
class Result:
    model: Model
    analysis: Analysis

    def rows(self, name, component, combination=None):
        """x and the force, over all ULS combinations unless one is named."""
        rows, i = self.analysis.forces.uls, COMPONENTS.index(component)
        own = rows.member == self.model.index[name]
        if combination:
            own &= rows.combination == rows.names.index(combination)
        return rows.x[own] / 1e3, rows.values[own, i] / (1e3 if i < 3 else 1e6)

    def force(self, name, component, combination=None):
        return self.rows(name, component, combination)[1]

    def peak(self, name, component="My", combination=None):
        return np.abs(self.force(name, component, combination)).max()

    def table(self, key):
        found = next(table for table in self.analysis.tables if table.key == key)
        return [dict(zip(found.columns, row, strict=True)) for row in found.rows]

    def check(self, name, check_id="deflection"):
        return next(check for check in self.analysis.deflections[name] if check.id == check_id)

    def reasons(self, name):
        return " ".join(self.analysis.forces.reasons.get(name, ()))

    def assumptions(self, name):
        return " ".join(self.analysis.forces.assumptions.get(name, ()))

    @property
    def codes(self):
        return [finding.code for finding in self.analysis.findings]


def project_of(*parts):
    return Project.model_validate(tomllib.loads("\n".join(parts)))


def run(members, *parts, joints=None, cases=ONE_CASE, **model_fields):
    model = members if isinstance(members, Model) else model_of(*members)
    model = replace(model, source=ByName((*model.index, *(one.id for one in model.skipped))), **model_fields)
    project = project_of(*parts, cases)
    rules = merge_rules(model, project.members, project, "members")[0]
    structure = build_structure(model, project, rules, joints or {})
    analysis = analyse(model, project, load_annex(project.annex, project.structure), rules, structure)
    if analysis.refusal:
        raise analysis.refusal
    return Result(model, analysis)
