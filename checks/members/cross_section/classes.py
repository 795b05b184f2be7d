"""Classes by Table 5.2, and the effective properties that go with class 4.

Each section has a class in compression alone and in each bending alone. Under both, a web keeps class 1, 2 or 3 up
to a limiting axial force, found with the moment that would exhaust the section. So more load never improves a class.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.result import Step
from checks.core.sheet import Details, Rule, Sheet
from checks.en1993_1_1 import classification as table
from checks.en1993_1_5.elements import Axis, plate_layout
from checks.en1993_1_5.properties import EffectiveProperties, effective_properties
from checks.members.batch import Batch, columns
from checks.members.families import DOUBLY_SYMMETRIC, FLANGED
from checks.members.plated import steps
from checks.members.principal import faces, turn
from checks.sections.section import Section

SIGNS = "+-"  # of My: "+" compresses the +z side
_SENSES = {"+": 1, "-": -1}
_TABLE = "Table 5.2"
_TRIFLING = 0.02  # of the squash load
_Writer = Callable[[EffectiveProperties], list[Step]]


class Walls(NamedTuple):
    """The plates of a flanged section. Flanges are given by their largest c/t, and the web is the most slender."""

    outstand_top: float
    outstand_bottom: float
    internal_top: float
    internal_bottom: float
    c: float
    t: float
    t_total: float  # of all webs
    z_top: float  # the ends of c
    z_bottom: float
    area_top: float  # of the flanges
    area_bottom: float
    hw: float


@lru_cache(maxsize=16384)
def walls(section: Section) -> Walls:
    if section.shape == "plated":
        return _plated_walls(section)
    h, b, tw, tf = section.h, section.b, section.tw, section.tf
    r = 0.0 if section.forming == "welded" else section.r
    if section.shape == "RHS":
        corner = 0.0 if section.forming == "welded" else tw
        c, flange = h - 2 * tf - corner, (b - 2 * tw - corner) / tf
        return Walls(0, 0, flange, flange, c, tw, 2 * tw, c / 2, -c / 2, b * tf, b * tf, h - 2 * tf)
    flanges = sorted((plate for plate in section.plates if plate.role == "flange"), key=lambda plate: -plate.z)
    top, bottom = flanges[0], flanges[-1]
    sides = 1 if section.shape == "channel" else 2
    upper, lower = (((plate.width - tw) / sides - r) / plate.depth for plate in (top, bottom))
    z_top = top.z - top.depth / 2 - r
    if section.shape == "tee":
        c = max(h - tf - r, 1e-3)
        return Walls(upper, 0, 0, 0, c, tw, tw, z_top, faces(section)[0], section.A - c * tw, 0, h - tf)
    hw, areas = h - top.depth - bottom.depth, (top.width * top.depth, bottom.width * bottom.depth)
    c = max(hw - 2 * r, 1e-3)
    return Walls(upper, lower, 0, 0, c, tw, tw, z_top, z_top - c, *areas, hw)


def _plated_walls(section: Section) -> Walls:
    """Ribs and free edges of webs count as outstands on their side of the centroid."""
    layout = plate_layout(section)
    assert layout is not None
    parts = [(e.internal, e.level > 0, e.c / e.t) for e in layout.flanges]
    parts += [(False, rib.z > 0, rib.depth / rib.width) for rib in layout.ribs]
    parts += [(False, e.edges[1] > 0, e.c / e.t) for e in layout.webs if not e.internal]
    slenderest = [
        max((ratio for *kind, ratio in parts if kind == [internal, top]), default=0.0)
        for internal in (False, True)
        for top in (True, False)
    ]
    web = max(layout.webs, key=lambda e: (e.internal, e.c / e.t))
    t_total = sum(e.c * e.t for e in layout.webs) / web.c
    areas = layout.flange_area(top=True), layout.flange_area(top=False)
    return Walls._make((*slenderest, web.c, web.t, t_total, max(web.edges), min(web.edges), *areas, web.c))


def wall_columns(batch: Batch) -> dict[str, Floats]:
    return dict(zip(Walls._fields, columns(map(walls, batch.sections)), strict=True))


def classify(batch: Batch) -> None:
    """Enters "class N", "class My+", "class My-", "class Mz", the limits "N1+" to "N3-", and effective properties."""
    sheet = batch.sheet
    eps = sheet.let("ε", table.epsilon(sheet["fy"]), "-", Rule("√(235 / {fy})", _TABLE))
    if batch.family in FLANGED:
        _classify_flanged(batch, eps)
    else:
        value, rule = _single_class(batch, eps)
        for symbol in ("class N", "class My+", "class My-", "class Mz"):
            sheet.let(symbol, value, "-", rule)
    _effective_properties(batch)


def _single_class(batch: Batch, eps: Floats) -> tuple[Floats, Rule]:
    """The class of a section that has the same one under every load."""
    sheet = batch.sheet
    if batch.family == "CHS":
        ratio = sheet.compute("d/(t ε²)", "{h} / ({tw} × {ε}²)")
        return table.part_class(ratio, table.TUBE), Rule("", _TABLE, source="limits 50, 70, 90", after=("d/(t ε²)",))
    if batch.family == "angle":
        rule = Rule("", _TABLE, source="class 3 if h/t ≤ 15 ε and (b + h)/(2 t) ≤ 11.5 ε", after=("h", "b", "tw", "ε"))
        return table.angle_class(sheet["h"], sheet["b"], sheet["tw"], eps), rule
    if batch.family == "pair":
        parts = [section.parts[0] for section in batch.sections]
        h, b, t = columns((part.h, part.b, part.tw) for part in parts)
        is_angle = np.array([part.shape == "angle" for part in parts])
        channels = (None if part.shape == "angle" else walls(part) for part in parts)
        outstand, web = columns((w.outstand_top, w.c / w.t) if w else (0, 0) for w in channels) / eps
        channel = np.maximum(table.part_class(outstand, table.OUTSTAND), table.part_class(web, table.INTERNAL))
        value = np.where(is_angle, table.angle_class(h, b, t, eps), np.maximum(channel, 3))
        return value, Rule("", _TABLE, source="of each part in compression, and no better than 3")
    if batch.family == "custom":
        return np.full(sheet.size, 3.0), Rule(source="not classified: taken as elastic")
    return np.ones(sheet.size), Rule(source="a solid section")


def _classify_flanged(batch: Batch, eps: Floats) -> None:
    sheet, plates = batch.sheet, wall_columns(batch)
    tee = batch.family == "tee"
    _flange_class(sheet, plates, "top", "+z")
    _flange_class(sheet, plates, "bottom", "-z")
    sheet.let("cw", plates["c"], "mm", Rule(source="flat depth of the web", clause=_TABLE))
    ratio = sheet.let("cw/t", plates["c"] / plates["t"], "-", Rule(source="of the web", after=("cw",))) / eps
    web = table.part_class(ratio, table.OUTSTAND if tee else table.INTERNAL)
    limits = "9 ε, 10 ε, 14 ε" if tee else "33 ε, 38 ε, 42 ε"
    sheet.let("web class N", web, "-", Rule("", _TABLE, source=f"in compression: {limits}", after=("cw/t", "ε")))
    flanges = "{+z flange class}" if tee else "{+z flange class}, {-z flange class}"
    everything = f"max({flanges}, {{web class N}})"
    sheet.compute("class N", everything, clause="5.5.2(6)")
    about_z = f"max({flanges}, 1)" if batch.family in ("I", "mono", "tee") else everything
    sheet.compute("class Mz", about_z, clause="5.5.2(6)")

    web_area = plates["c"] * plates["t_total"]
    shift = (plates["area_bottom"] - plates["area_top"]) / (2 * web_area)
    sides = ((0.5 + shift, plates["z_top"], plates["z_bottom"]), (0.5 - shift, -plates["z_bottom"], -plates["z_top"]))
    for sign, (alpha, near, far) in zip(SIGNS, sides, strict=True):
        psi = np.where(near > 0, far / near, -1e3)
        _bending_class(sheet, sign, ratio, alpha, psi, tee)
        _force_limits(batch, sign, ratio, alpha, psi, web_area)


def _flange_class(sheet: Sheet, plates: dict[str, Floats], side: str, name: str) -> None:
    value, shown = np.ones(sheet.size), []
    for kind, limits in (("outstand", table.OUTSTAND), ("internal", table.INTERNAL)):
        if (ratio := plates[f"{kind}_{side}"]).any():
            source = "class limits " + ", ".join(f"{limit:g} ε" for limit in limits)
            shown.append(f"c/t, {name} {kind}")
            sheet.let(shown[-1], ratio, "-", Rule("", _TABLE, source=source))
            value = np.maximum(value, table.part_class(ratio / sheet["ε"], limits))
    sheet.let(f"{name} flange class", value, "-", Rule("", _TABLE, after=("ε", *shown)))


def _bending_class(sheet: Sheet, sign: str, ratio: Floats, alpha: Floats, psi: Floats, tee: bool) -> None:
    bent = table.tip_in_tension_limits(alpha) if sign == "+" else table.tip_compressed_limits(psi)
    limits: tuple[Floats | float, ...] = bent if tee else table.web_limits(alpha, psi)
    web, shown = table.part_class(ratio, limits), [f"cw/t limit {k}{sign}" for k in (1, 2, 3)]
    for k, (symbol, limit) in enumerate(zip(shown, limits, strict=True), 1):
        rule = Rule("", _TABLE, source=f"of class {k} in bending", after=("ε", f"{'α' if k < 3 else 'ψ'}{sign}"))
        sheet.let(symbol, limit * sheet["ε"], "-", rule)
    sheet.given(f"α{sign}", np.clip(alpha, 0, 1), "-", "compressed share of the web at the plastic moment")
    sheet.given(f"ψ{sign}", psi, "-", "elastic stress ratio of the web in bending")
    sheet.let(f"web class My{sign}", web, "-", Rule("", _TABLE, after=("cw/t", *shown)))
    sheet.compute(f"class My{sign}", f"max({{{sign}z flange class}}, {{web class My{sign}}})", clause="5.5.2(6)")


def _force_limits(batch: Batch, sign: str, ratio: Floats, alpha: Floats, psi: Floats, web_area: Floats) -> None:
    """The compression up to which the section in bending is still of each class.

    That reasoning fails where a smaller moment would leave a worse plate in compression, or would shift the centroid
    of an effective area. There only a trifling force is allowed.
    """
    sheet, tee = batch.sheet, batch.family == "tee"
    squash = sheet["A"] * sheet["fy"]
    far = sheet["web class N" if tee else "-z flange class" if sign == "+" else "+z flange class"]
    shifts = (sheet["class N"] > 3) & (batch.family not in DOUBLY_SYMMETRIC)
    limit = np.zeros(sheet.size)
    for k in (1, 2, 3):
        if k < 3:
            force = (np.minimum(table.web_alpha_limit(ratio, k), 1) - alpha) * 2 * web_area * sheet["fy"]
            source = f"compression up to which the web stays class {k}, by α"
        else:
            allowed = np.minimum(table.web_psi_limit(ratio), 1)
            force = np.where(allowed < -1, 0, (allowed - psi) / (1 - psi) * squash)
            source = "compression up to which the web stays class 3, by ψ with the extreme fibre at fy"
        limit = np.fmax(limit, force)
        trifling = (shifts | (far > k)) & (tee | (limit > _TRIFLING * squash))
        within = sheet["class N"] <= k
        rules = (
            Rule("", _TABLE, within, f"no compression makes the section worse than class {k}"),
            Rule(
                f"{_TRIFLING} × {{A}} × {{fy}}", where=trifling, source="beyond this, the class is that in compression"
            ),
            Rule("", _TABLE, source=source, after=("cw/t", "ε")),
        )
        sheet.let(f"N{k}{sign}", np.select([within, trifling], [np.inf, _TRIFLING * squash], limit), "N", *rules)


def _effective_properties(batch: Batch) -> None:
    """Gross elastic values stand in where the section is not of class 4, or has no effective widths."""
    sheet = batch.sheet
    effective: list[EffectiveProperties | None] = [None] * sheet.size
    A, Wy_pos, Wy_neg, Wz = (sheet[symbol].copy() for symbol in ("A", "Wel,y", "Wel,y", "Wel,z"))
    e_y, e_z = np.zeros((2, sheet.size))
    slender = np.column_stack([sheet[f"class {load}"] > 3 for load in ("N", "My+", "My-", "Mz")])
    for i in np.flatnonzero(slender[:, 0]).tolist():
        member = batch.members[i]
        if parts := member.section.parts:
            _reduce_pair(effective_properties(parts[0], member.fy), i, A, (Wy_pos, Wy_neg, Wz))
        elif found := effective_properties(
            member.section, member.fy, member.stiffener_area_top, member.stiffener_area_bottom
        ):
            effective[i], A[i], e_y[i], e_z[i] = found, found.A, found.e_y, found.e_z
            if batch.family == "angle":
                for W in (Wy_pos, Wy_neg, Wz):
                    W[i] *= found.W_ratio
                continue
            Wy_pos[i] = found.modulus("y", 1) if slender[i, 1] else Wy_pos[i]
            Wy_neg[i] = found.modulus("y", -1) if slender[i, 2] else Wy_neg[i]
            Wz[i] = min(found.modulus("z", 1), found.modulus("z", -1)) if slender[i, 3] else Wz[i]

    clause, source = "EN 1993-1-5 4.3", "effective section"
    sheet.let("Aeff", A, "mm²", Rule("", clause, source=source, detail=partial(_details, effective, steps.area_steps)))
    moduli: tuple[tuple[Axis, str, Floats], ...] = (("y", "+", Wy_pos), ("y", "-", Wy_neg), ("z", "", Wz))
    for axis, sign, W in moduli:
        detail = partial(_details, effective, partial(_modulus_steps, axis, sign or SIGNS))
        reduced = Rule("", clause, sheet[f"class M{axis}{sign}"] > 3, source, detail=detail)
        gross = Rule(f"{{Wel,{axis}}}", source="no plate buckles in this bending")
        sheet.let(f"Weff,{axis}{sign}", W, "mm³", reduced, gross)
    along_y, along_z = turn(e_y, e_z, batch.angle)
    for symbol, shift in (("eN,y", along_z), ("eN,z", along_y)):
        sheet.let(symbol, np.abs(shift), "mm", Rule("", "6.2.2.5(4)", source="shift of the centroid in compression"))


def shift(sheet: Sheet, axis: str) -> str:
    """The symbol of the lever that turns a compression into a moment on Wy or Wz.

    Where the two faces differ, it is scaled so that the moment acts on the weaker, whichever way My bends.
    """
    if axis == "z" or "Weff,y±" not in sheet:
        return f"eN,{axis}"
    sheet.compute("eN,y*", "{eN,y} × {Wy} / min({Weff,y+}, {Weff,y-})", unit="mm")
    return "eN,y*"


def _reduce_pair(part: EffectiveProperties | None, i: int, A: Floats, moduli: Sequence[Floats]) -> None:
    """The pair loses the share of its area that each part does, and of its moduli the square of that or an angle's."""
    if part:
        A[i] *= part.A / part.section.A
        for W in moduli:
            W[i] *= min(part.W_ratio, (part.A / part.section.A) ** 2)


def _details(effective: Sequence[EffectiveProperties | None], write: _Writer, rows: Ints) -> Details:
    kept = [effective[row] for row in rows.tolist()]
    return lambda i: write(found) if (found := kept[i]) else []


def _modulus_steps(axis: Axis, signs: str, found: EffectiveProperties) -> list[Step]:
    """Of the weaker of the `signs`."""
    sign = min(signs, key=lambda sign: found.modulus(axis, _SENSES[sign]))
    bent, case = found.bent(axis, _SENSES[sign]), f"under M{axis}{sign}"
    return steps.buckling_steps(bent, found.eps, case) + steps.modulus_steps(bent, axis, case) if bent else []
