"""Match the bars of an analytical model to the model's members, and bring their forces into the members' axes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.questions import Code, OpenPoint
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.axes import roll_matters
from ifctools.model.analytical.frame import Bar, Frame
from ifctools.model.analytical.lines import Lines, bar_lines, member_lines, take
from ifctools.model.analytical.matching import Stretch, match_lines, sections_differ
from ifctools.model.analytical.notes import some_names
from ifctools.model.analytical.rows import Pieces, carry_rows, turn_between
from ifctools.model.analytical.shift import MIN_FIT, find_shift
from ifctools.model.elements import Member
from ifctools.model.force_table import ForceTable

MemberRows = tuple[Ints, Ints, Floats, Floats]  # member, case, x, values

MIN_OVERHANG = 300.0  # a member may run this far, or its own depth, past its last node
MAX_OVERHANG_SHARE = 0.15
MAX_GAP = 20.0  # between two bars of one member
OFF_AXIS = 5.0  # mm from which the distance of a bar from its member is mentioned
TURNED = float(np.sin(np.radians(3)))


@dataclass
class BarMatch:
    """The sources of `pieces` index the frame's bars, its targets the members."""

    pieces: Pieces = field(init=False)
    unmatched: tuple[int, ...] = ()  # steel bars that belong to no member
    shift: tuple[float, ...] = (0.0, 0.0, 0.0)  # added to the frame's coordinates
    by_chance: bool = False  # so little matches that none of it can be trusted
    rolled: bool = False  # bars of no known roll were turned to face as their members do
    log: Logbook = field(default_factory=Logbook)


def match_bars(frame: Frame, members: Sequence[Member], *, rolls_known: bool = True) -> BarMatch:
    """Bars go to the member that they name. The others are matched by geometry."""
    match, bars, lines = BarMatch(), bar_lines(frame), member_lines(members)
    index = {member.id: i for i, member in enumerate(members)}
    lengths = bars.length.tolist()
    stretches = [
        Stretch(i, index[bar.member], 0.0, lengths[i])
        for i, bar in enumerate(frame.bars)
        if bar.member in index and lengths[i] > 0
    ]
    loose = [i for i, bar in enumerate(frame.bars) if bar.steel and bar.member is None and lengths[i] > 0]
    linked = [stretch.bar for stretch in stretches]
    if loose and members:
        stretches += _by_geometry(match, frame, members, bars, lines, loose, linked)
    shift = np.array(match.shift)
    match.pieces = _pieces(stretches, bars.moved(shift), lines, members)
    if not rolls_known:
        _face_as_members(match, members)
    _report_coverage(match, bar_lines(frame, offsets=False).moved(shift), lines, members)
    _report_sections(match, frame, members, stretches)
    _report_unmatched(match, frame, loose, bars.length, quietly=bool(linked))
    return match


def table_to_members(table: ForceTable, members: Sequence[Member], match: BarMatch) -> MemberRows:
    """The rows in the members' axes, by member, case and x. Members whose bars lack rows get a point in `match`."""
    assert table.frame is not None
    index = {bar.id: i for i, bar in enumerate(table.frame.bars)}
    bar = np.array([index[label] for label in table.labels], dtype=np.int64)[table.label]
    _report_missing_rows(match, table, table.frame.bars, members, bar)
    envelope = np.array([case.envelope for case in table.cases], dtype=bool)
    return carry_rows(match.pieces, bar, table.case, table.x, table.values, envelope)


def _by_geometry(
    match: BarMatch,
    frame: Frame,
    members: Sequence[Member],
    bars: Lines,
    lines: Lines,
    loose: list[int],
    linked: list[int],
) -> list[Stretch]:
    """A frame with `linked` bars came with the model and shares its origin. They take part only as rivals."""
    own, numbers = bool(linked), loose + linked
    candidates = take(bars, np.array(numbers))
    if not own and not _place(match, members, candidates, lines):
        return []
    sections = [frame.bars[i].section for i in numbers], [member.section for member in members]
    matching = match_lines(candidates.moved(np.array(match.shift)), lines, *sections)
    for tied_bars, tied_members in matching.ambiguous:
        if tied_bars[0] < len(loose):
            _report_tie(match.log, [frame.bars[numbers[i]] for i in tied_bars], [members[i] for i in tied_members])
    stretches = [replace(s, bar=loose[s.bar]) for s in matching.stretches if s.bar < len(loose)]
    share = sum(s.end - s.start for s in stretches) / min(candidates.length.sum(), lines.length.sum())
    match.by_chance = bool(share < MIN_FIT and not own and not matching.ambiguous)
    _report_matched(match, frame, members, stretches, share)
    return stretches


def _report_tie(log: Logbook, bars: list[Bar], members: list[Member]) -> None:
    text = (
        f"ambiguous match by geometry between analytical {some_names(bar.name for bar in bars)} and "
        f"{some_names(m.name for m in members)} of the model. Remove the duplicate, or give each member its own "
        "analytical member"
    )
    ids = [member.id for member in members]
    log.find("ambiguous-match", f"An {text}.", ids)
    log.ask(ids, OpenPoint(Code.FORCES_UNMATCHED, text))


def _report_matched(
    match: BarMatch, frame: Frame, members: Sequence[Member], stretches: list[Stretch], share: float
) -> None:
    log, ids = match.log, [members[stretch.member].id for stretch in stretches]
    for stretch, member in zip(stretches, ids, strict=True):
        beside = f", {stretch.offset:.0f} mm from its axis" if stretch.offset >= OFF_AXIS else ""
        log.assume([member], f"forces of analytical member {frame.bars[stretch.bar].name}, matched by geometry{beside}")
    if any(match.shift):
        log.assume(ids, f"the analytical model is shifted by {_metres(match.shift)} to meet this one")
    if match.by_chance:
        text = f"only {share:.0%} of the analytical model lies along the members, so the match may be chance"
        log.ask(ids, OpenPoint(Code.FORCES_UNMATCHED, f"{text}. Export both models with the same axes and origin"))
    if count := len({stretch.bar for stretch in stretches}):
        log.notes.append(f"Analytical members matched to the model by geometry: {count}.")


def _place(match: BarMatch, members: Sequence[Member], bars: Lines, lines: Lines) -> bool:
    """Set the shift. False if the analytical model fits in more than one place."""
    shift = find_shift(bars, lines)
    if shift.rival is not None:
        text = (
            f"the analytical model has another origin, and fits equally well shifted by {_metres(shift.vector)} or "
            f"by {_metres(shift.rival)}. Export both models with the same origin"
        )
        match.log.find("ambiguous-match", f"No forces were matched: {text}.")
        match.log.ask((member.id for member in members), OpenPoint(Code.FORCES_UNMATCHED, text))
        return False
    match.shift = tuple(shift.vector.tolist())
    if any(match.shift):
        note = f"The analytical model was shifted by {_metres(match.shift)} to meet the members."
        match.log.notes.append(note)
        match.log.find("shifted-origin", f"{note} Confirm that the origins differ so.", note=True)
    return True


def _metres(vector: Iterable[float]) -> str:
    return f"({', '.join(f'{round(c) / 1000:.3f}' for c in vector)}) m"


def _pieces(stretches: list[Stretch], bars: Lines, lines: Lines, members: Sequence[Member]) -> Pieces:
    bar = np.array([s.bar for s in stretches], dtype=np.int64)
    member = np.array([s.member for s in stretches], dtype=np.int64)
    bar_x = np.array([(s.start, s.end) for s in stretches]).reshape(-1, 2)
    origin = row_dot(bars.start[bar] - lines.start[member], lines.x[member])
    member_x = origin[:, None] + bar_x * row_dot(bars.x[bar], lines.x[member])[:, None]
    turn = turn_between(bars.z[bar], lines.y[member], lines.z[member])
    developed: dict[int, tuple[float, Floats]] = {}
    for i, stretch in enumerate(stretches):
        if members[stretch.member].form in ("curved", "cranked"):  # x runs along its bars, one after the other
            reached, first_turn = developed.get(stretch.member, (0.0, turn[i]))
            member_x[i], turn[i] = (reached, reached + stretch.end - stretch.start), first_turn
            developed[stretch.member] = member_x[i, 1], first_turn
    cut = np.column_stack([bar_x[:, 0] > 0, bar_x[:, 1] < bars.length[bar] - 1e-3])
    return Pieces(bar, member, bar_x, np.round(member_x, 3), turn, cut)


def _face_as_members(match: BarMatch, members: Sequence[Member]) -> None:
    pieces = match.pieces
    turned = np.abs(pieces.turn[:, 1]) > TURNED
    match.pieces = replace(pieces, turn=np.where(turned[:, None], (1.0, 0.0), pieces.turn))
    match.rolled = bool(turned.any())
    text = "the analytical model gives no local axes, so its section is taken to be turned as in this model"
    match.log.assume((members[i].id for i in pieces.target[turned].tolist()), text)


def _report_coverage(match: BarMatch, node_lines: Lines, lines: Lines, members: Sequence[Member]) -> None:
    """A rigid offset between a bar and its node counts as covered."""
    pieces = match.pieces
    start, axis = lines.start[pieces.target], lines.x[pieces.target]
    nodes = np.column_stack([row_dot(ends[pieces.source] - start, axis) for ends in (node_lines.start, node_lines.end)])
    reach = np.hstack([pieces.target_x, np.where(pieces.cut, pieces.target_x, nodes)])
    spans = defaultdict(list)
    for i, low, high in zip(pieces.target.tolist(), reach.min(1).tolist(), reach.max(1).tolist(), strict=True):
        spans[i].append((low, high))
    overhang = np.minimum(np.maximum(MIN_OVERHANG, lines.depth), MAX_OVERHANG_SHARE * lines.length)
    for i, covered in spans.items():
        past = max(min(covered)[0], lines.length[i] - max(high for _, high in covered))
        if MAX_GAP < past <= overhang[i]:
            match.log.assume(
                [members[i].id], f"it runs {past:.0f} mm past its last analytical node, with no forces there"
            )
        for low, high in _gaps(sorted(covered), float(lines.length[i]), float(overhang[i])):
            text = f"no analytical member covers x = {low / 1000:.2f} to {high / 1000:.2f} m, so it has no forces there"
            remedy = "Bring the analytical model into line with this member"
            match.log.ask([members[i].id], OpenPoint(Code.FORCES_INCOMPLETE, f"{text}. {remedy}"))


def _gaps(spans: list[tuple[float, float]], length: float, overhang: float) -> list[tuple[float, float]]:
    gaps, reached, allowed = [], 0.0, overhang
    for low, high in spans:
        if low - reached > allowed:
            gaps.append((reached, low))
        reached, allowed = max(reached, high), MAX_GAP
    return [*gaps, (reached, length)] if length - reached > overhang else gaps


def _report_sections(match: BarMatch, frame: Frame, members: Sequence[Member], stretches: list[Stretch]) -> None:
    differing = defaultdict(list)
    for stretch, sin in zip(stretches, np.abs(match.pieces.turn[:, 1]).tolist(), strict=True):
        bar, member = frame.bars[stretch.bar], members[stretch.member]
        if bar.section is None or member.section is None:
            continue
        if sections_differ(bar.section, member.section):
            text = f"the analytical model has {bar.section.name} where this model has {member.section.name}"
        elif sin > TURNED and roll_matters(member.section):
            text = f"the analytical model has the section turned by {np.degrees(np.arcsin(min(sin, 1))):.0f}°"
        else:
            continue
        differing[text].append(member)
        match.log.assume([member.id], f"{text}: the forces come from another stiffness")
        if stretch.offset > max(member.section.h, member.section.b):
            doubt = f"{text}, and {bar.name} lies outside the member: it may be another one"
            match.log.ask([member.id], OpenPoint(Code.FORCES_UNMATCHED, f"{doubt}. Bring the two models into line"))
    for text, affected in differing.items():
        message = f"{some_names(m.name for m in affected)}: {text}. Update the analysis and export the forces again."
        match.log.find("section-differs", message, (member.id for member in affected))


def _report_unmatched(match: BarMatch, frame: Frame, loose: list[int], lengths: Floats, quietly: bool) -> None:
    """In the model's own frame, bars without a member are those that the project file skips."""
    pieces = match.pieces
    taken = np.bincount(pieces.source, np.diff(pieces.source_x)[:, 0], len(frame.bars))
    match.unmatched = tuple(i for i in loose if taken[i] == 0)
    in_part = [i for i in loose if 0 < taken[i] < lengths[i] - 1]
    for bars, how in ((match.unmatched, "no member of the model"), (in_part, "members over only part of their length")):
        if bars and not quietly:
            names = some_names(frame.bars[i].name for i in bars)
            remedy = "Check that both models show the same structure, with the same axes"
            match.log.find("unmatched-bars", f"Analytical members that lie along {how}: {names}. {remedy}.")


def _report_missing_rows(
    match: BarMatch, table: ForceTable, bars: Sequence[Bar], members: Sequence[Member], bar: Ints
) -> None:
    """A member of several bars needs rows on all of them, in every case that it has rows for."""
    pieces = match.pieces
    has_rows = np.zeros((len(bars), len(table.cases)), dtype=bool)
    has_rows[bar, table.case] = True
    wanted = np.zeros((len(members), len(table.cases)), dtype=bool)
    np.logical_or.at(wanted, pieces.target, has_rows[pieces.source])
    missing = wanted[pieces.target] & ~has_rows[pieces.source]
    for i in np.flatnonzero(missing.any(axis=1)):
        cases = some_names(table.cases[case].name for case in np.flatnonzero(missing[i]))
        text = f"its analytical member {bars[pieces.source[i]].name} has no forces for {cases}"
        point = OpenPoint(Code.FORCES_INCOMPLETE, f"{text}. Export the results of all members")
        match.log.ask([members[pieces.target[i]].id], point)
