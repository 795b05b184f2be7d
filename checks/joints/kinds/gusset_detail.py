"""What describes a brace on a gusset, and its sketch."""

from dataclasses import dataclass
from typing import ClassVar

from checks.core.figure import Figure, Trace
from checks.joints import sketch
from checks.joints.components import laps
from checks.joints.components.gusset_plate import Gusset
from checks.joints.details import Bolt, Detail, Profile, Steel


@dataclass(frozen=True, slots=True)
class LapBolts:
    """A bolt at each x of `rows` on each z of `lines`."""

    bolt: Bolt
    rows: tuple[float, ...]
    lines: tuple[float, ...] = (0.0,)


@dataclass(frozen=True, slots=True)
class LapWelds:
    """Fillets from the brace's end along both its edges: two on an angle, flat or rod, and four on a slotted tube.

    `slot` is the width cut from a tube's wall; None is the plate's thickness plus 2 mm.
    """

    throat: float
    length: float
    slot: float | None = None


@dataclass(frozen=True, slots=True)
class Tongue:
    """A plate on the brace's axis that is welded to a tube or rod, and bolted to one side of the gusset.

    `end` is the x of its free end.
    """

    end: float
    width: float
    t: float
    steel: Steel


@dataclass(frozen=True, slots=True)
class GussetJoint(Detail):
    """An angle, two angles back to back, a flat, a rod or a slotted tube, whose end is at x = `end`.

    The axes are those of `Gusset`, with x = 0 where the forces are given. The plate lies along the section's h, or
    along its b if `turned`, and an angle's heel is toward -z. Give `bolts` or `welds`, or both with a `tongue`.
    `thread` is the nominal diameter of any thread on a rod, and `cut_thread` is as in `Anchors`.
    """

    kind: ClassVar[str] = "gusset"
    brace: Profile
    gusset: Gusset
    end: float
    bolts: LapBolts | None = None
    welds: LapWelds | None = None
    tongue: Tongue | None = None
    turned: bool = False
    thread: float | None = None
    cut_thread: bool = True


def gusset_sketch(joint: GussetJoint) -> tuple[Figure, ...]:
    outline, far = joint.gusset.outline, 1.3 * max(joint.end, *(x for x, _ in joint.gusset.outline))
    traces = [
        Trace("gusset", (*outline, outline[0])),
        Trace("axis of the brace", ((joint.end, 0.0), (far, 0.0)), "dashed"),
    ]
    traces += [Trace(f"weld {edge.length:.0f}", (edge.start, edge.end), "dimension") for edge in joint.gusset.edges]
    if joint.bolts:
        traces.append(Trace("bolts", tuple((x, z) for x in joint.bolts.rows for z in joint.bolts.lines), "marker"))
    if joint.welds:
        ends = (joint.end, 0.0), (joint.end + joint.welds.length, 0.0)
        traces.append(Trace(f"welds {joint.welds.length:g}", ends, "dimension"))
    if (tongue := joint.tongue) and joint.welds:
        traces.append(
            sketch.box("tongue", tongue.end, joint.end + joint.welds.length, -tongue.width / 2, tongue.width / 2)
        )
    return (Figure("Gusset", tuple(traces), "x [mm]", "z [mm]", to_scale=True),)


def gusset_size(joint: GussetJoint) -> str:
    xs, zs = zip(*joint.gusset.outline, strict=True)
    return f"{laps.span(xs):.0f}x{laps.span(zs):.0f}x{joint.gusset.t:g}"
