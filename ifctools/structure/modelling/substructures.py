"""Split a frame into the substructures that hang together, and account for whatever cannot be analysed."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from checks.core.arrays import Floats, Ints
from checks.core.questions import Code, OpenPoint
from ifctools.forces.logbook import Logbook
from ifctools.model.analytical.frame import Bar, Frame, NodeLoad
from ifctools.model.analytical.lines import bar_lines
from ifctools.model.analytical.notes import some_names
from ifctools.model.analytical.rows import Pieces
from ifctools.model.elements import Member
from ifctools.structure.modelling.skeleton import Skeleton

NEAR = 1000.0  # a loose substructure this near to a supported one may well rest on it
SHORTEST = 0.1


@dataclass
class Substructure:
    """A frame of its own. The sources of `pieces` index its bars, and the targets the model's members."""

    frame: Frame
    bars: Ints  # in the whole frame
    pieces: Pieces
    members: list[Member]
    left_out: list[str] = field(default_factory=list)  # what it lacks, besides what the whole frame does
    incomplete: bool = False  # it was joined to bars that had to be left out

    @property
    def ids(self) -> list[str]:
        return [member.id for member in self.members]

    @property
    def name(self) -> str:
        names = list(dict.fromkeys(bar.name for bar in self.frame.bars))
        return names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"

    @property
    def box(self) -> Floats:
        points = np.array([node.position for node in self.frame.nodes])
        return np.array([points.min(axis=0), points.max(axis=0)])


def supported_substructures(skeleton: Skeleton, remarks: Logbook) -> list[Substructure]:
    frame = skeleton.frame
    lengths = bar_lines(frame).length
    faults = [_fault(bar, length) for bar, length in zip(frame.bars, lengths.tolist(), strict=True)]
    usable = np.array([not fault for fault in faults], dtype=bool)
    of_node = _connected(frame, usable)
    of_bar = np.where(usable, of_node[[bar.start for bar in frame.bars]], -1)
    parts, lost = _split(skeleton, of_node, of_bar)
    if lost:
        remarks.left_out.append(f"loads on {some_names(lost)}, which no steel member with a section carries")

    lacking: dict[tuple[int, str], list[str]] = defaultdict(list)
    whole = _connected(frame, np.ones_like(usable))
    for bar, fault in zip(frame.bars, faults, strict=True):
        if fault:
            lacking[whole[bar.start], fault].append(bar.name)
    for part in parts:
        group = whole[frame.bars[part.bars[0]].start]
        part.left_out += [f"{what} ({some_names(names)})" for (g, what), names in lacking.items() if g == group]
        part.incomplete = bool(part.left_out)
        if bent := [m.name for m in part.members if m.form in ("curved", "cranked") and not skeleton.stated]:
            part.left_out.append(f"the true shape of members that are not straight ({some_names(bent)})")
    for i in np.flatnonzero(~usable[skeleton.pieces.source]):
        text = f"left out of the analysis with other {faults[skeleton.pieces.source[i]]}. Give it a steel section"
        remarks.ask([skeleton.members[skeleton.pieces.target[i]].id], OpenPoint(Code.NO_FORCES, text))

    supported = [part for part in parts if part.frame.supports]
    _report_loose([part for part in parts if not part.frame.supports], supported, remarks)
    return supported


def _fault(bar: Bar, length: float) -> str:
    if not bar.steel:
        return "members that are not steel"
    if bar.section is None:
        return "members without a section"
    return "" if length > SHORTEST else "members of no length"


def _connected(frame: Frame, usable: np.ndarray) -> Ints:
    """A label for each node."""
    pairs = [(b.start, n) for b, use in zip(frame.bars, usable, strict=True) if use for n in (b.end, *b.inner_nodes)]
    a, b = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    links = sparse.coo_array((np.ones(len(a)), (a, b)), shape=(len(frame.nodes),) * 2)
    return connected_components(links, directed=False)[1]


def _split(skeleton: Skeleton, of_node: Ints, of_bar: Ints) -> tuple[list[Substructure], list[str]]:
    """Also returns the names of the loaded nodes and bars that belong to no substructure."""
    frame, p = skeleton.frame, skeleton.pieces
    if not of_node.any() and not of_bar.any():
        return [Substructure(frame, np.arange(len(of_bar)), p, [skeleton.members[i] for i in np.unique(p.target)])], []
    bars, nodes, pieces = _groups(of_bar), _groups(of_node), _groups(of_bar[p.source])
    bars.pop(-1, None)
    new_bar, new_node = ({old: new for group in g.values() for new, old in enumerate(group)} for g in (bars, nodes))
    supports, loads, lost = defaultdict(list), defaultdict(list), []
    for support in frame.supports:
        supports[of_node[support.node]].append(replace(support, node=new_node[support.node]))
    held = {support.node for support in frame.supports}
    for load in frame.loads:
        if isinstance(load, NodeLoad) and of_node[load.node] in bars:
            loads[of_node[load.node]].append(replace(load, node=new_node[load.node]))
        elif isinstance(load, NodeLoad):
            lost += [] if load.node in held else [f"node {frame.nodes[load.node].name}"]
        elif load.bar in new_bar:
            loads[of_bar[load.bar]].append(replace(load, bar=new_bar[load.bar]))  # type: ignore[arg-type]
        else:
            lost.append(frame.bars[load.bar].name)
    parts = []
    for label, own in bars.items():
        renumbered = tuple(_renumbered(frame.bars[i], new_node) for i in own)
        points = tuple(frame.nodes[i] for i in nodes[label])
        own_frame = Frame(points, renumbered, tuple(supports[label]), frame.cases, tuple(loads[label]))
        k = np.array(pieces.get(label, []), dtype=np.int64)
        source = np.array([new_bar[bar] for bar in p.source[k].tolist()], dtype=np.int64)
        on = Pieces(source, p.target[k], p.source_x[k], p.target_x[k], p.turn[k], p.cut[k])
        parts.append(Substructure(own_frame, np.array(own), on, [skeleton.members[i] for i in np.unique(on.target)]))
    return parts, lost


def _groups(labels: Ints) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for i, label in enumerate(labels.tolist()):
        groups[label].append(i)
    return dict(groups)


def _renumbered(bar: Bar, new: dict[int, int]) -> Bar:
    return replace(bar, start=new[bar.start], end=new[bar.end], inner_nodes=tuple(new[n] for n in bar.inner_nodes))


def _report_loose(loose: list[Substructure], supported: list[Substructure], remarks: Logbook) -> None:
    """What a loose substructure carries, if only its own weight, may belong on a supported one."""
    if not loose:
        return
    names = [[bar.name for bar in part.frame.bars] for part in loose]
    if loaded := [name for part, own in zip(loose, names, strict=True) if part.frame.loads for name in own]:
        remarks.left_out.append(f"loads on members that reach no support ({some_names(loaded)})")
    boxes = np.array([part.box for part in loose])
    for part in supported:
        low, high = part.box
        near = np.flatnonzero(((boxes[:, 0] < high + NEAR) & (boxes[:, 1] > low - NEAR)).all(axis=1))
        if len(near):
            nearby = some_names(name for i in near for name in names[i])
            part.left_out.append(f"members nearby that reach no support ({nearby})")
