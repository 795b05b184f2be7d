"""Supports, loads and options of the built-in analysis."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ifctools.project.actions import Name
from ifctools.project.base import NonNegative, Number, Positive, Settings

Fixity = Literal["pinned", "rigid"]
Place = Literal["start", "end", "both", "base", "bottom", "top", "middle"]
Freedom = Literal["x", "y", "z", "rx", "ry", "rz"]
Direction = Literal["down", "up", "+x", "-x", "+y", "-y", "+z", "-z", "local-x", "local-y", "local-z"]
Span = Literal["x", "y", "z", "both"]
Axle = Annotated[Positive, Field(le=1000)]
Width = Annotated[NonNegative, Field(le=100)]  # more than this is in mm by mistake
Coefficient = Annotated[Number, Field(ge=-10, le=10)]
AreaLoad = Annotated[NonNegative, Field(le=100)]
Point = tuple[Number, Number]
Ratio = Annotated[Number, Field(ge=20, le=5000)]
HOLDS = {"pinned": ("x", "y", "z"), "fixed": ("x", "y", "z", "rx", "ry", "rz"), "roller": ("z",)}


def _pair(value: object) -> object:
    return value if isinstance(value, list | tuple) else (value, value)


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else (value,)


def _freedoms(value: object) -> object:
    if isinstance(value, str):
        value = HOLDS.get(value.strip().casefold(), value.replace(",", " ").split())
        if any(len(word) > 2 for word in value):
            raise ValueError('it should be "pinned", "fixed", "roller" or a list such as ["y", "z", "rx"]')
    if not isinstance(value, list | tuple):
        return value
    return [item.strip().casefold().removeprefix("u") if isinstance(item, str) else item for item in value]


def _signed(value: object) -> object:
    return f"+{value.lower()}" if value in ("x", "y", "z", "X", "Y", "Z") and isinstance(value, str) else value


def _switch(value: object) -> object:
    return ("auto" if value else "none") if isinstance(value, bool) else value


def _given(rule: Settings, *keys: str) -> list[str]:
    return [key for key in keys if getattr(rule, key) is not None]


class MemberAnalysis(Settings):
    """The keys of a [[members]] rule that the analysis reads. A key for one end outranks the key for both."""

    ends: Fixity | None = None
    start: Fixity | None = None
    end: Fixity | None = None
    Sj_kNm_per_rad: Positive | None = None
    Sj_start_kNm_per_rad: Positive | None = None
    Sj_end_kNm_per_rad: Positive | None = None
    behaviour: Literal["beam", "truss", "tension-only", "compression-only"] | None = None
    deflection_ratio: Ratio | None = None
    deflection_checked_elsewhere: bool | None = None
    sway_ratio: Ratio | None = None
    span: Span | None = None  # this and the next two are of slabs, sheeting and walls
    weight_kN_per_m2: AreaLoad | None = None
    weight_in_loads: bool | None = None


class AnalysisOptions(Settings):
    plane: Literal["XZ", "YZ"] | None = None
    ends: Fixity | None = None
    eccentricities: bool | None = None
    nominal_eccentricity_mm: Annotated[NonNegative, Field(le=1000)] = 100.0
    shear_deformation: bool = False
    imperfections: Annotated[Literal["auto", "all", "none"], BeforeValidator(_switch)] = "auto"
    order: Literal["auto", "first", "second"] = "auto"
    joint_stiffness: Literal["auto", "initial", "reduced"] = "auto"
    load_patterns: bool | None = None
    max_combinations: Annotated[int, Field(ge=10, le=5000)] | None = None
    deflections: bool = True
    deflection_ratio: Ratio | None = None
    deflection_under: Literal["total", "variable"] | None = None
    sway_ratio: Ratio | None = None
    frequencies: bool | None = None
    accept_left_out: bool = False


class Placed(Settings):
    """Picks places on the selected members: by name, or by distance from each member's start."""

    select: str | None = None
    at: Place | None = None
    x_m: Annotated[tuple[Number, ...], BeforeValidator(_listed), Field(min_length=1)] | None = None
    point_m: tuple[Number, Number, Number] | None = None

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if len(_given(self, "at", "x_m", "point_m")) > 1:
            raise ValueError("give only one of at, x_m and point_m")
        if self.select is None and self.point_m is None:
            raise ValueError("give select or point_m")
        return self


class SupportRule(Placed):
    hold: Annotated[tuple[Freedom, ...], BeforeValidator(_freedoms)] = ()
    springs_kN_per_m: dict[Literal["x", "y", "z"], Positive] = Field(default_factory=dict)
    springs_kNm_per_rad: dict[Literal["rx", "ry", "rz"], Positive] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if not (self.hold or self.springs_kN_per_m or self.springs_kNm_per_rad):
            raise ValueError('give hold = "pinned", "fixed", "roller" or a list such as ["y", "z", "rx"]')
        return self


class LoadRule(Placed):
    case: Name
    direction: Annotated[Direction, BeforeValidator(_signed)] = "down"
    point_kN: Number | None = None
    moment_kNm: Number | None = None
    line_kN_per_m: Annotated[tuple[Number, Number], BeforeValidator(_pair)] | None = None
    area_kN_per_m2: Number | None = None
    snow_mu: Annotated[NonNegative, Field(le=10)] | None = None
    wind_cp: Coefficient | None = None
    wind_cf: Positive | None = None
    from_m: Number | None = None
    to_m: Number | None = None
    width_m: Annotated[tuple[Width, Width], BeforeValidator(_pair)] | None = None
    outline_m: Annotated[tuple[Point, ...], Field(min_length=3)] | None = None
    holes_m: tuple[Annotated[tuple[Point, ...], Field(min_length=3)], ...] | None = None
    span: Span | None = None
    projected: bool = False

    @property
    def concentrated(self) -> bool:
        return self.point_kN is not None or self.moment_kNm is not None

    @property
    def on_surface(self) -> bool:
        """A pressure whose width on each member is to be found."""
        return bool(_given(self, "area_kN_per_m2", "snow_mu", "wind_cp")) and self.width_m is None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        areas = ("area_kN_per_m2", "snow_mu", "wind_cp")
        kinds = ("point_kN", "moment_kNm", "line_kN_per_m", *areas, "wind_cf")
        if len(given := _given(self, *kinds)) != 1:
            raise ValueError(f"give exactly one of {', '.join(kinds)}")
        places, extent = ("at", "x_m", "point_m"), ("from_m", "to_m")
        shape = "width_m", "outline_m", "holes_m", "span"
        if self.concentrated and not _given(self, *places):
            raise ValueError(f"{given[0]} needs a place: at, x_m or point_m")
        allowed: tuple[str, ...] = places if self.concentrated else extent
        if given[0] in areas:
            allowed = ("outline_m", "holes_m", "span") if self.width_m is None else ("width_m", *extent)
        if stray := [k for k in _given(self, *places, *extent, *shape) if k not in allowed]:
            raise ValueError(f"{stray[0]} does not go with {given[0]} here, which takes {', '.join(allowed)}")
        if self.from_m is not None and self.to_m is not None and self.to_m <= self.from_m:
            raise ValueError("to_m must be greater than from_m")
        if self.moment_kNm is not None and "direction" not in self.model_fields_set:
            raise ValueError('moment_kNm needs the direction of its axis, such as "+y" or "local-y"')
        return self


class Snow(Settings):
    """EN 1991-1-3. The ground load grows by `delta_sk` for each 100 m, or part of it, above `Hg_m`."""

    sk_kN_per_m2: Annotated[Positive, Field(le=50)]
    delta_sk_kN_per_m2: NonNegative = 0.0
    altitude_m: Annotated[Number, Field(le=5000)] = 0.0
    Hg_m: Number = 0.0
    Ce: Annotated[Positive, Field(ge=0.5, le=1.5)] = 1.0
    Ct: Annotated[Positive, Field(le=1.2)] = 1.0


class Wind(Settings):
    """EN 1991-1-4. Either the peak pressure, or the site that gives it."""

    qp_kN_per_m2: Annotated[Positive, Field(le=20)] | None = None
    vb_m_per_s: Annotated[Positive, Field(le=100)] | None = None
    z_m: Annotated[Positive, Field(le=200)] | None = None
    terrain: Literal["0", "I", "II", "III", "IV"] | None = None
    z_min_m: Positive | None = None
    hill_H_m: Positive | None = None
    hill_Lu_m: Positive | None = None
    hill_X_m: Annotated[Number, Field(le=0)] = 0.0
    lee_c0: Positive | None = None
    lee_kI: Positive = 1.0
    qp_factor: Positive = 1.0

    @property
    def is_complete(self) -> bool:
        """Whether it gives the peak pressure without the height of a building."""
        return bool(_given(self, "qp_kN_per_m2", "z_m"))

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if len(_given(self, "vb_m_per_s", "terrain")) != (2 if self.qp_kN_per_m2 is None else 0):
            raise ValueError("give either qp_kN_per_m2, or vb_m_per_s and terrain")
        if len(_given(self, "hill_H_m", "hill_Lu_m")) == 1:
            raise ValueError("give both hill_H_m and hill_Lu_m")
        return self


class Building(Settings):
    """What the steel does not tell about the roof and the walls."""

    roof_kN_per_m2: AreaLoad | None = None
    walls_kN_per_m2: AreaLoad = 0.0
    roof_imposed_kN_per_m2: AreaLoad = 0.0
    roof_span: Literal["x", "y"] | None = None
    wall_span: Literal["horizontal", "vertical"] | None = None
    parapet_m: Annotated[NonNegative, Field(le=10)] | None = None
    enclosed: bool | None = None
    cpi: Annotated[tuple[Coefficient, ...], BeforeValidator(_listed), Field(min_length=1)] | None = None
    cfr: Annotated[NonNegative, Field(le=0.1)] = 0.04
    snow_slides_off: bool = False


class Vehicle(Settings):
    """A service vehicle with two axles. The default is that of EN 1991-2 Figure 5.2."""

    axles_kN: tuple[Axle, Axle] = (80.0, 40.0)
    wheelbase_m: Annotated[Positive, Field(ge=0.5, le=15)] = 3.0
    track_m: Annotated[Positive, Field(le=4)] = 1.3
    transverse_share: Annotated[NonNegative, Field(le=1)] = 0.0
    positions_m: Annotated[tuple[NonNegative, ...], Field(min_length=1)] | None = None


class Footbridge(Settings):
    """A deck on the selected members, from which the traffic and wind cases are generated."""

    select: str
    centreline_m: Annotated[tuple[Point, ...], Field(min_length=2)]
    width_m: Annotated[Positive, Field(le=100)]
    crowd_kN_per_m2: Annotated[Positive, Field(le=50)] = 5.0
    span_patterns: bool = True
    vehicle: Vehicle | None = None
    wind_depth_m: Annotated[Positive, Field(le=30)] | None = None
    cfx: Positive | None = None
    cfz: NonNegative = 0.9
    lengthwise_wind_share: Annotated[NonNegative, Field(le=1)] = 0.5
    exposed: str | None = None
