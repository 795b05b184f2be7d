"""The Python interface. docs/python-api.md lists what is public."""

from collections.abc import Iterable
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ifctools import pipeline
from ifctools.export import write_outputs
from ifctools.export.document import records
from ifctools.model.model import Model
from ifctools.verify.report import Report

if TYPE_CHECKING:
    import pandas as pd

File = str | PathLike[str]


class Results:
    """What `check` and `schedule` return. Frames have the keys of the JSON file as columns."""

    def __init__(self, report: Report) -> None:
        self._report = report

    @property
    def model(self) -> Model:
        return self._report.model

    @cached_property
    def members(self) -> "pd.DataFrame":
        """One row per member."""
        return _frame(map(records.member_row, self._report.members), records.MEMBER_COLUMNS)

    @cached_property
    def joints(self) -> "pd.DataFrame":
        """One row per joint."""
        return _frame(map(records.joint, self._report.joints), records.JOINT_COLUMNS)

    @cached_property
    def checks(self) -> "pd.DataFrame":
        """One row per check of a member or joint, in its governing combination."""
        rows = ({"element": r.id, "name": r.name, **records.check(c)} for r in self._report.elements for c in r.checks)
        return _frame(rows, records.CHECK_COLUMNS)

    @cached_property
    def findings(self) -> "pd.DataFrame":
        return _frame(map(records.finding, self._report.findings), records.FINDING_COLUMNS)

    @cached_property
    def questions(self) -> "pd.DataFrame":
        """One row per question, the one that decides most elements first."""
        return _frame(map(records.question, self._report.questions), records.QUESTION_COLUMNS)

    def write(
        self,
        folder: File = "reports",
        only: str | Iterable[str] | None = None,
        *,
        colour: bool = False,
        force_table: bool = True,
    ) -> list[Path]:
        """Write the outputs, all or none, and return their paths. `only` picks among ifc, xlsx, json, html and bcf.

        `colour` colours the checked IFC file by utilisation. `force_table` writes the forces of an analysis.
        """
        return write_outputs(self._report, Path(folder), only, colour=colour, force_table=force_table)


def _frame(rows: Iterable[dict[str, Any]], columns: tuple[str, ...]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(list(rows))
    frame = frame.reindex(columns=[*columns, *(name for name in frame.columns if name not in columns)])
    return frame.astype({"utilisation": float}) if "utilisation" in columns else frame


def _prepare(path: File, project: File | None, annex: str | None) -> pipeline.Job:
    return pipeline.prepare(Path(path), pipeline.find_project(Path(path), Path(project) if project else None), annex)


def read(path: File, *, project: File | None = None) -> Model:
    """Read an IFC file or SAF workbook. `.graph` has a node for each member and an edge for each pair that meets."""
    return _prepare(path, project, None).model


def check(
    path: File,
    forces: File | None = None,
    *,
    project: File | None = None,
    annex: str | None = None,
    analyse: bool = False,
) -> Results:
    """Check a model; the arguments are the options of `ifctools check`. Raises InputError if input is refused."""
    return Results(pipeline.check(_prepare(path, project, annex), Path(forces) if forces else None, solve=analyse))


def schedule(path: File, *, project: File | None = None, annex: str | None = None) -> Results:
    """Resistances, masses and findings, without forces."""
    return Results(pipeline.schedule(_prepare(path, project, annex)))
