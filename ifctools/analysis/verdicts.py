"""What the stability and the movements of a substructure mean for its members."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.questions import Code, OpenPoint
from checks.core.result import Check
from checks.core.sheet import Sheet
from ifctools.analysis.design import FIRST_ORDER_LIMIT, Ultimate
from ifctools.analysis.job import Job
from ifctools.analysis.solver.mechanism import node_in_words
from ifctools.analysis.solver.mesh import Mesh, out_of_plane
from ifctools.analysis.solver.response import Solver
from ifctools.forces.logbook import sentence
from ifctools.model.analytical.notes import some_names
from ifctools.structure.modelling.substructures import Substructure

LARGE_MOVEMENT = 0.1  # of the size of the substructure
OUT_OF_PLANE = 0.02  # of the largest reaction
CLAUSE = "EN 1993-1-1 5.2.1"
_CODES = {  # by finding
    "unstable": Code.UNSTABLE,
    "no-convergence": Code.UNSTABLE,
    "large-movement": Code.UNSTABLE,
    "second-order-needed": Code.FORCES_INCOMPLETE,
    "out-of-plane": Code.SUPPORTS,
    "no-load": Code.NO_FORCES,
    "no-mass": Code.LOAD_LEFT_OUT,
    "comfort": Code.NOT_COVERED,
}


def ask_all(job: Job, part: Substructure, finding: str, text: str) -> None:
    """Keeps all its members from passing."""
    job.remarks.ask(part.ids, OpenPoint(_CODES[finding], text))
    job.remarks.find(finding, f"{part.name}: {sentence(text)}", part.ids)


def judge_stability(job: Job, part: Substructure, mesh: Mesh, uls: Ultimate, names: list[str]) -> None:
    """`names` are those of the columns."""
    stability = uls.stability
    worst = stability.worst
    alpha_cr, combination = float(stability.alpha_cr[worst]), uls.names[worst]
    job.alpha_cr = min(job.alpha_cr, (alpha_cr, stability.bound))
    _tabulate(job, part, uls, names)
    if alpha_cr <= 1:
        _report_unstable(job, part, mesh, uls)
    elif uls.failed.any():
        text = f"the second-order analysis of {some_names(np.array(names)[uls.failed])} found no equilibrium"
        ask_all(job, part, "no-convergence", f"{text}, so its forces are of first order. Stiffen the frame")
    elif alpha_cr < FIRST_ORDER_LIMIT and not uls.second.any():
        text = f'αcr = {alpha_cr:.2f} in {combination} is below 10, but order = "first" leaves out the second-order'
        ask_all(job, part, "second-order-needed", f"{text} effects ({CLAUSE}). Remove that key from [analysis]")
    parts = ["second-order" if uls.second.any() else "first-order", "elastic analysis"]
    if np.isfinite(alpha_cr):
        parts[-1] += f", αcr {'≥' if stability.bound else '='} {alpha_cr:.3g}"
    if uls.phi.any():
        parts[-1] += f", sway imperfection 1/{1 / uls.phi.max():.0f}"
    elif job.project.analysis.imperfections == "none":
        parts[-1] += ", without sway imperfections, by [analysis] imperfections"
    job.remarks.assume(part.ids, f"forces from {' '.join(parts)}")


def note_bow_imperfections(job: Job, part: Substructure, solver: Solver, uls: Ultimate) -> None:
    """Eq. (5.8) is the same as NEd > Ncr/4, with hinged ends."""
    if not uls.second.any():
        return
    mesh, compression = solver.mesh, -solver.tension(uls.state[uls.second]).min(axis=1)
    takes_moment = (mesh.fixity[:, [5, 4]] > 0) | (mesh.fixity[:, [11, 10]] > 0)
    slender = (mesh.bends & takes_moment & (compression[:, None] > solver.geometric.euler / 4)).any(axis=1)
    text = (
        "NEd exceeds Ncr/4 in a frame that is sensitive to sway: its bow imperfection is covered by its buckling "
        "check, but is not in the frame analysis as EN 1993-1-1 5.3.2(6) asks"
    )
    job.remarks.assume((job.members[i].id for i in _members_of(part, mesh, slender)), text)


def judge_movements(job: Job, part: Substructure, mesh: Mesh, uls: Ultimate, reactions: Floats) -> None:
    moved = np.abs(uls.state.displacements.reshape(len(mesh.positions), 6, -1)[:, :3]).max(axis=(1, 2))
    if not reactions.any() and not moved.any():
        ask_all(job, part, "no-load", "no ULS combination puts any load on it. Add [[loads]] or its self-weight")
    if moved.max() > LARGE_MOVEMENT * np.linalg.norm(mesh.size):
        text = f"{node_in_words(mesh, int(moved.argmax()))} moves {moved.max() / 1000:.2f} m, which is too far for"
        ask_all(job, part, "large-movement", f"{text} this analysis. Look for a missing support or brace")
    if mesh.normal is None:
        return
    job.remarks.assume(part.ids, "every node is held out of the frame's plane, as the model or [analysis] plane says")
    largest = np.abs(reactions).max(axis=2) / np.repeat([1.0, 1000.0], 3)
    imagined = np.zeros_like(largest)
    imagined[:, out_of_plane(mesh.normal)] = largest[:, out_of_plane(mesh.normal)]
    for support in mesh.frame.supports:
        imagined[support.node] *= np.array(support.stiffness) == 0
    if imagined.max() > OUT_OF_PLANE * largest.max():
        text = f"{node_in_words(mesh, int(imagined.max(axis=1).argmax()))} is loaded out of the plane, where only"
        ask_all(job, part, "out-of-plane", f"{text} [analysis] plane holds it. Remove that key and add supports")


def _tabulate(job: Job, part: Substructure, uls: Ultimate, names: list[str]) -> None:
    stability, frame = uls.stability, part.name
    if np.isinf(stability.alpha_cr).all() and not uls.phi.any() and not np.isfinite(stability.lowest).any():
        return
    how = np.where(uls.failed, "unstable", np.where(uls.second, "second order", "first order"))
    how = np.char.add(how, "; αcr is a lower bound" * stability.bound)
    moved = uls.state.displacements
    sway = np.hypot(moved[0::6], moved[1::6]).max(axis=0)
    factors = stability.alpha_cr[uls.combination], stability.lowest[uls.combination]
    columns = (names, *factors, uls.phi * 1e3, sway, how.tolist())
    job.tables.add("stability", [(frame, *row) for row in zip(*columns, strict=True)])


def _report_unstable(job: Job, part: Substructure, mesh: Mesh, uls: Ultimate) -> None:
    """The members that drive a mode fail; none of the others may pass."""
    factors, driving = uls.stability.alpha_cr, uls.stability.driving
    failing: dict[str, Check] = {}
    for i in sorted(np.flatnonzero(factors <= 1), key=lambda i: factors[i]):
        alpha_cr = float(factors[i])
        sheet = Sheet()
        sheet.let("αcr", alpha_cr, "-", clause=CLAUSE, source="buckling analysis of the frame")
        share = max(sheet.compute("utilisation", "1 / {αcr}"), 1 + 1e-9)
        check = Check("frame_stability", CLAUSE, share, 1.0, alpha_cr, "-", uls.names[i], None, sheet.steps)
        for member in _members_of(part, mesh, driving[:, i]):
            failing.setdefault(job.members[member].id, check)
    job.stability |= {member: (check,) for member, check in failing.items()}
    worst = uls.stability.worst
    where = some_names(mesh.frame.bars[bar].name for bar in mesh.bar[driving[:, worst]])
    text = f"the frame buckles at {where} under {factors[worst]:.2f} times the loads of {uls.names[worst]}"
    ask_all(job, part, "unstable", f"{text}, so its forces are of first order only. Stiffen or brace it")


def _members_of(part: Substructure, mesh: Mesh, elements: Bools) -> Ints:
    return np.unique(part.pieces.target[np.isin(part.pieces.source, mesh.bar[elements])])
