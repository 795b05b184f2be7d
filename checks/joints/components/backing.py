"""What is welded behind an end plate, in the same terms for a beam, a tube and a girder with a stiffener."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from checks.core.questions import Code, OpenPoint
from checks.core.sheet import Derived, derive
from checks.joints.components import parts
from checks.joints.components.bolt_group import Ply
from checks.joints.details import JointPlate, PlatedEnd, Profile, SidePlate, Steel, Weld
from checks.joints.outcome import DetailError, NotCoveredError


@dataclass(frozen=True, slots=True)
class Backing:
    """Two flanges and a web as they meet a plate. `top` and `bottom` are the levels of the flanges' outer faces."""

    member: str  # names for the reader
    web: str
    plate_name: str
    plate: JointPlate
    profile: Profile
    top: float
    bottom: float
    tf: float
    b: float  # of the flanges, within the plate
    tw: float  # both walls of a tube
    root: float  # the part of each flange, beside the web, that has no inner weld
    web_steel: Steel
    top_weld: Weld
    bottom_weld: Weld
    web_weld: Weld
    end: PlatedEnd | None  # None for a girder, whose flanges meet the plate with their tips

    @property
    def tube(self) -> bool:
        return self.end is not None and self.profile.section.shape == "RHS"

    @property
    def bearing_flange(self) -> tuple[float, float]:
        """Level and thickness of the part of the bottom flange that the plate covers."""
        low, high = max(self.bottom, self.plate.bottom), self.bottom + self.tf
        return (low + high) / 2, high - low

    def bearing_length(self) -> float:
        """The length over which the bottom flange presses on the far side of the plate, 6.2.6.2 eq. (6.11)."""
        t, leg = self.plate.t, parts.leg(self.bottom_weld)
        overhang = max(self.bottom - self.plate.bottom, 0.0)
        tf = self.bearing_flange[1]
        formula = "{tfb} + " + "{leg} + " * (not self.tube) + "{tp} + min({overhang}, {leg} + {tp})"
        return derive(formula, "mm", "through the plate", tfb=tf, leg=leg, tp=t, overhang=overhang)

    def bearing_resistance(self, width: float, gamma_M0: float) -> Derived:
        """To a push on the whole section, as far as it lies within the plate and this width."""
        s, cos = self.profile.section, math.cos(self.end.slope if self.end else 0.0)
        covered = (self.bearing_flange[1] + self.mirrored().bearing_flange[1]) * cos
        b = parts.depth_and_width(s, bool(self.end and self.end.turned))[1]
        inputs = {"A": s.A, "b": b, "tf": s.tf, "bp": min(self.b, width), "Σt": covered, "fy": self.profile.steel.fy}
        formula = "({A} - 2 × {b} × {tf} + {bp} × {Σt}) × {fy} × {cosφ} / {γM0}"
        return derive(formula, "N", f"{self.member} in bearing", cosφ=cos, γM0=gamma_M0, **inputs)

    def fillet_angles(self) -> list[OpenPoint]:
        """A tube's toe and heel are prepared as a matter of execution, EN 1090-2 Annex E. A flange's are not."""
        steep = self.end is not None and math.pi / 2 - abs(self.end.slope) < parts.PLAIN_FILLET_ANGLE
        if self.tube or not steep or self.top_weld.throat is self.bottom_weld.throat is None:
            return []
        text = f"the flanges of the {self.member} meet the plate at less than 60°, too steep for fillets (4.3.2.1)"
        return [OpenPoint(Code.NOT_COVERED, f"{text}: use butt welds")]

    def mirrored(self) -> "Backing":
        plate = replace(self.plate, top=-self.plate.bottom, bottom=-self.plate.top)
        return replace(
            self, plate=plate, top=-self.bottom, bottom=-self.top, top_weld=self.bottom_weld, bottom_weld=self.top_weld
        )

    def ply(self, levels: Sequence[float], gauge: float) -> Ply:
        return plate_ply(self.plate_name, self.plate, levels, gauge)


def plate_ply(name: str, plate: JointPlate, levels: Sequence[float], gauge: float) -> Ply:
    if gauge <= 0:
        raise DetailError("the gauge must be positive")
    to_end = min(plate.top - max(levels), min(levels) - plate.bottom)
    return Ply(name, plate.t, plate.steel, to_end, parts.side_distance(plate.width, gauge))


def backing(part: PlatedEnd | SidePlate, far: bool = False) -> Backing:
    """`far` names it as the second side of a splice."""
    plate, prefix = part.plate, "far " * far
    if isinstance(part, SidePlate):
        s = part.girder.section
        parts.require_shape(s, "girder", "I")
        if part.stiffener_t <= 0:
            raise NotCoveredError(
                "no rule covers a plate across the flange tips without a stiffener behind it", "add one"
            )
        result = Backing(
            member="girder",
            web="stiffener",
            plate_name="side plate",
            plate=plate,
            profile=part.girder,
            top=part.level + s.h / 2,
            bottom=part.level - s.h / 2,
            tf=s.tf,
            b=plate.width,
            tw=part.stiffener_t,
            root=0.0,
            web_steel=part.stiffener_steel,
            top_weld=part.weld,
            bottom_weld=part.weld,
            web_weld=part.weld,
            end=None,
        )
    else:
        s = part.beam.section
        parts.require_shape(s, f"{prefix}beam", "I", "RHS")
        if abs(part.slope) > parts.STEEPEST or (part.turned and s.shape == "I"):
            raise NotCoveredError("the member must meet the plate at 30° or more, with its web across the bolt rows")
        (h, b), stretch = parts.depth_and_width(s, part.turned), 1 / math.cos(part.slope)
        result = Backing(
            member=prefix + ("tube" if s.shape == "RHS" else "beam"),
            web=prefix + ("tube side wall" if s.shape == "RHS" else "beam web"),
            plate_name=f"{prefix}end plate",
            plate=plate,
            profile=part.beam,
            top=part.level + h * stretch / 2,
            bottom=part.level - h * stretch / 2,
            tf=s.tf * stretch,
            b=min(b, plate.width),
            tw=s.tw * (2 if s.shape == "RHS" else 1),
            root=s.r,
            web_steel=part.beam.steel,
            top_weld=part.flange_weld,
            bottom_weld=part.bottom_flange_weld or part.flange_weld,
            web_weld=part.web_weld,
            end=part,
        )
    if min(result.bearing_flange[1], result.mirrored().bearing_flange[1]) < result.tf / 4:
        raise NotCoveredError(f"the {result.plate_name} does not reach both flanges of the {result.member}")
    return result
