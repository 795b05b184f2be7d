"""What is left of a prism at a notched end, by the linear sum of eq. (6.2) and in shear."""

from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.core.stations import MY, MZ, VZ, N
from checks.members.inputs import MemberData
from checks.members.outcome import MemberOutcome
from checks.members.varying.grid import Grid
from checks.members.varying.sections import about_centroid

SHEARED = 0.9  # of the depth of a web that has lost a flange


def with_notched_ends(
    outcome: MemberOutcome, member: MemberData, grid: Grid, annex: Annex, *, plastic: bool
) -> MemberOutcome:
    """Plates of the joint may make up for the notch, so an excess is an open point and no failure."""
    assert member.variation is not None
    stations = [member.variation.stations[i] for i in grid.station.tolist()]
    cut = np.array([one.section is not member.section for one in stations]) & (grid.x >= 0) & (grid.x <= member.length)
    if not cut.any():
        return outcome
    sections = [one.section for one, own in zip(stations, cut, strict=True) if own]
    rise = np.array([one.rise for one in stations])[cut]
    stocky = plastic and (outcome.section_class or 4) < 3
    A, Wy, Wz, Av = np.array(
        [
            (s.A, s.Wpl_y, s.Wpl_z, s.h * s.tw)
            if stocky and s.shape == "I"
            else (s.A, s.Wel_y, s.Wel_z, SHEARED * s.h * s.tw)
            for s in sections
        ]
    ).T
    forces, fyd = grid.forces[:, cut], member.fy / annex.gamma_M0
    My = about_centroid(forces[..., MY], forces[..., N], rise)
    direct = (np.abs(forces[..., N]) / A + np.abs(My) / Wy + np.abs(forces[..., MZ]) / Wz) / fyd
    used = np.maximum(direct, np.abs(forces[..., VZ]) * np.sqrt(3) / (Av * fyd)).max(axis=0)
    worst = int(used.argmax())
    said = f"what is left at its notched end, {sections[worst].name}, reaches {used[worst]:.2f}"
    if used[worst] <= 1:
        return replace(outcome, assumptions=(*outcome.assumptions, said[0].upper() + said[1:]))
    remedy = "release the end if it is pinned, shorten the notch, or stiffen it and check it by hand"
    return replace(outcome, open_points=(*outcome.open_points, OpenPoint(Code.NOT_COVERED, f"{said}: {remedy}")))
