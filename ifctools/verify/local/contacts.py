"""What meets a member at each of its stops: something on a flange, a support, or steel that is joined to its web."""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.section import Section
from ifctools.geometry.vectors import row_dot
from ifctools.structure.structural_model import StructuralModel

FACES = (-1, 1)
STEEP = 0.5  # cosine with a member's z, above which another one stands on it
SUNK = 0.3  # of half the depth: what reaches no further into a member is still on its flange
FIT = 10.0  # mm
AT_SEAT = 300.0  # mm between a stop and the middle of a bearing in the building
FILLET = 2 - 2**0.5  # the share of a root radius that a spread at 1:1 gains


@dataclass(frozen=True)
class Contacts:
    """Arrays are by stop, with a column for the -z and the +z face where they have two.

    The two stops of a splice are one `site`, and the first of them speaks for both.
    """

    site: Ints
    sense: Floats  # +1 or -1, from the z of a stop's member to that of its site's
    touched: Bools  # by face: a member bears on it, or hangs from it
    bearing: Floats  # by face: the stiff length, or NaN
    supported: Bools  # along z, by what may be a seat
    joined: Bools  # something takes or brings a force by the web
    pairs: tuple[Ints, Ints, Ints]  # of each member on a flange: the stop, its own stop, and the column of the face


def contacts_of(structure: StructuralModel) -> Contacts:
    stops, bodies = structure.stops, structure.bodies
    site = np.arange(len(stops)) - stops.repeated
    sense = np.where(row_dot(bodies.z[stops.member], bodies.z[stops.member[site]]) < 0, -1.0, 1.0)
    own, other = structure.pairs
    apart = (stops.continuous[own] != stops.continuous[other]) & ~stops.repeated[own]
    own, other = own[apart], other[apart]
    face, length = _on_flanges(structure, own, other)
    supported, clamped = _supports(structure)
    joined = clamped | (np.bincount(own[face == 0], minlength=len(stops)) > 0)
    area = np.array([member.section.A if member.section else 0.0 for member in structure.members])
    on = np.flatnonzero(np.abs(face) == 1)
    on = on[np.argsort(area[stops.member[other[on]]], kind="stable")]  # the heaviest is written last
    own, other, column = own[on], other[on], (face[on] > 0).astype(np.int64)
    touched, bearing = np.zeros((len(stops), 2), dtype=bool), np.full((len(stops), 2), np.nan)
    for member, x, seat in structure.seats:
        near = (stops.member == member) & (np.abs(stops.x - x) < AT_SEAT + seat / 2)
        bearing[near, int(bodies.z[member, 2] < 0)] = seat
    touched[own, column], bearing[own, column] = True, length[on]
    return Contacts(site, sense, touched, bearing, supported, joined, (own, other, column))


def _on_flanges(structure: StructuralModel, own: Ints, other: Ints) -> tuple[Floats, Floats]:
    """The face of the first member that the second is on, or zero; and the length over which it bears.

    In a model of centre lines, one that ends square on a member that runs through is on its flange too. One that
    stands behind another, as the post of a truss does behind the chord, is on neither face nor web: NaN.
    """
    stops, bodies = structure.stops, structure.bodies
    i, j = stops.member[own], stops.member[other]
    offset = bodies.point(j, stops.x[other].clip(0, bodies.length[j])) - bodies.start[i]
    y, z = (row_dot(offset, axis[i]) - bodies.centre[i, k] for k, axis in enumerate((bodies.y, bodies.z)))
    flange, rise = (1 - SUNK) * bodies.half[i, 1], row_dot(bodies.x[j], bodies.z[i])
    away = np.sign(rise) * np.where(2 * stops.x[other] < bodies.length[j], 1, -1)
    stands = stops.end[other] & (z * away > flange) | stops.terminal[other] & ~stops.terminal[own]
    stands &= np.abs(y) < bodies.half[i, 0] + FIT
    middle, half = bodies.extent(j, bodies.z[i])
    lies = np.abs(z + middle) - half > flange
    spread = np.array([_spread(member.section) for member in structure.members])
    steep = np.abs(rise) > STEEP
    face = np.where(steep, away * stands, np.sign(z + middle) * lies)
    on_face = 3 * own + face
    face[steep & (face != 0) & np.isin(on_face, on_face[~steep])] = np.nan
    return face, np.where(steep, 2 * bodies.extent(j, bodies.x[i])[1], spread[j])


def _spread(section: Section | None) -> float:
    """Of a beam that lies across, EN 1993-1-5 Figure 6.2."""
    if section is None or section.shape in ("CHS", "round", "custom"):
        return 0.0
    if section.shape == "RHS":
        return min(section.b, section.h) - section.tw
    sides = 2 if section.shape in ("I", "plated") else 1
    root = FILLET * section.r if section.forming == "rolled" else 0.0
    return section.tw + sides * (section.tf + root) * (section.shape not in ("flat", "tee"))


def _supports(structure: StructuralModel) -> tuple[Bools, Bools]:
    """Those that may be seats, and those that hold a whole section: a column's foot, or a fixed end."""
    stops = structure.stops
    held, axes = structure.supports[stops.node] > 0, np.abs(structure.axes[stops.member])
    along_z = (held[:, :3] & (axes[:, 2] > STEEP)).any(axis=1)
    fixed = (held[:, 3:] & (axes[:, 1] > STEEP)).any(axis=1)
    clamped = along_z & stops.terminal & (fixed | structure.upright[stops.member])
    return along_z & ~clamped, clamped
