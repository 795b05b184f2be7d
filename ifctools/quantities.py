"""How much steel the members hold, with its embodied carbon and its cost."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from checks.sections import Section
from ifctools.model.elements import Member
from ifctools.model.table import Table
from ifctools.project.rates import Rates
from ifctools.verify.report import Report

NO_RATES = "For carbon and cost, add [rates] to the project file: currency, price_per_kg and carbon_kgCO2e_per_kg."
NAMES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Amounts:
    """In kg, kg CO2e and the project's currency. A sum is None if any of its steel has no rate."""

    mass: float
    modules: dict[str, float | None]  # carbon, without module D
    module_d: float | None
    cost: float | None
    unrated: tuple[str, ...]  # sections that lack a rate which others have

    @property
    def carbon(self) -> float | None:
        """Without module D, which lies beyond the system boundary."""
        return _complete_sum(self.modules.values()) if self.modules else None


def _complete_sum(values: Iterable[float | None]) -> float | None:
    found = list(values)
    return None if None in found else sum(filter(None, found), 0.0)


def amounts_of(lots: Iterable[tuple[Section, float]], rates: Rates) -> Amounts:
    """`lots` are sections with their masses in kg."""
    masses: dict[Section, float] = defaultdict(float)
    for section, mass in lots:
        masses[section] += mass
    keys = [*rates.modules, *["price"] * rates.priced]
    table: dict[Section, dict[str, float | None]] = {}
    for section, rate in zip(masses, map(rates.of, masses), strict=True):
        table[section] = {**dict.fromkeys(keys), **rate.carbon_kgCO2e_per_kg, "price": rate.price_per_kg}
    sums = {key: _complete_sum((per_kg := table[s][key]) and per_kg * kg for s, kg in masses.items()) for key in keys}
    unrated = tuple(s.name for s in masses if any(table[s][key] is None for key in keys))
    module_d, cost = sums.pop("D", None), sums.pop("price", None)
    return Amounts(sum(masses.values()), sums, module_d, cost, unrated)


def member_amounts(members: Iterable[Member], rates: Rates) -> Amounts:
    """A member without a section has no mass."""
    return amounts_of(((m.section, m.mass or 0.0) for m in members if m.section), rates)


def figures(amounts: Amounts, rates: Rates) -> dict[str, float | None]:
    """By title, those that the project has rates for."""
    found: dict[str, float | None] = {"Mass [kg]": amounts.mass}
    found |= {f"Carbon {module} [kgCO2e]": value for module, value in amounts.modules.items()}
    if len(amounts.modules) > 1:
        found["Carbon without D [kgCO2e]"] = amounts.carbon
    if "D" in rates.modules:
        found["Module D, apart [kgCO2e]"] = amounts.module_d
    if rates.priced:
        found[f"Cost [{rates.currency}]"] = amounts.cost
    return found


def gaps(members: Sequence[Member], rates: Rates) -> list[str]:
    """What the totals of these members leave out, each with its remedy."""
    notes = [] if rates.priced or rates.modules else [NO_RATES]
    if names := member_amounts(members, rates).unrated:
        listed = ", ".join(names[:NAMES_SHOWN]) + ", ..." * (len(names) > NAMES_SHOWN)
        notes.append(f"A total is blank where a rate is missing: complete [rates] for {listed}.")
    if count := sum(m.section is None for m in members):
        notes.append(f"Members without a section ({count:,}) are in no total: name it in [sections].")
    return notes


def quantities(report: Report) -> Table:
    """By section and grade, the heaviest first, and the total in the last row."""
    rates, everything = report.project.rates, report.model.members
    groups: dict[tuple[str, str], list[Member]] = defaultdict(list)
    for m in everything:
        groups[m.section.name if m.section else "unresolved", m.grade.name if m.grade else "unresolved"].append(m)

    def sums(members: Sequence[Member]) -> tuple[float | None, ...]:
        length = sum(m.true_length or m.length for m in members) / 1000
        values = figures(member_amounts(members, rates), rates).values()
        return len(members), length, *(values if any(m.section for m in members) else [None] * len(values))

    order = sorted(groups, key=lambda key: (-sum(m.mass or 0.0 for m in groups[key]), key))
    columns = ("Section", "Grade", "Count", "Length [m]", *figures(member_amounts((), rates), rates), "Note")
    rows = [(*key, *sums(groups[key]), None) for key in order]
    total = ("Total", "", *sums(everything), " ".join(gaps(everything, rates)))
    return Table("quantities", "Quantities", columns, [*rows, total])
