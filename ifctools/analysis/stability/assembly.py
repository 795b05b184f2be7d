"""The stiffness of the whole structure, with seven freedoms at each point of a member."""

import numpy as np
from scipy import sparse

from checks.core.arrays import Bools, Floats
from checks.members.stability.thin_walled import TWIST, V_SLOPE, W_SLOPE, V, W
from checks.steel import E
from ifctools.analysis.solver.cholesky import Cholesky
from ifctools.analysis.stability.holds import RIGID
from ifctools.analysis.stability.mesh import Mesh

AXIAL = 6
_FREEDOMS = [AXIAL, V, W, TWIST, W_SLOPE, V_SLOPE]  # of a stop: along and about its x, y and z
_SENSE = np.array([1.0, 1.0, 1.0, -1.0, -1.0, 1.0])
# Springs to the ground, far softer than any member, keep a mechanism solvable. Their work gives its mode away.
_GROUND = np.array([1e-5, 10.0, 10.0, 0.0, 1e-5, 10.0, 1e-5])
_ROUND_OFF = 1e-14


class Assembly:
    """`held` has, by node, further directions in which it cannot move, and `braced` springs to the ground by stop.

    The unknowns are the six movements of each node's body, and whatever of a member's own does not follow from those.
    """

    def __init__(self, mesh: Mesh, held: Bools, braced: Floats) -> None:
        self.mesh, self._joints = mesh, mesh.strips.holds.joints
        stops, supports = mesh.strips.stops, self._joints.supports.copy()
        supports[:, :3][held] = np.inf
        moving = np.isfinite(supports) & (np.bincount(stops.node, minlength=len(supports)) > 0)[:, None]
        self._body = np.where(moving, moving.cumsum().reshape(-1, 6) - 1, -1)
        to_points, hinges, ground = self._points(int(moving.sum()))
        start = np.where(mesh.opens, mesh.stop, len(stops) + (~mesh.opens).cumsum() - 1)
        ends = 7 * np.column_stack([start, np.where(mesh.closes, mesh.stop + 1, np.roll(start, -1))])
        self.to_elements = to_points[(ends[:, :, None] + np.arange(6)).ravel()]
        self.to_stops = to_points[(7 * np.arange(len(stops))[:, None] + np.arange(6)).ravel()]
        self._from_elements = self.to_elements.T.tocsr()
        stretch = to_points[ends[:, 1] + AXIAL] - to_points[ends[:, 0] + AXIAL]
        area = mesh.elements.A.mean(axis=1, keepdims=True) / (1 + self._joints.one_way[mesh.member, None])
        axial = E * area / mesh.elements.length
        self.stretch, self.to_axial = stretch, sparse.diags_array(axial[:, 0]) @ stretch
        springs = np.zeros(to_points.shape[1])
        springs[self._body[moving]] = supports[moving]
        outside = braced + 0.0
        outside[self._joints.forks, TWIST, TWIST] += RIGID[TWIST]
        outside[mesh.strips.structure.restraints, V, V] += RIGID[V]
        matrix = _weighed(self.to_elements, mesh.elements.stiffness()) + _weighed(stretch, axial[:, :, None])
        matrix += _weighed(self.to_stops, outside) + hinges + sparse.diags_array(springs)
        self.diagonal = matrix.diagonal() + ground + 1e-3
        self.ground = ground + _ROUND_OFF * self.diagonal
        self.solve = Cholesky(sparse.csr_array(matrix + sparse.diags_array(self.ground)), self._places()).solve

    def _places(self) -> Floats:
        """By unknown, the place of its node or of its point between two."""
        mesh, structure = self.mesh, self.mesh.strips.structure
        member = mesh.member[~mesh.opens]
        inner = structure.bodies.start[member] + mesh.x[~mesh.opens, :1] * structure.bodies.x[member]
        points = np.vstack([structure.points[self._joints.host[structure.stops.node]], inner])
        places, entries = np.zeros((self._touches.shape[1], 3)), self._touches.tocoo()
        places[entries.col] = points[entries.row // 7]
        return places

    def _points(self, count: int) -> tuple[sparse.csr_array, sparse.csr_array, Floats]:
        """From the unknowns to the freedoms of the stops and of the points between; the joints' own springs; and the
        springs to the ground."""
        stops, follows = self.mesh.strips.stops, self._following()
        fixity = np.zeros((len(stops), 7))
        fixity[:, _FREEDOMS] = self._joints.fixity
        own = np.isfinite(fixity)
        shared = own & np.roll(own, 1, axis=0) & stops.repeated[:, None]
        number = count + (own & ~shared).cumsum().reshape(-1, 7) - 1
        number[shared] = np.roll(number, 1, axis=0)[shared]
        inner, first_inner = 7 * int((~self.mesh.opens).sum()), count + int((own & ~shared).sum())
        shape = (own.size + inner, first_inner + inner)
        rows = np.append(np.flatnonzero(own), own.size + np.arange(inner))
        columns = np.append(number[own], first_inner + np.arange(inner))
        direct = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape)
        body = np.broadcast_to(self._body[stops.node][:, None, :], follows.shape)
        stop, freedom, _ = used = np.nonzero((body >= 0) & (np.abs(follows) > 1e-9))
        by_body = sparse.csr_array((follows[used], (7 * stop + freedom, body[used])), shape)
        self._touches = abs(direct) + abs(by_body)
        sprung = np.flatnonzero(own & (fixity > 0))
        hinges = _weighed((direct - by_body)[sprung], fixity.ravel()[sprung, None, None])
        ground = np.zeros(shape[1])
        ground[columns] = _GROUND[rows % 7]
        ground[:count] = _GROUND[np.array(_FREEDOMS)[np.nonzero(self._body >= 0)[1]]]
        return sparse.csr_array(direct + sparse.diags_array(np.append(~own, np.zeros(inner))) @ by_body), hinges, ground

    def _following(self) -> Floats:
        """By stop, its seven freedoms if it moves with its node's body."""
        structure, axes = self.mesh.strips.structure, self._joints.axes
        arm = structure.points - structure.points[self._joints.host[structure.stops.node]]
        local = np.zeros((len(arm), 6, 6))
        local[:, :3, :3] = local[:, 3:, 3:] = axes
        local[:, :3, 3:] = np.cross(arm[:, None, :], axes)
        follows = np.zeros((len(arm), 7, 6))
        follows[:, _FREEDOMS] = local * _SENSE[:, None]
        return follows

    def on_elements(self, vectors: Floats) -> Floats:
        """By element, its twelve freedoms for each column."""
        return (self.to_elements @ vectors).reshape(len(self.mesh), 12, -1)

    def forces(self, matrices: Floats, vectors: Floats) -> Floats:
        return self._from_elements @ (matrices @ self.on_elements(vectors)).reshape(12 * len(self.mesh), -1)

    def sideways(self, vector: Floats) -> Floats:
        """How far the stops move across their members."""
        moved = (self.to_stops @ vector).reshape(-1, 6)
        return np.hypot(moved[:, V], moved[:, W])


def _weighed(rows: sparse.csr_array, blocks: Floats) -> sparse.csr_array:
    """Rᵀ B R, where B has these blocks on its diagonal."""
    count, size, _ = blocks.shape
    middle = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1)), shape=(count * size,) * 2).tocsr()
    middle.eliminate_zeros()
    return sparse.csr_array(rows.T @ (middle @ rows))
