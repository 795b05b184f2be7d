"""`init`: start a project file and a force table from what the model leaves open."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import tomlkit

from checks.annex import ANNEX_CODES
from ifctools import pipeline
from ifctools.answers import readable_selector
from ifctools.commands import OK
from ifctools.errors import InputError
from ifctools.export.atomic import write_together
from ifctools.forces.native import write_template
from ifctools.model.elements import BoltGroup
from ifctools.model.model import Model
from ifctools.model.unresolved import unresolved_spellings
from ifctools.project.editing import quoted
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from ifctools.structure.support_rules import where_it_rests

MOST_RULES = 200
EXAMPLES = {"section": "HEB 200", "grade": "S355"}
METHOD = """\
[method]
basis = "plastic"             # or "elastic"
ltb = "general"               # 6.3.2.2, or "rolled": 6.3.2.3
"""
JOINTS = """\
# The model has no plates or bolts, so its joints are checked only if rules describe them: see docs/joints.md.
# [[joints]]
# select = "IfcBeam"
# kind = "end-plate"
"""
RULES = """\
# Rules replace what is read or assumed. Later rules win.
# [[members]]
# select = "IfcColumn, Name=/C.*/"
# Lcr_y_m = 6.0
# Lcr_z_m = 3.0
# L_LT_m = 3.0
# load_level = "top"          # or "centre"
# ends = "pinned"             # or "rigid", for the analysis
# role = "posts"              # the group in which `resize` sizes them
"""
LOADS = """\
# To have the forces computed, remove `forces` above, and give supports and loads.
# [[cases]]
# name = "G"
# action = "permanent"
# self_weight = true
#
# [[loads]]
# case = "G"
# select = "IfcBeam"
# line_kN_per_m = 5.0
"""
RESIZE = """\
# For `resize`, and for cost and carbon: see docs/resize.md.
# [resize]
# target = 0.9
# [rates]
# currency = "EUR"
# price_per_kg = 2.0
"""


def run_init(model_path: Path, project_path: Path | None, annex: str | None, out: Path | None) -> int:
    beside = pipeline.project_beside(model_path)
    target = project_path or (out / beside.name if out else beside)
    table = target.parent / f"{model_path.stem}-forces.csv"
    if target.exists():
        raise InputError(target, "the project file exists already", "Keep it, or name a new one with --project")
    job = pipeline.prepare(model_path, Project(), annex)
    stored = job.model.stored_forces is not None
    text = "\n".join(project_lines(job.model, job.annex.code, table.name, stored=stored))
    writers = {target: lambda path: path.write_text(text, encoding="utf-8", errors="surrogateescape")}
    if not table.exists():
        writers[table] = partial(write_template, job.model)
    write_together(writers)
    open_points = sum(len(unresolved_spellings(job.model.members, what)) for what in EXAMPLES)
    print(
        f"Wrote {' and '.join(map(str, writers))}: {len(job.model.members):,} members, {open_points} unresolved names."
    )
    option = "" if target == beside else f' --project "{target}"'
    print(f'Next: fill them in, then run: ifctools check "{model_path}"{option}')
    return OK


def project_lines(model: Model, annex: str, table: str, *, stored: bool) -> Iterator[str]:
    """A valid project file that decides nothing: whatever needs the engineer is commented out."""
    yield f"# Project file for {quoted(model.path.name)}. Remove the # from a line to use it.\n"
    yield f'annex = "{annex}"                  # {", ".join(ANNEX_CODES)}'
    yield 'structure = "building"        # or "bridge"'
    yield (
        f"# forces = {quoted(table)}   # instead of the results in the model\n"
        if stored
        else f"forces = {quoted(table)}\n"
    )
    yield METHOD
    yield from (line for what in EXAMPLES for line in _spellings(model, what))
    yield from (line for what in EXAMPLES for line in _nameless(model, what))
    if bolts := [part for part in model.parts if isinstance(part, BoltGroup)]:
        ungraded = sum(not (group.holes_only or group.bolt_class) for group in bolts)
        yield f'# [bolts]\n# grade = "8.8"               # the model gives none for {ungraded} bolts or groups\n'
        yield '# [welds]\n# throat_mm = 5               # for welds that the model omits; or type = "butt"\n'
    elif model.joints:
        yield JOINTS
    yield from (RULES, RESIZE, LOADS, proposed_supports(model))


def proposed_supports(model: Model) -> str:
    """[[supports]] rules, commented out."""
    if not any(member.section for member in model.members):
        return ""
    structure = build_structure(model, Project(), {}, {})
    stops, part = structure.stops, structure.part
    lacking = np.bincount(part, structure.supports[stops.node].any(axis=1))[part] == 0
    if not lacking.any():
        return "# The model has supports of its own. A [[supports]] rule replaces the one at its node.\n"
    lines = ["An analysis assumes no supports. These are proposed from the geometry: uncomment those that are true."]
    for answer in where_it_rests(structure, stops.member[lacking].tolist(), "").answers[:1]:
        for setting in answer.settings:
            values = {"select": readable_selector(model, setting.elements or ()), **dict(setting.values)}
            lines += ["", *tomlkit.dumps({"supports": [values]}).splitlines()]
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)


def _spellings(model: Model, what: str) -> Iterator[str]:
    counts = Counter({text: len(found) for text, found in unresolved_spellings(model.members, what).items() if text})
    if what == "grade":
        plates = (part for part in model.parts if part.role == "plate" and part.grade is None)
        counts.update(label for part in plates for label in part.grade_labels[:1])
    yield f"[{what}s]".ljust(30) + f'# the model\'s spelling = a name such as "{EXAMPLES[what]}"'
    yield from (f'# {quoted(spelling)} = ""   # unresolved on {count}' for spelling, count in counts.items())
    yield ""


def _nameless(model: Model, what: str) -> Iterator[str]:
    if members := unresolved_spellings(model.members, what).get(""):
        yield f"# The model gives no {what} for these members:"
        every = len(members) == len(model.members) > 1
        picked = [("IfcBeam, IfcColumn, IfcMember", "all")] if every else [(m.id, m.name) for m in members]
        for selector, name in picked[:MOST_RULES]:
            yield f'# [[members]]\n# select = {quoted(selector)}   # {quoted(name)}\n# {what} = ""\n'
