"""Joints to EN 1993-1-8: describe a detail, then check it for any number of joints and combinations."""

from checks.joints.check import check_joint, check_joints
from checks.joints.components.anchorage import Anchors, Footing
from checks.joints.components.gusset_plate import Gusset, WeldedEdge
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
from checks.joints.kinds.column_base import ColumnBaseJoint
from checks.joints.kinds.cover_splice import CoverSpliceJoint, FlangeCovers, WebCovers
from checks.joints.kinds.end_plate import EndPlateJoint
from checks.joints.kinds.fin_plate import FinPlateJoint
from checks.joints.kinds.gusset_detail import GussetJoint, LapBolts, LapWelds, Tongue
from checks.joints.kinds.lattice import LatticeJoint, Neighbour
from checks.joints.kinds.pin import Lug, PinJoint
from checks.joints.kinds.purlin_cleat import Foot, PurlinCleatJoint
from checks.joints.kinds.shear_end_plate import ShearEndPlateJoint
from checks.joints.kinds.splice import SpliceJoint
from checks.joints.kinds.tube_end_plate import TubeEndPlateJoint
from checks.joints.kinds.tube_flange import TubeFlangeJoint
from checks.joints.kinds.web_cleats import WebCleatJoint
from checks.joints.kinds.welded import WeldedJoint
from checks.joints.kinds.welded_tube import WeldedTubeJoint
from checks.joints.outcome import Component, JointOutcome, Properties, Spring

__all__ = [
    "BUTT",
    "KINDS",
    "Anchors",
    "Bolt",
    "BoltRows",
    "Cleat",
    "CleatJoint",
    "Column",
    "ColumnBaseJoint",
    "Component",
    "CoverSpliceJoint",
    "Detail",
    "EndPlateJoint",
    "FinPlateJoint",
    "FlangeCovers",
    "Foot",
    "Footing",
    "Gusset",
    "GussetJoint",
    "JointForces",
    "JointKind",
    "JointOutcome",
    "JointPlate",
    "LapBolts",
    "LapWelds",
    "LatticeJoint",
    "Lug",
    "Neighbour",
    "Notch",
    "Options",
    "PinJoint",
    "PlatedEnd",
    "Profile",
    "Properties",
    "PurlinCleatJoint",
    "ShearEndPlateJoint",
    "SidePlate",
    "SpliceJoint",
    "Spring",
    "Steel",
    "Stiffener",
    "Support",
    "Tongue",
    "TubeEndPlateJoint",
    "TubeFlangeJoint",
    "WebCleatJoint",
    "WebCovers",
    "Weld",
    "WeldedEdge",
    "WeldedJoint",
    "WeldedTubeJoint",
    "check_joint",
    "check_joints",
]
