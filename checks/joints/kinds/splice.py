"""Two end plates bolted face to face: between beams in line, or between a beam and the side of a girder."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.sheet import Sheet, derive
from checks.en1993_1_8 import tearing
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Trial, against
from checks.joints.components import parts
from checks.joints.components.backing import backing
from checks.joints.components.bolted_plates import BoltedPlates
from checks.joints.components.support_face import FaceForces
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
            result.trials += [trial for end in (self.end, far) for trial in self._welds_in_compression(end, face)]
            return
        girder = far.girder.section
        arm = self.end.plate.t + self.joint.packing + far.plate.t + girder.b / 2
        result.support_torque = np.abs(forces.My + face.V * arm + face.N * far.level)
        sheet = Sheet(group="stiffener in shear", clause="EN 1993-1-1 6.2.6")
        area = derive("{h} × {t}", "mm²", h=girder.h - 2 * girder.tf, t=far.stiffener_t)
        sheet.show("V,Rd", tearing.shear_resistance(area, far.stiffener_steel.fy, self.annex.gamma_M0))
        result.trials.append(against("support_shear", sheet, np.abs(face.V)))

    def _welds_in_compression(self, end: PlatedEnd, face: FaceForces) -> list[Trial]:
        """Ends that bear on each other still need splice material for a quarter of the compression."""
        back = backing(end)
        throats = [weld.throat for weld in (back.top_weld, back.bottom_weld, back.web_weld)]
        if None in throats:
            return []
        sheet = Sheet(group=f"{back.member} welds in compression", clause="EN 1993-1-8 6.2.7.1(14)", N=face.N)
        sheet.use(a=min(filter(None, throats)), b=back.b, h=back.top - back.bottom - 2 * back.tf)
        demand = sheet.compute("F,Ed", "0.25 × |{N}|", unit="N")
        fw = parts.fillet_strengths(self.annex, end.beam.steel, end.plate.steel)[0]
        sheet.compute("Fw,Rd", "{a} × (" + ("2" if back.tube else "4") + " × {b} + 2 × {h}) × {fw}", unit="N", fw=fw)
        return [against("weld", sheet, demand, where=face.N < 0)]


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
