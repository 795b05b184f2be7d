"""An I chord under several braces at one node: the gap, and the web that the braces share (Table 7.21, 5.1.5)."""

import math
from dataclasses import dataclass

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code
from checks.core.sheet import Sheet
from checks.en1993_1_8 import lattice_types
from checks.joints.batch import Batch, Evaluation, Note, Trial, against
from checks.joints.details import Profile

_TABLE = "EN 1993-1-8 Table 7.21"
_KNOWN_SHARE = 0.45  # a moment on a node that the analysis knew of leaves half of itself in the chord, on one side


@dataclass(frozen=True, slots=True)
class SecondBrace:
    """On the same face of the chord. `gap` is negative for an overlap. `theta` is its angle to the chord, measured on
    the side away from the first brace, and `own_theta` that of the first brace on the side away from this one."""

    gap: float
    h: float
    t: float
    theta: float
    own_theta: float


class ChordNode:
    """As one brace of depth `h1` sees it. `pull` is its force normal to the chord, and `factor` that of 7.1.1(4)."""

    def __init__(
        self, chord: Profile, h1: float, slope: float, factor: float, annex: Annex, forces: Batch, pull: Floats
    ) -> None:
        self.chord, self.h1, self.slope, self.forces, self.pull = chord, h1, slope, forces, pull
        self.given = {"fy0": chord.steel.fy, "γM5": annex.gamma_M5, "k": factor}
        self.beside = [np.nan_to_num(forces.optional(name)) for name in ("beside_pull", "beside_push")]
        self.shares = lattice_types.classify(pull, self.beside, [np.nan_to_num(forces.optional("across_pull"))])

    def add_second_brace(self, other: SecondBrace, web_Rd: float, negligible: float, result: Evaluation) -> None:
        """`web_Rd` is the first brace's own resistance to yielding of the web."""
        text = "the force in the other brace on this flange is not known: give that member forces too"
        unknown = np.isnan(self.forces.optional("beside_pull"))
        result.notes.append(Note(text, unknown, code=Code.FORCES_INCOMPLETE))
        result.trials.append(self._shared_web(other, web_Rd))
        if other.gap > 0:
            self._add_gap(other.gap, result)
        balanced = self.shares.K * np.abs(self.pull)
        result.notes.append(eccentricity_left_out(self.chord, self.h1, other, balanced, self.forces, negligible))

    def _shared_web(self, other: SecondBrace, web_Rd: float) -> Trial:
        """Braces of one sense load one strip of web, from the outside of one width bw to that of the other."""
        sin, tw = math.cos(self.slope), self.chord.section.tw
        sheet = Sheet(group="chord web under both braces", clause=_TABLE, **self.given)
        alike = np.abs(np.where(self.pull > 0, *self.beside))
        demand = sheet.compute("F,Ed", "|{F1}| + {F2}", unit="N", source="normal to the chord", F1=self.pull, F2=alike)
        sheet.use(g=other.gap, h1=self.h1, h2=other.h, sinθ1=sin, sinθ2=math.sin(other.theta), Nweb_Rd=web_Rd, tw=tw)
        sheet.compute("p", "{g} + {h1} / (2 × {sinθ1}) + {h2} / (2 × {sinθ2})", unit="mm", source="between the braces")
        sheet.compute("F,Rd", "{k} × ({Nweb,Rd} × {sinθ1} + {fy0} × {tw} × {p} / {γM5})", unit="N")
        return against("axial", sheet, demand, where=alike > 0)

    def _add_gap(self, gap: float, result: Evaluation) -> None:
        s, forces, is_K = self.chord.section, self.forces, self.shares.K > 0
        sheet = Sheet(group="chord in shear", clause=_TABLE, A0=s.A, b0=s.b, tf=s.tf, tw=s.tw, r=s.r, **self.given)
        V = sheet.given("V,Ed", np.abs(self.pull), "N", "the brace's force normal to the chord")
        sheet.compute("α", "1 / √(1 + 4 × {g}² / (3 × {tf}²))", g=gap)
        sheet.compute("Av", "{A0} - (2 - {α}) × {b0} × {tf} + ({tw} + 2 × {r}) × {tf}", unit="mm²")
        sheet.compute("V,Rd", "{k} × {fy0} × {Av} / (√3 × {γM5})", unit="N")
        result.trials.append(against("chord_shear", sheet, V, where=is_K))
        low = forces.optional("column_N")
        high, known = np.fmax(forces.optional("column_N_most"), low), ~np.isnan(low)
        axial = sheet.continued()
        axial.group = "chord in the gap"
        axial.use(N0_min=np.nan_to_num(low), N0_max=np.nan_to_num(high), tanφ=abs(math.tan(self.slope)))
        formula = "max(|{N0,min} + {V,Ed} × {tanφ}|, |{N0,max} - {V,Ed} × {tanφ}|)"
        N0 = axial.compute("N0,Ed", formula, unit="N", source="from either side of the node")
        formula = "{k} × {fy0} × ({A0} - {Av} + {Av} × √(1 - min({V,Ed} / {V,Rd}, 1)²)) / {γM5}"
        axial.compute("N0,Rd", formula, unit="N")
        result.trials.append(against("chord_axial", axial, N0, where=is_K & known))
        text = "the chord's force in the gap is not known: give that member forces too"
        result.notes.append(Note(text, is_K & ~known, code=Code.FORCES_INCOMPLETE))


def eccentricity_left_out(
    chord: Profile,
    h1: float,
    other: SecondBrace,
    balanced: Floats,
    forces: Batch,
    negligible: float,
    turned: bool = False,
) -> Note:
    """In a compressed chord, and in any beyond the range of eq. (5.1), the chord's own check needs the moment that
    the braces put on their node. `balanced` is the force that they pass to each other, normal to the chord."""
    s, (least, most) = chord.section, lattice_types.ECCENTRICITY_RANGE
    h0, Wpl = (s.b, s.Wpl_z) if turned else (s.h, s.Wpl_y)
    e = lattice_types.eccentricity(other.gap, h0, h1, other.own_theta, other.h, other.theta)
    arm = abs(e * (1 / math.tan(other.own_theta) + 1 / math.tan(other.theta))) if math.isfinite(e) else 0.0
    moment = balanced * arm * ((forces.optional("column_N") < 0) | (not least <= e / h0 <= most))
    My, Mz = forces.optional("column_My"), np.nan_to_num(forces.optional("column_Mz"))
    shown = np.hypot(My, Mz) if s.shape == "CHS" else np.abs(Mz if turned else My)
    text = (
        f"the braces meet {abs(e):.0f} mm from the chord's axis, and its forces leave out the {{size:.3g}} kNm "
        "that this gives in {combination} (5.1.5): put the eccentricity in the analysis"
    )
    matters = moment / 2 > negligible * Wpl * chord.steel.fy
    return Note(text, (shown < _KNOWN_SHARE * moment) & matters, moment / 1e6, Code.FORCES_INCOMPLETE)
