"""The modes of the whole structure that are lower than those of its members by themselves, in one set of forces.

The load rises, but that of a member stops just short of its own critical load. A mode that buckles all the same is one
that moves the member's restraints. The members that do its work take its factor and are half unloaded, and the load
rises on. So a weak corner does not hide the rest, and the many modes of single members are never looked for.

Tension steadies, and has no critical load to stop at. Where there is any, the load starts at the lowest stop and rises
in steps, so that tension does not run far ahead of the compression that it balances.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.stability.from_structure import NEGLIGIBLE
from checks.members.stability.thin_walled import Stresses
from ifctools.analysis.stability.assembly import Assembly
from ifctools.analysis.stability.krylov import SETTLED, Modes, Operator, buckled_modes

SHORT_OF_OWN = 0.975
UNLOADED = 0.5
DRIVES = 0.1  # of the work of the member that does most
TOUCHED = 1e-4  # the same, where modes cannot be told apart
MECHANISM_ROUNDS = 8
RISE = 2.5  # of the load, from one step to the next
PULL = 1.01  # on tension, so that round-off does not topple a mechanism in which it just balances compression
TRIES = 3  # at finding the mechanisms that the load steadies
BAND = 3.0  # a mode's shape is trusted under loads up to so many times its own


class Effort(NamedTuple):
    width: int
    steps: int
    rounds: int


@dataclass(frozen=True, slots=True)
class Mode:
    """`work` has, for each of `members`, that of N about y, of N about z and of bending, as shares of the mode's."""

    factor: float
    members: Ints
    drives: Bools  # by member: in its plane, and out of it
    work: Floats
    mechanism: bool
    floors_move: bool
    sway: bool  # they do so driven by the columns' compression


class Search:
    """`ignored` has, by member and plane, those whose modes are not to be held against other members."""

    def __init__(self, assembly: Assembly, stresses: Stresses, floors: Ints, ignored: Bools, effort: Effort) -> None:
        self._assembly, self._floors, self._ignored, self._effort = assembly, floors, ignored, effort
        mesh, elements, strips = assembly.mesh, assembly.mesh.elements, assembly.mesh.strips
        bends = ~(strips.flange_held | strips.sheeted | strips.structure.truss)[mesh.member, None]
        N = np.where(strips.structure.one_way[mesh.member, None], 0.0, stresses.N)
        N = np.where(N > 0, PULL * N, N)
        stresses = Stresses(N, *(values * bends for values in stresses[1:]))
        self._loss = elements.in_plane(N), elements.out_of_plane(N), elements.bending(stresses)
        beams, upright = np.arange(len(mesh.first) - 1), stresses._replace(Mz=0 * N)
        own = np.column_stack([mesh.beams.factors(plane, beams, upright) for plane in ("in", "out")])
        self._most = SHORT_OF_OWN * own[mesh.beam_of[strips.of_member]]  # the factor at which each member's load stops
        self._limit = max(NEGLIGIBLE, 2 * own.min()) if np.isfinite(own.min()) else NEGLIGIBLE
        self._start = float(np.clip(self._most.min(), 1.0, self._limit)) if (N > 0).any() else self._limit
        self._steadied = np.zeros((len(assembly.diagonal), 0))
        self._random = np.random.default_rng(0)

    def modes(self) -> Iterator[Mode]:
        """In the last round there is no other to find what a mixture of modes hides, so all that it touches count."""
        level = self._start if self._effort.rounds > 2 else BAND
        for rounds_left in range(self._effort.rounds - 1, -1, -1):
            factors, found, work, loose = yield from self._without_mechanisms(level)
            while self._effort.rounds > 2 and level < self._limit and found.values[0] <= 1:
                factors, found, work, loose = yield from self._without_mechanisms(level := self._above(level))
            reached = [_level_reached(factors, _by_plane(own)) for own in work[found.values > 1]]
            lowest = min(reached, default=np.inf)
            if level >= self._limit and not reached:
                return
            if rounds_left > 1 and lowest < level / BAND:
                level = BAND / 2 * lowest
                continue
            for k in self._trusted(found, loose, last=not rounds_left):
                yield self._mode(found.vectors[:, k], work[k], reached[k], factors, DRIVES if rounds_left else TOUCHED)
            level = min(2 * level, self._limit) if reached and rounds_left > 1 else self._limit

    def _above(self, level: float) -> float:
        return level * RISE if self._start < self._limit and level * RISE**2 < self._limit else self._limit

    def _loose(self, found: Modes) -> Bools:
        return (self._assembly.ground @ found.vectors**2 > 0.5) & (np.abs(found.values) > 1)

    def _without_mechanisms(self, level: float) -> Generator[Mode, None, tuple[Floats, Modes, Floats, Bools]]:
        """Yields the mechanisms, and returns the load factors with the modes, their work and which are still loose."""
        for _ in range(MECHANISM_ROUNDS):
            factors = np.minimum(self._most, level)
            found = self._solve(factors)
            work, loose = self._work(found.vectors), self._loose(found)
            yield from self._mechanisms(found, work, loose, factors)
            if not loose.any():
                break
        return factors, found, work, loose

    @staticmethod
    def _trusted(found: Modes, loose: Bools, *, last: bool) -> list[int]:
        settled = (found.residuals < SETTLED * found.values) | last
        settled[0] = True
        return np.flatnonzero(settled & ~loose & (found.values > 1)).tolist()

    def _solve(self, factors: Floats) -> Modes:
        """Mechanisms that the load steadies, as it does a pendulum, would drown all other modes."""
        assembly, (in_plane, axial, bending) = self._assembly, self._loss
        own = factors[assembly.mesh.member, :, None, None]
        loss = partial(assembly.forces, own[:, 0] * in_plane + own[:, 1] * (axial + bending))
        for _ in range(TRIES):
            found = self._condensed(loss)
            if not (steadied := self._loose(found) & (found.values < 0)).any():
                break
            self._steadied = np.hstack([self._steadied, found.vectors[:, steadied]])
        return found

    def _condensed(self, loss: Operator) -> Modes:
        """Each steadied mechanism that is known follows the rest, as far as leaves it in equilibrium."""
        assembly, shapes, forces = self._assembly, self._steadied, self._steadied
        if shapes.size:
            values, weights = np.linalg.eigh(shapes.T @ (forces := loss(shapes)))
            weights = weights[:, values < -1] / np.sqrt(-values[values < -1])
            shapes, forces = shapes @ weights, forces @ weights
        rest: Operator = (lambda moved: loss(moved) + forces @ (forces.T @ moved)) if shapes.size else loss
        noise = self._random.normal(size=(len(assembly.diagonal), self._effort.width))
        start = rest(assembly.solve(np.sqrt(assembly.diagonal)[:, None] * noise))
        found = buckled_modes(assembly.solve, rest, start, self._effort.steps)
        return found._replace(vectors=found.vectors + shapes @ (forces.T @ found.vectors))

    def _work(self, vectors: Floats) -> Floats:
        """By mode, member and kind of loss, under the design loads."""
        moved, member = self._assembly.on_elements(vectors), self._assembly.mesh.member
        work = np.zeros((len(self._most), 3, vectors.shape[1]))
        np.add.at(work, member, np.stack([(moved * (loss @ moved)).sum(axis=1) for loss in self._loss], axis=1))
        return work.transpose(2, 0, 1)

    def _mechanisms(self, found: Modes, work: Floats, loose: Bools, factors: Floats) -> Iterator[Mode]:
        """Whatever works in one is unloaded, also in a steadied one that is left over."""
        for k in np.flatnonzero(loose).tolist():
            done = _by_plane(work[k]) * factors
            if found.values[k] > 1:
                yield self._mode(found.vectors[:, k], work[k], 0.0, factors, DRIVES / 100)
            self._most[np.abs(done) > TOUCHED * np.abs(done).max()] = 0.0

    def _mode(self, vector: Floats, work: Floats, factor: float, factors: Floats, share: float) -> Mode:
        done = _by_plane(work) * np.minimum(factors, factor or np.inf)
        drives = done > share * done.max()
        leader = np.unravel_index(done.argmax(), done.shape)
        if self._ignored[leader]:
            drives &= self._ignored
        self._most[drives] = UNLOADED * np.minimum(factors, factor)[drives] * ~self._ignored[drives]
        drives &= factors >= factor
        members, strips = np.flatnonzero(drives.any(axis=1)), self._assembly.mesh.strips
        moved, by_columns = self._assembly.sideways(vector), work[strips.structure.upright, :2].sum()
        moves = bool(moved[self._floors].max(initial=0.0) > moved.max() / 2)
        sway = moves and bool(by_columns > work.sum() / 2)
        return Mode(factor, members, drives[members], work[members] / np.abs(work.sum()), not factor, moves, sway)


def _by_plane(work: Floats) -> Floats:
    return np.column_stack([work[:, 0], work[:, 1] + work[:, 2]])


def _level_reached(factors: Floats, work: Floats) -> float:
    """The level a at which Σ min(a, factor) work is 1, the mode's strain energy."""
    order = np.argsort(factors, axis=None)
    stops, work = factors.ravel()[order], work.ravel()[order]
    stopped, rising = (stops * work).cumsum() - stops * work, work[::-1].cumsum()[::-1]
    first = int(np.argmax(stopped + stops * rising >= 1 - 1e-9))
    return float(max((1 - stopped[first]) / rising[first], 1e-6)) if rising[first] > 0 else float(stops[-1])
