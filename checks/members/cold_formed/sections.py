"""6.1: the cross-section at every station."""

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.sheet import Rule, Sheet
from checks.core.stations import Stations
from checks.en1993_1_3.webs import NEAR_END
from checks.members.batch import Batch
from checks.members.cold_formed.lines import clause
from checks.members.inputs import MemberData
from checks.members.outcome import SUM, UTILISATION, Quantity, Verdicts
from checks.members.principal import turn

AT_SUPPORT = 300.0  # mm: a member's end or a step in its shear this near a support belongs to it


def enter_shift_share(sheet: Sheet, force: str) -> None:
    """Enters "mN", what the shift of the centroid adds. It is never taken to relieve a moment: 6.1.3(3)."""
    for axis in "yz":
        toward = Rule(f"{{Weff,{axis}-}}", where=sheet[f"eN,{axis}"] > 0)
        sheet.compute(f"WN,{axis}", toward, f"{{Weff,{axis}+}}", unit="mm³")
    formula = f"{{{force}}} × (|{{eN,y}}| / {{WN,y}} + |{{eN,z}}| / {{WN,z}}) / {{fy}}"
    sheet.compute("mN", formula, clause=clause("6.1.9(2)"))


class SectionChecks:
    """Adds its checks to `verdicts`. `uncovered` members have a force on a web that 6.1.7.2 does not cover."""

    def __init__(self, batch: Batch, stations: Stations, verdicts: Verdicts) -> None:
        self._batch, self._stations, self._verdicts = batch, stations, verdicts
        self.sheet = sheet = batch.sheet.spread(stations.owner)
        N, Vy, Vz, Mx, My, Mz = stations.forces
        Vy, Vz = turn(Vy, Vz, -batch.angle[stations.owner])
        for symbol, force in (("Nt,Ed", N.clip(0)), ("Nc,Ed", (-N).clip(0)), ("Vy,Ed", abs(Vy)), ("Vz,Ed", abs(Vz))):
            sheet.given(symbol, force, "N", "forces")
        sheet.given("TEd", np.abs(Mx), "Nmm", "forces")
        self._ratio("tension", "6.1.2", "Nt,Ed", "Nt,Rd", "N")
        self._ratio("compression", "6.1.3", "Nc,Ed", "Nc,Rd", "N")
        for axis, M in (("y", My), ("z", Mz)):
            sheet.given(f"M{axis},Ed", np.abs(M), "Nmm", "forces")
            rules = [Rule(f"{{Weff,{axis}{s}}} × {{fy}} / {{γM0}}", clause("eq. (6.4)")) for s in "-+"]
            sheet.compute(f"Mc,{axis},Rd", rules[0]._replace(where=M < 0), rules[1], unit="Nmm")
            self._ratio(f"bending_{axis}", "6.1.4.1", f"M{axis},Ed", f"Mc,{axis},Rd", "Nmm")
        self._ratio("shear_y", "6.1.5", "Vy,Ed", "Vy,Rd", "N")
        self._ratio("shear_z", "6.1.5", "Vz,Ed", "Vb,Rd", "N")
        self._ratio("torsion", "6.1.6", "TEd", "TRd", "Nmm")
        self._interaction()
        self.uncovered = self._bearing(Vz)

    def _add(self, check_id: str, number: str, quantity: Quantity = SUM) -> None:
        stations = self._stations
        self._verdicts.add(check_id, clause(number), self.sheet, stations.places, stations.x.take, quantity)

    def _ratio(self, check_id: str, number: str, demand: str, resistance: str, unit: str) -> None:
        self.sheet.compute(UTILISATION, f"{{{demand}}} / {{{resistance}}}", clause=clause(number))
        self._add(check_id, number, Quantity(demand, resistance, unit))

    def _interaction(self) -> None:
        sheet, held = self.sheet, self._batch.family == "purlin"
        direct = "{Nt,Ed} / {Nt,Rd} + {Nc,Ed} / {Nc,Rd} + {My,Ed} / {Mc,y,Rd}"
        if held:
            sheet.compute("uσ", f"({direct}) × max({{γM1}} / {{γM0}}, 1)", clause=clause("eq. (10.3a)"))
        else:
            enter_shift_share(sheet, "Nc,Ed")
            sheet.compute("uσ", f"{direct} + {{Mz,Ed}} / {{Mc,z,Rd}} + {{mN}} × {{γM0}}", clause=clause("6.1.8, 6.1.9"))
        v = sheet.compute("v", "{Vz,Ed} / {Vb,Rd} + {TEd} / {TRd}")
        with_shear = Rule("max({uσ} + (1 - {Mf/Mpl}) × (2 × {v} - 1)², {v})", clause("eq. (6.27)"), v > 0.5)
        sheet.compute(UTILISATION, with_shear, "{uσ}")
        self._add("section_interaction", "10.1.4.1" if held else "6.1.8 to 6.1.10")

    def _bearing(self, V: Floats) -> Bools:
        sheet, stations, batch = self.sheet, self._stations, self._batch
        force, near_end = _local_forces(batch, stations, V, sheet["hw"])
        sheet.given("FEd", force, "N", "the step in the shear at a support or a point load")
        rules = Rule("{Rw,end} / {γM1}", where=near_end), "{Rw,inner} / {γM1}"
        resistance = sheet.compute("Rw,Rd", *rules, unit="N")
        formula = "max({FEd} / {Rw,Rd}, ({My,Ed} / {Mc,y,Rd} + {FEd} / {Rw,Rd}) / 1.25)"
        covered = (force > 0) & np.isfinite(resistance)
        sheet.compute(UTILISATION, Rule("0", where=~covered), formula, clause=clause("eq. (6.28)"))
        self._add("web_bearing", "6.1.7.2, 6.1.11")
        significant = force > 0.05 * sheet["Vb,Rd"]
        return np.logical_or.reduceat(significant & ~covered, stations.places.first)


def _supports(member: MemberData) -> tuple[float, ...]:
    return member.spans.supports if member.spans else (0.0, member.length)


def _local_forces(batch: Batch, stations: Stations, V: Floats, hw: Floats) -> tuple[Floats, Bools]:
    """The force on the web at each row, and whether it acts near a free end.

    Cleats take all such forces. A purlin's support that pulls away from the sheeting crushes nothing.
    """
    members, owner, x = batch.members, stations.owner, stations.x
    most = max(len(_supports(member)) for member in members)
    supports = np.array([(*_supports(m), *[np.inf] * (most - len(_supports(m)))) for m in members])[owner]
    ends = np.array([(m.spans.start, m.spans.end) if m.spans else (0.0, m.length) for m in members])[owner]
    near_end = ~(np.minimum(x - ends[:, 0], ends[:, 1] - x) > NEAR_END * hw + AT_SUPPORT / 2)
    at_support = np.isnan(x) | (np.abs(supports - x[:, None]) < AT_SUPPORT).any(axis=1)

    follows, x_next, V_next = np.append(stations.continues, False), np.roll(x, -1), np.roll(V, -1)
    step = np.where(follows & (x_next - x < hw), V_next - V, 0.0)
    passes = follows & (x_next - x >= hw) & (V * V_next < 0)
    passes &= ((supports > x[:, None] - 1) & (supports < x_next[:, None] + 1)).any(axis=1)
    step = np.where(passes, 2 * np.maximum(np.abs(V), np.abs(V_next)) * np.sign(V_next), step)
    near_end &= ~passes | (x_next - x < AT_SUPPORT)
    spliced = np.where(near_end, 1.0, 2.0)  # the next member brings as much again
    step[stations.last] = -(spliced * V)[stations.last]
    first = stations.first
    step[first] = np.where(np.abs(step[first]) > np.abs(V[first]), step[first], (spliced * V)[first])
    side = np.array([m.sheeting.side if m.sheeting and batch.family == "purlin" else 0 for m in members])[owner]
    step = np.where(np.isnan(x), (1 + (np.isfinite(supports).sum(axis=1) > 2)) * V, step)
    cleats = np.array([bool(member.cleats) for member in members])[owner]
    pulls = (at_support | passes) & (step * side < 0) & ~np.isnan(x)
    return np.where(cleats | pulls, 0.0, np.abs(step)), near_end
