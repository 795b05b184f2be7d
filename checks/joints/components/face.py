"""The forces of a sloping member, turned into the axes of the face that it meets."""

import math
from typing import NamedTuple

from checks.core.arrays import Floats
from checks.core.sheet import Sheet
from checks.joints.batch import Batch


class FaceForces(NamedTuple):
    """Normal to the face and along it. The torque and the weak-axis moment are upper bounds without sign."""

    N: Floats
    V: Floats
    T: Floats
    Mop: Floats
    sheets: tuple[Sheet, ...] = ()  # show how they follow from the member's


def on_face(forces: Batch, slope: float) -> FaceForces:
    if not slope:
        return FaceForces(forces.N, forces.Vz, forces.Mx, forces.Mz)
    sheet = Sheet(group="forces on the face", clause="statics", N=forces.N, Vz=forces.Vz, Mx=forces.Mx, Mz=forces.Mz)
    sheet.use(cosφ=math.cos(slope), sinφ=math.sin(slope))
    return FaceForces(
        sheet.compute("Nface", "{N} × {cosφ} - {Vz} × {sinφ}", unit="N", source="φ is the slope"),
        sheet.compute("Vface", "{N} × {sinφ} + {Vz} × {cosφ}", unit="N"),
        sheet.compute("Tface", "{Mx} × {cosφ} + {Mz} × |{sinφ}|", unit="Nmm"),
        sheet.compute("Mop", "{Mz} × {cosφ} + {Mx} × |{sinφ}|", unit="Nmm"),
        (sheet,),
    )
