"""Check proposed details by the same steps as any other joint, and say how well each does."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from checks.core.questions import Code
from checks.joints import JointOutcome, check_joints
from ifctools.analysis.result import JointBehaviour
from ifctools.forces.array import Forces
from ifctools.joints.connection import Connection
from ifctools.joints.design.ends import Key, OpenEnd
from ifctools.joints.design.proposal import Proposal, built
from ifctools.joints.design.seat import Seat
from ifctools.model.elements import Member
from ifctools.verify.joints.design.fixity import Shortfall, shortfall
from ifctools.verify.joints.forces import Loading, Transfer
from ifctools.verify.joints.places import Named
from ifctools.verify.joints.results import result_of
from ifctools.verify.joints.verdicts import JointDesign
from ifctools.verify.report import JointResult

PASSES, FAILS, UNSUITED = range(3)
_USUAL_SPAN = 20.0  # depths. 5.2.2.5 has no class for a cantilever, so it counts as a beam of at least this span


class Option(NamedTuple):
    """Something to fix an end to, with the stiffness that the structure has there."""

    support: Member | None
    seat: Seat
    Sj: float


class Task(NamedTuple):
    end: OpenEnd
    options: tuple[Option, ...]
    cantilever: bool


class Score(NamedTuple):
    """The least is the best. `own` and `placed` count the open points of the sizes, and of where the joint stands."""

    standing: int
    excess: float = 0.0  # the utilisation of one that fails
    placed: int = 0
    own: int = 0


class Attempt(NamedTuple):
    task: Task
    option: int
    proposal: Proposal
    score: Score = Score(UNSUITED)
    joint: Connection | None = None
    result: JointResult | None = None
    shortfall: Shortfall | None = None
    has_spring: bool = False

    @property
    def utilisation(self) -> float:
        return (self.result and self.result.utilisation) or 0.0


class Bench:
    """`analysed` says that the forces are the built-in analysis's, whose frame may rely on its joints against sway."""

    def __init__(self, design: JointDesign, forces: Forces, *, analysed: bool) -> None:
        self._design, self._analysed = design, analysed
        self._context, self._nodes = design.connections.context, design.connections.nodes
        self._transfer = Transfer(self._context.model, self._nodes, forces)
        self._of_member: dict[str, dict[Key, Connection]] = defaultdict(dict)
        for joint in design.connections.found:
            self.keep(joint)

    def keep(self, joint: Connection) -> None:
        """Later attempts have it as a neighbour."""
        self._of_member[joint.tip.member.id][joint.tip.key] = joint

    def _neighbours(self, end: OpenEnd) -> list[Connection]:
        contacts = end.node.contacts if end.node else ()
        return [joint for c in contacts if c.end and (joint := self._of_member[c.member].get((c.member, c.end)))]

    def run(self, attempts: Sequence[Attempt]) -> list[Attempt]:
        joints = [built(a.proposal, self._context, self._nodes, self._neighbours(a.task.end)) for a in attempts]
        covered = list(filter(None, joints))
        loadings = dict(zip(covered, self._transfer.loadings(covered), strict=True)) if covered else {}
        by_detail = defaultdict(list)
        for joint in covered:
            by_detail[joint.detail].append(joint)
        outcomes: dict[Connection, JointOutcome] = {}
        for detail, alike in by_detail.items():
            assert detail is not None
            forces = [loadings[joint].forces for joint in alike]
            outcomes.update(
                zip(alike, check_joints(detail, forces, self._design.annex, self._design.options), strict=True)
            )
        bare = (Attempt(a.task, a.option, a.proposal) for a in attempts)
        return [self._judged(a, j, outcomes[j], loadings[j]) if j else a for a, j in zip(bare, joints, strict=True)]

    def _judged(self, attempt: Attempt, joint: Connection, outcome: JointOutcome, loading: Loading) -> Attempt:
        """Questions, and doubts about the forces, are the same for every detail."""
        place = Named("", (0.0, 0.0, 0.0), (), joint)
        result = result_of(place, "", outcome, loading, JointBehaviour({}), self._design.annex)
        attempt = attempt._replace(joint=joint, result=result, has_spring=outcome.properties.spring is not None)
        if not result.checks or any(point.code is Code.MOMENT_AT_PIN for point in result.open_points):
            return attempt
        if outcome.status == "fail":
            return attempt._replace(score=Score(FAILS, outcome.utilisation or 0.0))
        task, length = attempt.task, joint.tip.member.length
        span = max(2 * length, _USUAL_SPAN * joint.tip.section.h) if task.cantilever else length
        may_sway = self._analysed and not task.cantilever
        short = shortfall(joint, outcome, task.options[attempt.option].Sj, span, may_sway=may_sway)
        own = sum(not point.prompt and point in outcome.open_points for point in result.open_points)
        placed = sum(not point.prompt for point in joint.open_points)
        return attempt._replace(
            score=Score(PASSES, 0.0, placed, 3 * own + (short.size if short else 0)), shortfall=short
        )
