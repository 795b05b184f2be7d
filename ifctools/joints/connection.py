"""One member end with what holds it: the result of recognition."""

import math
from dataclasses import dataclass, field
from typing import Literal

from checks.core.result import Step
from checks.joints import Detail
from ifctools.joints.face import FIT, Face, Surface, Tip
from ifctools.model.elements import Member, Part

Missing = Literal["bolt grade", "steel grade", "plate grade", "weld"]
OTHER_MEANS = "check it by other means"
SQUARE = math.radians(1.5)


@dataclass(eq=False)
class Connection:
    """Filled in step by step. Without a `detail` it cannot be checked, and `reasons` say why.

    A detail holds stand-ins for the values that are `missing`. With those for a weld or a plate grade it is checked,
    but cannot pass. Nothing that depends on the others may be reported.
    """

    kind: str
    tip: Tip
    face: Face
    support: Member  # a column, a girder, or the other member of a splice
    parts: list[Part] = field(default_factory=list)
    detail: Detail | None = None
    far: tuple[Tip, Face] | None = None  # the other end of a splice in line
    opposite: tuple[Tip, Face] | None = None  # the member across the support
    surface: Surface | None = None
    strays: list[Part] = field(default_factory=list)  # would change how it works, unless they are another joint's
    extras: list[Part] = field(default_factory=list)  # can only strengthen it
    covered: bool = True  # false if the rules would give figures for another detail than this
    complete: bool = True  # false if it has parts that would change its stiffness
    missing: set[Missing] = field(default_factory=set)
    reasons: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    inputs: list[Step] = field(default_factory=list)

    def depart(self, how: str) -> None:
        """The joint differs from what the rules model. It is checked as if it did not, and cannot pass."""
        self.reasons.append(f"{how}: {OTHER_MEANS}")

    def refuse(self, why: str, remedy: str = OTHER_MEANS) -> None:
        self.reasons.append(f"{why}: {remedy}")
        self.covered = False

    def require_square(self, face: Face) -> None:
        if face.skew > SQUARE:
            self.depart(f"the joint is skew by {math.degrees(face.skew):.0f}° in plan, and is checked as if square")

    def require_contact(self, gap: float, what: str) -> None:
        if abs(gap) > FIT:
            how = f"are {gap:.0f} mm apart" if gap > 0 else f"overlap by {-gap:.0f} mm"
            self.reasons.append(f"{what} {how}, and are checked as if in contact: correct the model")
