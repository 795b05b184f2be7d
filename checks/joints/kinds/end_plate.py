"""An end plate that carries moment, bolted to a column flange."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation
from checks.joints.components import weak_axis
from checks.joints.components.bolted_plates import BoltedPlates
from checks.joints.components.support_face import FaceForces
from checks.joints.details import BoltRows, Column, Detail, PlatedEnd
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size, two_sided
from checks.research import out_of_plane


@dataclass(frozen=True, slots=True)
class EndPlateJoint(Detail):
    """A flush or extended end plate bolted to a column flange. The plate must reach both beam flanges, though it may
    stop within their thickness; a shorter plate is a `ShearEndPlateJoint`."""

    kind: ClassVar[str] = "end-plate"
    end: PlatedEnd
    bolts: BoltRows
    column: Column
    packing: float = 0.0  # total thickness of packs between the plies


class EndPlateModel(BoltedPlates):
    def __init__(self, joint: EndPlateJoint, annex: Annex, options: Options) -> None:
        super().__init__(joint.end, joint.bolts, joint.column, joint.packing, annex, options)
        self._to_axis = joint.end.plate.t + joint.packing + joint.column.profile.section.h / 2
        self.obstacle = weak_axis.obstacle(joint.end, joint.bolts, joint.column)
        if self.obstacle is None:
            quadratic = options.biaxial == "quadratic"
            self.weak_axis = weak_axis.WeakAxis(
                joint.end, joint.bolts, self.bending, self.plates[0], self.columns, quadratic
            )
            self.properties = self.weak_axis.described(self.properties)

    def add_support(self, forces: Batch, face: FaceForces, result: Evaluation) -> None:
        result.support_torque = np.asarray(out_of_plane.column_torque(face.Mop, forces.Vy, self._to_axis))


KIND = JointKind(
    detail=EndPlateJoint,
    description="end plate",
    model=EndPlateModel,
    support="column",
    end_plate=True,
    follows_slope=True,
    twists_support=True,
    bolts=lambda joint: Bolting(joint.bolts.bolt, 2 * len(joint.bolts.levels)),
    size=lambda joint: plate_size(joint.end.plate),
    sketch=lambda joint: sketch.plated_end(joint.end, joint.bolts),
    with_opposite=two_sided,
)
