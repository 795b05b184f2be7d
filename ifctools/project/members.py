"""Rules that override what the model says, or what is assumed, about members."""

from typing import Annotated, Literal

from pydantic import Field

from ifctools.project.analysis import MemberAnalysis
from ifctools.project.base import NonNegative, Positive

Length = Annotated[Positive, Field(le=1000)]  # more than this is in mm by mistake
Place = Annotated[NonNegative, Field(le=1000)]
MomentFactor = Annotated[Positive, Field(ge=0.4, le=1.0)]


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
    compression_flange_held: bool | None = None
    held_by_slab: bool | None = None
    braced_y: bool | None = None
    braced_z: bool | None = None
    sway: bool | None = None
    load_level: Literal["top", "centre", "bottom"] | None = None
    C1: Annotated[Positive, Field(le=5)] | None = None
    C2: NonNegative | None = None
    Cmy: MomentFactor | None = None
    Cmz: MomentFactor | None = None
    CmLT: MomentFactor | None = None
    stiffener_area_top_mm2: NonNegative | None = None
    stiffener_area_bottom_mm2: NonNegative | None = None


NO_RULE = MemberRule(select="")
