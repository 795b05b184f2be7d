"""The header of a force table: what each column is called, its unit, and which role it has."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from checks.members.inputs import COMPONENTS
from ifctools.tables.units import Quantity, quantity_of, split_unit

QUANTITIES: dict[str, Quantity] = {"x": "length"}
QUANTITIES.update((name, "moment" if name[0] == "M" else "force") for name in COMPONENTS)

_NO_UNIT = re.compile(r"[\[(]?(|-|–|text|unitless|units?:?|n[or]\.?)[\])]?", re.IGNORECASE)
_FORCE_NAME = re.compile(
    r"(max|min)?[fvmntqps](xx|yy|zz|[xyzuvtcb])?(ed|sd|d|k)?(max|min|start|end|mid|span|top|bottom|[ij]|\d\d?)?|"
    r"(max|min)?(axial|shear|moment|torsion|torque|bending|force|tension|compression|querkraft|biege|effort).*"
)
_SURE_UNITS = 2  # units of force or moment that follow no number, which no row of data has
_MASS_UNITS = ("kg", "t", "lb", "lbs")


def simplified(name: str) -> str:
    """Lower case without accents, spaces or punctuation, so that "My,Ed" and "my_ed" are one name."""
    return re.sub(r"[^\w/]|_", "", unicodedata.normalize("NFKD", name).casefold())


@dataclass(frozen=True, slots=True)
class Heading:
    text: str  # as the file has it
    names: tuple[str, ...]  # simplified: alone, then with the cell above it
    unit: str

    @property
    def looks_like_a_force(self) -> bool:
        quantity = quantity_of(self.unit)
        if quantity in ("force", "moment"):
            return self.unit.casefold() not in _MASS_UNITS or bool(_FORCE_NAME.fullmatch(self.names[0]))
        return not self.unit and bool(_FORCE_NAME.fullmatch(self.names[0]))

    def is_called(self, name: str) -> bool:
        """Whether a name in the project file means this heading, with or without its unit."""
        return bool(self.text) and simplified(name) in (simplified(self.text), *self.names)


def is_unit_row(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Whether the row below a header gives its units. Over a user's own columns it may hold anything."""
    after_text = (cell for before, cell in zip(("", *cells), cells, strict=False) if not before[-1:].isdigit())
    if sum(quantity_of(cell) in ("force", "moment") and len(cell) > 1 for cell in after_text) >= _SURE_UNITS:
        return True
    own = list(filter(None, _units_in(cells, header)))
    known = sum(quantity_of(cell) is not None for cell in own)
    return bool(own) and not any(cell[0] in "0123456789+-−" for cell in own) and 2 * known >= len(own)


def _units_in(cells: Sequence[str], header: Sequence[str]) -> list[str]:
    """A cell that repeats its heading is merged with it, except for N where the other units show it to be newtons."""
    units = [
        ""
        if cell == heading or _NO_UNIT.fullmatch(cell)
        else cell
        if quantity_of(cell)
        else split_unit(cell)[1] or cell
        for cell, heading in zip(cells, header, strict=True)
    ]
    if not _n_is_newtons(cells, header, units):
        return units
    return ["N" if cell in ("N", "n") else unit for cell, unit in zip(cells, units, strict=True)]


def _n_is_newtons(cells: Sequence[str], header: Sequence[str], units: Sequence[str]) -> bool:
    """The other forces decide; else a moment in newtons does, or that no other heading is merged downward."""
    pairs = [(cell, heading) for cell, heading in zip(cells, header, strict=True) if heading not in ("", "N", "n")]
    if others := {cell.casefold() for cell, _ in pairs if quantity_of(cell) == "force"}:
        return others == {"n"}
    if any(quantity_of(unit) == "moment" and simplified(unit)[0] == "n" for unit in units):
        return True
    return any(units) and all(cell != heading for cell, heading in pairs)


def read_headings(above: Sequence[str], header: Sequence[str], units: Sequence[str]) -> tuple[Heading, ...]:
    """`above` may hold the units, or the first halves of the headings, as in "Member" over "No."."""
    if not any(units) and all(quantity_of(cell) or _NO_UNIT.fullmatch(cell) for cell in above):
        above, units = units, above
    headings = []
    for upper, cell, below in zip(above, header, _units_in(units, header), strict=True):
        text = " ".join((cell or upper).split())
        name, unit = split_unit(unicodedata.normalize("NFKC", text))
        if below and not quantity_of(unit):
            unit = below.strip("[]() ")
        names = (simplified(name), simplified(split_unit(upper)[0] + name)) if upper and cell else (simplified(name),)
        headings.append(Heading(text, names, "" if _NO_UNIT.fullmatch(unit) else unit))
    return tuple(headings)


def group_units(above: Sequence[str]) -> dict[Quantity, str]:
    """The units of headings that span several columns, such as "Forces [kN]", where each quantity has only one."""
    found: dict[Quantity, set[str]] = {}
    for unit in (split_unit(cell)[1] for cell in above if cell.endswith(("]", ")"))):
        if quantity := quantity_of(unit):
            found.setdefault(quantity, set()).add(unit)
    return {quantity: units.pop() for quantity, units in found.items() if len(units) == 1}


def candidates(headings: Sequence[Heading], patterns: Mapping[str, Sequence[str]]) -> dict[str, list[int]]:
    """For each role, the columns that match the first of its patterns that any column matches."""
    found = {}
    for role, choices in patterns.items():
        fitting = [j for j, h in enumerate(headings) if role not in COMPONENTS or quantity_of(h.unit) != "length"]
        for pattern in choices:
            if columns := [j for j in fitting if any(re.fullmatch(pattern, name) for name in headings[j].names)]:
                found[role] = columns
                break
    return found
