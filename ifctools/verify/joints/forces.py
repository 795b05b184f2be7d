"""Take the members' forces to the face of each joint, together with what acts on its support at the same time."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.questions import Code, OpenPoint
from checks.core.stations import MY, MZ, VZ, N
from checks.joints import JointForces
from ifctools.forces.array import Forces
from ifctools.forces.matching.coverage import END_ZONE, END_ZONE_SHARE, SLACK
from ifctools.joints.braces import work_point
from ifctools.joints.connection import Connection
from ifctools.joints.face import TUBES, Face, Tip
from ifctools.joints.nodes import Nodes
from ifctools.joints.questions import passed_on
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.verify.joints.rows import Place, Sample, Sampler

_SAME_MOMENT = 1e-3  # the relative difference below which the rows of a combination give one moment
_NO_ROWS = OpenPoint(Code.NO_FORCES, "no ULS forces for the member: add its rows to the force table")
_NO_BRACE_ROWS = OpenPoint(Code.FORCES_INCOMPLETE, "a brace that loads this joint has no forces: add its rows")
# From N, Vy, Vz, Mx, My, Mz to the force and the moment, as vectors, on a section that looks toward +x.
_AS_VECTORS = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
_AS_JOINT_FORCES = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])


@dataclass(frozen=True, slots=True)
class Loading:
    forces: JointForces | None
    open_points: tuple[OpenPoint, ...] = ()
    assumptions: tuple[str, ...] = ()


class _Source(NamedTuple):
    """A member whose rows load a joint. `matrix` turns them into the joint's forces."""

    tip: Tip
    place: Place
    matrix: Floats
    note: str = ""


_Sampled = list[tuple[_Source, Sample]]


class _Around(NamedTuple):
    """The rows of the other members at a joint."""

    across: Sample | None
    support: Sample | None
    carried: _Sampled
    carried_in_service: _Sampled
    on_chord: _Sampled


def _beam_axes(joint: Connection) -> Floats:
    """Rows are x (toward the span), y and z. Rules that know no slope take the forces in the axes of the face."""
    n, y, z = joint.face.axes
    if joint.rules.follows_skew:
        return joint.face.toward(joint.tip)
    if not joint.rules.follows_slope:
        return joint.face.axes
    cos, sin = math.cos(joint.face.slope), math.sin(joint.face.slope)
    return np.array([cos * n + sin * z, y, cos * z - sin * n])


def _matrix(tip: Tip, axes: Floats, lever: Floats | None = None, sense: int = 1) -> Floats:
    """What a member end puts on the joint, in these axes. `lever` runs from the face's origin to that end."""
    turn = axes @ tip.axes.T * (sense if tip.side == "start" else -sense)
    matrix = np.zeros((6, 6))
    matrix[:3, :3] = matrix[3:, 3:] = turn
    if lever is not None:
        a, b, c = (axes @ lever).tolist()
        matrix[3:, :3] = np.array([(0, -c, b), (c, 0, -a), (-b, a, 0)]) @ turn
    return _AS_JOINT_FORCES[:, None] * matrix.round(12) * _AS_VECTORS


def _sampled(sampler: Sampler, sources: dict[Connection, list[_Source]]) -> dict[Connection, _Sampled]:
    """Each joint's sources with their rows, looked up for all joints at once."""
    if not sources:
        return {}
    samples = iter(sampler.at([source.place for found in sources.values() for source in found]))
    return {joint: [(source, next(samples)) for source in found] for joint, found in sources.items()}


def _both(first: Sample, second: Sample) -> Sample:
    """The rows of two lengths of a member, in the combinations that both have."""
    combination = np.append(first.combination, second.combination)
    known = np.isin(combination, np.intersect1d(first.combination, second.combination))
    return Sample(combination[known], np.concatenate([first.values, second.values])[known])


class Transfer:
    def __init__(self, model: Model, nodes: Nodes, forces: Forces) -> None:
        self._model, self._nodes, self._forces = model, nodes, forces
        self._open_points = forces.open_points
        self.uls = Sampler(forces.uls, len(model.members))
        self._names = np.array([*forces.uls.names, *forces.sls.names], dtype=object)
        # A name stands twice if it is an envelope on some members only.
        first = {name: i for i, name in reversed(list(enumerate(forces.uls.names)))}
        self._same = np.array([*map(first.get, forces.uls.names), *range(len(forces.uls.names), len(self._names))])

    @cached_property
    def _sls(self) -> Sampler:
        return Sampler(self._forces.sls, len(self._model.members))

    def _place(self, tip: Tip, point: Floats) -> Place:
        zone = min(END_ZONE, END_ZONE_SHARE * tip.member.length) + SLACK
        return Place(self._model.index[tip.member.id], tip.x_of(point), 1 if tip.side == "start" else -1, zone)

    def _has_rows(self, tip: Tip) -> bool:
        return self.uls.has_rows(self._model.index[tip.member.id])

    def _sources(self, joint: Connection) -> list[_Source]:
        """Both members of a splice load it, the far one by what holds it in equilibrium."""
        axes, origin = _beam_axes(joint), joint.face.origin
        sources = [self._source(joint.tip, joint.face, axes, None, 1)]
        if joint.far:
            z = joint.face.axes[2]
            sources.append(self._source(*joint.far, axes, z * ((joint.far[1].origin - origin) @ z), -1))
        return [source for source in sources if self._has_rows(source.tip)] or sources[:1]

    def _source(self, tip: Tip, face: Face, axes: Floats, lever: Floats | None, sense: int) -> _Source:
        """A stub without forces of its own passes on those of the one member at its other end."""
        if not self._has_rows(tip) and tip.is_stub:
            beyond = tip.other_end
            ends = [Tip(m, c.end) for m, c in self._nodes.neighbours(beyond) if c.end and m.section]
            ends = [end for end in ends if math.dist(end.point, beyond.point) < tip.section.h]
            if len(ends) == 1 and self._has_rows(end := ends[0]):
                arm = end.point - face.origin + (0.0 if lever is None else lever)
                note = "the stub has no forces of its own: those of the member that continues it are carried across"
                return _Source(end, self._place(end, end.point), _matrix(end, axes, arm, sense), note)
        return _Source(tip, self._place(tip, face.origin), _matrix(tip, axes, lever, sense))

    def loadings(self, joints: Sequence[Connection]) -> list[Loading]:
        sources = {joint: self._sources(joint) for joint in joints}
        ultimate = _sampled(self.uls, sources)
        slipping = {joint: sources[joint] for joint in filter(_slips_in_service, joints)}
        service = _sampled(self._sls, slipping) if slipping else {}
        around = self._around(joints, slipping)
        return [self._loading(j, ultimate[j], service.get(j, []), around[j]) for j in joints]

    def _around(self, joints: Sequence[Connection], slipping: Container[Connection]) -> dict[Connection, _Around]:
        places = {j: self._place(j.opposite[0], j.opposite[1].origin) for j in joints if j.opposite}
        across = dict(zip(places, self.uls.at(list(places.values())), strict=True))
        on_columns = list(filter(_feels_its_support, joints))
        columns = dict(zip(on_columns, self.uls.around([self._stretch(j, j.support) for j in on_columns]), strict=True))
        divided = {joint: joint.continued.member for joint in on_columns if joint.continued}
        for joint, more in zip(divided, self.uls.around([self._stretch(*at) for at in divided.items()]), strict=True):
            columns[joint] = _both(columns[joint], more)
        carried = {joint: [self._of_brace(joint, tip) for tip in joint.carried] for joint in joints if joint.carried}
        in_service = {joint: sources for joint, sources in carried.items() if joint in slipping}
        on_chords = {joint: [self._on_face(joint, tip) for tip in joint.braces] for joint in joints if joint.braces}
        rows = (
            _sampled(self.uls, carried),
            _sampled(self._sls, in_service) if in_service else {},
            _sampled(self.uls, on_chords),
        )
        return {j: _Around(across.get(j), columns.get(j), *(found.get(j, []) for found in rows)) for j in joints}

    def _of_brace(self, joint: Connection, tip: Tip) -> _Source:
        """A pin is taken to turn at the brace's work point, as it is anywhere behind the face for the beam's shear."""
        centre = joint.face.origin + joint.tip.away * (work_point(joint, tip) if joint.rules.pinned else 0.0)
        return _Source(tip, self._place(tip, tip.point), _matrix(tip, _beam_axes(joint), tip.point - centre))

    def _on_face(self, joint: Connection, tip: Tip) -> _Source:
        return _Source(tip, self._place(tip, tip.point), _matrix(tip, joint.face.axes))

    def _stretch(self, joint: Connection, support: Member) -> tuple[int, float, float]:
        x = Tip(support, "start").x_of(joint.face.origin)
        half = joint.face.half_depth(joint.tip.section)
        return self._model.index[support.id], x - half, x + half

    def _loading(self, joint: Connection, ultimate: _Sampled, service: _Sampled, around: _Around) -> Loading:
        points = tuple(point for source, sample in ultimate for point in self._in_doubt(source, sample))
        if not any(len(sample.values) for _, sample in ultimate):
            return Loading(None, points)
        count = len(self._forces.uls.names)
        case = np.concatenate([*(s.combination for _, s in ultimate), *(s.combination + count for _, s in service)])
        values = np.concatenate([sample.values @ source.matrix.T for source, sample in (*ultimate, *service)])
        for first, braces in ((0, around.carried), (count, around.carried_in_service)):
            for source, sample in braces:
                case, values = self._added(case, values, sample.combination + first, sample.values @ source.matrix.T)
        others = self._others(joint, around, case, values)
        forces = JointForces(tuple(self._names[case]), values, case >= count, **others)
        notes = tuple(note for source, _ in ultimate for note in self._assumptions(source))
        return Loading(forces, (*points, *self._doubts_around(joint, around)), notes)

    def _doubts_around(self, joint: Connection, around: _Around) -> Iterator[OpenPoint]:
        for source, sample in (*around.carried, *around.on_chord):
            yield from self._carried(source.tip, "brace") if len(sample.values) else ()
        if joint.continued:
            yield from self._carried(joint.continued, "chord")
        if not all(len(sample.values) for _, sample in around.carried):
            yield _NO_BRACE_ROWS
        if joint.opposite and self._has_rows(joint.opposite[0]):
            yield from self._carried(joint.opposite[0], "opposite member")

    def _others(self, joint: Connection, around: _Around, case: Ints, values: Floats) -> dict[str, Floats]:
        """The optional arrays of the joint's forces."""
        others = self._on_chord(joint, around.on_chord, case, values) if joint.braces else {}
        if around.across and joint.opposite:
            others |= self._opposite(joint, joint.opposite[0], around.across, case, values[:, N])
        if (column := around.support) and not self._open_points.get(joint.support.id):
            others["column_N"], others["column_N_most"] = self._range(column.combination, column.values[:, N], case)
            for name, k in (("column_My", MY), ("column_Mz", MZ)):
                others[name] = self._by_case(np.fmax, column.combination, np.abs(column.values[:, k]))[case]
        return others

    def _added(self, case: Ints, values: Floats, other_case: Ints, other: Floats) -> tuple[Ints, Floats]:
        """Each row with each of the other rows of its combination. A row that has none stays as it is."""
        together = self._same[case][:, None] == self._same[other_case]
        (i, j), alone = np.nonzero(together), ~together.any(axis=1)
        return np.append(case[i], case[alone]), np.concatenate([values[i] + other[j], values[alone]])

    def _range(self, combination: Ints, values: Floats, case: Ints) -> tuple[Floats, Floats]:
        return self._by_case(np.fmin, combination, values)[case], self._by_case(np.fmax, combination, values)[case]

    def _on_chord(self, joint: Connection, braces: _Sampled, case: Ints, values: Floats) -> dict[str, Floats]:
        """The forces of the other braces, normal to the chord. An envelope gives the most of either sense."""
        found = {name: np.zeros(len(case)) for name in ("beside_pull", "beside_push", "across_pull")}
        for source, sample in braces:
            low, high = self._range(sample.combination, sample.values @ source.matrix[N], case)
            if source.tip.away @ joint.face.normal > 0:
                found["beside_pull"] += np.maximum(high, 0.0)
                found["beside_push"] += np.minimum(low, 0.0)
            else:
                found["across_pull"] -= np.where(values[:, N] > 0, low, high)
        return found

    def _by_case(self, reduce: np.ufunc, case: Ints, values: Floats) -> Floats:
        found = np.full(len(self._names), np.nan)
        reduce.at(found, self._same[case], values)
        return found[self._same]

    def _opposite(self, joint: Connection, tip: Tip, sample: Sample, case: Ints, own_N: Floats) -> dict[str, Floats]:
        """Its moment counts only where it is one number that acts at the same time. Its N is the farthest from ours."""
        values = sample.values @ _matrix(tip, joint.face.axes, sense=-1).T
        low, high = (self._by_case(f, sample.combination, values[:, MY]) for f in (np.fmin, np.fmax))
        extreme = self._by_case(
            np.fmax, sample.combination, self._forces.uls.envelope[sample.combination].astype(float)
        )
        concurrent = (high - low <= _SAME_MOMENT * np.abs(high)) & (extreme == 0)
        shear = self._by_case(np.fmax, sample.combination, np.abs(values[:, VZ]))
        least, most = self._range(sample.combination, values[:, N], case)
        axial = np.where(own_N - least > most - own_N, least, most)
        return {
            "opposite_My": np.where(concurrent, high, np.nan)[case],
            "opposite_Vz": shear[case],
            "opposite_N": axial,
        }

    def _carried(self, tip: Tip, whose: str) -> tuple[OpenPoint, ...]:
        own = self._open_points.get(tip.member.id, ())
        return tuple(passed_on(point, tip.member.id, f"forces of the {whose}: {point.text}") for point in own)

    def _in_doubt(self, source: _Source, sample: Sample) -> Iterator[OpenPoint]:
        carried = self._carried(source.tip, "member")
        yield from carried if self._has_rows(source.tip) else carried[:1] or (_NO_ROWS,)
        if sample.out_of_reach is not None:
            name = self._names[sample.out_of_reach]
            text = f"the member has no force row near this end in {name}: add one, or leave x empty"
            yield OpenPoint(Code.FORCES_INCOMPLETE, text)

    def _assumptions(self, source: _Source) -> Iterator[str]:
        if source.note:
            yield source.note
        yield from (f"forces of the member: {note}" for note in self._forces.assumptions.get(source.tip.member.id, ()))


def _feels_its_support(joint: Connection) -> bool:
    """Whether the support's own forces enter a resistance."""
    on_tube = joint.surface is not None and joint.surface.section.shape in TUBES and joint.rules.support != "none"
    return on_tube or joint.rules.support == "column" or bool(joint.braces)


def _slips_in_service(joint: Connection) -> bool:
    bolting = joint.rules.bolts(joint.detail)
    return bolting is not None and bolting.bolt.category == "B"
