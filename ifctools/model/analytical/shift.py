"""Find the translation that lays an analytical model onto a physical one."""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.lines import PARALLEL, Lines, pairs_along, take

CELL = 500.0  # shifts closer than this count as one
TIE = 0.01  # fits closer than this count as equal
MIN_FIT = 0.5
HALF_FIT_MISS = 150.0  # a bar that misses its member by this much counts half
MAX_TRIAL_BARS = 1500
MAX_VOTES = 2_000_000
CANDIDATES = 8


@dataclass(frozen=True, slots=True)
class Shift:
    """`vector` is added to the bars. If `rival` fits equally well, neither can be used."""

    vector: Floats
    rival: Floats | None = None


def find_shift(bars: Lines, members: Lines) -> Shift:
    """No shift, unless another position fits distinctly better."""
    trial = take(bars, np.random.default_rng(0).permutation(len(bars))[:MAX_TRIAL_BARS])
    whole = trial.length.sum() * min(1.0, members.length.sum() / bars.length.sum())
    unmoved = _fit(trial, members) / whole
    if unmoved > 1 - TIE / 2:
        return Shift(np.zeros(3))
    shifts = [_refine(trial, members, shift) for shift in _candidates(bars, trial, members)]
    fits = np.array([_fit(trial.moved(shift), members) / whole for shift in shifts])
    best = shifts[int(fits.argmax())]
    if fits.max() < max(MIN_FIT, unmoved + TIE):
        return Shift(np.zeros(3))
    rivals = (s for s, fit in zip(shifts, fits, strict=True) if fit > fits.max() - TIE)
    return Shift(best, next((shift for shift in rivals if np.linalg.norm(shift - best) > CELL), None))


def _fit(bars: Lines, members: Lines) -> float:
    """The length of bars that lies along members, weighted by how closely."""
    pairs = pairs_along(bars, members)
    shared = (pairs.high - pairs.low) / (1 + (pairs.miss / HALF_FIT_MISS) ** 2)
    return float(np.minimum(np.bincount(pairs.bar, shared, len(bars)), bars.length).sum())


def _candidates(bars: Lines, trial: Lines, members: Lines) -> list[Floats]:
    """Shifts that align the bounding boxes, and those that most pairs of parallel lines vote for."""
    ours, theirs = np.vstack([bars.start, bars.end]), np.vstack([members.start, members.end])
    low, high = theirs.min(axis=0) - ours.min(axis=0), theirs.max(axis=0) - ours.max(axis=0)
    found = [(low + high) / 2, low, high]
    votes = _votes(take(trial, np.arange(min(len(trial), max(MAX_VOTES // (3 * len(members)), 1)))), members)
    if not len(votes):
        return found
    cells = np.round((votes - low) / CELL).astype(np.int64) % 2**20
    _, cell, counts = np.unique(cells @ (2**40, 2**20, 1), return_inverse=True, return_counts=True)
    for popular in np.argsort(-counts, kind="stable")[:CANDIDATES]:
        near = np.abs(votes - votes[cell == popular].mean(axis=0)).max(axis=1) < 1.2 * CELL
        found.append(np.median(votes[near], axis=0))
    return found


def _votes(bars: Lines, members: Lines) -> Floats:
    """The shifts that bring together the middles, or one pair of ends, of a bar and a parallel member."""
    bar, member = np.nonzero(np.abs(bars.x @ members.x.T) > PARALLEL)
    middle = (members.start + members.end)[member] / 2 - (bars.start + bars.end)[bar] / 2
    excess = members.x[member] * ((members.length[member] - bars.length[bar]) / 2)[:, None]
    return np.vstack([middle, middle - excess, middle + excess])


def _refine(bars: Lines, members: Lines, shift: Floats) -> Floats:
    """Close the sideways distances between bars and their nearest members, by least squares."""
    for slack in (CELL, 0.0):
        pairs = pairs_along(bars.moved(shift), members, slack)
        pairs = take(pairs, np.argsort(pairs.miss, kind="stable"))
        pairs = take(pairs, np.unique(pairs.bar, return_index=True)[1])
        if not len(pairs.bar):
            break
        axis = members.x[pairs.member]
        weight = (pairs.high - pairs.low) / (1 + row_dot(pairs.pull, pairs.pull) / CELL**2)
        normal = np.eye(3) * weight.sum() - (axis * weight[:, None]).T @ axis
        shift = shift + np.linalg.lstsq(normal, weight @ pairs.pull, rcond=1e-3)[0]
    return np.round(shift, 3) + 0.0
