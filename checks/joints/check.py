"""The entry points: check one joint, or all joints of one detail at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from checks.annex import Annex, load_annex
from checks.joints.batch import Batch, Model, outcomes
from checks.joints.details import Detail
from checks.joints.inputs import JointForces, Options
from checks.joints.kinds import KINDS
from checks.joints.outcome import DetailError, JointOutcome

_DEFAULTS = Options()


@lru_cache(maxsize=4096)
def joint_model(detail: Detail, annex: Annex, options: Options) -> Model:
    """The detail with its resistances. Raises DetailError if no rule covers it."""
    kind = KINDS[detail.kind]
    model = kind.model(detail, annex, options)
    model.properties = replace(model.properties, figures=(*kind.sketch(detail), *model.properties.figures))
    return model


def check_joints(
    detail: Detail, forces: Sequence[JointForces | None], annex: Annex, options: Options = _DEFAULTS
) -> list[JointOutcome]:
    """One outcome for each entry of `forces`. A joint without forces has the detail's properties and no checks.

    A detail that cannot be built or that no rule covers gives outcomes with the reason, and nothing else.
    """
    try:
        model = joint_model(detail, annex, options)
    except DetailError as error:
        return [JointOutcome(detail.kind, open_points=(error.point,))] * len(forces)
    except (ArithmeticError, ValueError):
        point = DetailError("its dimensions leave a component without resistance").point
        return [JointOutcome(detail.kind, open_points=(point,))] * len(forces)
    points, facts = tuple(model.open_points), model.properties.facts
    unloaded = JointOutcome(detail.kind, model.properties, (), points, tuple(model.assumptions), facts)
    loaded = [joint for joint in forces if joint and joint.names]
    results = iter(outcomes(detail.kind, model, Batch(loaded)) if loaded else ())
    return [next(results) if joint and joint.names else unloaded for joint in forces]


def check_joint(
    detail: Detail, forces: JointForces | None = None, annex: Annex | None = None, options: Options = _DEFAULTS
) -> JointOutcome:
    """As `check_joints`, for one joint. The annex defaults to the recommended values."""
    return check_joints(detail, [forces], annex or load_annex(), options)[0]
