"""Nationally determined parameters, read from one data file per country."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from importlib.resources import files
from typing import Any, Literal, NamedTuple

ANNEX_CODES = ("EN", "NO", "SE", "UK", "DE", "DK", "FI", "NL")
STRUCTURES = ("building", "bridge")
HIGH_SITE_M = 1000.0
_ALIASES = {"GB": "UK", "CEN": "EN"}
_JOINT_FACTOR = "gamma_M2_joints"


class Psi(NamedTuple):
    """Combination, frequent and quasi-permanent factors of a variable action."""

    psi0: float
    psi1: float
    psi2: float


@dataclass(frozen=True, slots=True)
class Annex:
    """The values of one country for one kind of structure.

    `sources` says where each value comes from. `unconfirmed` lists those that were not found in a source for this
    country and structure, and must be checked against the annex itself.
    """

    code: str
    structure: Literal["building", "bridge"]

    gamma_M0: float
    gamma_M1: float
    gamma_M2: float  # net sections of members, EN 1993-1-1
    gamma_M2_joints: float  # bolts, welds and bearing, EN 1993-1-8
    gamma_M3: float
    gamma_M3_ser: float
    gamma_M5: float
    yield_table: Literal["3.1", "product"]  # EN 1993-1-1 3.2.1(1)
    eta: float  # EN 1993-1-5 5.1(2), up to S460
    lambda_LT0: float  # this and the next: 6.3.2.3(1)
    beta_LT: float
    # "UK": in 6.3.2.3, rolled I and hot-finished tubes take curve b, c, d for h/b up to 2, up to 3.1 and above;
    # welded I and cold-formed tubes take c, d for h/b up to 2 and above; welded ones also λLT,0 = 0.2 and β = 1.
    ltb_curves: Literal["EN", "UK"]
    kc_rule: Literal["table 6.6", "C1", "none"]  # "C1": kc = 1/√C1; "none": kc = 1, so f = 1

    expressions: Literal["6.10", "6.10ab"]  # EN 1990 6.4.3.2
    gamma_G: float  # unfavourable, in 6.10 and 6.10a
    gamma_G_610b: float  # ξ γG
    gamma_G_inf: float  # favourable, in 6.10 and 6.10a
    gamma_G_inf_610b: float
    gamma_Q: float
    gamma_Q_traffic: float  # pedestrians and service vehicles on a bridge
    gamma_Q_wind: float
    variable_in_610a: bool
    # By action: the categories "A" to "H", "snow", "high_snow", "wind", "temperature" and "traffic" (on a footbridge).
    psi: Mapping[str, Psi] = field(hash=False)

    sources: Mapping[str, str] = field(compare=False)
    unconfirmed: tuple[str, ...] = field(compare=False)

    def snow_psi0(self, altitude_m: float) -> float:
        """Table A1.1 has a larger factor for sites above 1000 m. A national one that is larger still is kept."""
        rows = ("snow", "high_snow") if altitude_m > HIGH_SITE_M else ("snow",)
        return max(self.psi[row].psi0 for row in rows if row in self.psi)


PARAMETERS = tuple(f.name for f in fields(Annex) if f.name not in ("code", "structure", "sources", "unconfirmed"))


class _Entry(NamedTuple):
    value: Any
    source: str
    confirmed: bool


@cache
def _groups(code: str) -> dict[str, list[dict[str, Any]]]:
    """For "both", "building" and "bridge": groups of values that share a source."""
    return tomllib.loads((files("checks") / "data" / "annexes" / f"{code}.toml").read_text(encoding="utf-8"))


def _entries(code: str, structure: str) -> dict[str, _Entry]:
    groups = _groups(code)
    return {
        name: _Entry(value, group["source"], group["confirmed"])
        for group in (*groups.get("both", ()), *groups.get(structure, ()))
        for name, value in group.items()
        if name not in ("source", "confirmed")
    }


def _overridden(overrides: Mapping[str, Any]) -> dict[str, _Entry]:
    entries = {name: _Entry(value, "set by the user", True) for name, value in overrides.items() if value is not None}
    if unknown := sorted(set(entries) - set(PARAMETERS)):
        raise ValueError(f"unknown annex parameter {', '.join(unknown)}: choose from {', '.join(PARAMETERS)}")
    if "gamma_M2" in entries:
        entries.setdefault(_JOINT_FACTOR, entries["gamma_M2"])
    return entries


def load_annex(code: str = "EN", structure: str = "building", **overrides: Any) -> Annex:
    """An override of None is ignored. `gamma_M2` also sets `gamma_M2_joints`, unless that is given."""
    code = _ALIASES.get(code.strip().upper(), code.strip().upper())
    if code not in ANNEX_CODES:
        raise ValueError(f"unknown national annex {code!r}: choose one of {', '.join(ANNEX_CODES)}")
    if structure not in STRUCTURES:
        raise ValueError(f"unknown structure {structure!r}: choose {' or '.join(STRUCTURES)}")
    entries = recommended = _entries("EN", structure)
    if code != "EN":
        entries = {
            name: _Entry(value, f"{source}, recommended value; the national one was not found", False)
            for name, (value, source, _) in recommended.items()
        } | _entries(code, structure)
    entries = entries | _overridden(overrides)

    values = {name: entries[name].value for name in PARAMETERS}
    values["psi"] = {action: Psi(*factors) for action, factors in (recommended["psi"].value | values["psi"]).items()}
    return Annex(
        code=code,
        structure="bridge" if structure == "bridge" else "building",
        sources={name: entries[name].source for name in PARAMETERS},
        unconfirmed=tuple(name for name in PARAMETERS if not entries[name].confirmed),
        **values,
    )
