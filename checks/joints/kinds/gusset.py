"""A brace on a gusset. EN 1993-1-8 has the fasteners and tearing; the plate follows Whitmore and Thornton."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code
from checks.core.sheet import Rule, Sheet, derive
from checks.en1993_1_8 import angles, bolts, tearing
from checks.joints.batch import Batch, Evaluation, Model, against, uncovered
from checks.joints.components import laps, parts, scope
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.components.gusset_plate import Outline, add_edges
from checks.joints.details import Steel, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind
from checks.joints.kinds.gusset_detail import GussetJoint, LapBolts, LapWelds, gusset_size, gusset_sketch
from checks.joints.outcome import DetailError, NotCoveredError, Properties

_HELD, _SWAYS, _FREE = 0.65, 1.2, 2.0  # buckling length factors of the plate
_CONCENTRIC = 1.0  # mm


class _Leaf(NamedTuple):
    """What lies against a plate: `pieces` alike, each between the levels `edges`."""

    name: str
    t: float
    steel: Steel
    edges: tuple[float, float]
    pieces: int = 1


class _Strip(NamedTuple):
    """A plate's effective width at 30° and at 45°, the offset of the force on it, and its length from the lap."""

    name: str
    t: float
    steel: Steel
    b: float
    b45: float
    e: float
    arm: float


class GussetModel(Model):
    def __init__(self, joint: GussetJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        section, gusset, tongue = joint.brace.section, joint.gusset, joint.tongue
        self.piece = section.parts[0] if section.parts else section
        self.tube = section.shape in ("CHS", "RHS")
        self._validate()
        self.outline, self.brace = Outline(gusset), self._brace()
        self.leaf = self.brace
        if tongue:
            self.leaf = _Leaf("tongue", tongue.t, tongue.steel, (-tongue.width / 2, tongue.width / 2))
        self.detailing = parts.throat_trials([edge.weld for edge in gusset.edges], annex)
        self.pulled: list[tuple[str, Sheet]] = []
        self.pushed: list[Sheet] = []
        if joint.bolts:
            self._bolted(joint.bolts)
        if joint.welds:
            self._welded(joint.welds)
        self.pulled.append(("axial", self._brace_tension()))
        self.plates = self._plates()
        limits = {
            "the gusset's edges, or the web behind them, also take other members' forces": not gusset.shared
            and not any(edge.support and edge.support.shared for edge in gusset.edges),
            "the gusset stands on a plate, on a tube, or across a flange": all(
                edge.on_open_face for edge in gusset.edges
            ),
            "the fillets are too large for the edge of the brace": not joint.welds
            or self.piece.shape not in ("angle", "flat")
            or joint.welds.throat <= self.brace.t / math.sqrt(2) + 0.5,
        }
        self.open_points = scope.outside("the rules for gussets", limits)
        self.properties = self._properties()

    def _validate(self) -> None:
        joint, section = self.joint, self.joint.brace.section
        parts.require_shape(
            self.piece, "brace", *(("angle",) if section.parts else ("angle", "flat", "round", "CHS", "RHS"))
        )
        scope.require_sizes(thickness_of_the_gusset=joint.gusset.t, thread=joint.thread)
        closed = self.tube or section.shape == "round"
        if joint.tongue and not (
            closed and joint.bolts and joint.welds and joint.end > max(joint.bolts.rows, default=0)
        ):
            raise DetailError("a tongue needs a tube or rod that is welded to it, and bolts beyond that one's end")
        if not joint.tongue and (bool(joint.bolts) == bool(joint.welds) or (closed and joint.bolts)):
            raise NotCoveredError("the brace must be either bolted or welded, and a tube or rod is bolted by a tongue")
        if joint.bolts and not (joint.bolts.rows and joint.bolts.lines):
            raise DetailError("the joint has no bolts")

    def _brace(self) -> _Leaf:
        s, steel = self.piece, self.joint.brace.steel
        whole = self.joint.brace.section
        depth, other = parts.depth_and_width(s, self.joint.turned)
        if whole.parts:  # the legs that lie together are those along the pair's h
            if self.joint.turned:
                raise NotCoveredError("a pair of angles needs the gusset between them")
            depth, other = (s.h, s.b) if abs(whole.h - s.h) < _CONCENTRIC else (s.b, s.h)
        self.legs = depth, other
        if s.shape != "angle":
            return _Leaf("brace", other if s.shape == "flat" else s.tw, steel, (-depth / 2, depth / 2))
        heel = (depth**2 + (other - s.tw) * s.tw) / (2 * (depth + other - s.tw))
        return _Leaf("angle", s.tw, steel, (-heel, depth - heel), 2 if whole.parts else 1)

    def _bolted(self, lap: LapBolts) -> None:
        """Two angles each take half of the force, against half of the gusset's thickness."""
        joint, leaf, rows, lines = self.joint, self.leaf, lap.rows, lap.lines
        to_edges = leaf.edges[1] - max(lines), min(lines) - leaf.edges[0]
        angle, end = self.piece.shape == "angle", joint.tongue.end if joint.tongue else joint.end
        own = Ply(leaf.name, leaf.t, leaf.steel, min(rows) - end, to_edges[0] if angle else min(to_edges))
        e1, e2 = self.outline.distances([(x, z) for x in rows for z in lines])
        name = "gusset" if leaf.pieces == 1 else "half of the gusset"
        plate = Ply(name, joint.gusset.t / leaf.pieces, joint.gusset.steel, e1, e2)
        group = BoltGroup(
            lap.bolt, rows, lines, (own, plate), self.annex, lap=leaf.pieces == 1, long_joint=laps.span(rows)
        )
        if angle and to_edges[1] < leaf.t + group.d0 / 2:
            raise DetailError("the bolts clash with the angle's other leg")
        self.group, self.detailing = group, self.detailing + group.spacing_trials(self.options.exposed)
        off_axis = abs(group.centre[1]) > _CONCENTRIC
        for ply, eccentric in ((own, angle or off_axis), (plate, off_axis)):
            self.pulled.append(("block_tearing", laps.pulled_block(ply, group, rows, lines, eccentric)))
        area = self.piece.A if leaf is self.brace else leaf.t * laps.span(leaf.edges)
        self.pushed.append(laps.strut_between_bolts(leaf.name, leaf.steel, area, leaf.t, group.p_along, self.annex))

    def _welded(self, lap: LapWelds) -> None:
        joint, brace, annex = self.joint, self.brace, self.annex
        host = joint.tongue or joint.gusset
        scope.require_sizes(throat=lap.throat, slot=lap.slot)
        if joint.tongue and joint.tongue.width < laps.span(brace.edges) + 2 * lap.throat:
            raise DetailError("the tongue is too narrow for the brace and its welds")
        if not joint.tongue:
            self.outline.distances([(x, z) for x in (joint.end, joint.end + lap.length) for z in brace.edges])
        self.detailing += parts.throat_trials([Weld(lap.throat)], annex)
        sheet = Sheet(group="plate in block tearing at the welds", clause="EN 1993-1-8 3.10.2")
        sizes = {"t": host.t / brace.pieces, "w": laps.span(brace.edges), "Lw": lap.length}
        areas = derive("{t} × {w}", "mm²", **sizes), derive("2 × {t} × {Lw}", "mm²", **sizes)
        sheet.show("N,Rd", laps.block(host.steel, *areas, self.piece.shape == "angle", annex))
        self.pulled.append(("block_tearing", sheet))
        if self.tube:
            wall = Sheet(group="tube wall in shear", clause="EN 1993-1-1 6.2.6")
            area = derive("4 × {Lw} × {t}", "mm²", Lw=lap.length, t=brace.t)
            wall.show("N,Rd", tearing.shear_resistance(area, brace.steel.fy, annex.gamma_M0))
            self.pulled.append(("axial", wall))
            self.pushed.append(wall)

    def _brace_tension(self) -> Sheet:
        """Of one piece. An unequal angle that is held by its short leg counts as an equal one, 3.10.3(2) and 4.13."""
        joint, s, steel, annex = self.joint, self.piece, self.joint.brace.steel, self.annex
        (depth, other), lap = self.legs, None if joint.tongue else joint.bolts
        area = s.A
        if s.shape == "angle" and other > depth:
            area = derive("{A} - ({L2} - {L1}) × {t}", "mm²", "as an equal angle", A=s.A, L1=depth, L2=other, t=s.tw)
        net = area
        if lap:
            sizes = {"A": area, "n2": len(lap.lines), "d0": self.group.d0, "t": self.brace.t}
            net = derive("{A} - {n2} × {d0} × {t}", "mm²", **sizes)
        elif self.tube and joint.welds:
            net = self._slotted_area(joint.welds)
        elif joint.thread:
            stressed = min(bolts.size(joint.thread).As, 0.999 * s.A)
            net = derive("0.85 × " * joint.cut_thread + "{As}", "mm²", "of the thread", As=stressed)
        sheet = laps.tension_sheet(self.brace.name, steel, area, net, bool(lap and lap.bolt.category == "C"), annex)
        if lap and s.shape == "angle":
            group, gamma = self.group, annex.gamma_M2_joints
            if len(lap.rows) == 1:
                one_leg = angles.one_bolt(group.plies[0].e_across, group.d0, s.tw, steel.fu, gamma)
            else:
                one_leg = angles.more_bolts(len(lap.rows), group.p_along, group.d0, net, steel.fu, gamma)
            sheet.clause = "EN 1993-1-8 3.10.3"
            sheet.show("Nleg,Rd", one_leg)
            sheet.compute("N,Rd", "min({Nt,Rd}, {Nleg,Rd})", unit="N")
        return sheet

    def _slotted_area(self, lap: LapWelds) -> float:
        """With the shear lag of AISC 360 Table D3.1, as EN 1993 has no rule."""
        s, (h, b), host = self.piece, self.legs, self.joint.tongue or self.joint.gusset
        if lap.length < h:
            raise NotCoveredError("the welds of a slotted tube must be at least as long as the tube is deep")
        x = derive("{h} / π" if s.shape == "CHS" else "({b}² + 2 × {b} × {h}) / (4 × ({b} + {h}))", "mm", h=h, b=b)
        U = derive("1 - {x} / {Lw}", "-", "shear lag", x=x, Lw=lap.length)
        return derive("{U} × ({A} - 2 × {slot} × {t})", "mm²", U=U, A=s.A, slot=lap.slot or host.t + 2, t=s.tw)

    def _plates(self) -> list[Sheet]:
        """The gusset on Whitmore's width, and any tongue. A lap with a tongue sways as one strut, from the gusset's
        support to the tube. The plies share the lap's eccentricity by their stiffness."""
        joint, gusset, leaf = self.joint, self.joint.gusset, self.leaf
        if joint.bolts:
            xs, zs, holes, d0 = joint.bolts.rows, joint.bolts.lines, len(joint.bolts.lines), self.group.d0
        else:
            xs, zs, holes, d0 = (joint.end, joint.end + (joint.welds.length if joint.welds else 0)), leaf.edges, 0, 0.0
        formula = "{w} + max(2 × {L} × tan(π / 6), 3 × {d0})"
        spread = derive(formula, "mm", "at 30°", w=laps.span(zs), L=laps.span(xs), d0=d0)
        self.x, middle = (min(xs) + max(xs)) / 2, (min(zs) + max(zs)) / 2
        low, high = self.outline.section(min(xs), middle, spread)
        free = self.outline.free_length(min(xs), low, high)
        length = free + (joint.end - min(xs) if joint.tongue else 0.0)
        limp = self.piece.shape in ("flat", "round")
        K = _FREE if limp else _HELD if self.outline.in_corner and not joint.tongue else _SWAYS
        width = derive("min({bw}, {cut})", "mm", "within the plate's edges", bw=spread, cut=high - low)
        wide = laps.span(zs) + max(2 * laps.span(xs), 3 * d0)
        cut = self.outline.section(min(xs), middle, wide)
        plies = [
            _Strip("gusset", gusset.t, gusset.steel, width, laps.span(cut), abs(sum(cut)) / 2, free + self.x - min(xs))
        ]
        if joint.tongue:
            b = joint.tongue.width
            plies.append(
                _Strip("tongue", leaf.t, leaf.steel, min(spread, b), min(wide, b), abs(middle), joint.end - self.x)
            )
        flexible = bool(joint.tongue) or limp
        stiffness = [ply.b * ply.t**3 for ply in plies] + [laps.span(leaf.edges) * leaf.t**3] * (not joint.tongue)
        sheets = []
        for (name, t, steel, b, b45, e, arm), own in zip(plies, stiffness, strict=False):
            no_slip = bool(joint.bolts and joint.bolts.bolt.category == "C")
            net = laps.net_area(t, b, holes, d0) if holes else b * t
            sheet = laps.tension_sheet(name, steel, derive("{b} × {t}", "mm²", b=b, t=t), net, no_slip, self.annex)
            sheet.group, sheet.clause = f"{name} on its effective width", "EN 1993-1-1 6.2.1, 6.3.1"
            sheet.use(b=float(b), t=t, e=e, arm=arm)
            sheet.given("b45", float(b45), "mm", "the width at 45°, which takes the moment")
            sheet.show("χ", laps.strut_factor(K, length, t, steel.fy))
            sheet.compute("Nb,Rd", "{χ} × {b} × {t} × {fy} / {γM1}", unit="N")
            offset = "{share} × ({t1} + {t2}) / 2"
            sheet.compute("eo", offset, unit="mm", share=flexible * own / sum(stiffness), t1=gusset.t, t2=leaf.t)
            sheet.compute("M,Rd", "{t} × {b45}² / 6 × {fy} / {γM0}", unit="Nmm")
            sheet.compute("Mo,Rd", "{b} × {t}² / 4 × {fy} / {γM0}", unit="Nmm")
            sheet.compute("V,Rd", "{b} × {t} × {fy} / (√3 × {γM0})", unit="N")
            sheets.append(sheet)
        return sheets

    def _properties(self) -> Properties:
        """Every check grows in step with an axial force, so a unit force gives the resistances."""
        facts: dict[str, float | str] = {"stiffness_class": "nominally pinned"}
        for name, N in (("Nj_c_Rd_kN", -1.0), ("Nj_t_Rd_kN", 1.0)):
            unit = scope.unit_force("N", N)
            found = scope.resistances(self.evaluate(unit), "as N")
            weakest = min(found, key=lambda component: component.resistance)
            facts |= {name: weakest.resistance / 1e3, "governing_component": weakest.name}
        return Properties(facts, tuple(found), pinned=True)

    def _loads(self, forces: Batch) -> Sheet:
        in_plane, out_of_plane = (np.abs(forces.Vz), np.abs(forces.My)), (forces.Vy, forces.Mz)
        (V, M), (Vo, Mo) = (out_of_plane, in_plane) if self.joint.turned else (in_plane, out_of_plane)
        sheet = Sheet(group="forces on the lap", clause="statics", N=np.abs(forces.N), V=V, M0=M, Vo=Vo, Mo0=Mo)
        sheet.use(T=forces.Mx, x=abs(self.x))
        sheet.compute("M", "{M0} + {V} × {x}", unit="Nmm", source="in the gusset's plane")
        sheet.compute("Mo", "{Mo0} + {Vo} × {x}", unit="Nmm", source="out of it")
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, loads = self.joint, self._loads(forces)
        result = Evaluation([loads], [*self.detailing])
        each: Floats = loads.compute("N1", "{N} / {k}", unit="N", source="on each piece", k=self.leaf.pieces)
        if joint.bolts:
            self._add_bolts(forces, loads, result)
        if lap := joint.welds:
            steel = parts.weaker(joint.brace.steel, (joint.tongue or joint.gusset).steel)
            at_welds = loads.continued()
            for moment, shear in (("M", "V"), ("Mo", "Vo")):
                formula = f"{{{moment}0}} + {{{shear}}} × {{xw}}"
                at_welds.compute(moment, formula, unit="Nmm", xw=abs(joint.end + lap.length / 2))
            pairs = 2 if self.tube else self.brace.pieces
            result.trials.append(
                laps.side_welds(at_welds, lap.throat, lap.length, self.brace.edges, pairs, steel, self.annex)
            )
        result.trials += [against(check, sheet, each, where=forces.N > 0) for check, sheet in self.pulled]
        result.trials += [against("axial", sheet, each, where=forces.N < 0) for sheet in self.pushed]
        self._add_plates(forces, loads, result)
        if joint.gusset.overlaps:
            self._add_merged(forces, loads, result)
        return result

    def _add_merged(self, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        """Stresses add, so a plate and its support hold if each of its k braces uses no more than 1/k of them."""
        k, alone = self.joint.gusset.overlaps + 1, Evaluation()
        self._add_plates(forces, loads, alone, self.plates[:1])
        missing = f"{k} gussets overlap, and this one needs more than its share of plate and support: move them apart"
        for trial in alone.trials:
            sheet = Sheet(group=f"{trial.sheet.group}, shared", clause=trial.sheet.clause, k=k)
            sheet.use(u1=trial.demand / trial.resistance)
            shared = scope.usage(trial.id, sheet, "{k} × {u1}", [trial.sheet])
            scope.add_on_safe_guess(result, shared, missing, Code.NOT_COVERED)

    def _add_plates(self, forces: Batch, loads: Sheet, result: Evaluation, plates: Sequence[Sheet] = ()) -> None:
        for plate in plates or self.plates:
            sheet = plate.continued()
            sheet.use(**{name: loads.value(name) for name in ("N", "V", "M", "Vo", "Mo", "T")})
            sheet.compute("N,Rd", Rule("{Nb,Rd}", where=forces.N < 0), "{Nt,Rd}", unit="N")
            sheet.compute("m", "({N} × {e} + {M} + {V} × {arm}) / {M,Rd}")
            sheet.compute("mo", "({Nc} × {eo} + {Mo} + {Vo} × {arm}) / {Mo,Rd}", Nc=np.maximum(-forces.N, 0.0))
            sheet.compute("n", "max({N} / {N,Rd}, {N} × {b} / ({N,Rd} × {b45}) + {m})")
            formula = "√(({n} + {mo})² + (({V} + {Vo} + 2 × {T} / {t}) / {V,Rd})²)"
            result.trials.append(scope.usage("plate_bending", sheet, formula))
        add_edges(self.joint.gusset, loads, self.annex, result)

    def _add_bolts(self, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        group, k = self.group, self.leaf.pieces
        inputs = {name: loads.value(name) for name in ("N", "V")} | {"Mb": loads.value("M"), "e": group.centre[1]}
        share = group.share("{N} / {k}", "{V} / {k}", "({Mb} + {N} × {e}) / {k}", k=k, **inputs)
        parting = Sheet(group="tension in one bolt", clause="statics", n=group.count)
        parting.use(**{name: loads.value(name) for name in ("Vo", "Mo", "T")})
        parting.use(e1=min(ply.e_along for ply in group.plies), e2=min(ply.e_across for ply in group.plies))
        Ft_Ed = parting.compute(
            "Ft,Ed", "({Vo} + {Mo} / {e1} + {T} / {e2}) / {n}", unit="N", source="prying on the edges"
        )
        result.trials.append(group.shear_trial(share, Ft_Ed, [parting] if Ft_Ed.any() else ()))
        group.add_bearing_and_slip(result, forces, share, loads.value("Vo"))
        if Ft_Ed.any():
            result.trials += group.tension_trials(Ft_Ed, [parting])
        if group.count == 1:
            # The analysis may have its hinge as far behind the bolt as the gusset is long.
            reach = laps.span([x for x, _ in self.joint.gusset.outline])
            unexplained = np.maximum(loads.value("M0") - loads.value("V") * reach, 0.0)
            reference, why = self.plates[0].value("M,Rd"), "a single bolt is a hinge"
            result.notes += uncovered("a moment", unexplained, reference, self.options.negligible, why)


KIND = JointKind(
    detail=GussetJoint,
    description="gusset",
    model=GussetModel,
    support="wall",
    faces=("flange", "web"),
    pinned=True,
    follows_slope=True,
    bolts=lambda joint: Bolting(lap.bolt, len(lap.rows) * len(lap.lines)) if (lap := joint.bolts) else None,
    size=gusset_size,
    sketch=gusset_sketch,
)
