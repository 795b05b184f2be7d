"""Carbon and cost rates, and the goal of a resize."""

import re
from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from checks.sections import Section, families, get_section
from ifctools.project.base import NonNegative, Number, Positive, Settings

MODULES = ("A1", "A2", "A3", "A4", "A5", "B1", "B2", "B3", "B4", "B5", "B6", "B7", "C1", "C2", "C3", "C4", "D")
LOWEST_TARGET = 0.1
_FORMING = re.compile(" (cold-formed|hot-finished)$")


def _covered(module: str) -> range:
    """The places in MODULES of a module, or of a range such as A1-A3."""
    first, _, last = module.partition("-")
    if first in MODULES and not last:
        last = first
    elif not (first in MODULES and last in MODULES[MODULES.index(first) + 1 : -1]):
        raise ValueError(f"{module!r} is not a module of EN 15804: write A1-A3, A4, C1 and so on, and D on its own")
    return range(MODULES.index(first), MODULES.index(last) + 1)


def _rate_key(text: str) -> str:
    """The catalogue's spelling of a family or section. A tube without a forming stands for both."""
    known = {name.casefold(): name for family in families() for name in (family, _FORMING.sub("", family))}
    if family := known.get(" ".join(text.split()).casefold()):
        return family
    try:
        name = get_section(text).name
    except ValueError as error:
        raise ValueError(f"{error} A family is written as HEB or SHS hot-finished") from error
    states_forming = name.endswith("hot-finished") or re.search("cold|cf", text, re.IGNORECASE)
    return name if states_forming else _FORMING.sub("", name)


class Rate(Settings):
    price_per_kg: NonNegative | None = None
    carbon_kgCO2e_per_kg: dict[str, Number] = Field(default_factory=dict)

    @field_validator("carbon_kgCO2e_per_kg", mode="before")
    @classmethod
    def _by_module(cls, given: object) -> object:
        if not isinstance(given, dict):
            raise ValueError("give it by module, as { A1-A3 = 1.18, D = -0.33 }")
        spelt = (re.sub(r"\s", "", key).upper().replace("–", "-").replace("_", "-") for key in given)
        modules = [re.sub(r"^([ABC])(\d)-(\d)$", r"\1\2-\1\3", key) for key in spelt]
        if len(set(map(_covered, modules))) < len(modules):
            raise ValueError("a module is given twice")
        return dict(zip(modules, given.values(), strict=True))


class Rates(Rate):
    """The rates of all steel, and in `sections` those of a family or a section, which replace them one by one."""

    currency: str = ""
    sections: dict[str, Rate] = Field(default_factory=dict)

    @field_validator("sections")
    @classmethod
    def _by_catalogue_name(cls, given: dict[str, Rate]) -> dict[str, Rate]:
        keys = [_rate_key(text) for text in given]
        if twice := next((key for key in keys if keys.count(key) > 1), None):
            raise ValueError(f"{twice} is given twice")
        return dict(zip(keys, given.values(), strict=True))

    @model_validator(mode="after")
    def _add_up(self) -> Self:
        if self.priced and not self.currency:
            raise ValueError('prices need a currency, such as currency = "EUR"')
        for a, b in combinations(self.modules, 2):
            if set(_covered(a)) & set(_covered(b)):
                raise ValueError(f"the modules {a} and {b} overlap, and would be counted twice")
        return self

    @property
    def priced(self) -> bool:
        return any(rate.price_per_kg is not None for rate in (self, *self.sections.values()))

    @property
    def modules(self) -> list[str]:
        """All that have a rate, in the order of the life cycle."""
        given = {module for rate in (self, *self.sections.values()) for module in rate.carbon_kgCO2e_per_kg}
        return sorted(given, key=lambda module: (_covered(module).start, module))

    def of(self, section: Section) -> Rate:
        """A section's own rates come before its family's, and those before the general ones."""
        family = section.family or (f"{section.name.split()[0]} {section.forming}" if section.name else "")
        keys = (_FORMING.sub("", family), family, _FORMING.sub("", section.name), section.name)
        layers = [self, *(self.sections[key] for key in keys if key in self.sections)]
        return Rate.model_construct(
            price_per_kg=next((r.price_per_kg for r in reversed(layers) if r.price_per_kg is not None), None),
            carbon_kgCO2e_per_kg={key: value for r in layers for key, value in r.carbon_kgCO2e_per_kg.items()},
        )


class ResizeGoal(Settings):
    target: Annotated[Positive, Field(ge=LOWEST_TARGET, le=1.0)] = 1.0
    span_to_depth: Annotated[Positive, Field(ge=5)] | None = None
