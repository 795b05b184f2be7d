"""What the check of one joint gives."""

import math
from dataclasses import dataclass, field

from checks.core.arrays import Floats
from checks.core.figure import Figure
from checks.core.questions import Code, OpenPoint, texts
from checks.core.result import Check, Facts, Outcome, Step
from checks.en1993_1_8.classification import StiffnessClass, stiffness_class


class DetailError(ValueError):
    """The detail cannot be built."""

    code = Code.BAD_VALUE

    def __init__(self, why: str, remedy: str = "correct the detail, or check it by other means") -> None:
        super().__init__(f"{why}: {remedy}")
        self.point = OpenPoint(self.code, str(self))


class NotCoveredError(DetailError):
    code = Code.NOT_COVERED


@dataclass(frozen=True, slots=True)
class Component:
    """The resistance of one basic component, in N or Nmm."""

    name: str
    clause: str
    resistance: float
    unit: str = "N"
    note: str = ""


@dataclass(frozen=True, slots=True)
class Spring:
    """A moment joint as the frame analysis sees it, in Nmm and rad. Hogging is negative My: tension on the +z side."""

    Sj_hogging: float  # initial stiffness
    Sj_sagging: float
    Mj_hogging: float  # design resistance
    Mj_sagging: float
    eta: float  # Table 5.2
    psi: float  # Table 6.8
    ductile: bool  # rotation capacity may be assumed for both signs, 6.4
    beam_EI: float
    panel: float = math.inf  # the stiffness of the column's web panel alone, for β = 1 and the stronger sign

    def stiffness_class(self, span: float, braced: bool, hogging: bool = True) -> StiffnessClass:
        return stiffness_class(self.Sj_hogging if hogging else self.Sj_sagging, self.beam_EI, span, braced)


@dataclass(frozen=True, slots=True)
class Properties:
    """What follows from the detail alone. `spring` is None for a joint that is `pinned` or has no stiffness rule.

    `figures` are a sketch, the moment-rotation curve and the biaxial interaction curve, as far as they apply.
    `steps` derive the stiffness.
    """

    facts: Facts = field(default_factory=dict)
    components: tuple[Component, ...] = ()
    figures: tuple[Figure, ...] = ()
    steps: tuple[Step, ...] = ()
    spring: Spring | None = None
    pinned: bool = False


@dataclass(frozen=True, slots=True)
class JointOutcome(Outcome):
    """`facts` are those of the detail, with `governing_component`; their names end in their unit.

    `support_torque` is the size of the torque that the joint puts on its column or girder, in Nmm, for each row
    of the forces.
    """

    kind: str
    properties: Properties = field(default_factory=Properties)
    checks: tuple[Check, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    assumptions: tuple[str, ...] = ()
    facts: Facts = field(default_factory=dict)
    support_torque: Floats | None = field(default=None, compare=False)

    @property
    def contradictions(self) -> tuple[str, ...]:
        """The reasons that say where the forces do not suit the detail."""
        return texts(point for point in self.open_points if point.code is Code.MOMENT_AT_PIN)
