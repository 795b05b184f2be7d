"""Join members that continue each other into runs, since a splice restrains nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ifctools.geometry.axes import Vec
from ifctools.model.bodies import Bodies
from ifctools.model.elements import Member
from ifctools.model.labels import member_labels
from ifctools.model.model import Contact, Model
from ifctools.project.members import MemberRule

KnownSupports = Mapping[str, Sequence[tuple[float, Sequence[bool]]]]  # by member id: x, and whether X, Y, Z are held

STRAIGHT = 0.985  # cosine of a kink of 10°
RIDGE = 0.7  # two rafters that meet on nothing continue each other up to a kink of 45°
STEEP = 0.7  # |vertical component| of a member that stands
SAME_PLACE = 350.0  # a support this near a joint or an end is at it


def cosine(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@dataclass(slots=True, eq=False)
class Piece:
    """A member within its run, whose coordinate is s = origin + sign · x."""

    index: int
    member: Member
    length: float
    axes: Sequence[Vec]
    name: str
    run: "Run" = field(init=False, repr=False)
    origin: float = 0.0
    sign: int = 1
    swapped: bool = False  # its y lies along the z of the run's first piece
    stops: list["Stop"] = field(default_factory=list)

    @property
    def slope(self) -> float:
        return abs(self.axes[0][2])

    @property
    def depth(self) -> float:
        return self.member.section.h if self.member.section else 0.0


@dataclass(slots=True, eq=False)
class Stop:
    """A place on a piece: one of its ends, a joint or a support."""

    piece: Piece
    x: float
    joint: int | None = None
    end: bool = False  # of the piece
    continues: "Stop | None" = None
    support: str = ""  # what supports it from outside the graph, in words
    held: Sequence[bool] = (True, True, True)  # the world directions in which that support acts
    shared: bool = True  # whether that support also carries the others at the joint
    s: float = 0.0  # along the run

    @property
    def terminal(self) -> bool:
        return self.end and self.continues is None


@dataclass(slots=True, eq=False)
class Run:
    pieces: list[Piece] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)  # by s
    terminals: list[Stop] = field(default_factory=list)

    @property
    def extent(self) -> float:
        return self.stops[-1].s - self.stops[0].s


@dataclass(frozen=True, slots=True)
class Network:
    runs: list[Run]
    joints: list[list[Stop]]


def find_runs(model: Model, rules: Mapping[str, MemberRule], supports: KnownSupports) -> Network:
    bodies = Bodies.of(model.members)
    axes = zip(bodies.x.tolist(), bodies.y.tolist(), bodies.z.tolist(), strict=True)
    rows = zip(model.members, bodies.length.tolist(), axes, member_labels(model.members), strict=True)
    pieces = [Piece(i, *row) for i, row in enumerate(rows)]
    joints = []
    for number, joint in enumerate(model.joints):
        firm = sum(contact.firm for contact in joint.contacts) > 1
        stops = [
            _add_contact(pieces[model.index[c.member]], c, number if firm and c.firm else None) for c in joint.contacts
        ]
        joints.append([stop for stop in stops if stop.joint is not None])
        _pair_ends(joints[-1])
    for piece in pieces:
        _add_open_ends(piece)
        for x, held in supports.get(piece.member.id, ()):
            _add_support(piece, x, "a support of the analysis", held)
        rule = rules.get(piece.member.id)
        for x_m in (rule.supports_m or ()) if rule else ():
            _add_support(piece, 1000 * x_m, "a support in the project file", (True, True, True))
    return Network(list(_chain(pieces)), joints)


def _add_contact(piece: Piece, contact: Contact, joint: int | None) -> Stop:
    stop = Stop(piece, contact.x, joint, contact.end is not None)
    if stop.end:  # one stop is the end; a second one there is only near it
        stop.end = not any(other.end and _side(other) == _side(stop) for other in piece.stops)
    piece.stops.append(stop)
    return stop


def _side(stop: Stop) -> int:
    """+1 toward the piece's end, -1 toward its start."""
    return 1 if stop.x > stop.piece.length / 2 else -1


def _add_open_ends(piece: Piece) -> None:
    met = {_side(stop) for stop in piece.stops if stop.end}
    piece.stops += [Stop(piece, x, end=True) for side, x in ((-1, 0.0), (1, piece.length)) if side not in met]


def _add_support(piece: Piece, x: float, words: str, held: Sequence[bool]) -> None:
    stop = min(piece.stops, key=lambda stop: abs(stop.x - x))
    if abs(stop.x - x) > SAME_PLACE:
        if not 0 < x < piece.length:
            return
        stop = Stop(piece, x)
        piece.stops.append(stop)
    stop.support, stop.held = words, held


def _pair_ends(stops: list[Stop]) -> None:
    """Link the ends that continue each other at one joint, the straightest first."""
    ends = [stop for stop in stops if stop.end]
    least = STRAIGHT if any(stop.piece.slope > STEEP for stop in stops) else RIDGE
    pairs = [
        (straightness, a, b)
        for i, a in enumerate(ends)
        for b in ends[:i]
        if (straightness := -_side(a) * _side(b) * cosine(a.piece.axes[0], b.piece.axes[0])) > least
    ]
    for _, a, b in sorted(pairs, key=lambda pair: -pair[0]):
        if a.continues is None and b.continues is None:
            a.continues, b.continues = b, a


def _chain(pieces: list[Piece]) -> Iterator[Run]:
    seen: set[Piece] = set()
    for first in pieces:
        if first in seen:
            continue
        run = Run([first])
        seen.add(first)
        for piece in run.pieces:
            piece.run = run
            run.stops += piece.stops
            for stop in piece.stops:
                if stop.continues and stop.continues.piece not in seen:
                    _follow(stop, stop.continues)
                    seen.add(stop.continues.piece)
                    run.pieces.append(stop.continues.piece)
        for stop in run.stops:
            stop.s = stop.piece.origin + stop.piece.sign * stop.x
        run.stops.sort(key=lambda stop: stop.s)
        run.terminals = [stop for stop in run.stops if stop.terminal]
        yield run


def _follow(known: Stop, following: Stop) -> None:
    here, there = known.piece, following.piece
    there.sign = -here.sign * _side(known) * _side(following)
    there.origin = here.origin + here.sign * known.x - there.sign * following.x
    rolled = abs(cosine(here.axes[2], there.axes[1])) > abs(cosine(here.axes[2], there.axes[2]))
    there.swapped = here.swapped != rolled
