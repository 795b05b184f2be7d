"""A small job on disk, and the command line as a function."""

import json
from dataclasses import dataclass
from pathlib import Path

from typer.testing import CliRunner

from ifctools.cli import app
from sample_models.authoring import IfcAuthor

HEADER = "member,combination,x [m],N [kN],Vz [kN],My [kNm]\n"


def cli(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


@dataclass
class Job:
    model: Path
    forces: Path
    out: Path
    ids: dict

    def check(self, *options):
        return cli("check", self.model, "--forces", self.forces, "--out", self.out, *options)

    def project(self, text):
        self.model.with_suffix(".toml").write_text(text, encoding="utf-8")

    @property
    def json(self):
        return json.loads((self.out / f"{self.model.stem}.json").read_text(encoding="utf-8"))

    def member(self, name):
        return next(member for member in self.json["members"] if member["id"] == self.ids[name])


BRACED = '[[members]]\nselect = "IfcColumn"\nbraced_y = true\nbraced_z = true\n'


def portal(folder, *, schema="IFC4", unit="mm", beam="B1", grade="S355", moment=60.0, stem="frame"):
    """Two HEB 200 columns and an IPE 300 beam of 6 m, whose largest moment is given in kNm."""
    author = IfcAuthor(schema=schema, unit=unit)
    ids = {
        name: author.add_member(name, "HEB 200", (x, 0, 0), (x, 0, 3150), ifc_class="IfcColumn")
        for name, x in (("C1", 0), ("C2", 6000))
    }
    ids["B1"] = author.add_member(beam, "IPE 300", (0, 0, 3000), (6000, 0, 3000), grade=grade)
    shear = 4 * moment / 6
    rows = [f"{ids[name]},ULS1,,{-shear},0,0\n" for name in ("C1", "C2")]
    rows += [f"{ids['B1']},ULS1,{x},0,{shear * (1 - x / 3)},{moment * x * (6 - x) / 9}\n" for x in (0, 1.5, 3, 4.5, 6)]
    forces = folder / f"{stem}-table.csv"
    forces.write_text(HEADER + "".join(rows), encoding="utf-8")
    return Job(author.write(folder / f"{stem}.ifc"), forces, folder / "out", ids)
