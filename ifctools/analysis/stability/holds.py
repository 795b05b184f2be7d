"""What holds each continuous member, taken by itself.

A neighbour is a spring, as stiff as it would be if its own next joints stood still. That errs on the stiff side, and so
does taking every joined end as a fork. The modes of the whole structure show how far those joints do stand still.
"""

from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.stability.thin_walled import TWIST, V_SLOPE, W_SLOPE, V, W
from checks.steel import E, G
from ifctools.analysis.stability.connections import Connections
from ifctools.geometry.vectors import row_dot
from ifctools.structure.structural_model import Origin

RIGID = np.array([1e8, 1e15, 1e14, 0.0, 1e8, 1e15])  # springs that no member could tell from a support, by freedom
FULL_BRACING = 4 * np.pi**2  # times EI/s³: the springs at a spacing s that make a strut buckle between them
FORK = 20.0  # times the stiffness in twist of the member's bay
ACROSS = 0.25  # the squared cosine from which a support holds a direction
STUB = 300.0  # a free end that is shorter than this, or than the member's depth, is no cantilever


class Holds:
    """By stop, in the axes of its continuous member. `springs` has the freedoms of a thin-walled element's end.

    `vertical`, `lateral` and `fork` say where they are as good as rigid: along z, along y at the shear centre, and
    along y and in twist. `sideways` is along y at any height. `by` has the member that does most along z and y, or -1.
    """

    def __init__(self, joints: Connections) -> None:
        self.joints, self.stops, self.sections = joints, joints.structure.stops, joints.sections
        self._key = self.stops.continuous * (2 * np.ptp(self.stops.s) + 10) + self.stops.s
        self.anchored = self._anchors()
        self.stub = np.maximum(STUB, (self.sections.top - self.sections.bottom)[self.stops.member])
        self.springs, self.by = np.zeros((len(self.stops), 6, 6)), np.full((len(self.stops), 2), -1)
        self.heights = np.full((len(self.stops), 2), np.nan)  # the lowest and highest place at which a load enters
        self._add_neighbours()
        self._add_supports()
        before, after = self.gaps(self.anchored)
        self.outer = self.anchored & (np.isinf(before) | np.isinf(after))
        self._rigid(self.outer & (np.minimum(*self.to_ends) <= self.stub), V, TWIST, W)
        self._make_determinate(W, W_SLOPE, "Iy")
        self._make_determinate(V, V_SLOPE, "Iz")
        self.vertical, self.sideways = (
            self._stiff(self.springs[:, W, W], "Iy"),
            self._stiff(self.springs[:, V, V], "Iz"),
        )
        self.fork, self.lateral = self._forks()

    def gaps(self, marked: Bools) -> tuple[Floats, Floats]:
        """From each stop to the nearest marked one before and after it on its continuous member; or infinity."""
        return tuple(
            np.where(far < 0, np.inf, np.abs(self.stops.s[far] - self.stops.s)) for far in self._beside(marked)
        )  # type: ignore[return-value]

    def _beside(self, marked: Bools) -> list[Ints]:
        index, number = np.append(np.flatnonzero(marked), -1), self.stops.continuous
        key = self._key[marked]
        found = index[key.searchsorted(self._key - 1) - 1], index[key.searchsorted(self._key + 1)]
        return [np.where(number[far] == number, far, -1) for far in found]

    @cached_property
    def to_ends(self) -> tuple[Floats, Floats]:
        number, s = self.stops.continuous, self.stops.s
        return s - s[number.searchsorted(number)], s[number.searchsorted(number, "right") - 1] - s

    def _anchors(self) -> Bools:
        """The stops from which a path leads on. Whatever hangs from a single joint holds nothing."""
        stops, (own, other) = self.stops, self.joints.structure.pairs
        outside = self.joints.supported.copy()
        outside[self.joints.structure.restraints] = True
        own, other = (side[stops.continuous[own] != stops.continuous[other]] for side in (own, other))
        grounded = np.bincount(stops.continuous, outside)[stops.continuous] > 0
        anchored, self._alive = outside.copy(), np.ones(len(stops), dtype=bool)
        while True:
            now = outside | (np.bincount(own, self._alive[other], len(stops)) > 0)
            anchored = np.where(self._alive, now, anchored)
            count = np.bincount(stops.continuous, anchored & ~stops.repeated)[stops.continuous]
            if not (dead := self._alive & ~grounded & (count < 2)).any():
                return anchored | (stops.terminal & (count == 0))
            self._alive &= ~dead

    def _own_stiffness(self) -> tuple[Floats, Floats]:
        """What each stop's member offers to the node, along and about its own three axes."""
        stops, fixity = self.stops, self.joints.fixity
        A, Iy, Iz, It = (self.sections[name][stops.member] for name in ("A", "Iy", "Iz", "It"))
        a, b = (1 / gap for gap in self.gaps(self.anchored))
        turns = (fixity[:, [5, 4]] > 0) & (~stops.terminal | self._turning_held)[:, None]
        far = np.maximum(*self._beside(self.anchored))
        clamped = turns | turns[far] | (fixity[:, [5, 4]] > 0)
        bending = 3 * E * np.column_stack([Iz, Iy])
        across = bending * np.where((a * b > 0)[:, None], (a * b * (a + b))[:, None], clamped * ((a + b) ** 3)[:, None])
        axial = E * A * (a + b) / (1 + self.joints.one_way[stops.member])
        own = np.column_stack([axial, across, G * It * (a + b), bending[:, ::-1] * (a + b)[:, None]])
        with np.errstate(divide="ignore"):
            own = self._alive[:, None] / (1 / own + 1 / fixity)
        return own[:, :3], own[:, 3:]

    @cached_property
    def _turning_held(self) -> Bools:
        shared = np.bincount(self.stops.node)[self.stops.node] > 1
        return shared | self.joints.supports[self.stops.node, 3:5].any(axis=1)

    def _add_neighbours(self) -> None:
        stops, axes, points = self.stops, self.joints.axes, self.joints.structure.points
        own, other = self.joints.structure.pairs
        spliced = stops.continuous[own] == stops.continuous[other]
        own, other, spliced = (column[spliced | ~stops.repeated[other]] for column in (own, other, spliced))
        shift, turn = (stiffness[other] for stiffness in self._own_stiffness())
        shift[spliced, 1:] = turn[spliced] = 0.0
        cosines = (axes[own] @ axes[other].transpose(0, 2, 1)) ** 2
        along_y, along_z = row_dot(cosines[:, 1], shift) * ~spliced, row_dot(cosines[:, 2], shift)
        height = row_dot(points[other] - points[own], axes[own, 2])
        terms = {(V, V): along_y, (V, TWIST): along_y * height, (TWIST, V): along_y * height, (W, W): along_z}
        terms[TWIST, TWIST] = along_y * height**2 + row_dot(cosines[:, 0], turn)
        for (i, j), values in terms.items():
            self.springs[:, i, j] = np.bincount(own, values, len(stops))
        for k, values in enumerate((along_z, along_y)):
            order = np.argsort(values, kind="stable")
            self.by[own[order], k] = stops.member[other[order]]
        np.fmin.at(self.heights[:, 0], own[~spliced], height[~spliced])
        np.fmax.at(self.heights[:, 1], own[~spliced], height[~spliced])

    def _add_supports(self) -> None:
        structure, axes = self.joints.structure, self.joints.axes
        supports = self.joints.supports[self.stops.node]
        stated = structure.support_origin[self.stops.node] <= Origin.STATED
        fixes_end = stated & ~structure.upright[self.stops.member] & np.isinf(self.joints.fixity[:, 5])
        for freedom, part, axis, counts in (
            (V, 0, 1, True),
            (W, 0, 2, True),
            (TWIST, 3, 0, True),
            (V_SLOPE, 3, 2, fixes_end),
        ):
            own, cosines = supports[:, part : part + 3], axes[:, axis] ** 2
            rigid = row_dot(np.isinf(own) * 1.0, cosines) > ACROSS
            soft = row_dot(np.where(np.isinf(own), 0.0, own), cosines)
            self.springs[:, freedom, freedom] += np.where(rigid, RIGID[freedom], soft) * counts
        self._rigid(structure.restraints, V)
        self._rigid(self.joints.forks, TWIST)
        self.heights[self.joints.bears] = 0.0

    def _rigid(self, stops: Bools | Ints, *freedoms: int) -> None:
        for freedom in freedoms:
            self.springs[stops, freedom, freedom] += RIGID[freedom]

    def _stiff(self, k: Floats, inertia: str) -> Bools:
        """Springs that matter to the whole length set the spacing for which each has to be stiff enough."""
        needed = FULL_BRACING * E * self.sections[inertia][self.stops.member]
        length = np.add(*self.to_ends)
        return k >= np.minimum(needed / self._spacing(k >= needed / length**3) ** 3, RIGID[V])

    def _spacing(self, marked: Bools) -> Floats:
        return np.maximum(*(np.minimum(gap, end) for gap, end in zip(self.gaps(marked), self.to_ends, strict=True)))

    def _count(self, marked: Bools) -> Ints:
        return np.bincount(self.stops.continuous, marked & ~self.stops.repeated)[self.stops.continuous]

    def _make_determinate(self, freedom: int, slope: int, inertia: str) -> None:
        """A member with one hold in a plane is a cantilever if its root can be fixed. Else its outer joints hold it,
        and so does one that carries it."""
        stiff = self._stiff(self.springs[:, freedom, freedom], inertia)
        fixed = self.joints.fixity[:, 4 if freedom == W else 5] > 0
        root = stiff & fixed & self._turning_held & (np.minimum(*self.to_ends) <= self.stub)
        lacking, single = self._count(stiff) < 2, self._count(self.anchored) < 2
        cantilever = (self._count(root) > 0) | single
        self._rigid(lacking & (root | (self.anchored & single)), slope)
        carried = self._stiff(self.springs[:, W, W], "Iy") & (freedom == V)
        self._rigid(
            lacking & self.outer & (single | ~cantilever | carried), freedom, *([TWIST] if freedom == V else [])
        )

    def _forks(self) -> tuple[Bools, Bools]:
        (k, moment), turning = self.springs[:, V, [V, TWIST]].T, self.springs[:, TWIST, TWIST]
        height = moment / np.maximum(k, 1e-9)
        It, Iw, z0 = (self.sections[name][self.stops.member] for name in ("It", "Iw", "z0"))
        bay = np.maximum(self._spacing(self.sideways), 1.0)
        needed = np.minimum(FORK * (G * It / bay + np.pi**2 * E * Iw / bay**3), RIGID[TWIST] / 2)
        fork = self.sideways & (turning - moment * height >= needed)
        near_centre = np.abs(height - z0) < 0.1 * (self.sections.top - self.sections.bottom)[self.stops.member]
        return fork, fork | (self.sideways & (near_centre | self.sections.closed[self.stops.member]))
