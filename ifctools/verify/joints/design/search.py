"""The lightest detail that passes, in few types: like ends share that of the hardest among them while they use it."""

from collections.abc import Iterator, Sequence

from checks.core.grouping import grouped
from ifctools.joints.design.catalogue import details_for
from ifctools.joints.design.proposal import Proposal
from ifctools.joints.design.standard import Values
from ifctools.project.joints import Bolts
from ifctools.verify.joints.design.trials import FAILS, PASSES, Attempt, Bench, Score, Task

_WELL_USED = 0.5  # of the hardest end's utilisation, from which another end has no type of its own
_BATCH = 3  # details that are checked at once
_SOUND = Score(PASSES)


def _attempt(task: Task, option: int, values: Values) -> Attempt:
    return Attempt(task, option, Proposal(task.end.tip, task.options[option].support, values))


class Search:
    def __init__(self, bench: Bench, bolts: Bolts) -> None:
        self._bench, self._bolts = bench, bolts

    def solve(self, tasks: Sequence[Task]) -> list[Attempt]:
        """The best attempt for each end that any kind suits. An end is looked at again if a later joint loads it."""
        first = self._by_kind_of_place(tasks)
        passing = [attempt for attempt in first if attempt.score.standing == PASSES]
        again = zip(passing, self._bench.run(passing), strict=True)
        worse = [old.task for old, new in again if new.score > old.score]
        return list({a.task.end.tip.key: a for a in (*first, *self._by_kind_of_place(worse))}.values())

    def _by_kind_of_place(self, tasks: Sequence[Task]) -> list[Attempt]:
        found = []
        for alike in grouped((tuple((o.seat, o.Sj) for o in task.options), task) for task in tasks).values():
            for attempt in self._in_few_types(alike):
                found.append(attempt)
                if attempt.joint and attempt.score.standing == PASSES:
                    self._bench.keep(attempt.joint)
        return found

    def _series(self, task: Task) -> Iterator[tuple[int, tuple[Values, ...]]]:
        for number, option in enumerate(task.options):
            yield from ((number, series) for series in details_for(option.seat, self._bolts))

    def _in_few_types(self, tasks: Sequence[Task]) -> Iterator[Attempt]:
        if (lightest := next(self._series(tasks[0]), None)) is None:
            return
        tried = self._bench.run([_attempt(task, lightest[0], lightest[1][0]) for task in tasks])
        yield from (attempt for attempt in tried if attempt.score == _SOUND)
        hardest_first = sorted((a for a in tried if a.score != _SOUND), key=lambda a: -a.utilisation)
        pending = [attempt.task for attempt in hardest_first]
        while pending:
            best = self._lightest(pending[0])
            others = self._bench.run([_attempt(task, best.option, best.proposal.values) for task in pending[1:]])
            yield best
            yield from (other for other in others if _follows(other, best))
            pending = [other.task for other in others if not _follows(other, best)]

    def _lightest(self, task: Task) -> Attempt:
        """A later series has its turn only if none before it has a detail that passes without an open point."""
        best = None
        for option, series in self._series(task):
            found = self._best_of([_attempt(task, option, values) for values in series])
            best = found if best is None or found.score < best.score else best
            if best.score == _SOUND:
                break
        assert best is not None
        return best

    def _best_of(self, series: Sequence[Attempt]) -> Attempt:
        """The heaviest detail of each size of bolt shows how well the series can do, and so when to stop."""
        (first,) = self._bench.run(series[:1])
        if first.score.standing == PASSES and not first.score.own:
            return first
        heaviest = {attempt.proposal.values.get("bolt_diameter_mm"): attempt for attempt in series[1:]}
        goal = min((first, *self._bench.run(list(heaviest.values()))), key=lambda attempt: attempt.score)
        if goal is first and first.score.standing == PASSES:
            return first
        if goal.score.standing != PASSES and (goal.joint is None or not goal.joint.rules.pinned):
            return goal  # only a pin may be the worse for its size
        for start in range(1, len(series), _BATCH):
            tried = self._bench.run(series[start : start + _BATCH])
            found = min(tried, key=lambda attempt: attempt.score)
            goal = found if found.score <= goal.score else goal
            if goal is found and found.score.standing == PASSES:
                break
        return goal


def _follows(other: Attempt, best: Attempt) -> bool:
    """Whether this end can do no better than with the hardest end's detail, or hardly lighter."""
    if best.score.standing >= FAILS:
        return other.score.standing == best.score.standing and other.utilisation >= _WELL_USED * best.utilisation
    return other.score == best.score and other.utilisation >= _WELL_USED * best.utilisation
