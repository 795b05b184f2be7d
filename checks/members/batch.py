"""A batch of members of one family, with the sheet of what does not depend on the forces."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.sheet import Rule, Sheet
from checks.members.families import Family
from checks.members.inputs import MemberData, Method
from checks.members.principal import in_principal_axes
from checks.steel import E, G

_UNITS = {  # of a section's properties, whose names have "_" for the "," of a symbol
    **dict.fromkeys(("h", "b", "tw", "tf", "r", "y0", "z0", "zj"), "mm"),
    "A": "mm²",
    **dict.fromkeys(("Wel,y", "Wel,z", "Wpl,y", "Wpl,z", "Wt"), "mm³"),
    **dict.fromkeys(("Iy", "Iz", "It"), "mm⁴"),
    "Iw": "mm⁶",
}
_read = attrgetter(*(symbol.replace(",", "_") for symbol in _UNITS))


def columns(rows: Iterable[Sequence[float | None]]) -> Floats:
    """One array for each item of the rows; None becomes NaN."""
    return np.ascontiguousarray(np.array(list(rows), dtype=float).T)


class Batch:
    """`sections` are in their principal axes, which are turned by `angle` from those of the members' own sections."""

    def __init__(self, family: Family, members: Sequence[MemberData], annex: Annex, method: Method) -> None:
        self.family, self.members, self.annex, self.method = family, members, annex, method
        self.sections, angles = zip(*(in_principal_axes(member.section) for member in members), strict=True)
        self.angle = np.array(angles)
        self.plastic = method.basis == "plastic" and family not in ("angle", "pair", "custom")
        self._forming = np.array([section.forming for section in self.sections])
        self.sheet = sheet = Sheet(len(members))

        turned = Rule(source="section, in principal axes: y is u and z is v", where=self.angle != 0)
        for (symbol, unit), values in zip(_UNITS.items(), columns(map(_read, self.sections)), strict=True):
            rules = [turned] if symbol[-1] in "yz0j" and self.angle.any() else []
            sheet.let(symbol, values, unit, *rules, Rule(source="section"))
        self.length, fy = columns((member.length, member.fy) for member in members)
        sheet.given("fy", fy, "MPa", "steel")
        sheet.given("E", E, "MPa", "EN 1993-1-1 3.2.6")
        sheet.given("G", G, "MPa", "EN 1993-1-1 3.2.6")
        for symbol, name in (("γM0", "gamma_M0"), ("γM1", "gamma_M1"), ("η", "eta")):
            sheet.given(symbol, getattr(annex, name), "-", f"annex {annex.code}: {annex.sources[name]}")

    def formed(self, *ways: str) -> Bools:
        return np.isin(self._forming, ways)
