"""The ultimate limit state of a substructure: αcr, sway imperfections and second order, by EN 1993-1-1 5.2 and 5.3."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.choosing.catalogue import Factored
from ifctools.analysis.solver.buckling import lowest_factor, sway_factor
from ifctools.analysis.solver.geometric import TERMS
from ifctools.analysis.solver.response import Solver, State
from ifctools.analysis.solver.second_order import second_order
from ifctools.project.analysis import AnalysisOptions
from ifctools.project.schema import Project

FIRST_ORDER_LIMIT = 10.0  # eq. (5.1)
NO_IMPERFECTION = 0.15  # HEd/VEd, eq. (5.7), for buildings
LEADS_THE_SWAY = 0.02  # HEd/VEd above which the sway imperfection follows the push
SMALL = 100_000  # elements times combinations, up to which αcr is always found for each
SURELY_STABLE = 2.0
NO_COMPRESSION = 1e-3  # N, and share of the vertical load
DRIVING = 0.25  # of the most work that an element does in a mode
AT_A_TIME = 4_000_000  # amplitudes times combinations


class _Sway(NamedTuple):
    """A sway imperfection, with its direction in plan."""

    imperfection: int  # an index into IMPERFECTIONS
    x: float
    y: float


_PLUMB = _Sway(0, 0.0, 0.0)
_EACH_WAY = ((_Sway(2, 1.0, 0.0), _Sway(3, -1.0, 0.0)), (_Sway(4, 0.0, 1.0), _Sway(5, 0.0, -1.0)))  # by axis


@dataclass(frozen=True, slots=True)
class Stability:
    """By combination. If `bound`, αcr is that of the envelope of the axial forces, and so no higher than the true."""

    alpha_cr: Floats
    lowest: Floats  # of any mode; NaN where it was not found
    driving: Bools  # element, combination: its compression drives the sway mode
    worst: int  # the combination with the lowest αcr or, if `bound`, with the most compression
    bound: bool = False


@dataclass(frozen=True, slots=True)
class Ultimate:
    """The columns of `state` are the combinations, each with its directions of imperfection."""

    state: State
    names: list[str]  # by combination
    combination: Ints  # by column
    imperfection: Ints  # by column: an index into IMPERFECTIONS
    stability: Stability
    phi: Floats  # by column: the sway imperfection
    second: Bools  # by column: solved in second order
    failed: Bools  # by column: needed second order, but is unstable or did not converge


def sway_imperfection(h: float) -> float:
    """φ by 5.3.2(3) eq. (5.5) for a structure of height h, with αm = 1."""
    return float(np.clip(2 / np.sqrt(max(h, 1.0) / 1000), 2 / 3, 1.0)) / 200


def ultimate(solver: Solver, uls: Factored, project: Project, wanted: Callable[[Ints, Floats], Bools]) -> Ultimate:
    """`wanted` picks among columns, from the combination of each and its imperfection along X and Y."""
    options, factors, names = project.analysis, uls.factors, uls.names
    perfect = solver.first_order(factors, names)
    compression = -solver.tension(perfect)
    stability = stability_of(solver, compression, options)
    combination, imperfection, direction = _sway_imperfections(solver, uls, compression, stability.alpha_cr, project)
    phi = np.where(direction.any(axis=1), sway_imperfection(float(solver.mesh.size[2])), 0.0)
    kept = wanted(combination, phi[:, None] * direction)
    combination, imperfection, direction, phi = combination[kept], imperfection[kept], direction[kept], phi[kept]
    state = perfect[combination]
    if phi.any():
        added = equivalent_forces(solver, compression[:, combination], phi[:, None] * direction)
        state = solver.first_order(factors[:, combination], [names[i] for i in combination], added)
    alpha_cr = stability.alpha_cr[combination]
    needed = needs_second_order(alpha_cr, options)
    state, second = in_second_order(solver, state, needed & (alpha_cr > 1))
    failed = (needed & ~second) | (alpha_cr <= 1)
    return Ultimate(state, names, combination, imperfection, stability, phi, second, failed)


def needs_second_order(alpha_cr: Floats, options: AnalysisOptions) -> Bools:
    if options.order == "auto":
        return alpha_cr < FIRST_ORDER_LIMIT
    return np.full(len(alpha_cr), options.order == "second")


def in_second_order(solver: Solver, first: State, which: Bools) -> tuple[State, Bools]:
    """The state with these columns in second order, and those of them that converged."""
    converged = np.zeros(len(first), dtype=bool)
    if not which.any():
        return first, converged
    none = np.zeros((solver.geometric.to_amplitudes.shape[0], len(first)))
    state = State(first.factors, first.added, first.displacements.copy(), first.pulls.copy(), none)
    for columns in _batches(solver, np.flatnonzero(which)):
        part, converged[columns] = second_order(solver, first[columns])
        for field in fields(State)[2:]:
            getattr(state, field.name)[:, columns] = getattr(part, field.name)
    return state, converged


def stability_of(solver: Solver, compression: Floats, options: AnalysisOptions, lowest: bool = True) -> Stability:
    """`compression` has a row for each element and a column for each combination.

    In a large job one lower bound serves them all, as long as it settles how to go on.
    """
    count = compression.shape[1]
    alpha_cr, any_mode = np.full(count, np.inf), np.full(count, np.nan)
    driving = np.zeros(compression.shape, dtype=bool)
    small = compression.size <= SMALL
    if not small:
        envelope = sway_factor(solver.geometric, compression.max(axis=1, keepdims=True)).alpha_cr[0]
        if envelope >= (FIRST_ORDER_LIMIT if options.order == "first" else SURELY_STABLE):
            heaviest = int(np.argmax(solver.mesh.length @ np.maximum(compression, 0.0)))
            return Stability(np.full(count, envelope), any_mode, driving, heaviest, bound=True)
    for columns in _batches(solver, np.flatnonzero(compression.max(axis=0) > NO_COMPRESSION)):
        sway = sway_factor(solver.geometric, compression[:, columns])
        alpha_cr[columns], driving[:, columns] = sway.alpha_cr, sway.work >= DRIVING * sway.work.max(axis=0)
        if small and lowest:
            any_mode[columns] = np.minimum(lowest_factor(solver.geometric, compression[:, columns]), sway.alpha_cr)
    return Stability(alpha_cr, any_mode, driving, int(np.argmin(alpha_cr)))


def _batches(solver: Solver, columns: Ints) -> Iterator[Ints]:
    step = max(AT_A_TIME // (2 * TERMS * len(solver.mesh)), 1)
    return (columns[i : i + step] for i in range(0, len(columns), step))


def _sway_imperfections(
    solver: Solver, uls: Factored, compression: Floats, alpha_cr: Floats, project: Project
) -> tuple[Ints, Ints, Floats]:
    """For each column its combination, its index into IMPERFECTIONS and the direction of that in plan.

    A frame that is pushed one way may still be weak the other way. It gets an imperfection across the push too if it
    is sensitive to sway, and under the heaviest combination, which gives the bracing its share.
    """
    mesh, choice = solver.mesh, project.analysis.imperfections
    upright = (compression * np.abs(mesh.axes[:, 0, 2:])).max(axis=0)
    *horizontal, vertical = solver.loads.resultant @ uls.factors
    axes, heaviest = [axis for axis in (0, 1) if axis != mesh.normal], int(np.argmin(vertical))
    columns: list[tuple[int, int, float, float]] = []
    for i, (x, y) in enumerate(zip(*horizontal, strict=True)):
        H, V = float(np.hypot(x, y)), max(-vertical[i], 0.0)
        if choice == "none" or upright[i] <= NO_COMPRESSION * abs(vertical[i]) + 1.0:
            sways = []
        elif choice == "auto" and H >= LEADS_THE_SWAY * V:
            crosswise = alpha_cr[i] < FIRST_ORDER_LIMIT or i == heaviest
            sways = _when_pushed(x, y, V, project, axes if crosswise else [])
        else:
            sways = [sway for axis in axes for sway in _EACH_WAY[axis]]
        plumb = [_PLUMB] if uls.given[i] or not sways else []
        columns += [(i, *sway) for sway in (*plumb, *sways)]
    table = np.array(columns)
    return table[:, 0].astype(np.int64), table[:, 1].astype(np.int64), table[:, 2:]


def _when_pushed(x: float, y: float, V: float, project: Project, axes: list[int]) -> list[_Sway]:
    """With the horizontal load (x, y), and both ways across it if that is one of `axes`."""
    H, across = float(np.hypot(x, y)), int(abs(y) <= abs(x))
    exempt = project.structure == "building" and H >= NO_IMPERFECTION * V
    sways = [] if exempt or not H else [_Sway(1, x / H, y / H)]
    return [*sways, *_EACH_WAY[across]] if across in axes and V > H else sways


def equivalent_forces(solver: Solver, compression: Floats, phi: Floats) -> Floats:
    """Figure 5.4: φ NEd at the top of each element and the opposite at its foot. `phi` is along X and Y."""
    mesh = solver.mesh
    push = compression * mesh.axes[:, 0, 2:]
    at_nodes = np.zeros((len(mesh.positions), push.shape[1]))
    np.add.at(at_nodes, mesh.nodes[:, 1], push)
    np.subtract.at(at_nodes, mesh.nodes[:, 0], push)
    forces = np.zeros((len(at_nodes), 6, push.shape[1]))
    forces[:, :2] = at_nodes[:, None] * phi.T
    return forces.reshape(-1, push.shape[1])
