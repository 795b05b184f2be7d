"""What the frame analysis needs to know about the joint at one end of a member."""

from dataclasses import dataclass
from typing import Literal

End = Literal["start", "end"]


@dataclass(frozen=True, slots=True)
class EndJoint:
    """Stiffness and resistance are about the member's y axis.

    A joint that is not `pinned` and has no `Sj_ini` says nothing of its stiffness. Infinity is rigid.
    """

    kind: str  # such as "end-plate"
    pinned: bool = False  # nominally pinned, EN 1993-1-8 5.2.2.2
    Sj_ini: float | None = None  # Nmm/rad
    Mj_Rd: float | None = None  # Nmm
    eta: float = 2.0  # EN 1993-1-8 Table 5.2
    ductile: bool | None = None  # has the rotation capacity of 6.4 for a plastic hinge
    on_ground: float | None = None  # Nmm/rad, of a column base against its footing
