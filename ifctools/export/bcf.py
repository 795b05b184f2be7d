"""Failures and serious findings as BCF 2.1: a zip file with a folder for each topic."""

import math
import re
import uuid
import zipfile
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from html import escape
from pathlib import Path

from ifctools.export import colours
from ifctools.export.document.topics import Topic, topics
from ifctools.export.xml_text import legal
from ifctools.geometry.axes import Vec
from ifctools.verify.report import Report

_NAMESPACE = uuid.UUID("6f1c0c0e-52b1-4d0b-9a57-0e93e3c3a11d")  # changing it would change every topic's id
_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}(?=#|$)")
_TYPES = {"failure": ("Error", "High"), "error": ("Error", "Normal"), "warning": ("Warning", "Low")}
_FIELD_OF_VIEW = 60  # degrees
_MARGIN = 0.8  # m, around what a viewpoint shows
_VIEWS = ((0.6, 0.64, -0.48), (-0.64, 0.6, -0.48))  # unit vectors; the second is for members along the first


def applies(report: Report) -> bool:
    return any(r.status == "fail" for r in report.elements) or any(f.severity != "note" for f in report.findings)


def write(report: Report, path: Path) -> None:
    """Topics are dated by the newest input, so that the same inputs give the same file."""
    newest = max((file.stat().st_mtime for file in report.inputs if file.exists()), default=0.0)
    date = datetime.fromtimestamp(int(newest), UTC).isoformat()
    places = _Places(report)
    with zipfile.ZipFile(path, "w") as file:

        def add(name: str, xml: str) -> None:
            text = f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'
            file.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, compresslevel=1)

        add("bcf.version", '<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>')
        for topic in topics(report):
            guid = uuid.uuid5(_NAMESPACE, legal(topic.key))
            view = uuid.uuid5(guid, "viewpoint")
            add(f"{guid}/markup.bcf", _markup(topic, guid, view, report.model.path.name, date))
            add(f"{guid}/viewpoint.bcfv", _viewpoint(topic, view, places))


class _Places:
    """By id, the points that show where an element is, and the products that stand for a joint."""

    def __init__(self, report: Report) -> None:
        members, parts = report.model.members, report.model.parts
        self._points: dict[str, Sequence[Vec]] = {m.id: (m.start, m.end) for m in members}
        self._points |= {part.id: (part.centre,) for part in parts} | {j.id: (j.position,) for j in report.joints}
        self._products = {joint.id: joint.parts or joint.members for joint in report.joints}

    def points(self, ids: Iterable[str]) -> list[Vec]:
        """The whole model, if none of them has a place."""
        found = [self._points[key] for key in ids if key in self._points] or list(self._points.values())
        return [point for points in found for point in points if math.isfinite(sum(point))] or [(0.0, 0.0, 0.0)]

    def products(self, ids: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(product for key in ids for product in self._products.get(key, (key,))))


def _text(name: str, text: str) -> str:
    return f"<{name}>{escape(legal(text), quote=False)}</{name}>"


def _markup(topic: Topic, guid: uuid.UUID, view: uuid.UUID, model: str, date: str) -> str:
    kind, priority = _TYPES[topic.severity]
    fields = {
        "Title": topic.title,
        "Priority": priority,
        "Labels": topic.label,
        "CreationDate": date,
        "CreationAuthor": "ifctools",
        "Description": topic.description,
    }
    return (
        f'<Markup><Header><File isExternal="true">{_text("Filename", model)}</File></Header>'
        f'<Topic Guid="{guid}" TopicType="{kind}" TopicStatus="Open">{"".join(map(_text, fields, fields.values()))}'
        f'</Topic><Viewpoints Guid="{view}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints></Markup>'
    )


def _viewpoint(topic: Topic, view: uuid.UUID, places: _Places) -> str:
    components = "".join(map(_component, places.products(topic.elements)))
    colour = (colours.FAIL if topic.severity == "failure" else colours.SCALE[-1]).colour
    selection = components and f"<Selection>{components}</Selection>"
    colouring = components and f'<Coloring><Color Color="{colour}">{components}</Color></Coloring>'
    return (
        f'<VisualizationInfo Guid="{view}"><Components>{selection}<Visibility DefaultVisibility="true"/>{colouring}'
        f"</Components>{_camera(places.points(topic.elements))}</VisualizationInfo>"
    )


def _component(element_id: str) -> str:
    """Members of a SAF workbook have no GlobalId."""
    if match := _GLOBAL_ID.match(element_id):
        return f'<Component IfcGuid="{match[0]}"/>'
    return f"<Component>{_text('AuthoringToolId', element_id)}</Component>"


def _camera(points: Sequence[Vec]) -> str:
    """It looks down at a slant on the middle of the points, from where it sees them all. BCF is in metres."""
    low, high = ([extreme(values) / 1000 for values in zip(*points, strict=True)] for extreme in (min, max))
    distance = (math.dist(low, high) / 2 + _MARGIN) / math.sin(math.radians(_FIELD_OF_VIEW / 2))
    line = [b - a for a, b in zip(points[0], points[-1], strict=True)]
    x, y, z = direction = min(_VIEWS, key=lambda view: abs(sum(a * b for a, b in zip(view, line, strict=True))))
    level = math.hypot(x, y)
    vectors = {
        "CameraViewPoint": [(a + b) / 2 - distance * d for a, b, d in zip(low, high, direction, strict=True)],
        "CameraDirection": direction,
        "CameraUpVector": (-x * z / level, -y * z / level, level),
    }
    parts = ("<{0}><X>{1:.4f}</X><Y>{2:.4f}</Y><Z>{3:.4f}</Z></{0}>".format(key, *xyz) for key, xyz in vectors.items())
    return f"<PerspectiveCamera>{''.join(parts)}<FieldOfView>{_FIELD_OF_VIEW}</FieldOfView></PerspectiveCamera>"
