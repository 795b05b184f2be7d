"""Choose sections, run the whole check with them, learn from it, and choose again until nothing changes."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from checks.sections import Section
from ifctools import pipeline
from ifctools.resize.bench import Bench
from ifctools.resize.buckling import holders
from ifctools.resize.floors import STIFFNESS_CHECKS, Floor, highest, practical_needs, stiffness_needs
from ifctools.resize.groups import Group, family_of, find_groups
from ifctools.resize.proposal import RISE, Proposal, propose
from ifctools.resize.search import Search, lightest
from ifctools.resize.trial import FINE, Choice, Trial, run_trial

FREE_ROUNDS = 3  # after them sections only grow, so that the rounds end
MOST_ROUNDS = 10
TRIMS, TRIMS_OF_LARGE, LARGE = 10, 2, 1000  # further runs, and the members from which a frame is large
STIFFER = (1, 3, 6)  # the steps up its family by which a group that holds another is tried
MOST_GAIN = 4.0  # in critical load, that stiffer restraints are hoped to bring
BENEFIT_OF_DOUBT = 1.15  # an estimated movement this far over its limit is still worth an analysis
NOT_CONFIRMED = "no section that was tried passed the full check: look at what governs, and at its neighbours"


def resize(
    job: pipeline.Job,
    forces_path: Path | None = None,
    *,
    solve: bool = False,
    target: float | None = None,
    progress: pipeline.Progress = pipeline.silent,
) -> Proposal:
    """Every member whose section changes passes at the target in a full run of the proposal."""
    report = pipeline.check(job, forces_path, solve=solve, progress=progress)
    original = Trial({}, report, target or job.project.resize.target)
    bench = Bench(job, report) if report.forces else None
    groups = find_groups(report, job.rules)
    sizing = Sizing(job, original, groups, progress)
    best = sizing.traded(sizing.trimmed(sizing.verified(sizing.best(bench)))) if bench else original
    notes = {group: sizing.note(group, best) for group in groups}
    return propose(original, best, notes, sizing.runs, settled=sizing.settled)


class Sizing:
    def __init__(
        self, job: pipeline.Job, original: Trial, groups: Sequence[Group], progress: pipeline.Progress
    ) -> None:
        self._job, self._original, self._progress = job, original, progress
        self._open = [group for group in groups if not group.obstacle]
        self._group_of = {i: group for group in self._open for i in group.members}
        self._practical: dict[Group, Floor] = {}
        self._least_area = dict.fromkeys(self._open, 0.0)
        self._setbacks = Counter[Group]()
        self._refused: dict[Group, dict[Section, str]] = {group: {} for group in self._open}
        self._hopeless: set[Group] = set()
        self._further = TRIMS if len(original.standings) < LARGE else TRIMS_OF_LARGE
        self.runs, self.settled = 1, True

    def best(self, bench: Bench) -> Trial:
        best = current = self._original
        results, ratio = current.report.members, current.report.project.resize.span_to_depth
        for group in self._open:
            needs = (practical_needs(results[i], bench.lengths[i].restraints, ratio) for i in group.members)
            self._practical[group] = highest(chain.from_iterable(needs))
        for number in range(MOST_ROUNDS):
            if number >= FREE_ROUNDS:
                for group in self._open:
                    self._raise(group, current.section(group).A)
            groups = [g for g in self._open if number < FREE_ROUNDS or self._must_move(g, current)]
            if not groups:
                return best
            self._progress(f"Choosing sections, round {number + 1}")
            choice = self._choose(groups, current, Bench(self._job, current.report) if number else bench)
            if choice == current.choice:
                return best
            previous, current = current, self._run(choice)
            self._learn(current)
            self._hold_back_holders(previous, current)
            if not self._is_too_slender(current):
                best = min(current, best, key=lambda trial: trial.merit)
        self.settled = False
        return best

    def verified(self, trial: Trial) -> Trial:
        """Take back each change that does not pass."""
        while not all(map(trial.passes, trial.choice)):
            trial = self._run({group: section for group, section in trial.choice.items() if trial.passes(group)})
        return min(trial, self._original, key=lambda candidate: candidate.merit)

    def trimmed(self, best: Trial) -> Trial:
        """Lighten one group at a time: a section that failed beside other changes may well pass on its own."""
        self._least_area = dict.fromkeys(self._open, 0.0)
        bench, too_light = Bench(self._job, best.report, hopeful=True), dict[Group, float]()
        for _ in range(self._further):
            if not (step := self._largest_saving(best, bench)):
                break
            group, section = step
            trial = self._with(best, group, section)
            if objection := trial.objection(best):
                self._refused[group][section] = objection
                too_light[group] = section.A
            else:
                best, bench = trial, Bench(self._job, trial.report, hopeful=True)
            if group in too_light:  # bisect between what failed and what passes
                between = [s.A for s in group.ladder if too_light[group] < s.A <= best.section(group).A]
                self._least_area[group] = between[max(len(between) - 2, 0) // 2] if between else best.section(group).A
        return best

    def traded(self, best: Trial) -> Trial:
        """Stiffen what holds a group that buckles, where that saves more steel than it costs or ends a failure."""
        last_run, tried = self.runs + self._further, set[tuple[Group, Group]]()
        while self.runs < last_run and (pair := next((p for p in self._held_by(best) if p not in tried), None)):
            sound = (t for t in self._trades(best, *pair) if all(map(t.passes, t.choice)) and not t.objection(best))
            if (better := min((best, *sound), key=lambda trial: trial.merit)) is best:
                tried.add(pair)
            best = better
        return best

    def _held_by(self, trial: Trial) -> Iterator[tuple[Group, Group]]:
        """Each group that buckles, with each that holds it. Those that fail come first, and then the heaviest."""
        members = trial.report.model.members
        for group in sorted(self._open, key=lambda g: (trial.passes(g), -sum(members[i].mass or 0 for i in g.members))):
            worst = max(group.members, key=lambda i: trial.report.members[i].utilisation or 0.0)
            yield from ((group, holder) for holder in holders(trial.report, worst, self._group_of))

    def _trades(self, best: Trial, held: Group, holder: Group) -> Iterator[Trial]:
        """Runs with a stiffer holder, and the lightest section that it lets the held group have."""
        now, ideal = best.section(holder), self._lightest(held, best, MOST_GAIN).found or held.ladder[-1]
        stiffer = [s for s in holder.ladder if s.A > now.A and s.Iy >= now.Iy and s.Iz >= now.Iz]
        mass = self._mass(held, best.section(held)) + self._mass(holder, now) if best.passes(held) else math.inf
        for section in (stiffer[step - 1] for step in STIFFER if step <= len(stiffer)):
            if self._mass(holder, section) + self._mass(held, ideal) >= mass:
                return
            yield (trial := self._with(best, holder, section))
            if trial.utilisation(held) > best.utilisation(held) - RISE:
                return
            search = self._lightest(held, trial)
            if search.found and self._mass(held, search.found) + self._mass(holder, section) < mass:
                self._refused[held] |= search.refused
                self._refused[holder][holder.ladder[holder.ladder.index(section) - 1]] = f"restraint to {held.role}"
                yield self._with(trial, held, search.found)

    def _lightest(self, group: Group, trial: Trial, gain: float = 1.0) -> Search:
        search = replace(self._search(group, trial), least_area=0.0)
        return lightest(Bench(self._job, trial.report, gain=gain), trial.report, [search], trial.target)[group]

    def _mass(self, group: Group, section: Section) -> float:
        return section.mass_per_mm * sum(self._job.model.members[i].length for i in group.members)

    def _with(self, trial: Trial, group: Group, section: Section) -> Trial:
        return self._run({g: s for g, s in {**trial.choice, group: section}.items() if g.drawn != (s,)})

    def _largest_saving(self, best: Trial, bench: Bench) -> tuple[Group, Section] | None:
        groups = [g for g in self._open if best.passes(g) and (g in best.choice or len(g.drawn) == 1)]
        searches = [self._search(g, best, BENEFIT_OF_DOUBT) for g in groups]
        savings = {}
        for group, search in lightest(bench, best.report, searches, best.target).items():
            self._refused[group] |= search.refused
            if search.found and search.found.A < best.section(group).A:
                savings[group, search.found] = self._mass(group, best.section(group)) - self._mass(group, search.found)
        return max(savings, key=savings.__getitem__, default=None)

    def note(self, group: Group, final: Trial) -> str:
        """Why it was not resized, or else what rules out the next lighter section."""
        if group.obstacle:
            return group.obstacle
        refused, ladder = self._refused[group], group.ladder
        if group not in final.choice and (len(group.drawn) > 1 or not final.passes(group)):
            if group not in self._hopeless or ladder[-1] not in refused:
                return NOT_CONFIRMED
            heavier = Counter(refused[s] for s in ladder[ladder.index(group.heaviest) :] if s in refused)
            family, why = family_of(group.heaviest), heavier.most_common(1)[0][0]
            return f"nothing in the family {family} suffices ({why}): choose another family, grade or layout"
        place = ladder.index(final.section(group))
        if place == 0:
            return "the lightest of its family"
        return f"not {ladder[place - 1].name}: {refused.get(ladder[place - 1], 'it was not tried in a full run')}"

    def _run(self, choice: Choice) -> Trial:
        self.runs += bool(choice)
        self._progress(f"{'Analysing and checking' if self._original.report.analysed else 'Checking'} the proposal")
        return run_trial(self._job, self._original, choice)

    def _is_too_slender(self, trial: Trial) -> bool:
        return trial.sways_more_than(self._original) and any(_is_lighter(group, trial) for group in trial.choice)

    def _must_move(self, group: Group, current: Trial) -> bool:
        failing = not current.passes(group) and group not in self._hopeless
        return failing or self._least_area[group] > current.section(group).A

    def _raise(self, group: Group, area: float) -> None:
        self._least_area[group] = max(self._least_area[group], area)

    def _choose(self, groups: Sequence[Group], current: Trial, bench: Bench) -> Choice:
        choice, searches = dict(current.choice), [self._search(group, current) for group in groups]
        for group, search in lightest(bench, current.report, searches, current.target).items():
            self._refused[group] |= search.refused
            self._hopeless.discard(group)
            choice.pop(group, None)
            if search.found is None:
                self._hopeless.add(group)
            elif group.drawn != (search.found,):
                choice[group] = search.found
        return choice

    def _search(self, group: Group, current: Trial, leeway: float = 1.0) -> Search:
        needs = list(self._practical[group].items())
        for i in group.members:
            served = self._job.model.members[i].section if self._original.standings[i] == FINE else None
            needs += stiffness_needs(current.report.members[i], leeway * current.target, served)
        uniform = group in current.choice or len(group.drawn) == 1
        proven = current.section(group) if uniform and current.passes(group) else None
        return Search(group, highest(needs), self._least_area[group], proven)

    def _learn(self, trial: Trial) -> None:
        """Rule out the sections that did not pass, and hold back those that have harmed something else."""
        model, before = self._job.model, self._original
        for group in trial.choice:
            if not trial.passes(group):
                self._set_back(group, trial)
        harmed = [
            model.members[i].id
            for i, (was, now) in enumerate(zip(before.standings, trial.standings, strict=True))
            if now > was and not self._cures_itself(i, trial)
        ]
        places = set(trial.failing_joints) - set(before.failing_joints)
        if self._is_too_slender(trial):
            places.add(frozenset())  # no place is to blame, so all lightened groups are
        for group in self._culprits([*places, *({key, *model.graph[key]} for key in harmed)], trial):
            self._raise(group, _halfway(group, trial))

    def _hold_back_holders(self, previous: Trial, trial: Trial) -> None:
        """The estimates took the restraints as they were, so those that were weakened share the blame for buckling."""
        failing = (i for i, standing in enumerate(trial.standings) if standing != FINE)
        for group in {group for i in failing for group in holders(trial.report, i, self._group_of)}:
            if _is_lighter(group, trial) and trial.section(group).A < previous.section(group).A:
                self._raise(group, _halfway(group, trial))

    def _set_back(self, group: Group, trial: Trial) -> None:
        section = trial.choice[group]
        results = [trial.report.members[i] for i in group.members if trial.standings[i] != FINE]
        worst = max(results, key=lambda result: result.utilisation or 0.0)
        over = worst.governing if (worst.utilisation or 0.0) > trial.target else None
        self._refused[group][section] = over.id if over else next(iter(worst.reasons), "not fully checked")
        self._setbacks[group] += 1
        if over and self._setbacks[group] < FREE_ROUNDS and not any(result.open_points for result in results):
            self._raise(group, math.nextafter(section.A, math.inf))
        else:
            self._raise(group, _halfway(group, trial))

    def _cures_itself(self, member: int, trial: Trial) -> bool:
        """Its own group was made lighter, or lacks only strength."""
        group, result = self._group_of.get(member), trial.report.members[member]
        if group is None:
            return False
        too_flexible = any(c.id in STIFFNESS_CHECKS and c.utilisation > trial.target for c in result.checks)
        return _is_lighter(group, trial) or not (too_flexible or result.open_points)

    def _culprits(self, surroundings: Iterable[Iterable[str]], trial: Trial) -> set[Group]:
        """The lightened groups among each set of members; if a set has none, all lightened groups."""
        lighter = {group for group in trial.choice if _is_lighter(group, trial)}
        culprits: set[Group] = set()
        for ids in surroundings:
            near = {group for key in ids if (group := self._group_of.get(self._job.model.index[key])) in lighter}
            if not near:
                return lighter
            culprits.update(filter(None, near))
        return culprits


def _is_lighter(group: Group, trial: Trial) -> bool:
    return trial.section(group).A < group.heaviest.A


def _halfway(group: Group, trial: Trial) -> float:
    """An area between the trial's and the drawn one, and always above the trial's."""
    area = trial.section(group).A
    return max((area + group.heaviest.A) / 2, math.nextafter(area, math.inf))
