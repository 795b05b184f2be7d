"""Two end plates bolted face to face: between beams in line, or between a beam and the side of a girder."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.sheet import Sheet, derive
from checks.en1993_1_8 import tearing
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, against
from checks.joints.components.bolted_plates import BoltedPlates
from checks.joints.components.face import FaceForces
from checks.joints.details import BoltRows, Detail, PlatedEnd, SidePlate
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size


@dataclass(frozen=True, slots=True)
class SpliceJoint(Detail):
    """Two plates bolted face to face. `far` is a beam in line, or a plate on the side of a girder.

    The far part's levels are the near beam's. Its slope is measured as it leaves the joint, so both rafters of an
    apex have a negative one. Both sides are checked with the near beam's forces.
    """

    kind: ClassVar[str] = "end-plate-splice"
    end: PlatedEnd
    bolts: BoltRows
    far: PlatedEnd | SidePlate
    packing: float = 0.0


class SpliceModel(BoltedPlates):
    def __init__(self, joint: SpliceJoint, annex: Annex, options: Options) -> None:
        super().__init__(joint.end, joint.bolts, joint.far, joint.packing, annex, options)
        self.joint = joint

    def add_support(self, forces: Batch, face: FaceForces, result: Evaluation) -> None:
        if not isinstance(far := self.joint.far, SidePlate):
            return
        girder = far.girder.section
        arm = self.end.plate.t + self.joint.packing + far.plate.t + girder.b / 2
        result.support_torque = np.abs(forces.My + face.V * arm + face.N * far.level)
        sheet = Sheet(group="stiffener in shear", clause="EN 1993-1-1 6.2.6")
        area = derive("{h} × {t}", "mm²", h=girder.h - 2 * girder.tf, t=far.stiffener_t)
        sheet.show("V,Rd", tearing.shear_resistance(area, far.stiffener_steel.fy, self.annex.gamma_M0))
        result.trials.append(against("support_shear", sheet, np.abs(face.V)))


KIND = JointKind(
    detail=SpliceJoint,
    description="end-plate splice",
    model=SpliceModel,
    support="girder",
    faces=("web",),
    end_plate=True,
    follows_slope=True,
    bolts=lambda joint: Bolting(joint.bolts.bolt, 2 * len(joint.bolts.levels)),
    size=lambda joint: plate_size(joint.end.plate),
    sketch=lambda joint: sketch.plated_end(joint.end, joint.bolts),
)
