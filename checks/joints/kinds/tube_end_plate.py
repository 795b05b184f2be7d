"""A rectangular tube with an end plate, bolted to the flange of an I section."""

from dataclasses import dataclass, replace
from typing import ClassVar

from checks.joints.kinds import end_plate


@dataclass(frozen=True, slots=True)
class TubeEndPlateJoint(end_plate.EndPlateJoint):
    """A rectangular tube with an end plate, bolted to the flange of an I section (the `column`)."""

    kind: ClassVar[str] = "hollow-end-plate"


KIND = replace(
    end_plate.KIND,
    detail=TubeEndPlateJoint,
    description="end plate on a tube",
    partial_factors=(("γM5", "gamma_M5"),),
)
