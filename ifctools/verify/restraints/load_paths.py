"""Work out what carries what, from the ground up. A tip that nothing carries is the tip of a cantilever."""

from collections import deque
from collections.abc import Iterable, Iterator
from math import inf

from ifctools.geometry.vectors import UPRIGHT
from ifctools.verify.restraints.evidence import Evidence
from ifctools.verify.restraints.runs import STEEP, STRAIGHT, Network, Piece, Run, Stop, cosine

INCLINED = 0.3  # |vertical component| of a member that can prop or hang a joint
GROUND_BAND = 500.0  # feet this near the lowest one stand on the ground
SHORT_LEG = 1200.0  # a post may reach this far below the member that it is fixed to
STOREY = 2500.0  # a shorter column that stands on steel is a post or a web member
FOOT = "an assumed support at its foot"
DIAGRAM = "a support that its moment diagram shows"
AT_JOINT = "a support at its joint"
ROOT = "a fixed end that its forces show"
WALL = "an assumed support at each end, outside the model"
GROUND = Run()


def vertical_axis(piece: Piece) -> int:
    """1 if its y is nearer the vertical than its z, else 2."""
    return 1 if abs(piece.axes[1][2]) > abs(piece.axes[2][2]) else 2


def _level(stop: Stop) -> float:
    return stop.piece.member.start[2] + stop.x * stop.piece.axes[0][2]


def _is_column(piece: Piece) -> bool:
    return piece.slope > UPRIGHT or _named_column(piece)


def _named_column(piece: Piece) -> bool:
    return piece.member.ifc_class.startswith("IfcColumn")


def _alone(run: Run) -> bool:
    return all(stop.joint is None for stop in run.stops)


def _stiffness(run: Run) -> float:
    return max(piece.member.section.Iy if piece.member.section else 0.0 for piece in run.pieces)


def _alike(run: Run, main: Run) -> bool:
    parallel = abs(cosine(run.pieces[0].axes[0], main.pieces[0].axes[0])) > STRAIGHT
    return run is main or (parallel and run.extent > 0.95 * main.extent and _stiffness(run) > 0.5 * _stiffness(main))


class LoadPaths:
    """Sources of support are tried in order of trust, and each is followed through the structure before the next."""

    def __init__(self, network: Network, evidence: Evidence) -> None:
        self.joints = network.joints
        self.carriers: list[list[Run]] = [[] for _ in network.joints]  # the first is the one that came first
        self.standing: set[Run] = set()  # columns and struts
        self.spanning: set[Run] = set()  # carried at two places or more
        self.columns: dict[Run, Stop] = {}  # with the foot of each
        self._evidence = evidence
        self._anchors: dict[Run, list[Stop]] = {run: [] for run in network.runs}
        self._outer: dict[Run, tuple[Stop, ...]] = {}
        self._overhung: dict[int | None, Stop] = {}  # by joint, the cantilever that carries all else there

        runs = network.runs
        feet = {run: foot for run in runs if (foot := self._foot(run))}
        self._from_the_ground(runs, feet)
        self._from_outside([run for run in runs if run not in self.standing], feet)
        self._perch([run for run in runs if not self._anchors[run]])

    def _from_the_ground(self, runs: list[Run], feet: dict[Run, Stop]) -> None:
        lowest = min(map(_level, feet.values()), default=0.0)
        on_ground = [foot for foot in feet.values() if foot.support or self._on_ground(foot, lowest)]
        self.standing.update(foot.piece.run for foot in on_ground)
        self.standing.update(run for run, foot in feet.items() if _named_column(foot.piece) and foot.joint is not None)
        self.columns = {run: foot for run, foot in feet.items() if run in self.standing and _is_column(foot.piece)}
        self._support([*on_ground, *(stop for run in runs for stop in run.stops if stop.support)], FOOT)
        beams = (run for run in runs if run not in self.standing)
        self._overhung = {stop.joint: stop for run in beams for stop in self._cantilever_stops(run)}
        self._rest([(stop, arm) for arm in self._overhung.values() for stop in self._others_at(arm)])

    def _from_outside(self, beams: list[Run], feet: dict[Run, Stop]) -> None:
        """Supports that the model does not hold, such as walls."""
        self._support([s for run in beams for s in self._fixed_end(run)], ROOT)
        self._support([s for run in beams for s in run.terminals if s.joint is None and self._propped(s)], DIAGRAM)
        self._support([s for run in beams if run not in feet for s in self._on_walls(run)], WALL)
        adrift = {run: foot for run, foot in feet.items() if self._adrift(run, foot)}
        self.standing.update(adrift)
        self.columns |= {run: foot for run, foot in adrift.items() if _is_column(foot.piece)}
        self._support(adrift.values(), FOOT)
        beams = [run for run in beams if run not in adrift]
        for run in sorted((run for run in beams if run not in self.spanning), key=lambda run: -_stiffness(run)):
            self._support([stop for stop in run.terminals if self._propped(stop)], DIAGRAM)
        self._rest_on_walls([run for run in beams if not self._anchors[run]])

    def outermost(self, run: Run) -> tuple[Stop, ...]:
        """The first and the last place where something else carries the run."""
        return self._outer.get(run, ())

    def overhangs(self, stop: Stop) -> bool:
        """Whether the run is a cantilever here, which what it meets does not hold up."""
        arm = self._overhung.get(stop.joint)
        return arm is not None and arm.piece.run is stop.piece.run

    def is_post(self, run: Run) -> bool:
        """A short column that stands on steel."""
        return run in self.columns and run.extent < STOREY and not self.columns[run].support

    def carried_by_others(self, stop: Stop) -> list[Run]:
        return [] if stop.joint is None else [run for run in self.carriers[stop.joint] if run is not stop.piece.run]

    def carrier_at(self, stop: Stop) -> str:
        """The name of what carries the run at a joint."""
        assert stop.joint is not None
        carriers, meeting = self.carried_by_others(stop), self.joints[stop.joint]
        return next((other.piece.name for other in meeting if other.piece.run in carriers), AT_JOINT)

    def anchored_elsewhere(self, stop: Stop) -> bool:
        """Whether the run is fixed somewhere else, so that it can restrain what it meets here."""
        others = (other for other in stop.piece.run.stops if other.joint is None or other.joint != stop.joint)
        return any((other.support and other.joint is None) or self.carried_by_others(other) for other in others)

    def span_at(self, stop: Stop) -> float:
        """The distance between the carried places on either side; infinite on an overhang."""
        places = [anchor.s - stop.s for anchor in self._anchors[stop.piece.run] if anchor.joint != stop.joint]
        return min((s for s in places if s >= 0), default=inf) - max((s for s in places if s <= 0), default=-inf)

    def root_of(self, tip: Stop) -> float:
        """The run coordinate of the carried place nearest to a tip, or else of the far end."""
        run = tip.piece.run
        far = max(run.stops[0], run.stops[-1], key=lambda stop: abs(stop.s - tip.s))
        others = (stop for stop in self._anchors[run] if stop is not tip)
        return min(others, key=lambda stop: abs(stop.s - tip.s), default=far).s

    def _foot(self, run: Run) -> Stop | None:
        if any(piece.slope <= STEEP for piece in run.pieces) or not run.terminals:
            return None
        return min(run.terminals, key=_level) if _is_column(run.pieces[0]) or not _alone(run) else None

    def _on_ground(self, foot: Stop, lowest: float) -> bool:
        """Hangers, parapet posts and the verticals of a truss have a lower end too, but stand on nothing."""
        piece, run, low = foot.piece, foot.piece.run, _level(foot) < lowest + GROUND_BAND
        if foot.joint is not None:
            meeting = self.joints[foot.joint]
            if all(stop.end and stop.piece.slope > INCLINED for stop in meeting):
                return low or _named_column(piece)
            return low and _named_column(piece) and (run.extent > STOREY or all(stop.terminal for stop in meeting))
        if not low and self._evidence.hangs(piece):
            return False
        joined = [abs(stop.s - foot.s) for stop in run.stops if stop.joint is not None]
        if not joined or self._evidence.bears(piece):
            return True
        if min(joined) < min(SHORT_LEG, run.extent - max(joined)) and max(joined) < SHORT_LEG:
            return False
        return low or (_named_column(piece) and max(joined) > SHORT_LEG)

    def _adrift(self, run: Run, foot: Stop) -> bool:
        """Whether a column meets nothing that could carry it."""
        if not _named_column(foot.piece) and (foot.joint is not None or self._evidence.hangs(foot.piece)):
            return False
        below = self._neighbours(run) if foot.joint is None else [stop.piece.run for stop in self.joints[foot.joint]]
        return not (self._anchors[run] or any(self._anchors[other] for other in below))

    def _cantilever_stops(self, run: Run) -> Iterator[Stop]:
        """Those beyond its last support, where the run hogs and shows no prop, or is stiffer than all that it meets."""
        for tip in run.terminals if self._anchors[run] else ():
            root = self.root_of(tip)
            beyond = [stop for stop in run.stops if (stop.s - root) * (tip.s - root) > 0 and stop.joint is not None]
            if not beyond or tip.support or self.carried_by_others(tip):
                continue
            diagram = self._evidence.diagram(tip, root, vertical_axis(tip.piece))
            if diagram and diagram.propped:
                continue
            for stop in beyond:
                others = [other.piece.run for other in self._others_at(stop)]
                lighter = all(_stiffness(other) < _stiffness(run) for other in others)
                if others and (lighter or self._evidence.hogs(tip.piece)) and not self.carried_by_others(stop):
                    yield stop

    def _fixed_end(self, run: Run) -> list[Stop]:
        if len(run.pieces) > 1 or self._anchors[run] or not _alone(run):
            return []
        root = self._evidence.cantilever_root(run.pieces[0])
        return [stop for stop in run.terminals if stop.x == root]

    def _rest_on_walls(self, loose: list[Run]) -> None:
        """A floor or truss with no support in the model rests on the ends of its main member and those like it."""
        seen: set[Run] = set()
        for main in sorted(loose, key=lambda run: -round(_stiffness(run) ** 0.25) * round(run.extent, -1)):
            if self._anchors[main] or any(self._anchors[other] for other in self._neighbours(main)):
                continue
            group = [main]
            seen.add(main)
            for run in group:
                found = dict.fromkeys(r for r in self._neighbours(run) if r not in seen and not self._anchors[r])
                seen.update(found)
                group += found
            self._support([stop for run in group if _alike(run, main) for stop in run.terminals], WALL)

    def _perch(self, loose: list[Run]) -> None:
        """What is left rests on whatever it meets that has a support."""
        while loose:
            met = ((stop, other) for run in loose for stop in run.stops for other in self._others_at(stop))
            reached = self._rest([(stop, other) for stop, other in met if self._anchors[other.piece.run]])
            loose = list(dict.fromkeys(r for run in reached for r in self._neighbours(run) if not self._anchors[r]))

    def _rest(self, pairs: list[tuple[Stop, Stop]]) -> Iterable[Run]:
        """The first of each pair rests on the second, and gives it no support in return."""
        for stop, seat in pairs:
            run, stop.shared = stop.piece.run, False
            if _is_column(stop.piece) and stop is self._foot(run):
                self.standing.add(run)
                self.columns[run] = stop
            if self.columns.get(run, stop) is stop:
                stop.support = stop.support or seat.piece.name
        return self._support([stop for stop, _ in pairs if stop.support], "")

    def _propped(self, tip: Stop) -> bool:
        if tip.support or self.carried_by_others(tip):
            return False
        diagram = self._evidence.diagram(tip, self.root_of(tip), vertical_axis(tip.piece))
        if diagram is None or (diagram.overhangs and not self._anchors[tip.piece.run]):
            return False
        return diagram.propped and (tip.joint is None or diagram.free_at_tip)

    def _on_walls(self, run: Run) -> list[Stop]:
        """The open ends of a beam that nothing in the model carries, unless its forces are a cantilever's."""
        ends = [stop for stop in run.terminals if stop.joint is None]
        if len(ends) != 2 or any(stop.support != DIAGRAM for stop in self._anchors[run]):
            return []
        if self._anchors[run] and any(self._evidence.hogs(piece) for piece in run.pieces):
            return []
        return [stop for stop in ends if not stop.support]

    def _others_at(self, stop: Stop) -> list[Stop]:
        meeting = () if stop.joint is None else self.joints[stop.joint]
        return [other for other in meeting if other.piece.run is not stop.piece.run]

    def _neighbours(self, run: Run) -> list[Run]:
        return [other.piece.run for stop in run.stops for other in self._others_at(stop)]

    def _support(self, stops: Iterable[Stop], words: str) -> Iterable[Run]:
        """Returns the runs that this gave something to rest on."""
        queue: deque[Run] = deque()
        for stop in stops:
            stop.support = stop.support or words
            stop.shared &= stop.support != DIAGRAM
            if stop.held[2] and stop not in self._anchors[stop.piece.run]:
                self._anchors[stop.piece.run].append(stop)
                queue.append(stop.piece.run)
                if stop.joint is not None and stop.shared:
                    self._carry(stop, GROUND, queue)
        queue = deque(sorted(dict.fromkeys(queue), key=lambda run: run not in self.standing))
        done: dict[Run, int] = {}
        while queue:
            run = queue.popleft()
            if done.get(run) != len(self._anchors[run]):
                done[run] = len(self._anchors[run])
                self._pass_on(run, queue)
        return done

    def _pass_on(self, run: Run, queue: deque[Run]) -> None:
        """A run carries the joints between its supports or, if it can prop or hang them, all of its joints."""
        anchors = self._anchors[run]
        first, last = min(anchors, key=lambda stop: stop.s), max(anchors, key=lambda stop: stop.s)
        self._outer[run] = (first, last)
        low, high = first.s, last.s
        if high - low > 0.1 * run.extent:
            self.spanning.add(run)
        inclined = all(piece.slope > INCLINED for piece in run.pieces)
        for stop in run.stops:
            within = run in self.spanning and low - 1 <= stop.s <= high + 1
            if stop.joint is not None and stop.shared and (inclined or within):
                self._carry(stop, run, queue)

    def _carry(self, stop: Stop, carrier: Run, queue: deque[Run]) -> None:
        assert stop.joint is not None
        carriers = self.carriers[stop.joint]
        if carrier in carriers or stop.joint in self._overhung:
            return
        carriers.append(carrier)
        if len(carriers) == 1:
            for other in self.joints[stop.joint]:
                if other.piece.run is not stop.piece.run:
                    self._anchors[other.piece.run].append(other)
                    queue.append(other.piece.run)
