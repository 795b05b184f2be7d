"""What the checks of each member assume, and what they could not settle.

Some effects depend on facts that forces and sections do not hold. Each of those gets an upper estimate: if the
member passes even with it, that is an assumption, and if not, an open point.
"""

from collections.abc import Sequence

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.force_diagram import ForceDiagram
from checks.core.questions import Answer, Code, OpenPoint, Remarks, rule
from checks.core.stations import Stations
from checks.en1993_1_1 import buckling
from checks.en1993_1_1.cross_section import shear_reduction
from checks.en1993_1_5.elements import Axis
from checks.en1993_1_5.shear import shear_buckling
from checks.members.batch import Batch, columns
from checks.members.families import OPEN, family_of
from checks.members.outcome import Verdicts
from checks.members.principal import in_principal_axes
from checks.members.stability.buckling_checks import StabilityChecks
from checks.sections.section import Section
from checks.steel import E, G

Number = Floats | float

INCIDENTAL_TORSION = 0.05  # warping and twist are neglected while they could add no more to the utilisation
PACKING_SLENDERNESS = 15  # spacing over imin, Table 6.9
_WIDEST_PACKING = 30  # mm
_WARPING_ORDINATE = {"I": 0.25, "mono": 0.5, "channel": 0.5, "twin": 0.5}  # at most this share of b h
_BENDING_CHECKS = ("bending_y", "bending_z", "ltb", "beam_column_y", "beam_column_z", "beam_column", "free_flange")
_OWN = {"y": ("bending_y", "ltb", "free_flange"), "z": ("bending_z",)}  # the checks of one moment alone
_SAME_MOMENT = 0.01  # a rise in the peak that rounded forces can give
_SLIGHT_SHEAR = 0.01  # of the resistance
_GREATEST_K = 2.4  # of Annex B, when the axial force uses the whole buckling resistance
_COLUMN_CHECKS = ("buckling_y", "buckling_z", "buckling_torsional", "beam_column_y", "beam_column_z")


def _members(flags: Bools) -> list[int]:
    """Remarks are kept by the index of the member in its batch."""
    return np.flatnonzero(flags).tolist()


def note_strengths(remarks: Remarks[int], batch: Batch, verdicts: Verdicts) -> None:
    remarks.assume(
        _members(batch.sheet["fy"] > 460), "fy is above 460 MPa: the further rules of EN 1993-1-12 are not applied"
    )
    text = "a check gave no number: look at the section and the forces"
    remarks.ask(_members(np.isnan(verdicts.highest(keep_nan=True))), OpenPoint(Code.BAD_VALUE, text))


def note_section(remarks: Remarks[int], batch: Batch, verdicts: Verdicts, section_class: Floats) -> None:
    family = batch.family
    compressed, bent = verdicts.highest("compression") > 0, verdicts.highest("bending_y", "bending_z") > 0
    note_strengths(remarks, batch, verdicts)
    remarks.assume(
        _members(compressed & (batch.sheet["Aeff"] < batch.sheet["A"]) & (section_class < 4)),
        "Compression and column buckling use Aeff, as the section is class 4 in compression alone",
    )
    if family == "custom":
        text = (
            "the shape is not a standard one: stresses and flexural buckling are checked elastically, but local, "
            "torsional and lateral-torsional buckling are not; map it to a known section or check those by hand"
        )
        remarks.ask(range(batch.sheet.size), OpenPoint(Code.NOT_COVERED, text))
    elif family in OPEN:
        text = "EN 1993-1-3 is applied only to single C, U, Z and sigma sections: check this cold-formed one by hand"
        remarks.ask(_members(batch.formed("cold-formed")), OpenPoint(Code.NOT_COVERED, text))
    if family == "CHS":
        text = (
            "a class 4 circular tube needs the shell buckling check of EN 1993-1-6, which is not made: use a thicker "
            "wall or check it by hand"
        )
        remarks.ask(_members(section_class > 3), OpenPoint(Code.NOT_COVERED, text))
    if family in ("channel", "angle"):
        remarks.assume(
            _members(bent), "Transverse loads pass through the shear centre, unless the forces give their torque as Mx"
        )
    if family in ("angle", "custom"):
        remarks.assume(
            _members(batch.angle != 0), "Checks are about the principal axes: y stands for u-u and z for v-v"
        )


def note_diagrams(remarks: Remarks[int], stability: StabilityChecks, diagrams: ForceDiagram, gained: Bools) -> None:
    """`gained` members have a peak between their stations."""
    remarks.assume(
        _members(diagrams.without_shears()),
        "The shears are absent or do not fit the moments: no moment is taken to peak between the stations given",
    )
    remarks.assume(
        _members(gained),
        "A moment peaks between the stations given: it is found from the moments and shears, and is too high if "
        "several loads lie between two stations",
    )
    remarks.assume(
        _members(stability.undiagrammed),
        "Where the forces give no moment diagram, the peak moment is taken as uniform: a diagram needs three "
        "stations, or two with their shears",
    )
    remarks.assume(
        _members(stability.spread), "With shear but no diagram between restraints, Mcr is that of a uniform load"
    )


def note_unseen_moments(remarks: Remarks[int], verdicts: Verdicts, diagrams: ForceDiagram) -> None:
    """The moment between stations may exceed the diagram's, where the rows leave it open."""
    if not diagrams.curves:
        return
    first = diagrams.stations.group[diagrams.stations.places.first]
    remarks.assume(
        _members(np.logical_or.reduceat(diagrams.taken_as_uniform(), first)),
        "Forces are given at few stations: a load that they show as even is taken as uniform, not as point loads",
    )
    excess = {axis: diagrams.unseen_excess(axis) for axis in diagrams.curves}
    u = verdicts.highest()
    most = np.maximum.reduceat(np.maximum.reduce(list(excess.values())), first)
    if not (close := (u <= 1) & (u * (1 + 2 * _GREATEST_K * most) > 1) & (most > _SAME_MOMENT)).any():
        return
    amplified = 1 + (_GREATEST_K - 1) * verdicts.by_group("compression", "buckling_y", "buckling_z")
    added = sum(share * (share > _SAME_MOMENT) * verdicts.by_group(*_OWN[axis]) for axis, share in excess.items())
    worst = np.maximum.reduceat(verdicts.by_group("section_interaction", *_BENDING_CHECKS) + amplified * added, first)
    for i in _members(close & (worst > 1)):
        remarks.ask([i], few_stations(float(worst[i])))


def few_stations(worst: float) -> OpenPoint:
    text = (
        f"the forces leave the moment between the stations open, and it could raise the utilisation to "
        f"{worst:.2f}: give five stations or more with their shears, and one under each point load"
    )
    return OpenPoint(Code.FORCES_INCOMPLETE, text)


def note_absent_shears(
    remarks: Remarks[int], batch: Batch, verdicts: Verdicts, diagrams: ForceDiagram, stations: Stations
) -> None:
    """A moment that varies has a shear, even if the rows give none. `stations` are those that were checked."""
    given = np.delete(np.arange(len(stations.x)), diagrams.added) if len(diagrams.added) else slice(None)
    member, first = diagrams.stations.owner, diagrams.stations.places.first
    for axis in diagrams.curves:
        if (shear := diagrams.implied_shear(axis)) is None:
            continue
        direction: Axis = "z" if axis == "y" else "y"
        slender = (shear_buckling(m.section, m.fy, batch.annex, direction) for m in batch.members)
        resistance = np.minimum(batch.sheet[f"Vc,{direction},Rd"], [b.resistance if b else np.inf for b in slender])
        v = shear / resistance[member]
        with_bending = verdicts.peaks["section_interaction"].everywhere[given] + shear_reduction(v)
        worst = np.maximum.reduceat(np.where(v > 0.5, np.maximum(v, with_bending), 0), first)
        remarks.assume(
            _members(np.maximum.reduceat(v, first) > _SLIGHT_SHEAR),
            f"V{direction} is zero or absent although M{axis} varies: shear is only estimated, from the slope",
        )
        text = (
            f"V{direction} is zero or absent, but the slope of M{axis} implies a shear that could fail the member: "
            f"give V{direction}"
        )
        remarks.ask(_members((verdicts.highest() <= 1) & (worst > 1)), OpenPoint(Code.FORCES_INCOMPLETE, text))


def note_torsion(remarks: Remarks[int], batch: Batch, verdicts: Verdicts, stability: StabilityChecks) -> None:
    """An open section also warps under a torque, and its twist turns some of My into Mz."""
    if batch.family not in OPEN or not (share := verdicts.highest("torsion")).any():
        return
    sheet = batch.sheet
    torque, between = share * sheet["TRd"], stability.length("", "LT")
    between = np.where(between > 0, between, batch.length)
    bending = verdicts.highest("bending_y")
    added = warping_share(batch.sections, torque, between, sheet["fyd"], bending, stability.critical_share)
    u, direct = verdicts.highest(), verdicts.highest("section_interaction", *_BENDING_CHECKS)
    for i in _members(share > 0):
        said, point = torsion_remarks(float(added[i]), float(u[i]), float(direct[i]))
        remarks.assume([i], said)
        if point:
            remarks.ask([i], point)


def warping_share(
    sections: Sequence[Section], torque: Number, between: Number, fyd: Number, bending: Number, critical_share: Number
) -> Floats:
    """What warping and twist could add to the utilisation, with restraints this far apart."""
    It, Iw, ordinate, moduli = columns(
        (s.It, s.Iw, _WARPING_ORDINATE.get(family_of(s), 0) * s.b * s.h, s.Wel_y / s.Wel_z) for s in sections
    )
    reach, decay = between / 2, np.sqrt(E * Iw / (G * It))
    warped = decay * np.tanh(reach / decay)
    warping = np.nan_to_num(torque * warped * ordinate / Iw) / fyd
    twist = torque * (reach - warped) / (G * It)
    return (warping + twist * bending * moduli) / np.maximum(1 - critical_share, 0.1)


def torsion_remarks(added: float, u: float, direct: float) -> tuple[str, OpenPoint | None]:
    """`direct` is the highest utilisation by direct stresses."""
    if not added > INCIDENTAL_TORSION:
        return "Mx is carried by St Venant shear; it is too small for warping to count", None
    text = (
        f"torsion of an open section: warping and twist could raise the utilisation to {direct + added:.2f}; "
        "check it to EN 1993-6 Annex A, remove the torque or use a hollow section"
    )
    said = f"Mx is carried by St Venant shear; warping and twist could add {added:.2f} to the utilisation"
    return said, OpenPoint(Code.NOT_COVERED, text) if u <= 1 < direct + added else None


def note_connections(remarks: Remarks[int], batch: Batch, verdicts: Verdicts, stability: StabilityChecks) -> None:
    """How an angle is connected, and how the parts of a pair are joined, is not known."""
    if batch.family == "angle":
        _note_one_leg(remarks, batch, verdicts, stability)
    elif batch.family == "pair":
        _note_packings(remarks, batch, verdicts, stability)


def _note_one_leg(remarks: Remarks[int], batch: Batch, verdicts: Verdicts, stability: StabilityChecks) -> None:
    remarks.assume(
        _members(verdicts.highest("compression", "tension") > 0),
        "The axial force acts at the centroid: a connection through one leg needs welds or at least two bolts",
    )
    scale = stability.length("buckling_z", "z") * np.sqrt(batch.sheet["Ac"] * batch.sheet["fy"] / E) / np.pi
    about_v = scale / np.sqrt(batch.sheet["Iz"])
    about_leg = scale / np.sqrt([min(m.section.Iy, m.section.Iz) for m in batch.members])
    loss = _reduction(about_v) / _reduction(buckling.angle_slenderness(about_v, about_leg))
    worst = verdicts.highest("buckling_z") * loss
    for i in _members((verdicts.highest() <= 1) & (worst > 1)):
        text = f"connected through one leg, the angle would reach {worst[i]:.2f} by BB.1.2: use a larger one"
        remarks.ask([i], OpenPoint(Code.NOT_COVERED, text))


def _note_packings(remarks: Remarks[int], batch: Batch, verdicts: Verdicts, stability: StabilityChecks) -> None:
    """Without a stated spacing there may be no packings, so that each part buckles alone."""
    parts = [in_principal_axes(section.parts[0])[0] for section in batch.sections]
    i_min = np.sqrt([min(part.Iy, part.Iz) / part.A for part in parts])
    stated = np.array([member.packing_spacing or np.nan for member in batch.members])
    close, unknown = PACKING_SLENDERNESS * i_min, np.isnan(stated)
    spacing = np.where(unknown, np.maximum(*(stability.length(f"buckling_{axis}", axis) for axis in "yz")), stated)
    alone = _reduction(spacing / i_min / np.pi * np.sqrt(batch.sheet["fy"] / E))
    squashed, together = verdicts.highest("compression"), verdicts.highest("compression", *_COLUMN_CHECKS)
    bent = together - verdicts.highest("compression", *_COLUMN_CHECKS[:3])
    worst = np.where(unknown, squashed / alone + bent, together / alone) * (spacing > close) * (squashed > 0)
    gap = np.array([_gap(section) for section in batch.sections])
    text = "the parts stand apart as the chords of a battened member, which is not checked: check it to 6.4"
    remarks.ask(_members((squashed > 0) & (gap > _WIDEST_PACKING)), OpenPoint(Code.NOT_COVERED, text))
    remarks.assume(
        _members(verdicts.highest("compression", *_BENDING_CHECKS) > 0),
        f"The pair acts as one section, which needs packings within {PACKING_SLENDERNESS} imin of one part (Table 6.9)",
    )
    for i in _members((verdicts.highest() <= 1) & (worst > 1)):
        remarks.ask([i], _packings(float(worst[i]), float(np.floor(close[i])), asked=bool(unknown[i])))


def _packings(worst: float, close: float, *, asked: bool) -> OpenPoint:
    text = f"the pair could reach {worst:.2f} if its parts buckle between packings: "
    if not asked:
        return OpenPoint(Code.NOT_COVERED, f"{text}space them within {close:g} mm, or check it as battened to 6.4.3")
    return OpenPoint(
        Code.PACKINGS,
        f"{text}set packing_spacing_mm in a [[members]] rule; up to {close:g} mm they act as one",
        "How far apart are the packings of {n} back-to-back {strut|struts}?",
        answers=(Answer(f"Within {PACKING_SLENDERNESS} imin", (rule("members", packing_spacing_mm=close),)),),
        blank=rule("members", packing_spacing_mm=None),
    )


def _gap(pair: Section) -> float:
    return 2 * min(abs(y) for ring in pair.outline for y, _ in ring)


def _reduction(slenderness: Floats) -> Floats:
    return buckling.reduction(slenderness, buckling.phi(slenderness, buckling.CURVE_B))
