"""Two end plates bolted face to face: between beams in line, or between a beam and the side of a girder."""

from checks.joints import sketch
from checks.joints.details import SpliceJoint
from checks.joints.kind import Bolting, JointKind, plate_size
from checks.joints.kinds.end_plate import EndPlateModel

KIND = JointKind(
    detail=SpliceJoint,
    description="end-plate splice",
    model=EndPlateModel,
    support="girder",
    faces=("web",),
    end_plate=True,
    follows_slope=True,
    bolts=lambda joint: Bolting(joint.bolts.bolt, 2 * len(joint.bolts.levels)),
    size=lambda joint: plate_size(joint.end.plate),
    sketch=lambda joint: sketch.plated_end(joint.end, joint.bolts),
)
