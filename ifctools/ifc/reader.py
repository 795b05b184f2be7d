"""Read an IFC file into a model."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from checks.core.gc_pause import collector_paused
from checks.core.grouping import grouped
from ifctools.errors import InputError
from ifctools.ifc.building import BuildingReader
from ifctools.ifc.elements import Elements
from ifctools.ifc.file.document import Document, open_document
from ifctools.ifc.file.entities import File, entities_at
from ifctools.ifc.file.properties import Properties
from ifctools.ifc.file.source import IfcSource
from ifctools.ifc.file.step import EXPORT_AGAIN
from ifctools.ifc.file.units import read_units
from ifctools.ifc.geometry import Geometry
from ifctools.ifc.recognition.members import Built
from ifctools.ifc.recognition.review import (
    proxy_findings,
    reading_findings,
    with_gaps_judged,
    with_shared_ids_noted,
    with_unit_judged,
)
from ifctools.ifc.recognition.sorting import Sorter
from ifctools.ifc.shapes.kernel import Kernel
from ifctools.model.elements import Part, Skipped
from ifctools.model.model import Model

_PROGRESS_STEP = 2000  # elements


def read_ifc(path: Path | str, progress: Callable[[str], None] | None = None, *, members: Sequence[str] = ()) -> Model:
    """The members, parts and analysis view of an .ifc or .ifczip file. Its joints are left to connectivity.

    Every IfcBeam, IfcColumn and IfcMember ends up in `members`, `parts` or `skipped`. A file that is not whole raises
    InputError; an element that cannot be read gets a reason. What the selectors in `members` pick is a member,
    whatever its size, name and material suggest.
    """
    path = Path(path)
    document = open_document(path)
    try:
        with collector_paused(), np.errstate(all="ignore"):
            model = _physical_model(document, path, progress, members)
    except (AttributeError, RuntimeError, TypeError) as error:
        raise InputError(path, "a relation or property refers to the wrong kind of entity", EXPORT_AGAIN) from error
    if document.file.by_type("IfcStructuralCurveMember"):
        from ifctools.ifc.analysis_view.reader import add_analysis_view

        model = add_analysis_view(document.file, model)
    return model


def _physical_model(
    document: Document, path: Path, progress: Callable[[str], None] | None, selectors: Sequence[str]
) -> Model:
    file = document.file
    units = read_units(file)
    properties = Properties(file, units)
    elements = Elements(file, properties, units)
    ids = elements.ids()
    declared = _picked(IfcSource(file, properties, ids, {}), selectors)
    with contextlib.closing(Kernel(file)) as kernel:
        geometry = Geometry(document, units, kernel)
        sorter = Sorter(elements, geometry, properties, units)
        for i, element in enumerate(elements.all):
            if progress and i and i % _PROGRESS_STEP == 0:
                progress(f"Reading {path.name}: {i:,} of {len(elements.all):,} elements")
            sorter.sort(element, declared=element.id in declared)
        sorter.merge()
        outcomes = [sorter.outcomes[number] for number in sorted(sorter.outcomes)]
        built = [outcome for outcome in outcomes if isinstance(outcome, Built)]
        if not file.by_type("IfcStructuralCurveMember"):  # whose bars are tied to whole elements
            built = [own for one in built for own in one.lengths or (one,)]
        members, unit_findings = with_unit_judged(with_gaps_judged(built), units, sorter.unreadable)
        duplicates = elements.findings()
        skipped = {outcome.id: outcome for outcome in outcomes if isinstance(outcome, Skipped)}
        around = BuildingReader(file, elements, geometry, properties)
        building, beside, clear = around.read(members, sorter.not_steel(), skipped)
    related = _realizations(file, ids | sorter.girder_of)
    parts = (outcome for outcome in outcomes if isinstance(outcome, Part))
    lengths = grouped((m.length_of.id, m.id) for m in members if m.length_of)
    findings = reading_findings(built, elements.all, sorter.unreadable)
    findings += proxy_findings(sorter.like_steel)
    return Model(
        path=path,
        format=document.label,
        exporter=document.exporter,
        members=tuple(with_shared_ids_noted(members, duplicates)),
        source=IfcSource(file, properties, elements.ids(), sorter.girder_of, lengths),
        parts=tuple(replace(p, related=tuple(related[p.entity])) if p.entity in related else p for p in parts),
        skipped=(*skipped.values(), *beside),
        building=building,
        clear_of_steel=clear,
        findings=(*document.findings, *unit_findings, *duplicates, *findings),
    )


def _picked(source: IfcSource, selectors: Sequence[str]) -> set[str]:
    picked: set[str] = set()
    for selector in selectors:
        with contextlib.suppress(ValueError):  # reported, with its place, when the project's rules are applied
            picked |= source.select(selector)
    return picked


def _realizations(file: File, ids: dict[int, str]) -> dict[int, dict[str, None]]:
    """By STEP id of a weld, bolt or plate, the ids of the elements that the file says it connects."""
    related: defaultdict[int, dict[str, None]] = defaultdict(dict)
    for rel in file.by_type("IfcRelConnectsWithRealizingElements"):
        connected = [ids[entity.id()] for entity in entities_at(rel, 5) + entities_at(rel, 6) if entity.id() in ids]
        for part in entities_at(rel, 7):
            related[part.id()] |= dict.fromkeys(connected)
    return related
