"""Small models to resize."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from ifctools import pipeline
from ifctools.resize.rounds import resize
from sample_models.authoring import IfcAuthor
from tests.commands.jobs import HEADER, cli


@dataclass
class Yard:
    """A model with a force table and a project file."""

    folder: Path
    project: str = ""
    author: IfcAuthor = field(default_factory=IfcAuthor)
    rows: list = field(default_factory=list)
    count: int = 0

    def add(self, name, section, start, end, **options):
        return self.author.add_member(name, section, start, end, **options)

    def column(self, name, section, load, height=4000):
        """It stands alone, pinned at both ends by the project file. The load is in kN of compression."""
        self.count += 1
        x = 5000 * self.count
        key = self.add(name, section, (x, -9000, 0), (x, -9000, height), ifc_class="IfcColumn")
        self.project += f'[[members]]\nselect = "{key}"\nLcr_y_m = {height / 1000}\nLcr_z_m = {height / 1000}\n'
        if load is not None:
            self.rows.append(f"{key},ULS1,,{-load},0,0\n")
        return key

    def bend(self, key, span, moment, combination="ULS1"):
        """A uniform load on a simple span in m, with its largest moment in kNm."""
        for t in (0, 0.25, 0.5, 0.75, 1):
            self.rows.append(
                f"{key},{combination},{t * span},0,{4 * moment / span * (1 - 2 * t)},{4 * moment * t * (1 - t)}\n"
            )

    @property
    def model(self):
        path = self.folder / "yard.ifc"
        if not path.exists():
            self.author.write(path)
            (self.folder / "table.csv").write_text(HEADER + "".join(self.rows), encoding="utf-8")
        path.with_suffix(".toml").write_text(
            'forces = "table.csv"\n' * bool(self.rows) + self.project, encoding="utf-8"
        )
        return path

    def job(self):
        return pipeline.prepare(self.model, pipeline.find_project(self.model, None))

    def resize(self, **options):
        return resize(self.job(), **options)

    def run(self, command, *options):
        return cli(command, self.model, "--out", self.folder / "out", *options)

    def output(self, ending):
        text = (self.folder / "out" / f"yard.{ending}").read_text(encoding="utf-8")
        return json.loads(text) if ending.endswith("json") else text


def outcome(proposal):
    return {group.role: (group.action, group.after.sections) for group in proposal.groups}


def sway_frame(folder, column, beam, *, load, wind):
    """A portal of 8 m by 4 m with pinned feet, for the solver. Loads are in kN/m and kN."""
    yard = Yard(folder)
    for i, x in enumerate((0, 8000)):
        yard.add(f"Column {i}", column, (x, 0, 0), (x, 0, 4000), ifc_class="IfcColumn")
    yard.add("Rafter", beam, (0, 0, 4000), (8000, 0, 4000))
    yard.project = f"""
[analysis]
plane = "XZ"
[[members]]
select = "IfcBeam, IfcColumn"
ends = "rigid"
Lcr_z_m = 2
L_LT_m = 2
[[supports]]
select = "IfcColumn"
at = "base"
hold = "pinned"
[[cases]]
name = "G"
action = "permanent"
self_weight = true
[[cases]]
name = "W"
action = "wind"
[[loads]]
case = "G"
select = "IfcBeam"
line_kN_per_m = {load}
[[loads]]
case = "W"
select = "IfcBeam"
at = "start"
direction = "x"
point_kN = {wind}
"""
    return yard
