"""The stiffness of two-sided joints, whose shared web panel deforms with the difference of their moments."""

from dataclasses import replace

import numpy as np

from checks.core.stations import MY
from checks.en1993_1_8.column_web import transformation
from checks.joints import JointForces, check_joint
from ifctools.forces.array import Forces
from ifctools.model.model import Model
from ifctools.verify.joints.forces import Transfer
from ifctools.verify.joints.verdicts import JointDesign

_LEADING = 0.5  # of the largest shear in the panel, from which a combination's β counts
_ABOUT_ONE = 1.1  # a β up to this is the 1 of EN 1993-1-8 Table 5.4


def _beta(forces: JointForces) -> float:
    if forces.opposite_My is None:
        return 1.0
    own, other = forces.values[:, MY], np.nan_to_num(forces.opposite_My)
    shear = np.abs(own - other)
    return float(np.max(transformation(own, other), where=shear > _LEADING * shear.max(), initial=1.0))


def softened_by_panels(model: Model, design: JointDesign, forces: Forces) -> JointDesign | None:
    """With k1 for the β that these forces give (Table 6.11). None if no joint is softer than with β = 1."""
    found = design.connections.found
    joints = [j for j in found if j.detail and j.opposite and j.rules.support == "column" and j.tip.key in design.ends]
    loadings = Transfer(model, design.connections.nodes, forces).loadings(joints) if joints else []
    changed = {}
    for joint, loading in zip(joints, loadings, strict=True):
        end, beta = design.ends[joint.tip.key], _beta(loading.forces) if loading.forces else 1.0
        if beta > _ABOUT_ONE and end.Sj_ini and joint.detail:
            spring = check_joint(joint.detail, None, design.annex, design.options).properties.spring
            if spring:
                changed[joint.tip.key] = replace(end, Sj_ini=1 / (1 / end.Sj_ini + (beta - 1) / spring.panel))
    return replace(design, ends={**design.ends, **changed}) if changed else None
