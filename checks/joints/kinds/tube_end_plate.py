"""A rectangular tube with an end plate, bolted to the flange of an I section."""

from dataclasses import replace

from checks.joints.details import TubeEndPlateJoint
from checks.joints.kinds import end_plate

KIND = replace(
    end_plate.KIND,
    detail=TubeEndPlateJoint,
    description="end plate on a tube",
    partial_factors=(("γM5", "gamma_M5"),),
)
