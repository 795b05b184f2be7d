"""Load cases and their combinations."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ifctools.project.base import Number, Positive, Settings

Name = Annotated[str, Field(min_length=1)]
Action = Literal["permanent", "imposed", "storage", "roof", "snow", "wind", "traffic", "temperature", "other"]
_OWN_ACTION: dict[str, Action] = {"E": "storage", "H": "roof"}


class CaseRule(Settings):
    """Declares a load case, or says more about one of the model or the force table."""

    name: Name
    action: Action
    self_weight: bool | None = None
    group: str | None = None
    psi0: Annotated[Number, Field(ge=0, le=1)] | None = None
    patterned: bool | None = None
    category: Literal["A", "B", "C", "D", "E", "F", "G", "H"] | None = None

    @model_validator(mode="after")
    def _category_of_imposed(self) -> Self:
        if self.category and self.action not in ("imposed", _OWN_ACTION.get(self.category)):
            raise ValueError(f'category {self.category} goes with action = "imposed"')
        return self

    @property
    def acts_as(self) -> Action:
        """Storage and roofs are actions of their own."""
        return _OWN_ACTION.get(self.category or "", self.action)


class CombinationRule(Settings):
    """With `factors`, a new combination. Without, it declares the limit state of those that `name` matches."""

    name: Name
    factors: Annotated[dict[str, Number], Field(min_length=1)] | None = None
    limit_state: Literal["ULS", "SLS"] = "ULS"


class ActionSettings(Settings):
    cases: tuple[CaseRule, ...] = ()
    combinations: tuple[CombinationRule, ...] = ()
    K_FI: Annotated[Positive, Field(ge=0.8, le=1.3)] = 1.0  # on unfavourable actions in generated combinations

    @field_validator("cases")
    @classmethod
    def _named_once(cls, cases: tuple[CaseRule, ...]) -> tuple[CaseRule, ...]:
        seen = set()
        for case in cases:
            if case.name.casefold() in seen:
                raise ValueError(f"the load case {case.name!r} is declared twice")
            seen.add(case.name.casefold())
        return cases
