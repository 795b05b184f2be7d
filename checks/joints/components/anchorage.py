"""Anchors and their footing, and the ways in which the concrete round the anchors fails (EN 1992-4)."""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools
from checks.core.questions import Code
from checks.core.sheet import Rule, Sheet
from checks.en1993_1_8 import bases
from checks.joints.batch import Evaluation, Note, Trial
from checks.joints.components import scope
from checks.joints.details import Bolt
from checks.joints.outcome import DetailError

_DEEP_ENOUGH_TO_PRY = 60.0  # mm of embedment, from which k8 is 2


@dataclass(frozen=True, slots=True)
class Anchors:
    """A cast-in anchor at each of `levels` (along z) on each of `lines` (along y), symmetric about both axes.

    `bolt.d0` is the hole in the base plate. Anchors in oversize holes take shear only with `welded_washers`.
    `embedment` runs from the concrete's surface to the bearing face of the head. `head` is the diameter of the head,
    nut or washer plate, at most d plus six times its thickness. Both are None if unknown, and `head` for a hooked or
    bonded bar. `cut_thread` is for threads that are cut and do not comply with EN 1090, 3.6.1(3).
    """

    bolt: Bolt
    levels: tuple[float, ...]
    lines: tuple[float, ...]
    embedment: float | None = None
    head: float | None = None
    welded_washers: bool = False
    cut_thread: bool = True


@dataclass(frozen=True, slots=True)
class Footing:
    """`size` is the length along z, the width along y and the depth, or None if unknown. If the column is off-centre,
    give twice the smaller distance from its axis to an edge.

    `reinforced` says that bars resist splitting and keep cracks below 0.3 mm. `alpha_cc` of None is 1 with the
    recommended values and 0.85 with a national annex.
    """

    fck: float
    size: tuple[float, float, float] | None = None
    reinforced: bool = False
    alpha_cc: float | None = None
    gamma_c: float = 1.5


def validate(anchors: Anchors, footing: Footing) -> None:
    scope.require_sizes(concrete_strength=footing.fck, embedment=anchors.embedment, factor_on_concrete=footing.gamma_c)
    if anchors.head is not None and anchors.head <= anchors.bolt.d:
        raise DetailError("the anchor's head is no wider than its shank")
    if footing.size and footing.size[2] <= (anchors.embedment or 0.0):
        raise DetailError("the anchors are longer than the footing is deep")


def add_concrete(
    anchors: Anchors, footing: Footing, grout: float, loads: Sheet, sheared: Bools, result: Evaluation
) -> None:
    """`loads` has the anchors' forces. Where they are `sheared` they take all of the shear, without friction."""
    pulled = loads.value("Ft,Ed") > 0
    if footing.size is None or anchors.embedment is None or anchors.head is None:
        text = (
            "the anchors are loaded in {combination}, and the concrete round them cannot be checked: "
            "give the footing's size and the embedment and head of the anchors"
        )
        result.notes.append(Note(text, pulled | sheared, code=Code.ANCHORAGE))
        return
    (length, width, depth), hef, d, fck = footing.size, anchors.embedment, anchors.bolt.d, footing.fck
    ys, zs = anchors.lines, anchors.levels
    cy, cz, zT = width / 2 - max(ys), length / 2 - max(zs), max(zs)
    whole = bases.cone(fck, hef, ys, (cy, cy), zs, (cz, cz))

    def sheet(title: str, clause: str) -> Sheet:
        own = Sheet(group=title, clause=f"EN 1992-4 {clause}", γMc=footing.gamma_c, hef=hef, zT=zT, yT=max(ys))
        names = ("Ft,Ed", "FT", "FT2", "Tz", "kp", "nr", "Vy", "Vz", "VT", "V")
        own.use(**{name: loads.value(name) for name in names})
        return own

    pull = sheet("concrete round the anchors in tension", "7.2.1")
    pull.show("NRk,p", bases.pull_out(fck, anchors.head, d))
    pull.compute("βp", "{Ft,Ed} × {γMc} / {NRk,p}", source="pull-out")
    pull.show("NRk,row", bases.cone(fck, hef, ys, (cy, cy), (zT,), (cz, length - cz)))
    pull.compute("βrow", "{nr} × {Ft,Ed} × {γMc} / {NRk,row}", source="cone of the lifting row")
    pull.show("NRk,c", bases.cone(fck, hef, ys, (cy, cy), (-zT, zT), (cz, cz)))
    pull.compute("ΣF", "max({FT} + {FT2} + {Tz}, 0.001)", unit="N")
    eccentric = "(1 + 2 × ({FT} - {FT2}) × {zT} / (3 × {hef} × {ΣF})) × (1 + 2 × {Tz} × {yT} / (3 × {hef} × {ΣF}))"
    both = (loads.value("FT2") > 0) | (loads.value("Tz") > 0)
    group = Rule("{kp} × {ΣF} × " + eccentric + " × {γMc} / {NRk,c}", where=both, source="cone of both rows")
    pull.compute("βall", group, "{βrow}")
    tension = pull.compute("βN", "max({βp}, {βrow}, {βall})")

    push = sheet("concrete round the anchors in shear", "7.2.2")
    push.show("NRk,c", whole)
    push.compute("βcp", "{V} × {γMc} / ({k8} × {NRk,c})", source="pry-out", k8=1.0 + (hef >= _DEEP_ENOUGH_TO_PRY))
    push.show("ψb,g", bases.grout_factor(grout, d))
    for axis, other, c1, row, c2 in (("z", "y", cz, ys, cy), ("y", "z", cy, zs, cz)):
        push.show(f"VRk,{axis}", bases.edge_failure(fck, hef, d, depth, c1, row, (c2, c2)))
        formula = f"(√({{V{axis}}}² + (0.5 × {{V{other}}})²) + {{VT}}) × {{γMc}} / ({{ψb,g}} × {{VRk,{axis}}})"
        push.compute(f"β{axis}", formula, source=f"edge across {axis}")
    shear = push.compute("βV", "max({βcp}, {βz}, {βy})")

    together = Sheet(group="concrete round the anchors", clause="EN 1992-4 7.2.3", βN=tension, βV=shear)
    result.trials += [
        Trial("anchorage", pull, tension, 1.0, "-", where=pulled),
        scope.usage("anchorage", together, "({βN}^1.5 + {βV}^1.5)^(2 / 3)", [pull, push], sheared),
    ]
    splitting = "the anchors pull in {combination} and may split the footing: state that it is reinforced against that"
    result.notes += [
        Note(splitting, pulled & np.bool_(not footing.reinforced), code=Code.SPLITTING),
        scope.not_covered("the anchors may blow out the footing's side", pulled & np.bool_(min(cy, cz) <= hef / 2)),
    ]
