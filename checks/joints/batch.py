"""The forces of all joints of one detail as flat arrays, and the reduction of results to each joint's worst row."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats, Ints, Value
from checks.core.formula import joined
from checks.core.questions import Code, OpenPoint, Remarks
from checks.core.result import Check, Step
from checks.core.sheet import Sheet, at
from checks.joints.inputs import JointForces
from checks.joints.outcome import JointOutcome, Properties

# Forces below 0.01 N and moments below 1 Nmm are rounding errors of the analysis.
_NOISE = np.array([0.01, 0.01, 0.01, 1.0, 1.0, 1.0])
# Stands for the utilisation of a component without resistance, so that results stay finite.
_CEILING = 999.0
_TIE_DIGITS = 9  # of checks that are this much alike, the first names the governing component
Behind = Sequence[Sheet] | Callable[[int], Sequence[Sheet]]


def factored_sheet(group: str, clause: str, annex: Annex, /, **inputs: Value) -> Sheet:
    """A sheet whose formulas can name γM0, γM1 and the γM2 of joints."""
    return Sheet(1, group, clause, γM0=annex.gamma_M0, γM1=annex.gamma_M1, γM2=annex.gamma_M2_joints, **inputs)


class Batch:
    """Vy, Mx and Mz are sizes, without sign. Rows that are not numbers are zero here, and not `valid`."""

    def __init__(self, joints: Sequence[JointForces]) -> None:
        self._joints = joints
        self.counts = np.array([len(joint.names) for joint in joints])
        self.starts = np.cumsum(self.counts) - self.counts
        self.owner = np.repeat(np.arange(len(joints)), self.counts)
        values = np.concatenate([np.asarray(j.values, dtype=float).reshape(len(j.names), 6) for j in joints])
        self.valid: Bools = np.isfinite(values).all(axis=1)
        values[~self.valid] = 0.0
        values[np.abs(values) < _NOISE] = 0.0
        self.N, Vy, self.Vz, Mx, self.My, Mz = np.ascontiguousarray(values.T)
        self.Vy, self.Mx, self.Mz = np.abs(Vy), np.abs(Mx), np.abs(Mz)
        self.service: Bools = self.optional("service") == 1
        self.ultimate: Bools = self.valid & ~self.service

    def optional(self, name: str) -> Floats:
        """One of the optional arrays of the forces; NaN where a joint has none."""
        values = np.full(len(self.owner), np.nan)
        for joint, start in zip(self._joints, self.starts.tolist(), strict=True):
            if (given := getattr(joint, name)) is not None:
                values[start : start + len(joint.names)] = given
        return values

    def anywhere(self, mask: Bools) -> Bools:
        """For each row, whether the mask holds for any row of its joint."""
        return np.logical_or.reduceat(mask, self.starts)[self.owner]

    def worst(self, score: Floats, mask: Bools) -> tuple[Ints, Ints]:
        """The joints that have a row in the mask, and the first such row of each with the highest score."""
        score = np.where(mask, np.nan_to_num(score, nan=np.inf), -np.inf)
        rows = np.flatnonzero(mask & (score == np.maximum.reduceat(score, self.starts)[self.owner]))
        joints, first = np.unique(self.owner[rows], return_index=True)
        return joints, rows[first]

    def rows(self, joint: int) -> slice:
        return slice(self.starts[joint], self.starts[joint] + self.counts[joint])

    def name(self, row: int) -> str:
        joint = self.owner[row]
        return self._joints[joint].names[row - self.starts[joint]]


@dataclass(frozen=True, slots=True)
class Trial:
    """One check on every row. Of trials with one id the worst is kept.

    `sheet` gives the clause and names the component; `behind` gives the sheets that lead up to it, for one row.
    `where` picks the rows that the check applies to, among those of the ultimate limit state unless `any_state`.
    """

    id: str
    sheet: Sheet
    demand: Value
    resistance: Value
    unit: str
    behind: Behind = ()
    where: Bools | None = None
    any_state: bool = False
    component: Callable[[int], str] | None = None

    def steps(self, row: int, lead: Sequence[Sheet] = ()) -> list[Step]:
        behind = self.behind(row) if callable(self.behind) else self.behind
        sheets = (*behind, self.sheet)
        return [step for sheet in (*lead, *sheets, *self._ratio(sheets, row)) for step in sheet.steps(row)]

    def _ratio(self, sheets: Sequence[Sheet], row: int) -> list[Sheet]:
        """The closing line, unless the sheet has its own."""
        demand, resistance = at(self.demand, row), at(self.resistance, row)
        if "u" in self.sheet or resistance <= 0:
            return []

        def named(value: Value) -> str | None:
            return next(filter(None, (sheet.symbol_of(value) for sheet in reversed(sheets))), None)

        Rd = named(self.resistance) or "resistance"
        Ed = named(self.demand) or (Rd.replace(",Rd", ",Ed") if ",Rd" in Rd else "demand")
        sheet, sides = Sheet(group=self.sheet.group, clause=self.sheet.clause), {Ed: demand, Rd: resistance}
        sheet.use(**sides)
        sheet.compute("u", joined(" / ", (Ed, Rd)))
        return [sheet]


def against(check: str, sheet: Sheet, demand: Value, behind: Behind = (), where: Bools | None = None) -> Trial:
    """A force against the resistance that the sheet ends with."""
    return Trial(check, sheet, demand, sheet.value(sheet.result), "N", behind, where)


@dataclass(frozen=True, slots=True)
class Note:
    """For each joint with an ultimate row in `where`: an open point with a `code`, else an assumption.

    The text may hold `{combination}` and `{size}`, which are filled from the row with the largest `size`.
    """

    text: str
    where: Bools
    size: Floats | None = None
    code: Code | None = None


@dataclass(slots=True)
class Evaluation:
    """`lead` opens the calculation of every trial."""

    lead: Sequence[Sheet] = ()
    trials: list[Trial] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    support_torque: Floats | None = None


class Model(ABC):
    """A detail with its resistances worked out. The constructor raises DetailError if it cannot be checked."""

    properties: Properties
    open_points: Sequence[OpenPoint] = ()
    assumptions: Sequence[str] = ()

    @abstractmethod
    def evaluate(self, forces: Batch) -> Evaluation: ...


def uncovered(what: str, moment: Floats, reference: float, share: float, why: str) -> list[Note]:
    """A reason wherever a moment that no method covers exceeds `share` of a reference resistance.

    A smaller one is shown as an assumption, unless it is below a hundredth of that threshold.
    """
    limit = share * reference
    start, threshold = f"{what} of {{size:.3g}} kNm in {{combination}} is", f"{limit / 1e6:.3g} kNm"
    reason = (
        f"{start} not checked and exceeds the {threshold} taken as negligible; {why}: "
        "release it in the analysis, or check it by other means"
    )
    ignored = (moment > limit / 100) & (moment <= limit)
    return [
        Note(reason, moment > limit, moment / 1e6, Code.NOT_COVERED),
        Note(f"{start} ignored, as it is below {threshold}", ignored, moment / 1e6),
    ]


class _Worst(NamedTuple):
    check: Check
    trial: Trial
    row: int


def _checks(evaluation: Evaluation, forces: Batch) -> list[dict[str, _Worst]]:
    found: list[dict[str, _Worst]] = [{} for _ in forces.counts]
    for trial in evaluation.trials:
        mask = forces.valid if trial.any_state else forces.ultimate
        mask = mask if trial.where is None else mask & trial.where
        if not mask.any():
            continue
        demand, resistance = (np.broadcast_to(value, mask.shape) for value in (trial.demand, trial.resistance))
        ratio = np.minimum(demand / np.maximum(resistance, 1e-9), _CEILING)  # NaN stays, and outranks any number
        joints, rows = forces.worst(ratio, mask)
        columns = (joints, rows, ratio[rows], demand[rows], resistance[rows])
        for joint, row, u, Ed, Rd in zip(*(column.tolist() for column in columns), strict=True):
            if trial.id not in found[joint] or math.isnan(u) or u > found[joint][trial.id].check.utilisation:
                steps = partial(trial.steps, row, evaluation.lead)
                check = Check(trial.id, trial.sheet.clause, u, Ed, Rd, trial.unit, forces.name(row), None, steps)
                found[joint][trial.id] = _Worst(check, trial, row)
    return found


def _remarks(notes: Sequence[Note], forces: Batch) -> Remarks[int]:
    remarks: Remarks[int] = Remarks()
    for note in notes:
        if not (mask := note.where & forces.ultimate).any():
            continue
        size = np.zeros(mask.shape) if note.size is None else note.size
        for joint, row in zip(*(column.tolist() for column in forces.worst(size, mask)), strict=True):
            text = note.text.format(size=at(size, row), combination=forces.name(row))
            if note.code:
                remarks.ask([joint], OpenPoint(note.code, text))
            else:
                remarks.assume([joint], text)
    for joint, row in zip(*forces.worst(np.zeros(len(forces.valid)), ~forces.valid), strict=True):
        text = f"the forces of {forces.name(row)} are not numbers: correct the force table"
        remarks.ask([int(joint)], OpenPoint(Code.BAD_VALUE, text))
    only_service = np.flatnonzero(np.logical_and.reduceat(forces.service, forces.starts)).tolist()
    text = "there are no forces for the ultimate limit state: add such a combination"
    remarks.ask(only_service, OpenPoint(Code.NO_FORCES, text))
    return remarks


def outcomes(kind: str, model: Model, forces: Batch) -> list[JointOutcome]:
    evaluation = model.evaluate(forces)
    torque = evaluation.support_torque
    remarks, results = _remarks(evaluation.notes, forces), []
    for joint, checks in enumerate(_checks(evaluation, forces)):
        facts = dict(model.properties.facts)
        if checks:
            _, trial, row = max(checks.values(), key=lambda found: round(found.check.utilisation, _TIE_DIGITS))
            facts["governing_component"] = trial.component(row) if trial.component else trial.sheet.group
        outcome = JointOutcome(
            kind=kind,
            properties=model.properties,
            checks=tuple(found.check for found in checks.values()),
            open_points=(*model.open_points, *remarks.open_points.get(joint, ())),
            assumptions=(*model.assumptions, *remarks.assumptions.get(joint, ())),
            facts=facts,
            support_torque=None if torque is None else torque[forces.rows(joint)],
        )
        results.append(outcome)
    return results
