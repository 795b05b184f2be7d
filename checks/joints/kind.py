"""All that shared code needs to know of a kind of joint."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from checks.annex import Annex
from checks.core.figure import Figure
from checks.joints.batch import Model
from checks.joints.details import Bolt, Detail, JointPlate
from checks.joints.inputs import Options

D = TypeVar("D", bound=Detail)


class Bolting(NamedTuple):
    bolt: Bolt
    number: int


@dataclass(frozen=True, slots=True, kw_only=True)
class JointKind(Generic[D]):
    """`support` says what part the supporting member plays:

    - "column": its flange and web are components, so its own forces and a moment from the other side count;
    - "wall": a flange or web takes a shear, and a web may take a second one from its other side;
    - "girder": it takes the beam's moment as a torque, unless the joint is between two members in line;
    - "chord": it is the chord of a lattice joint, where a second brace changes the joint;
    - "none": there is no supporting member, or the joint's checks do not reach into it.
    """

    detail: type[D]
    description: str  # its name in a sentence
    model: Callable[[D, Annex, Options], Model]
    support: Literal["column", "wall", "girder", "chord", "none"]
    faces: tuple[Literal["flange", "web"], ...] = ("flange",)  # of the support, that it can be fixed to
    pinned: bool = False  # nominally
    end_plate: bool = False  # a plate stands between the support and the face
    follows_slope: bool = False  # it takes its forces in the member's axes, and not in those of the face
    follows_skew: bool = False  # it takes them in the axes of the face, turned in plan toward the member
    twists_support: bool = False  # the beam cannot hold the support against the joint's torque
    partial_factors: tuple[tuple[str, str], ...] = ()  # beyond γM0 to γM3: the symbol, and the annex's key
    bolts: Callable[[D], Bolting | None] = lambda _: None
    size: Callable[[D], str] = lambda _: ""  # of its plate or cleats, in mm
    sketch: Callable[[D], tuple[Figure, ...]] = lambda _: ()
    with_opposite: Callable[[D, float], D] = lambda detail, _: detail  # a beam of this depth is across the support

    @property
    def name(self) -> str:
        """As in project files and results."""
        return self.detail.kind


def plate_size(plate: JointPlate) -> str:
    return f"{round(plate.top - plate.bottom, 1):g}x{plate.width:g}x{plate.t:g}"


def two_sided(detail: Any, depth: float) -> Any:
    """`with_opposite` for a detail that has a `column`."""
    return replace(detail, column=replace(detail.column, opposite_depth=depth))


def sharing_web(detail: Any, _depth: float) -> Any:
    """`with_opposite` for a detail that has a `support`."""
    return replace(detail, support=replace(detail.support, shared=True))
