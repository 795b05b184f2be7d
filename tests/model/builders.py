"""Models made in memory, in metres."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from checks.sections import get_section
from checks.steel import get_grade
from ifctools.geometry.axes import upward_sign, vec
from ifctools.model.bodies import Bodies
from ifctools.model.connectivity import connect
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.model.touches import REACH


def member(name, start, end, section="IPE 300", z=None, ifc_class="IfcBeam"):
    start, end = np.multiply(start, 1000.0), np.multiply(end, 1000.0)
    x = (end - start) / np.linalg.norm(end - start)
    z = np.array(z or ((1, 0, 0) if abs(x[2]) > 0.999 else (0, 0, 1)), dtype=float)
    z -= x * (z @ x)
    z /= np.linalg.norm(z)
    z_axis = vec(z * upward_sign(vec(z)))
    return Member(
        name, name, vec(start), vec(end), z_axis, get_section(section), get_grade("S355"), ifc_class=ifc_class
    )


def column(name, x, y, top, bottom=0.0, section="HEB 200"):
    """Its web is parallel to X, so that a beam along X holds it against buckling about y."""
    return member(name, (x, y, bottom), (x, y, top), section, ifc_class="IfcColumn")


def model_of(*members):
    bodies = Bodies.of(members)
    joints, _ = connect(members, bodies, bodies.near_pairs(REACH))
    return replace(Model(Path("test.ifc"), "IFC4", "", members, source=None), joints=joints)
