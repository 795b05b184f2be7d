"""Match an analytical model by its names, where it does not lie on the members."""

from dataclasses import replace

import numpy as np

from ifctools.forces.logbook import Logbook
from ifctools.forces.matching.coverage import Extents
from ifctools.forces.matching.labels import match_labels
from ifctools.model.analytical.lines import bar_lines
from ifctools.model.analytical.matching import sections_differ
from ifctools.model.elements import Finding
from ifctools.model.force_table import ForceTable
from ifctools.model.model import Model
from ifctools.project.schema import Project

DOWNWARD = 0.01  # the least fall of a z axis that points down
UPSIDE_DOWN = np.array([1, -1, -1, 1, -1, -1])


def by_names(table: ForceTable, model: Model, project: Project) -> ForceTable | None:
    """The table without the bars of its frame; None unless the names can be trusted.

    Both programs may have numbered their members B1, B2 and so on. So at least half of the smaller model has to be
    found, and each pair that the project file does not map has to agree in length and section.
    """
    assert table.frame is not None
    number = {bar.id: i for i, bar in enumerate(table.frame.bars)}
    bars = [table.frame.bars[number[label]] for label in table.labels]
    lengths = bar_lines(table.frame).length[[number[label] for label in table.labels]]
    targets, extents = match_labels(table, model, project, Logbook()), Extents.of(model)
    found = [(i, target.members[0], target.direct) for i, target in enumerate(targets) if target.members]
    if not found or 2 * len(found) < min(len(bars), len(model.members)):
        return None
    for i, member, direct in found:
        same_length = abs(lengths[i] - extents.length[member]) <= extents.overrun[member]
        if direct and (not same_length or sections_differ(bars[i].section, model.members[member].section)):
            return None
    z_down = np.array([bar.z_axis[2] < -DOWNWARD for bar in bars])[table.label]
    return replace(
        table,
        frame=replace(table.frame, bars=()),
        values=np.where(z_down[:, None], table.values * UPSIDE_DOWN + 0.0, table.values),
        findings=(*table.findings, matched_by_name(table)),
        program="analytical model",
    )


def matched_by_name(table: ForceTable) -> Finding:
    message = (
        f"The members of {table.source} do not lie on those of the model in just one way, so they are matched by name. "
        "Export both models with the same axes and origin to have their directions compared too."
    )
    return Finding("matched-by-name", message)
