"""What a table format has to say about itself, and the reading of the columns that most formats share."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.forces.combining.case_names import STEP, Kind, hold_no_combination, is_doubtful, kind_of, limit_state_in
from ifctools.forces.reading.block import Block
from ifctools.forces.reading.headings import simplified
from ifctools.model.force_table import Axes, Case
from ifctools.tables.grid import Column, side_by_side

_ENVELOPE = re.compile(r"(max|min|env).*|.* (max|min)|yes|true|1|x", re.IGNORECASE)
_NO_ENVELOPE = re.compile(r"|no|false|0|-|single value", re.IGNORECASE)
_MODE = re.compile(r"lin(mod(eigen|ritz|al)?|buckling)|modal( ?- ?\w+)?|buckling|mode", re.IGNORECASE)
_COMPLETE = re.compile(r".*[ck]omb.*|non(lin(ear)?)?(static|stage).*")  # never added to others
_SINGLE = re.compile(r"lin.*|non.*|(load)?(case|pattern).*|.*(static|spectrum|history|moving).*")
_UNSIGNED = re.compile(r".*(respspec|spectrum|moving).*")  # extremes, whatever the step type says
LIMIT_STATE = ("limitstate|ls|uls/sls|designsituation",)  # a column that users may add to any export


@dataclass(frozen=True, slots=True)
class Keys:
    """Whose forces each row holds. `x`, in the file's unit, is for formats that have no column for it."""

    label: Column  # of str
    case: Column  # of Case; one without a name is named after its sheet
    x: Floats | None = None
    relative: Bools | None = None  # as in ForceTable
    keep: Bools | None = None  # false for rows that only repeat others; not together with `x`
    sense: Floats | None = None  # -1 for rows whose forces all have the other sign; not together with `keep`
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Layout:
    """`patterns` gives, for each role, expressions for its simplified heading, the most telling first."""

    title: str
    patterns: Mapping[str, Sequence[str]]
    tells: tuple[str, ...]  # roles that a header must have to be recognised as this format
    signs: tuple[int, int, int, int, int, int]  # what turns each column into the product's N, Vy, Vz, Mx, My, Mz
    keys: Callable[[Block], Keys]
    convention: str  # the format's own signs, in words
    unsettled_signs: tuple[str, ...] = ()  # as in ForceTable
    axes: tuple[Axes, ...] = ("member",)  # as in ForceTable
    subtitle: re.Pattern[str] | None = None  # rows of several cells that may stand between the data


def cases_from_columns(block: Block, default: Kind = "unknown") -> Column:
    """The case of each row. `default` is the kind of a combination whose limit state is not given.

    The "combination" role holds combinations, "load_case" unfactored cases and "case" either: the "case_type"
    role may say which.
    """
    roles = ("combination", "load_case", "case", "case_type", "envelope", "step")
    named = next((role for role in roles[:3] if role in block.header.roles), None)

    def case(cells: tuple[str, ...]) -> Case:
        combination, load_case, either, case_type, extreme, step = cells
        name = combination or load_case or either
        if named and not name:
            raise ValueError("the cell is empty")
        if combination or not named:
            kind = _kind_of_combination(name, default)
        else:
            kind = kind_of(name, False if load_case else _is_combination(case_type))
        envelope = bool(_ENVELOPE.fullmatch(extreme))
        if step and not envelope and not _NO_ENVELOPE.fullmatch(extreme):
            name = f"{name}{STEP}{step}"
        return Case(name, kind, envelope or bool(_UNSIGNED.fullmatch(simplified(case_type))))

    cells = side_by_side(*map(block.texts, roles))
    cases = block.convert(cells, named or "", case, "Name the combination in every row")
    return with_stated_limit_states(block, _with_single_loads(block, cases) if named == "case" else cases)


def _with_single_loads(block: Block, cases: Column) -> Column:
    """Where neither a type nor a name shows a combination, all are load cases."""
    if any(map(_is_combination, block.texts("case_type").cells)) or not hold_no_combination(cases.cells):
        return cases
    return cases.map(lambda own: replace(own, kind="load case") if own.kind == "unknown" else own)


def _is_combination(case_type: str) -> bool | None:
    """None if the type is absent or not known."""
    text = simplified(case_type)
    return True if _COMPLETE.fullmatch(text) else False if _SINGLE.fullmatch(text) else None


def mode_shapes(block: Block) -> Bools:
    """The rows that the table's own columns call modes of vibration or buckling. Their scale is arbitrary."""
    modes = np.zeros(len(block.lines), bool)
    for role in block.header.roles.keys() & {"case_type", "envelope"}:
        modes |= block.texts(role).where(_MODE.fullmatch)
    return modes


def _kind_of_combination(name: str, default: Kind) -> Kind:
    return "unknown" if is_doubtful(name) and default == "ULS" else limit_state_in(name) or default


def with_stated_limit_states(block: Block, cases: Column) -> Column:
    """A column of limit states outranks what the names say."""
    if "limit_state" not in block.header.roles:
        return cases
    states = block.convert(block.texts("limit_state"), "limit_state", _limit_state, "Write ULS or SLS")
    return side_by_side(cases, states).map(
        lambda pair: replace(pair[0], kind=pair[1], settled=True) if pair[1] else pair[0]
    )


def _limit_state(text: str) -> Kind | None:
    if text and not limit_state_in(text):
        raise ValueError(f"{text!r} is not a limit state")
    return limit_state_in(text)
