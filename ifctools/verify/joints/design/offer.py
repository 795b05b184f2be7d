"""The question whether to propose details, for the joints that have none."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from checks.core.questions import Answer, rule
from ifctools.geometry.axes import Vec
from ifctools.joints.questions import NO_DETAIL
from ifctools.joints.recognition import Connections
from ifctools.model.elements import Skipped
from ifctools.model.model import Model
from ifctools.verify.report import JointResult

_NEAR = 600.0  # mm from a node, within which a part may belong to its joint
_PROMPT = "No detail was found for {n} {joint|joints}. Shall standard details be proposed?"
_ANSWERS = (
    ("Yes: propose the lightest standard details that pass", True),
    ("No: the details are described or checked elsewhere", False),
)


def near_loose_parts(model: Model, skipped: Iterable[Skipped]) -> Callable[[Vec], bool]:
    """Tells the places where the model has a detail that was not recognised."""
    loose = {part.id for part in skipped}
    centres = np.array([part.centre for part in model.parts if part.id in loose]).reshape(-1, 3)
    centres = centres[np.isfinite(centres).all(axis=1)]
    if not len(centres):
        return lambda _: False
    from scipy.spatial import cKDTree

    tree = cKDTree(centres)
    return lambda point: bool(tree.query(point)[0] < _NEAR)


def with_offers(
    joints: Sequence[JointResult], connections: Connections, has_parts: Callable[[Vec], bool]
) -> Iterator[JointResult]:
    """A joint is asked about if it has no parts, and an end of which no rule says `design`."""
    model, book = connections.context.model, connections.context.book
    nodes = {node.id: node for node in model.joints}
    for joint in joints:
        node = nodes.get(joint.id) if joint.open_points == (NO_DETAIL,) else None
        ends = [c.member for c in node.contacts if c.end and c.member in joint.members] if node else []
        if all(book.gives(member, "design") for member in ends) or has_parts(joint.position):
            yield joint
            continue
        unsaid = [member for member in joint.members if not book.gives(member, "design")]
        answers = tuple(Answer(label, (rule("joints", unsaid, design=value),)) for label, value in _ANSWERS)
        yield replace(joint, open_points=(replace(NO_DETAIL, prompt=_PROMPT, answers=answers),))
