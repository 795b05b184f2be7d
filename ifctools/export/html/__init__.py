"""The report as one HTML file that needs no network. Its markup, style and scripts are in `templates`."""

import base64
import gzip
import io
from collections.abc import Sequence
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ifctools import __version__
from ifctools.export import colours
from ifctools.export.document import calculation, records, summary
from ifctools.export.html.details import Details, encode
from ifctools.export.html.scene import scene
from ifctools.model.table import Table
from ifctools.quantities import quantities
from ifctools.verify.report import JointResult, MemberResult, Report

SCRIPTS = ("dom.js", "camera.js", "meshes.js", "painters.js", "viewer.js", "plots.js", "detail.js", "list.js", "app.js")
WORST_SHOWN = 10
MOST_ROWS = 500  # of a list that the workbook holds in full
MOST_PRINTED_ROWS = 100  # of a table such as the reactions
MOST_LINKS = 8  # to the elements of one finding or reason


def write(report: Report, path: Path) -> None:
    environment = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"ratio": calculation.ratio, "check_title": calculation.title, "count": "{:,}".format}
    found, names = Details(report), summary.labels(report)
    templates = files(__name__) / "templates"
    page = environment.get_template("report.html").generate(
        report=report,
        title=report.project.title or report.model.path.name,
        version=__version__,
        summary=summary,
        colours=colours,
        details=found,
        mass=sum(member.mass or 0.0 for member in report.model.members),
        places={result.id: (i, names[result.id]) for i, result in enumerate(report.elements)},
        tables=[(table, _cells(table)) for table in (quantities(report), *report.tables) if table.rows],
        limits={"worst": WORST_SHOWN, "rows": MOST_ROWS, "printed": MOST_PRINTED_ROWS, "links": MOST_LINKS},
        index=Markup(encode(_index(report, names)).replace("<", "\\u003c")),
        packed=Markup(_packed(report, found)),
        style=Markup((templates / "report.css").read_text(encoding="utf-8")),
        script=Markup("\n".join((templates / name).read_text(encoding="utf-8") for name in SCRIPTS)),
        plotly=Markup((files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")),
    )
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(page)


def _packed(report: Report, details: Details) -> str:
    """The scene and the details as JSON, compressed and in base 64."""
    with gzip.GzipFile(fileobj=(buffer := io.BytesIO()), mode="wb", compresslevel=2, mtime=0) as file:
        for text in chain([f'{{"scene":{encode(scene(report))},'], details.json(), ["}"]):
            file.write(text.encode())
    return base64.b64encode(buffer.getbuffer()).decode()


def _index(report: Report, names: dict[str, str]) -> dict[str, Any]:
    """What the table lists, in the order of `report.elements`."""
    places = {result.id: i for i, result in enumerate(report.elements)}
    return {
        "model": report.model.path.name,
        "memberCount": len(report.members),
        "unitsNote": calculation.UNITS_NOTE,
        "elements": [_row(result, names[result.id]) for result in report.elements],
        "joined": [[places[key] for key in joint.members if key in places] for joint in report.joints],
        "findings": [
            (finding.message, [places[key] for key in finding.elements if key in places]) for finding in report.findings
        ],
    }


def _row(result: MemberResult | JointResult, name: str) -> tuple[object, ...]:
    if isinstance(result, JointResult):
        grade, marks = result.type, ""
    else:
        member = result.member
        grade, marks = member.grade.name if member.grade else "unresolved", " ".join((member.tag, *member.marks))
    worst = result.governing
    check = (calculation.title(worst.id), worst.combination or "") if worst else ("", "")
    used = records.utilisation(result.utilisation), calculation.ratio(result.utilisation)
    names = result.id, name, marks, summary.description(result), grade
    return *names, result.status, *used, *check, colours.utilisation_band(result).colour


def _cells(table: Table) -> Sequence[Sequence[tuple[str, bool]]]:
    """Each as its text, and whether it is a number. A column has one number of decimals, set by its largest value."""
    columns = []
    for values in zip(*table.rows[:MOST_ROWS], strict=True):
        largest = max((abs(value) for value in values if isinstance(value, float)), default=0.0)
        decimals = 3 if largest < 10 else 2 if largest < 100 else 1 if largest < 1e4 else 0
        numeric = any(isinstance(value, int | float) for value in values)
        texts = (f"{v:z,.{decimals}f}" if isinstance(v, float) else "" if v is None else str(v) for v in values)
        columns.append([(text, numeric) for text in texts])
    return list(zip(*columns, strict=True))
