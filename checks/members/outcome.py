"""What the checks find for one member, and how the governing row of each check is picked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.figure import Figure
from checks.core.questions import OpenPoint
from checks.core.result import Check, Facts, Outcome
from checks.core.sheet import Sheet, clause_name
from checks.core.stations import Places

UTILISATION = "u"
_RESISTANCES = {
    "tension": ("Nt_Rd_kN", 1e3),
    "compression": ("Nc_Rd_kN", 1e3),
    "bending_y": ("Mc_y_Rd_kNm", 1e6),
    "bending_z": ("Mc_z_Rd_kNm", 1e6),
    "shear_y": ("Vc_y_Rd_kN", 1e3),
    "shear_z": ("Vc_z_Rd_kN", 1e3),
    "torsion": ("T_Rd_kNm", 1e6),
    "shear_buckling": ("Vb_Rd_kN", 1e3),
    "buckling_y": ("Nb_y_Rd_kN", 1e3),
    "buckling_z": ("Nb_z_Rd_kN", 1e3),
    "buckling_torsional": ("Nb_T_Rd_kN", 1e3),
    "ltb": ("Mb_Rd_kNm", 1e6),
}
RESISTANCE_NAMES = tuple(name for name, _ in _RESISTANCES.values())


def resistance_facts(checks: Sequence[Check]) -> dict[str, float]:
    return {named[0]: check.resistance / named[1] for check in checks if (named := _RESISTANCES.get(check.id))}


@dataclass(frozen=True, slots=True)
class MemberOutcome(Outcome):
    """`drawing` gives the figures of an effective section."""

    checks: tuple[Check, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    assumptions: tuple[str, ...] = ()
    section_class: int | None = None
    facts: Facts = field(default_factory=dict)
    drawing: Callable[[], Sequence[Figure]] | None = field(default=None, compare=False, repr=False)


class Quantity(NamedTuple):
    """The lines that hold a check's demand and resistance."""

    demand: str
    resistance: str | None
    unit: str


SUM = Quantity(UTILISATION, None, "-")  # of an interaction, against 1


class Peak(NamedTuple):
    """The governing row of one check, for each member; and the checks of those members that it applies to.

    `everywhere` is the utilisation at all `places`.
    """

    row: Ints
    utilisation: Floats
    checks: dict[int, Check]
    everywhere: Floats
    places: Places


class Verdicts:
    """Gathers the governing checks of a batch of members, by check id."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self.peaks: dict[str, Peak] = {}

    def add(
        self,
        check_id: str,
        clause: str,
        sheet: Sheet,
        places: Places,
        position: Callable[[Ints], Floats],
        quantity: Quantity = SUM,
        also: Bools | None = None,
    ) -> None:
        """Takes the sheet's line UTILISATION. A check is listed where that is not zero, and for the members `also`."""
        demand, resistance, unit = quantity
        row, highest = _first_highest(sheet[UTILISATION], places)
        listed = np.flatnonzero(highest != 0 if also is None else (highest != 0) | also)
        checks = {}
        if len(rows := row[listed]):
            x = position(rows)
            found = map(
                Check,
                repeat(check_id),
                repeat(clause_name(clause)),
                highest[listed].tolist(),
                sheet[demand][rows].tolist(),
                sheet[resistance][rows].tolist() if resistance else repeat(1.0),
                repeat(unit),
                map(self._names.__getitem__, places.combination[rows].tolist()),
                np.where(np.isnan(x), np.array(None), x).tolist(),
                sheet.extract(UTILISATION, rows),
            )
            checks = dict(zip(listed.tolist(), found, strict=True))
        self.peaks[check_id] = Peak(row, highest, checks, sheet[UTILISATION], places)

    def highest(self, *check_ids: str, keep_nan: bool = False) -> Floats:
        """Each member's highest utilisation in the checks named, or in all."""
        peaks = [peak.utilisation for name, peak in self.peaks.items() if not check_ids or name in check_ids]
        return (np.maximum if keep_nan else np.fmax).reduce(peaks)

    def governing_combination(self) -> Ints:
        peaks = list(self.peaks.values())
        worst = np.nan_to_num([peak.utilisation for peak in peaks]).argmax(axis=0)
        return np.array([peak.places.combination[peak.row] for peak in peaks])[worst, np.arange(len(worst))]

    def by_group(self, *check_ids: str) -> Floats:
        """The highest utilisation of each member in each of its combinations. One of the checks must have been made."""
        peaks = (peak for name, peak in self.peaks.items() if name in check_ids)
        return np.fmax.reduce([np.fmax.reduceat(peak.everywhere, peak.places.group_first) for peak in peaks])


def _first_highest(values: Floats, places: Places) -> tuple[Ints, Floats]:
    """A value that is not a number counts as the highest."""
    highest = np.maximum.reduceat(values, places.first)
    at_top = values == highest.repeat(places.counts)
    if np.isnan(highest).any():
        at_top |= np.isnan(values)
    rows = np.flatnonzero(at_top)
    return rows[rows.searchsorted(places.first)], highest
