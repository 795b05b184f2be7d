"""The critical factors of each continuous member by itself, on its springs, in every combination."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import ABOUT_Y, ABOUT_Z, LATERAL, TOGETHER
from checks.members.stability.eigenvalue import Plane
from checks.members.stability.thin_walled import Stresses
from ifctools.analysis.stability.mesh import Mesh, Strips, Table
from ifctools.model.analytical.lines import count_up

PER_STRIP, PER_BAY = 12, 2  # elements: within 0.5 % of a converged solution
ALIKE = 0.004  # diagrams that differ by less than this share of their peak are solved once
SAME = 0.01  # of the stiffnesses and forces on the two sides of a splice
AT_A_TIME = 100_000  # elements times combinations


def own_factors(strips: Strips, table: Table, in_plane: Bools, out_of_plane: Bools) -> dict[int, Floats]:
    """By strip, for those that are marked: the rows of `Critical.own`."""
    chosen = in_plane | out_of_plane
    if not chosen.any():
        return {}
    solver = _Solver(Mesh(strips, chosen, PER_STRIP, PER_BAY, deck_if_held=False), table)
    compressed, bent = (solver.loaded(peaks) for peaks in (table.compression, table.sagging + table.hogging))
    sideways = out_of_plane[chosen, None]
    factors = np.full((4, *compressed.shape), np.nan)
    factors[ABOUT_Y] = solver.solve("in", compressed & in_plane[chosen, None], axial=True, bending=False)
    factors[ABOUT_Z] = solver.solve("out", compressed & sideways, axial=True, bending=False)
    factors[LATERAL] = solver.solve("out", bent & sideways, axial=False, bending=True)
    # Dunkerley's sum is a lower bound, which serves the combinations that are not the worst.
    nearness = np.nansum(1 / factors[[ABOUT_Z, LATERAL]], axis=0)
    varies = strips.any(strips.varies[strips.stops.member])[chosen, None]  # the general method needs each
    worst = compressed & bent & sideways & (varies | (nearness == nearness.max(axis=1, keepdims=True)))
    with np.errstate(divide="ignore"):
        together = np.where(worst, solver.solve("out", worst, axial=True, bending=True), 1 / nearness)
    factors[TOGETHER] = np.where(sideways, together, np.nan)
    inclined = (strips.inclined & out_of_plane)[chosen]
    # With inclined axes the weaker plane stands for both, and bending keeps its closed formula
    factors[:, inclined] = np.minimum(factors[ABOUT_Y], factors[ABOUT_Z])[inclined]
    factors[LATERAL, inclined] = np.nan
    return dict(zip(np.flatnonzero(chosen).tolist(), factors.transpose(1, 0, 2), strict=True))


def spliced_shares(strips: Strips, table: Table) -> dict[int, Floats]:
    """`Critical.spliced` of the members for which it is below 1."""
    holds, stops, sections = strips.holds, strips.stops, strips.holds.sections
    first = np.flatnonzero(np.diff(stops.member, prepend=-1))
    member, moment = stops.member[first], np.maximum(table.sagging, table.hogging)
    shares = []
    for held, stiffnesses, peaks in (
        (holds.vertical, ("Iy",), table.compression),
        (holds.lateral, ("Iz",), table.compression),
        (holds.fork, ("Iz", "It"), moment),
    ):
        new = (held | ~stops.repeated)[first]
        starts, run = np.flatnonzero(new), new.cumsum() - 1
        stiffness, force = np.column_stack([sections[name][member] for name in stiffnesses]), peaks[member] + 1.0
        weakest = (np.minimum.reduceat(stiffness, starts)[run] / stiffness).min(axis=1, keepdims=True)
        shares.append(weakest * force / np.maximum.reduceat(force, starts)[run])
    found = np.stack(shares, axis=1)
    found[found > 1 - SAME] = 1.0
    return {int(member[k]): found[k] for k in np.flatnonzero((found < 1).any(axis=(1, 2)))}


class _Solver:
    def __init__(self, mesh: Mesh, table: Table) -> None:
        self._mesh, self._table, self._counts = mesh, table, np.diff(mesh.first)
        beams = mesh.beams
        own = np.hstack([*map(_coarse, vars(beams.elements).values()), _coarse(beams.springs.reshape(len(mesh), -1))])
        self._kind = _kinds([own[a:b].tobytes() for a, b in zip(mesh.first[:-1], mesh.first[1:], strict=True)])

    def loaded(self, peaks: Floats) -> Bools:
        """By beam and combination."""
        return np.logical_or.reduceat(peaks[self._mesh.member] > 0, self._mesh.first[:-1])

    def solve(self, plane: Plane, wanted: Bools, *, axial: bool, bending: bool) -> Floats:
        factors = np.full(wanted.shape, np.nan)
        beams, combinations = np.nonzero(wanted)
        order = np.argsort(self._kind[beams], kind="stable")
        chunk = self._counts[beams[order]].cumsum() // AT_A_TIME
        for part in np.split(order, np.flatnonzero(np.diff(chunk)) + 1) if len(order) else ():
            beam, combination = beams[part], combinations[part]
            elements, repeated = self._mesh.beams.elements_of(beam), combination.repeat(self._counts[beam])
            sagging, hogging = (self._mesh.stresses(self._table, elements, repeated, sign) for sign in (1, -1))
            for found in (sagging, hogging)[: 1 + (bending and not np.array_equal(sagging.My, hogging.My))]:
                own = Stresses(found.N * axial, found.My * bending, 0 * found.Mz, found.lever * bending)
                factors[beam, combination] = np.fmin(factors[beam, combination], self._distinct(plane, beam, own))
        return factors

    def _distinct(self, plane: Plane, beams: Ints, stresses: Stresses) -> Floats:
        """Equal beams under diagrams of one shape share a solution."""
        counts, elements = self._counts[beams], self._mesh.elements.take(self._mesh.beams.elements_of(beams))
        first = counts.cumsum() - counts
        radius = np.sqrt(elements.Iy / elements.A)
        shape = np.hstack([stresses.N * radius, stresses.My, stresses.lever * elements.length / radius])
        size = np.maximum(np.maximum.reduceat(np.abs(shape).max(axis=1), first), 1e-9)
        rounded = np.round(shape / (ALIKE * size.repeat(counts)[:, None])).astype(np.int16)
        keys = zip(self._kind[beams].tolist(), first.tolist(), counts.tolist(), strict=True)
        alike = _kinds([(kind, rounded[a : a + n].tobytes()) for kind, a, n in keys])
        solved, which = np.unique(alike, return_inverse=True)
        rows = first[solved].repeat(counts[solved]) + count_up(counts[solved])
        return (self._mesh.beams.factors(plane, beams[solved], stresses.take(rows)) * size[solved])[which] / size


def _coarse(values: Floats) -> Floats:
    """To three digits or so."""
    fraction, exponent = np.frexp(np.where(np.abs(values) < 1e-3, 0.0, values))
    return np.ldexp(np.round(fraction * 1024), exponent).reshape(len(values), -1)


def _kinds(keys: list) -> Ints:
    """For each key, the index of the first that equals it."""
    seen: dict[object, int] = {}
    return np.array([seen.setdefault(key, i) for i, key in enumerate(keys)], dtype=np.int64)
