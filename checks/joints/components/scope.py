"""What keeps a joint from passing outside the range of its rules."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.questions import Code, OpenPoint
from checks.core.sheet import Sheet, at
from checks.joints.batch import Batch, Behind, Evaluation, Note, Trial
from checks.joints.inputs import JointForces
from checks.joints.outcome import Component, DetailError

ROUNDING = 0.15  # mm, by which measured sizes may miss a limit


def require_sizes(**sizes: float | None) -> None:
    """A size that is None is not known, or does not apply."""
    for name, size in sizes.items():
        if size is not None and not size > 0:
            raise DetailError(f"the {name.replace('_', ' ')} must be above zero")


def require_clearances(**sizes: float) -> None:
    for name, size in sizes.items():
        if not size >= 0:
            raise DetailError(f"the {name.replace('_', ' ')} must not be negative")


def outside(rules: str, limits: Mapping[str, bool]) -> list[OpenPoint]:
    """An open point for each limit that does not hold. The keys say what is wrong then."""
    remedy = f"which is outside {rules}: change the detail, or check it by other means"
    return [OpenPoint(Code.NOT_COVERED, f"{text}, {remedy}") for text, holds in limits.items() if not holds]


def not_covered(text: str, where: Bools) -> Note:
    return Note(f"in {{combination}}, {text}: check it by other means", where, code=Code.NOT_COVERED)


def uncovered_force(what: str, force: Floats, reference: float, share: float, why: str) -> list[Note]:
    """As `batch.uncovered`, for a force."""
    limit = share * reference
    start, threshold = f"{what} of {{size:.3g}} kN in {{combination}}", f"{limit / 1e3:.3g} kN"
    reason = f"{start} exceeds the {threshold} taken as negligible; {why}: check it by other means"
    ignored = (force > limit / 100) & (force <= limit)
    return [
        Note(reason, force > limit, force / 1e3, Code.NOT_COVERED),
        Note(f"{start} is ignored, as it is below {threshold}", ignored, force / 1e3),
    ]


def usage(check: str, sheet: Sheet, formula: str, behind: Behind = (), where: Bools | None = None) -> Trial:
    """Ends the sheet with the formula of its utilisation."""
    return Trial(check, sheet, sheet.compute("u", formula), 1.0, "-", behind, where)


def add_on_safe_guess(result: Evaluation, trial: Trial, missing: str, code: Code = Code.NO_DETAIL) -> None:
    """A check that rests on the worst value of something unknown can pass, but its failure proves nothing."""
    fails = np.asarray(trial.demand > trial.resistance)
    applies = np.ones_like(fails) if trial.where is None else trial.where
    result.trials.append(replace(trial, where=applies & ~fails))
    result.notes.append(Note(missing, applies & fails, code=code))


def unit_force(component: str, sign: float = 1.0) -> Batch:
    """One row with 1 N or 1 Nmm."""
    values = [sign * (name == component) for name in ("N", "Vy", "Vz", "Mx", "My", "Mz")]
    return Batch([JointForces(("",), np.array([values]))])


def resistances(under_unit_force: Evaluation, note: str) -> list[Component]:
    """The force at which each check that grows with it is used up. Of checks with one title, the least."""
    found: dict[str, Component] = {}
    for trial in under_unit_force.trials:
        if trial.id != "detailing" and at(trial.demand, 0) > 0 and (trial.where is None or trial.where[0]):
            name, force = trial.sheet.group, at(trial.resistance, 0) / at(trial.demand, 0)
            if name not in found or force < found[name].resistance:
                found[name] = Component(name, trial.sheet.clause, force, note=note)
    return list(found.values())


def strut_action(compressed: Bools, restrained: bool) -> Note:
    """6.2.7.1(15), for a splice."""
    text = (
        "the splice is in a strut in {combination}, and takes moments from its buckling that are not checked: "
        "state that it lies next to a lateral restraint, or check it by other means"
    )
    return Note(text, compressed & (not restrained), code=Code.SPLICE_HELD)
