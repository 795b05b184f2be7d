"""Bring the rows of a table without nodes onto the members that its labels name."""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.questions import Code
from checks.core.stations import Stations, joined
from ifctools.forces.logbook import Owners
from ifctools.forces.matching.coverage import Extents
from ifctools.forces.matching.labels import Target
from ifctools.forces.spans import report_loaded_spans
from ifctools.model.analytical.lines import count_up
from ifctools.model.force_table import ForceTable

REVERSED = np.array([1, 1, -1, 1, 1, -1])  # the same forces seen from the other end, with z still up
MAX_GAP = 100.0  # between two pieces of one member


def positions(table: ForceTable, targets: list[Target], extents: Extents) -> Floats:
    """x with fractions turned into lengths. The pieces of a member have no known length, so there x stays open."""
    if table.relative is None:
        return table.x
    shared = _is_shared(targets, len(extents.length))
    nodes = extents.before + extents.length + extents.after
    length = np.array([nodes[t.members[0]] if t.members else np.nan for t in targets])
    for i in np.flatnonzero(shared).tolist():
        length[i] = _piece_length(targets[i], targets, float(extents.length[targets[i].members[0]]))
    given = np.zeros(len(targets))
    np.fmax.at(given, table.label[~table.relative], table.x[~table.relative])
    return np.where(table.relative, table.x * np.maximum(length, given)[table.label], table.x)


def _piece_length(piece: Target, targets: list[Target], length: float) -> float:
    """From its start to the next piece, or the whole length where that is not known, which is the safe side."""
    if piece.start is None:
        return length
    starts = [0.0, length, *(t.start for t in targets if t.members == piece.members and t.start is not None)]
    ahead = [(start - piece.start) * (-1 if piece.reversed else 1) for start in starts]
    return min((distance for distance in ahead if distance > 0), default=length)


def _is_shared(targets: list[Target], count: int) -> Bools:
    """By label, whether its member has other labels that may each stand for only a piece of it."""
    labels = np.bincount([m for t in targets for m in t.members], minlength=count)
    pieces = np.bincount([m for t in targets if not t.direct for m in t.members], minlength=count)
    return np.array([bool(t.members) and labels[t.members[0]] > 1 and pieces[t.members[0]] > 0 for t in targets], bool)


def place_rows(
    rows: Stations,
    targets: list[Target],
    extents: Extents,
    from_nodes: bool,
    is_diagram: Bools,
    elastic: Floats,
    remarks: Owners,
) -> tuple[Stations, Bools]:
    """The rows by member, and by member whether its pieces lie in no known order. `remarks` is by label.

    With `from_nodes`, x = 0 is a node, which lies before the start of a member that is cut back.
    """
    count = len(extents.length)
    first = np.array([t.members[0] if t.members else 0 for t in targets], np.int64)
    start = np.array([np.nan if t.start is None else t.start for t in targets])
    backward = np.array([t.reversed for t in targets], bool)
    shared = _is_shared(targets, count)
    unordered = np.bincount(first[shared & np.isnan(start)], minlength=count) > 0
    if from_nodes or backward.any() or shared.any() or not np.isnan(start).all():
        reach = np.full(len(targets), np.nan)
        np.fmax.at(reach, rows.group_owner, rows.highest(rows.x))
        overrun = np.clip(np.nan_to_num(reach) - extents.length[first], 0, extents.overrun[first]) * from_nodes
        before, after = extents.before[first] + 1e-6, extents.after[first] + 1e-6
        own_start = np.where(backward, extents.length[first] + overrun, 0) - overrun * before / (before + after)
        start = np.where(np.isnan(start), own_start, start)
        _report_gaps(first, start, reach * np.where(backward, -1, 1), shared, unordered, extents, remarks)
        if (loose := unordered[first][rows.owner]).any():
            rows = joined([rows.take(~loose), _unplaced(rows.take(loose), is_diagram, elastic, remarks)])
        x = start[rows.owner] + np.where(backward[rows.owner], -rows.x, rows.x)
        rows = replace(rows, x=np.round(x, 3) + 0.0)
    if backward.any():
        rows = _reversed(rows, backward[rows.owner])
    return _on_members(rows, targets, first), unordered


def _reversed(rows: Stations, turned: Bools) -> Stations:
    """The `turned` groups from their other end."""
    row = np.arange(len(rows))
    order = np.where(turned, (rows.first + rows.last)[rows.group] - row, row)
    return replace(rows, values=np.where(turned[:, None], rows.values * REVERSED, rows.values)).take(order)


def _on_members(rows: Stations, targets: list[Target], first: Ints) -> Stations:
    """Each member of a label gets a copy of its rows. `first` is the first member of each label."""
    sizes = np.array([len(t.members) for t in targets], np.int64)
    if not (sizes > 1).any():
        return replace(rows, owner=first[rows.owner]).sorted()
    copies, members = sizes[rows.owner], np.array([m for t in targets for m in t.members], np.int64)
    rows = rows.take(np.repeat(np.arange(len(rows)), copies))
    return replace(rows, owner=members[(np.cumsum(sizes) - sizes)[rows.owner] + count_up(copies)]).sorted()


def _unplaced(rows: Stations, is_diagram: Bools, elastic: Floats, remarks: Owners) -> Stations:
    """Without their x, and therefore with the peaks between them as rows of their own."""
    report_loaded_spans(rows, elastic, "which is one of several pieces in no known order", remarks)
    rows, _ = ForceDiagram(rows, ~is_diagram).with_peaks()
    return replace(rows, x=np.full(len(rows), np.nan))


def _report_gaps(
    member: Ints, start: Floats, run: Floats, shared: Bools, unordered: Bools, extents: Extents, remarks: Owners
) -> None:
    """The pieces of a member have to add up to it. `run` is each label's length, negative if it runs backward."""
    pieces: dict[int, list[int]] = {}
    for label in np.flatnonzero(shared).tolist():
        pieces.setdefault(int(member[label]), []).append(label)
    for m, labels in pieces.items():
        if unordered[m]:
            remarks.assume(labels, "it is several members of the table in no known order: each acts along all of it")
            broken = np.abs(run[labels]).sum() < extents.length[m] - extents.end_zone[m].sum()
        else:
            low, high = np.sort([start[labels], start[labels] + run[labels]], axis=0)
            order = np.argsort(low)
            broken = (np.abs(low[order][1:] - high[order][:-1]) > MAX_GAP).any()
        if broken:
            text = "its members in the force table do not add up to it. Map each piece in [force_table.members]"
            remarks.ask(labels, Code.FORCES_INCOMPLETE, text)
