"""Rules that override what the model says, or what is assumed, about members."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ifctools.project.analysis import MemberAnalysis
from ifctools.project.base import NonNegative, Positive

Length = Annotated[Positive, Field(le=1000)]  # more than this is in mm by mistake
Place = Annotated[NonNegative, Field(le=1000)]
MomentFactor = Annotated[Positive, Field(ge=0.4, le=1.0)]
SHEET_SIZES = "sheeting_t_mm", "sheeting_depth_mm", "sheeting_span_m", "sheeting_width_m"


class MemberRule(MemberAnalysis):
    select: str
    section: str | None = None
    grade: str | None = None
    fy_MPa: Annotated[Positive, Field(ge=150, le=700)] | None = None
    fu_MPa: Annotated[Positive, Field(ge=250, le=1000)] | None = None
    role: str | None = None
    skip: bool | None = None
    is_member: bool | None = None
    Lcr_y_m: Length | None = None
    Lcr_z_m: Length | None = None
    Lcr_T_m: Length | None = None
    L_LT_m: Length | None = None
    restraints_m: tuple[Place, ...] | None = None
    supports_m: tuple[Place, ...] | None = None
    cantilever: bool | None = None
    compression_flange_held: bool | None = None
    held_by_slab: bool | None = None
    sheeting_S_kN: NonNegative | None = None
    sheeting_C_kNm_per_m: NonNegative | None = None
    sheeting_flange: Literal["outer", "inner", "top", "bottom"] | None = None
    sheeting_t_mm: Annotated[Positive, Field(ge=0.3, le=4)] | None = None
    sheeting_depth_mm: Annotated[Positive, Field(ge=10, le=250)] | None = None
    sheeting_span_m: Annotated[Positive, Field(le=15)] | None = None
    sheeting_width_m: Length | None = None
    sheeting_fastened: Literal["every-rib", "every-second-rib"] | None = None
    sheeting_fasteners_per_m: Annotated[Positive, Field(le=20)] | None = None
    braced_y: bool | None = None
    braced_z: bool | None = None
    sway: bool | None = None
    load_level: Literal["top", "centre", "bottom"] | None = None
    C1: Annotated[Positive, Field(le=5)] | None = None
    C2: NonNegative | None = None
    Cmy: MomentFactor | None = None
    Cmz: MomentFactor | None = None
    CmLT: MomentFactor | None = None
    web_cleats: bool | None = None
    web_stiffened: bool | None = None
    bearing_length_mm: Annotated[Positive, Field(ge=5, le=1000)] | None = None
    welded_ends: bool | None = None
    net_area_mm2: Annotated[Positive, Field(ge=10)] | None = None
    one_leg_beta: Annotated[Positive, Field(ge=0.4, le=0.7)] | None = None
    through_shear_centre: bool | None = None
    packing_spacing_mm: Annotated[Positive, Field(ge=20)] | None = None
    stiffener_area_top_mm2: NonNegative | None = None
    stiffener_area_bottom_mm2: NonNegative | None = None

    @property
    def states_sheeting(self) -> bool:
        return self.sheeting_S_kN is not None or self.sheeting_t_mm is not None

    @model_validator(mode="after")
    def _whole_sheeting(self) -> Self:
        given = {key for key in self.model_fields_set if key.startswith("sheeting_") and getattr(self, key) is not None}
        if given and self.sheeting_S_kN is None and not given.issuperset(SHEET_SIZES):
            raise ValueError(f"sheeting needs sheeting_S_kN, or all of {', '.join(SHEET_SIZES)}")
        return self


NO_RULE = MemberRule(select="")
