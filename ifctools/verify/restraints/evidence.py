"""What the force diagrams reveal about supports that the model does not hold."""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Floats
from checks.members.inputs import Rows
from ifctools.model.model import Model
from ifctools.verify.restraints.runs import Piece, Stop, cosine

NOISE = 1.0  # MPa of stress that proves nothing
NEAR_ZERO = 0.1  # of the peak moment
FALL = 0.25  # a drop by this share of the peak, on the way to the root, is more than a cantilever shows
NO_REACTION = 0.02  # of the peak shear
ROOT_LEVER = (0.45, 1.1)  # M/(V L) at a cantilever's root is 0.5 to 1; at a beam's fixed end, 0.25 at most


@dataclass(frozen=True, slots=True)
class Diagram:
    """Moments from a tip toward its root, in the combination with the largest."""

    moments: Floats  # as shares of the peak
    unloaded: bool  # the tip has no reaction in any combination

    @property
    def free_at_tip(self) -> bool:
        return bool(abs(self.moments[0]) < NEAR_ZERO)

    @property
    def free_at_root(self) -> bool:
        return bool(abs(self.moments[-1]) < NEAR_ZERO)

    @property
    def overhangs(self) -> bool:
        """It starts from nothing, by hogging."""
        return self.free_at_tip and bool(self.moments[np.abs(self.moments) > 0.02][0] < 0)

    @property
    def propped(self) -> bool:
        """The moment in a cantilever only grows toward the root, and keeps its sign."""
        size = np.abs(self.moments)
        reverses = self.moments.min() < -FALL and self.moments.max() > FALL
        return not self.unloaded and bool(reverses or (np.maximum.accumulate(size) - size).max() > FALL)


class Evidence:
    def __init__(self, model: Model, rows: Rows | None, *, supports_known: bool) -> None:
        count = len(model.members)
        self._rows = None if supports_known else rows  # diagrams then reveal no further support
        self._first = np.searchsorted(rows.member if rows else [], np.arange(count + 1))
        self._low, self._high = np.zeros((2, count, 6))
        loaded = np.diff(self._first) > 0
        if rows and loaded.any():
            self._low[loaded] = np.minimum.reduceat(rows.values, self._first[:-1][loaded])
            self._high[loaded] = np.maximum.reduceat(rows.values, self._first[:-1][loaded])

    def hangs(self, piece: Piece) -> bool:
        """It is in tension in every row."""
        return bool(self._low[piece.index, 0] > 0)

    def bears(self, piece: Piece) -> bool:
        """It is in compression in some row, as a member on a support is."""
        section = piece.member.section
        return bool(self._rows and section and self._low[piece.index, 0] < -NOISE * section.A)

    def hogs(self, piece: Piece) -> bool:
        return bool(self._low[piece.index, 4] < -NEAR_ZERO * abs(self._high[piece.index, 4]))

    def compressed_face(self, piece: Piece) -> int:
        """+1 if only the +z flange is ever compressed by bending, -1 if only the other, else 0."""
        low, high = self._low[piece.index, 4], self._high[piece.index, 4]
        return 1 if high > 0 and low >= -0.02 * high else -1 if low < 0 and high <= -0.02 * low else 0

    def cantilever_root(self, piece: Piece) -> float | None:
        """The x of the fixed end of a lone beam, where its shears show one that its moments alone do not."""
        span = slice(self._first[piece.index], self._first[piece.index + 1])
        section = piece.member.section
        if self._rows is None or section is None or span.start == span.stop:
            return None
        x, combination, values = self._rows.x[span], self._rows.combination[span], self._rows.values[span]
        shear, moment = values[:, 2], values[:, 4]
        peak = np.abs(moment).argmax()
        M, V, L = abs(moment[peak]), abs(shear[peak]), piece.length
        if NOISE * section.Wel_y > M or not ROOT_LEVER[0] * V * L <= M <= ROOT_LEVER[1] * V * L:
            return None
        if (moment[combination == combination[peak]] == moment[peak]).all():  # a single row
            return None if moment[peak] > 0 else 0.0 if shear[peak] > 0 else L
        root = 0.0 if x[peak] < L / 2 else L
        return root if self._unloaded(Stop(piece, L - root), 2, self._rows) else None

    def _unloaded(self, tip: Stop, axis: int, rows: Rows) -> bool:
        """The piece has shear and moment, but neither at this end: a support would show a reaction."""
        index = tip.piece.index
        span = slice(self._first[index], self._first[index + 1])
        at_tip = np.abs(rows.x[span] - min(max(tip.x, 0.0), tip.piece.length)) < 0.01 * tip.piece.length
        forces = np.abs(rows.values[span][:, (axis, 6 - axis)])
        return bool(at_tip.any() and (forces[at_tip] < NO_REACTION * forces.max(axis=0)).all())

    def _rows_of(self, piece: Piece, rows: Rows) -> Rows:
        """Where only end values are given, with the span moment that their shears imply."""
        span = slice(self._first[piece.index], self._first[piece.index + 1])
        x, combination = rows.x[span], rows.combination[span]
        own = Rows(np.zeros(len(x), np.int64), combination, x, rows.values[span], rows.names, rows.envelope)
        if not len(x) or (combination[2:] == combination[:-2]).any():
            return own
        return own.at_stations(own.diagram().with_peaks()[0])

    def diagram(self, tip: Stop, root: float, axis: int) -> Diagram | None:
        """For deflection along the tip piece's y (axis 1) or z (axis 2), as far as the run coordinate `root`."""
        section = tip.piece.member.section
        if self._rows is None or section is None:
            return None
        reach, parts = abs(root - tip.s), []
        for piece in tip.piece.run.pieces:
            own = axis if piece.swapped == tip.piece.swapped else 3 - axis
            rows = self._rows_of(piece, self._rows)
            from_tip = np.abs(piece.origin + piece.sign * rows.x - tip.s)
            within = (from_tip <= reach + 1) & ~rows.envelope[rows.combination]
            moment = rows.values[:, 6 - own] * np.sign(cosine(piece.axes[own], tip.piece.axes[axis]))
            parts.append(np.column_stack([from_tip, moment, rows.combination])[within])
        distance, moment, combination = np.concatenate(parts).T
        if not len(moment) or not np.abs(moment).max() > NOISE * (section.Wel_y if axis == 2 else section.Wel_z):
            return None
        peak = np.abs(moment).argmax()
        chosen = np.flatnonzero(combination == combination[peak])
        chosen = chosen[np.argsort(distance[chosen], kind="stable")]
        unloaded = self._unloaded(tip, axis, self._rows)
        return Diagram(moment[chosen] / abs(moment[peak]), unloaded) if len(chosen) > 1 else None
