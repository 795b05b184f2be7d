"""Joints to EN 1993-1-8: describe a detail, then check it for any number of joints and combinations."""

from checks.joints.check import check_joint, check_joints
from checks.joints.details import (
    BUTT,
    Bolt,
    BoltRows,
    Column,
    Detail,
    JointPlate,
    Notch,
    PlatedEnd,
    Profile,
    SidePlate,
    Steel,
    Stiffener,
    Support,
    Weld,
)
from checks.joints.inputs import JointForces, Options
from checks.joints.kind import JointKind
from checks.joints.kinds import KINDS
from checks.joints.kinds.cleats import Cleat, CleatJoint
from checks.joints.kinds.end_plate import EndPlateJoint
from checks.joints.kinds.fin_plate import FinPlateJoint
from checks.joints.kinds.shear_end_plate import ShearEndPlateJoint
from checks.joints.kinds.splice import SpliceJoint
from checks.joints.kinds.tube_end_plate import TubeEndPlateJoint
from checks.joints.kinds.welded_tube import WeldedTubeJoint
from checks.joints.outcome import Component, JointOutcome, Properties, Spring

__all__ = [
    "BUTT",
    "KINDS",
    "Bolt",
    "BoltRows",
    "Cleat",
    "CleatJoint",
    "Column",
    "Component",
    "Detail",
    "EndPlateJoint",
    "FinPlateJoint",
    "JointForces",
    "JointKind",
    "JointOutcome",
    "JointPlate",
    "Notch",
    "Options",
    "PlatedEnd",
    "Profile",
    "Properties",
    "ShearEndPlateJoint",
    "SidePlate",
    "SpliceJoint",
    "Spring",
    "Steel",
    "Stiffener",
    "Support",
    "TubeEndPlateJoint",
    "Weld",
    "WeldedTubeJoint",
    "check_joint",
    "check_joints",
]
