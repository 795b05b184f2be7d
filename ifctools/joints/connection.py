"""One member end with what holds it: the result of recognition."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from checks.core.questions import Code, OpenPoint
from checks.core.result import Step
from checks.joints import KINDS, Detail, JointKind
from ifctools.joints.face import FIT, Face, Surface, Tip
from ifctools.joints.questions import OTHER_MEANS, differs
from ifctools.model.elements import Member, Part
from ifctools.model.end_joint import End

_VALUES = frozenset((Code.BOLT_GRADE, Code.GRADE, Code.PLATE_GRADE, Code.WELD_SIZE))
SQUARE = math.radians(1.5)


class Guess(NamedTuple):
    """The worst value of something unknown, which these checks rest on. If one fails, `point` stands in its place."""

    point: OpenPoint
    checks: tuple[str, ...] | None = None  # None for all of them


@dataclass(eq=False)
class Connection:
    """Filled in step by step. Without a `detail` it cannot be checked, and `open_points` say why.

    A detail holds stand-ins for the values that are `missing`. With those for a weld or a plate grade it is checked,
    but cannot pass. Nothing that depends on the others may be reported.
    """

    kind: str
    tip: Tip
    face: Face
    support: Member  # a column, a girder, or the other member of a splice; the member itself at a base
    parts: list[Part] = field(default_factory=list)
    detail: Detail | None = None
    far: tuple[Tip, Face] | None = None  # the other end of a splice in line
    opposite: tuple[Tip, Face] | None = None  # the member across the support
    braces: list[Tip] = field(default_factory=list)  # the others on its chord, at the same node
    carried: list[Tip] = field(default_factory=list)  # braces that reach the support only through this joint
    continued: Tip | None = None  # the next length of a chord that the model divides at this node
    surface: Surface | None = None
    strays: list[Part] = field(default_factory=list)  # would change how it works, unless they are another joint's
    extras: list[Part] = field(default_factory=list)  # can only strengthen it
    covered: bool = True  # false if the rules would give figures for another detail than this
    complete: bool = True  # false if it has parts that would change its stiffness
    open_points: list[OpenPoint] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    prompts: dict[Code, list[OpenPoint]] = field(default_factory=dict)  # asked where the rules raise this code
    assumptions: list[str] = field(default_factory=list)
    inputs: list[Step] = field(default_factory=list)

    @property
    def rules(self) -> JointKind[Any]:
        return KINDS[self.kind]

    @property
    def on_ground(self) -> bool:
        return self.support is self.tip.member

    @property
    def ends(self) -> tuple[tuple[str, End], ...]:
        """The member ends that it holds."""
        return (self.tip.key, self.far[0].key) if self.far else (self.tip.key,)

    @property
    def missing(self) -> frozenset[Code]:
        return _VALUES.intersection(point.code for point in self.open_points)

    def ask(self, point: OpenPoint) -> None:
        """The joint is checked as far as it can be, and cannot pass."""
        if point not in self.open_points:
            self.open_points.append(point)

    def exclude(self, why: str, remedy: str = OTHER_MEANS, code: Code = Code.NOT_COVERED) -> None:
        """The joint is not checked at all."""
        self.ask(OpenPoint(code, f"{why}: {remedy}"))
        self.covered = False

    def require_square(self, face: Face) -> None:
        if face.skew > SQUARE and not self.rules.follows_skew:
            degrees = math.degrees(face.skew)
            self.ask(differs(f"the joint is skew by {degrees:.0f}° in plan, and is checked as if square"))

    def require_contact(self, gap: float, what: str) -> None:
        if abs(gap) > FIT:
            how = f"are {gap:.0f} mm apart" if gap > 0 else f"overlap by {-gap:.0f} mm"
            self.ask(differs(f"{what} {how}, and are checked as if in contact", "correct the model"))
