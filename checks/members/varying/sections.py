"""6.2 along members that vary. Each length of one section is checked as a prism, in a batch with its like."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats, Ints
from checks.core.grouping import grouped
from checks.core.questions import OpenPoint, Remarks
from checks.core.result import Check, Step
from checks.core.stations import MY, N, Stations
from checks.en1993_1_1 import buckling
from checks.en1993_1_1.lateral_torsional import general_curve
from checks.members import notes
from checks.members.batch import Batch
from checks.members.cross_section import section_interaction
from checks.members.cross_section.classes import classify
from checks.members.cross_section.section_checks import SectionChecks, enter_axial_resistances
from checks.members.cross_section.shear_areas import enter_shear_resistances
from checks.members.families import family_of
from checks.members.inputs import MemberData, Method, Rows
from checks.members.outcome import Verdicts
from checks.members.plated import PlateEffects, PlateOutcome
from checks.members.plated.zones import RowZones, row_zones
from checks.members.stability.columns import flexural_curves
from checks.members.varying.grid import VARIANTS, Grid, implied_shears
from checks.sections.variation import Station

_VALUES = ("N_Rk", "My_Rk", "Mz_Rk", "eN", "section_class", "alpha_y", "alpha_z", "alpha_LT")


@dataclass
class Sections:
    """What 6.2 finds for one member. `My` and each of `values` have the shape of its grid."""

    member: MemberData
    grid: Grid
    My: Floats  # about the centroid of each section
    values: dict[str, Floats]
    checks: dict[str, Check] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    open_points: list[OpenPoint] = field(default_factory=list)
    plates: PlateOutcome = field(default_factory=PlateOutcome)  # of the section that is used most
    worst: float = -1.0
    worst_class: int = 1

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]


class _Piece(NamedTuple):
    owner: Sections
    places: slice
    station: Station
    prism: MemberData
    forces: Floats
    zones: RowZones  # of the whole member


def about_centroid(My: Floats, N: Floats, rise: Floats) -> Floats:
    """Forces may be about the member's straight axis or about the centroid: the larger moment counts."""
    shifted = My + N * rise
    return np.where(np.abs(shifted) > np.abs(My), shifted, My)


def check_sections(
    members: Sequence[MemberData], grids: Sequence[Grid], names: Sequence[str], annex: Annex, method: Method
) -> list[Sections]:
    cases = tuple(name for name in names for _ in range(VARIANTS))
    found, pieces = [], list[_Piece]()
    for member, grid in zip(members, grids, strict=True):
        assert member.variation is not None
        rise = np.array([station.rise for station in member.variation.stations])[grid.station]
        My = about_centroid(grid.forces[..., MY], grid.forces[..., N], rise)
        found.append(Sections(member, grid, My, {name: np.zeros(My.shape) for name in _VALUES}))
        pieces += _pieces(found[-1], cases)
    for family, own in grouped((family_of(piece.prism.section), piece) for piece in pieces).items():
        _check(Batch(family, [piece.prism for piece in own], annex, method), own, cases)
    return found


def _rows(grid: Grid, places: slice, forces: Floats, cases: tuple[str, ...]) -> Rows:
    x, number = grid.x[places], VARIANTS * grid.combination + grid.variant
    envelope = np.zeros(len(cases), dtype=bool)
    envelope[number] = ~grid.drawn
    owner = np.zeros(len(x) * len(number), dtype=np.int64)
    return Rows(owner, number.repeat(len(x)), np.tile(x, len(number)), forces.reshape(-1, 6), cases, envelope)


def _pieces(owner: Sections, cases: tuple[str, ...]) -> Iterator[_Piece]:
    member, grid = owner.member, owner.grid
    assert member.variation is not None
    stations, forces = member.variation.stations, implied_shears(grid)
    zones = row_zones([member], _rows(grid, slice(None), forces, cases))
    forces[..., MY] = owner.My
    sections = [(stations[i].section, stations[i].up) for i in grid.station.tolist()]
    changes = [i for i, (a, b) in enumerate(pairwise(sections), 1) if a != b]
    for start, end in pairwise([0, *changes, len(sections)]):
        station, fy = stations[grid.station[start]], member.fy_at(int(grid.station[start]))
        prism = replace(member, section=station.section, fy=fy, up=member.up * station.up, variation=None)
        turned = forces[:, start:end] * (1, 1, station.up, station.up, station.up, 1)
        yield _Piece(owner, slice(start, end), station, prism, turned, zones)


def _zones(pieces: Sequence[_Piece]) -> RowZones:
    """Shear lag goes by the moment diagram of the whole member."""
    parts = [(p.zones, np.arange(p.owner.My.size).reshape(p.owner.My.shape)[:, p.places].ravel()) for p in pieces]
    zones = pieces[0].zones.zones[np.zeros(sum(len(index) for _, index in parts), dtype=np.int64)]
    for (own, index), end in zip(parts, np.cumsum([len(index) for _, index in parts]), strict=True):
        zones.put(np.arange(end - len(index), end), own.zones[index])
    source = np.concatenate([own.source[index] for own, index in parts])
    point_loaded = np.concatenate([own.point_loaded[index] for own, index in parts])
    found = {i: own.found_supports[0] for i, (own, _) in enumerate(parts) if own.found_supports}
    return RowZones(zones, source, point_loaded, [own.girders[0] for own, _ in parts], found)


def _check(batch: Batch, pieces: Sequence[_Piece], cases: tuple[str, ...]) -> None:
    classify(batch)
    enter_axial_resistances(batch)
    enter_shear_resistances(batch)
    section_interaction.enter_member_lines(batch)
    each = [_rows(piece.owner.grid, piece.places, piece.forces, cases) for piece in pieces]
    owner = np.arange(len(each)).repeat([len(own.x) for own in each])
    columns = (np.concatenate([getattr(own, name) for own in each]) for name in ("combination", "x", "values"))
    stations = Stations(owner, *columns)
    rows = replace(each[0], envelope=np.logical_or.reduce([own.envelope for own in each])).at_stations(stations)
    plates = PlateEffects(batch.members, rows, batch.annex, batch.method, _zones(pieces))
    verdicts, remarks = Verdicts(cases), Remarks[int]()
    checked = SectionChecks(batch, stations, plates, verdicts)
    classes, by_plates = checked.compressed_class(), plates.outcomes()
    notes.note_section(remarks, batch, verdicts, classes)
    values = _values(batch, checked, owner)
    for i, (piece, first) in enumerate(zip(pieces, stations.places.first.tolist(), strict=True)):
        found, shape, plate = piece.owner, piece.forces.shape[:2], by_plates.get(i, PlateOutcome())
        for name, own in zip(_VALUES, values, strict=True):
            found[name][:, piece.places] = own[first : first + shape[0] * shape[1]].reshape(shape)
        _gather(
            piece, [*(peak.checks[i] for peak in verdicts.peaks.values() if i in peak.checks), *plate.checks], plate
        )
        found.worst_class = max(found.worst_class, int(classes[i]))
        found.assumptions += remarks.assumptions.get(i, ())
        found.open_points += (*remarks.open_points.get(i, ()), *plate.open_points)


def _values(batch: Batch, checked: SectionChecks, owner: Ints) -> list[Floats]:
    """By row, in the order of _VALUES."""
    sheet, own = checked.sheet, batch.sheet
    slender = sheet["class"] > 3
    alpha_y, alpha_z = (np.broadcast_to(alpha, own.size)[owner] for alpha in flexural_curves(batch))
    rolled = batch.formed("rolled") & (batch.family == "I")
    alpha_LT = np.where(batch.family in ("I", "mono"), general_curve(own["h"], own["b"], rolled), buckling.CURVE_D)
    if batch.family in ("CHS", "round"):
        alpha_LT = np.zeros(own.size)
    fy, unbent = sheet["fy"], sheet["My,Ed"] * sheet["A"] < sheet["Nc,Ed"] * sheet["Wel,y"]
    area = np.where(slender | unbent, sheet["Ac"], sheet["A"])
    moments = sheet["Wy,lag"] * fy, sheet["Wz"] * fy
    return [area * fy, *moments, sheet["eN,y"] * slender, sheet["class"], alpha_y, alpha_z, alpha_LT[owner]]


def _gather(piece: _Piece, checks: Sequence[Check], plates: PlateOutcome) -> None:
    found, name = piece.owner, piece.station.section.name
    for check in checks:
        if (known := found.checks.get(check.id)) is None or not check.utilisation <= known.utilisation:
            found.checks[check.id] = replace(check, steps=partial(_steps, name, check))
    if (worst := max((check.utilisation for check in checks), default=0.0)) > found.worst:
        found.worst, found.plates = worst, plates


def _steps(name: str, check: Check) -> list[Step]:
    return [Step("Section here", name, source="measured in the body"), *check.steps()]
