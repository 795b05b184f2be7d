"""Resistances without forces: what the checks give under each force on its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.members.cold_formed.run import is_purlin
from checks.members.engine import check_members
from checks.members.inputs import COMPONENTS, DEFAULT_METHOD, MemberData, Method, Rows
from checks.members.outcome import RESISTANCE_NAMES, MemberOutcome
from checks.members.principal import in_principal_axes, turn

_SMALL = 1.0  # N
_SMALL_MOMENT = 0.002  # of the elastic moment: enough to have a sign, and too little to change a class
_LOADS = ("N+", "N-", "Vy+", "Vz+", "Mx+", "My+", "Mz+")


def resistances(
    members: Sequence[MemberData], annex: Annex, method: Method = DEFAULT_METHOD
) -> list[Mapping[str, float | int | None]]:
    """For each member: `class` in compression, `class_bending`, its buckling lengths and RESISTANCE_NAMES.

    Bending is under a uniform moment that compresses the top. A value is None where its check does not apply or cannot
    be made. Buckling resistances are those of the weakest segment. A member that varies is taken as its `section`.
    """
    members = [replace(member, variation=None, yields=()) if member.variation else member for member in members]
    distinct = list(dict.fromkeys(members))
    axial, bending = (_under(loads, distinct, annex, method) for loads in (_LOADS[:5], _LOADS[5:]))
    found = dict(zip(distinct, map(_resistances, distinct, axial, bending), strict=True))
    return [found[member] for member in members]


def _under(loads: Sequence[str], members: Sequence[MemberData], annex: Annex, method: Method) -> list[MemberOutcome]:
    values = np.zeros((len(members), len(loads), len(COMPONENTS)))
    moment = np.array([_SMALL_MOMENT * m.section.Wel_y * m.fy * m.up for m in members])
    for k, load in enumerate(loads):
        values[:, k, COMPONENTS.index(load[:-1])] = moment if load == "My+" else -_SMALL if load == "N-" else _SMALL
    back = -np.array([0.0 if is_purlin(m) else in_principal_axes(m.section)[1] for m in members]).reshape(-1, 1)
    values[..., 5], values[..., 4] = turn(values[..., 5], values[..., 4], back)
    member, combination = np.divmod(np.arange(len(members) * len(loads)), len(loads))
    x, envelope = np.full(len(member), np.nan), np.zeros(len(loads), dtype=bool)
    return check_members(
        members, Rows(member, combination, x, values.reshape(-1, 6), tuple(loads), envelope), annex, method
    )


def _resistances(member: MemberData, axial: MemberOutcome, bending: MemberOutcome) -> dict[str, float | int | None]:
    names = ("class", "Lcr_y_m", "Lcr_z_m", "L_LT_m", *RESISTANCE_NAMES)
    facts = {**axial.facts, **{name: value for name, value in bending.facts.items() if name.startswith(("M", "L_LT"))}}
    if member.section.shape == "CHS" and axial.section_class == 4:
        facts = {name: value for name, value in facts.items() if not name.startswith(("Nc", "Nb", "M", "V", "T"))}
    found = {name: None if isinstance(value := facts.get(name), str) else value for name in names}
    if "free_flange" in axial:
        found["Nb_z_Rd_kN"] = _SMALL / axial["free_flange"].utilisation / 1e3
    if isinstance(A_eff := facts.get("A_eff_mm2"), float):
        found["A_eff_mm2"] = A_eff
    return found | {"class_bending": bending.section_class}
