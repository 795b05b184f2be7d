"""Semi-rigid joints in the frame: the stiffness to use (EN 1993-1-8 5.1.2), their class, and what is asked of them."""

import math
from dataclasses import dataclass

from checks.en1993_1_8.classification import stiffness_class
from checks.steel import E
from ifctools.analysis.result import JointBehaviour
from ifctools.model.elements import Member
from ifctools.structure.modelling.ends import KNM, Connection

ELASTIC_SHARE = 2 / 3  # of Mj,Rd, up to which Sj,ini applies, 5.1.2(3)
LEAST_BEAM_TO_COLUMN = 0.1  # Kb/Kc, Figure 5.4
MRAD = 1e3


@dataclass(frozen=True, slots=True)
class Demand:
    """The largest moment and rotation of a joint in the ultimate limit state."""

    Sj: float
    moment: float
    rotation: float
    column_stiffness: float  # EI/L of the stiffest column at its node; 0 if there is none


def fixity(Sj: float, EI: float, L: float) -> float:
    """The end moment over qL²/12 for equal joints on a uniformly loaded beam: M = qL²/12 - 2EIθ/L meets M = Sj θ."""
    return 1 / (1 + 2 * EI / (Sj * L)) if Sj else 0.0


def hinge_rotation(Mj: float, Mp: float, EI: float, L: float) -> float:
    """What equal joints must turn through until a uniformly loaded, braced beam forms its mechanism (Bijlaard 1981)."""
    return L * (2 * Mp - Mj) / (6 * EI)


def must_soften(connection: Connection, moment: float) -> bool:
    """Without a resistance to compare with, the reduced stiffness is taken."""
    joint = connection.joint
    if not connection.from_joint or joint is None or not 0 < connection.Sj_ini < math.inf:
        return False
    return joint.Mj_Rd is None or moment > ELASTIC_SHARE * joint.Mj_Rd


def softened(connection: Connection) -> float:
    return connection.Sj_ini / (connection.joint.eta if connection.joint else 1.0)


def behaviour(connection: Connection, member: Member, fy: float | None, demand: Demand) -> JointBehaviour:
    facts: dict[str, float | int | str | None] = {"Mj_Ed_kNm": demand.moment / KNM}
    facts["rotation_mrad"] = demand.rotation * MRAD
    joint, section, L = connection.joint, member.section, connection.span
    flexible = 0 < connection.Sj_ini < math.inf
    if flexible:
        facts["Sj_used_kNm_per_rad"] = demand.Sj / KNM
    if flexible and section and L:
        EI = E * section.Iy
        unbraced = stiffness_class(connection.Sj_ini, EI, L, braced=False)
        slight = LEAST_BEAM_TO_COLUMN * demand.column_stiffness > EI / L
        facts |= {
            "Sj_ini_L_over_EI": connection.Sj_ini * L / EI,
            "fixity": fixity(demand.Sj, EI, L),
            "class_if_braced": stiffness_class(connection.Sj_ini, EI, L, braced=True),
            "class_if_unbraced": "semi-rigid" if unbraced == "rigid" and slight else unbraced,
        }
        if joint and joint.Mj_Rd and fy and joint.Mj_Rd < section.Wpl_y * fy:
            facts["hinge_rotation_mrad"] = hinge_rotation(joint.Mj_Rd, section.Wpl_y * fy, EI, L) * MRAD
            facts["ductile"] = {True: "yes", False: "no", None: None}[joint.ductile]
    return JointBehaviour(facts, (in_words(connection, demand.Sj),))


def in_words(connection: Connection, Sj: float) -> str:
    if Sj in (0, math.inf):
        return f"analysed as {'rigid' if Sj else 'pinned'}"
    if not connection.from_joint:
        return f"analysed with the given Sj = {Sj / KNM:.0f} kNm/rad"
    which = "Sj,ini" if Sj == connection.Sj_ini else "Sj,ini/η"
    return f"analysed with {which} = {Sj / KNM:.0f} kNm/rad about y (EN 1993-1-8 5.1.2)"
