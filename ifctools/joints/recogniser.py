"""How one kind of joint is found. Its rules are the `JointKind` of the same name in `checks.joints`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from checks.joints import Detail
from ifctools.joints import declared
from ifctools.joints.completion import Drill
from ifctools.joints.connection import Connection
from ifctools.joints.face import Tip
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification
from ifctools.model.elements import Member


@dataclass(frozen=True, slots=True, kw_only=True)
class Recogniser:
    """Kinds that only their measurements tell apart share one `from_parts`.

    For a joint that a rule describes, `place` finds the support and the face, given the plate's thickness, or None
    if this end cannot have such a joint. Then, if the rule has all `keys`, `from_rule` builds the detail, given the
    other members at the node.
    """

    kind: str
    from_parts: Callable[[Site, Context], Connection | None]
    from_rule: Callable[[Specification, Sequence[Member]], Detail | None]
    keys: tuple[str, ...] = ()
    place: Callable[[str, Tip, declared.Neighbours, float], Connection | None] = declared.on_support
    drill: Drill | None = None  # where a rule puts the bolts of plates that the model has without any
    needs_support: bool = True  # another member at the node
    unbolted_ends: Callable[[Context], Iterable[Tip]] = lambda _: ()  # to look at, besides those with parts nearby
