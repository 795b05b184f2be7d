"""Where the forces come from, and how to read them."""

import codecs
from typing import Annotated, Literal

from pydantic import Field, field_validator

from ifctools.project.base import Number, Settings

ColumnName = Annotated[int, Field(ge=1, strict=True)] | str
Sign = Literal[1, -1]


class Columns(Settings):
    """Each is a heading, or a column's number counted from 1."""

    member: ColumnName | None = None
    combination: ColumnName | None = None
    load_case: ColumnName | None = None
    limit_state: ColumnName | None = None
    envelope: ColumnName | None = None
    x: ColumnName | None = None
    N: ColumnName | None = None
    Vy: ColumnName | None = None
    Vz: ColumnName | None = None
    Mx: ColumnName | None = None
    My: ColumnName | None = None
    Mz: ColumnName | None = None


class Units(Settings):
    length: str | None = None
    force: str | None = None
    moment: str | None = None


class Signs(Settings):
    """What each column is multiplied by to give the product's sign. Replaces the format's own rule."""

    N: Sign | None = None
    Vy: Sign | None = None
    Vz: Sign | None = None
    Mx: Sign | None = None
    My: Sign | None = None
    Mz: Sign | None = None


class Piece(Settings):
    """Where a member of the table lies on a member of the model: from `start_m` on, in either direction."""

    member: str
    start_m: Number | None = None
    reversed: bool = False


class TableSettings(Settings):
    format: Literal["native", "robot", "rfem", "csi", "fem-design", "staad"] | None = None
    order: Literal["first", "second"] | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    columns: Columns = Columns()
    ignore_columns: tuple[str, ...] = ()
    units: Units = Units()
    signs: Signs = Signs()
    axes: Literal["member", "principal", "principal-swapped"] | None = None
    same_directions: bool | None = None
    unfactored: tuple[str, ...] = ()
    members: dict[str, str | Piece] = Field(default_factory=dict)
    members_file: str | None = None
    shared_labels: bool = False
    property_set: str | None = None

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            b"a".decode(codecs.lookup(name).name, "ignore")
        except (LookupError, ValueError):
            raise ValueError(f'there is no encoding named {name!r}; use a name such as "cp1250"') from None
        return name
