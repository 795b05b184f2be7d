"""What the model does not say about its joints."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from checks.sections import get_section
from checks.steel import get_grade
from ifctools.project.base import NonNegative, Number, Positive, Settings


def _grade_text(value: object) -> object:
    return str(value).strip().replace(",", ".") if isinstance(value, float | str) else value


def _listed(value: object) -> object:
    """A property set holds a list as text, such as "50 140" or "50; 140"."""
    if isinstance(value, str):
        return [item for item in re.split(r"[\s;\[\]]+|,\s", value) if item]
    return value if isinstance(value, list | tuple) else (value,)


def _steel(name: str) -> str:
    get_grade(name)
    return name


def _angle(name: str) -> str:
    if get_section(name).shape != "angle":
        raise ValueError('a cleat is an angle, such as "L 150x90x12"')
    return name


# The kinds that have a recogniser. `checks.joints` has rules for more.
Kind = Literal[
    "end-plate",
    "hollow-end-plate",
    "end-plate-splice",
    "partial-depth-end-plate",
    "fin-plate",
    "flange-cleats",
    "hollow-welded",
    "column-base",
    "gusset",
    "web-cleats",
    "cover-splice",
    "welded",
    "lattice",
    "tube-flange",
    "pin",
]
BoltGrade = Annotated[Literal["4.6", "4.8", "5.6", "5.8", "6.8", "8.8", "10.9"], BeforeValidator(_grade_text)]
WeldType = Literal["fillet", "butt"]
Throat = Annotated[Number, Field(ge=1, le=50)]
Size = Annotated[Number, Field(ge=2, le=5000)]
Sizes = Annotated[tuple[Size, ...], BeforeValidator(_listed), Field(min_length=1, max_length=30)]


class Bolts(Settings):
    grade: BoltGrade | None = None


class Welds(Settings):
    throat_mm: Throat | None = None
    type: WeldType | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.type == "butt" and self.throat_mm:
            raise ValueError('give throat_mm for fillets or type = "butt" for full penetration, not both')
        return self


class Concrete(Settings):
    """Under column bases."""

    fck_MPa: Annotated[Number, Field(ge=8, le=90)] | None = None
    alpha_cc: Annotated[Number, Field(ge=0.8, le=1)] | None = None
    grout_fck_MPa: Annotated[Positive, Field(le=200)] | None = None
    reinforced: bool | None = None


class JointOptions(Settings):
    negligible: Annotated[NonNegative, Field(le=0.25)] = 0.05
    exposed: bool = False
    mode_1_method: Literal[1, 2] = 1


class JointValues(Settings):
    """What a [[joints]] rule or a property set says. The keys from `kind` on describe a joint that has no parts."""

    to: str | None = None
    design: bool | None = None
    bolt_grade: BoltGrade | None = None
    bolt_category: Literal["A", "B", "C"] | None = None
    slip_factor: Annotated[Positive, Field(le=0.7)] | None = None
    thread_in_shear_plane: bool | None = None
    weld: WeldType | None = None
    throat_mm: Throat | None = None
    flange_throat_mm: Throat | None = None
    plate_grade: Annotated[str, AfterValidator(_steel)] | None = None
    contact: bool | None = None
    footing_mm: Annotated[tuple[Positive, Positive, Positive], BeforeValidator(_listed)] | None = None
    grout_mm: Annotated[NonNegative, Field(le=500)] | None = None
    embedment_mm: Size | None = None
    anchor_head_mm: Size | None = None
    welded_washers: bool | None = None
    restrained: bool | None = None
    secondary_moments: bool | None = None
    weld_length_mm: Size | None = None
    pin_grade: Annotated[str, AfterValidator(_steel)] | None = None
    replaceable: bool | None = None
    roots_checked: bool | None = None
    kind: Kind | None = None
    plate_thickness_mm: Size | None = None
    plate_width_mm: Size | None = None
    plate_height_mm: Size | None = None
    plate_above_mm: Annotated[Number, Field(ge=-5000, le=5000)] | None = None
    bolt_diameter_mm: Size | None = None
    hole_diameter_mm: Size | None = None
    rows_mm: Sizes | None = None
    gauge_mm: Size | None = None
    lines_mm: Sizes | None = None
    gap_mm: Annotated[NonNegative, Field(le=1000)] | None = None
    stiffener_thickness_mm: Size | None = None
    support_extended: bool | None = None
    notch_depth_mm: Size | None = None
    bottom_notch_depth_mm: Size | None = None
    notch_length_mm: Size | None = None
    cleat: Annotated[str, AfterValidator(_angle)] | None = None
    cleat_count: Literal[1, 2] | None = None
    back_mark_mm: Size | None = None
    end_distance_mm: Size | None = None
    web_plate_thickness_mm: Size | None = None
    web_lines_mm: Sizes | None = None
    outer_plate_thickness_mm: Size | None = None
    bolt_count: Annotated[int, Field(ge=2, le=200)] | None = None
    bolt_to_wall_mm: Size | None = None

    @model_validator(mode="after")
    def _one_weld(self) -> Self:
        if self.weld == "butt" and (self.throat_mm or self.flange_throat_mm):
            raise ValueError('give a throat for fillets or weld = "butt" for full penetration, not both')
        return self


class JointRule(JointValues):
    select: str
    at: Literal["start", "end", "both"] = "both"
