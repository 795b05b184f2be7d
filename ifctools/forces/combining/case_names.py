"""What the name of a case or combination says about it."""

import re
from collections.abc import Collection
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Literal

from ifctools.model.force_table import Case
from ifctools.project.actions import ActionSettings

Kind = Literal["ULS", "SLS", "load case", "unknown"]
STEP = " step "  # between the name of a case and the number of one of its steps


def _words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])", re.IGNORECASE)


_ULS = _words("uls|elu|gzt|sgn|slu|ugt|msú|ultimate|strength|str|accidental|als|acc")
_SLS = _words("sls|els|gzg|sgu|sle|bgt|msp|service|serviceability|characteristic|frequent|quasi")
_SLS_CODE = _words("sls|els|gzg|sgu|sle|bgt|msp|serviceability")
_PARTIAL_FACTOR = re.compile(r"(?<![\d.,])1[.,](?!0*(?!\d))\d+ ?[*x×·]? ?\(?[^\W\d_]")  # as in "1.35G"
_NUMBERED_STATE = re.compile(
    r"[\d\W]*(uls|elu|gzt|sgn|slu|ugt|msú|sls|els|gzg|sgu|sle|bgt|msp)([\W\d_]+[a-z]?)?", re.IGNORECASE
)
_ENVELOPE = _words("env|envelopes?|enveloppe|envolvente|umhüllende")
_WEIGHT = (
    "dead|self[ _-]?weight|permanente?|dl|eigen ?(gewicht|last)|ständige?|poids propre|peso pr[oó]p[r]?io|"
    "ciężar własny|vlastní tíha|egen(vikt|vekt|vægt|last)"
)
_LOAD_CASE = re.compile(
    rf"(?:\d+[ :]+)?({_WEIGHT}|super ?dead|sdl|live|imposed|wind|snow|modal|ll|[gq]k?|l[cf]\d+)"
    r"([ _-]?(load|super|roof|[+-]?[xy][+-]?|\d+))*",
    re.IGNORECASE,
)
_DEAD = re.compile(rf"(\d+[ :]+)?({_WEIGHT}|g)", re.IGNORECASE)
_COMBINED = re.compile(r"[ck]omb|\w ?\+ ?\w|^(\d+[ :]+)?(co?|lk|u)[ _-]?\d", re.IGNORECASE)
_MODE = re.compile(r"(\d+[ :]+)?((modal|mode|eigen|buckling)[\W\d_]*)+(ritz|shape|[xyz])?[\W\d_]*", re.IGNORECASE)
_EXTREME = re.compile(r"(.*?\w\)?)(?:[ _:/-]+\(?(max|min)\)?|\s?([+-]))", re.IGNORECASE)
_COMPONENT = re.compile(r"(.*[ _])?(n|[vmf][xyzt]?)", re.IGNORECASE)


def limit_state_in(text: str) -> Literal["ULS", "SLS"] | None:
    """The limit state that a text names. One that names both is ULS. Beside partial factors, "service" is a load."""
    if _PARTIAL_FACTOR.search(text) and not _SLS_CODE.search(text):
        return "ULS" if _ULS.search(text) else None
    return "ULS" if _ULS.search(text) else "SLS" if _SLS.search(text) else None


def declared_state(name: str, project: ActionSettings) -> Literal["ULS", "SLS"] | None:
    """What the last [[combinations]] rule without factors says whose name, or pattern such as "CO1*", matches."""
    name = name.casefold()
    rules = (rule for rule in reversed(project.combinations) if not rule.factors)
    return next(
        (r.limit_state for r in rules if name == r.name.casefold() or fnmatchcase(name, r.name.casefold())), None
    )


def looks_like_a_load_case(name: str) -> bool:
    return bool(_LOAD_CASE.fullmatch(name))


def looks_like_a_mode(name: str) -> bool:
    return bool(_MODE.fullmatch(name))


def is_doubtful(name: str) -> bool:
    """Whether the name of a combination suggests that it holds no ULS forces."""
    return limit_state_in(name) == "SLS" or looks_like_a_load_case(name)


def are_surely_load_cases(names: Collection[str]) -> bool:
    """A dead load beside other single loads. One name such as "Wind" or "LC1" may well stand for a combination."""
    return len(names) > 1 and all(map(looks_like_a_load_case, names)) and any(map(_DEAD.match, names))


def hold_no_combination(cases: Collection[Case]) -> bool:
    """Beside a dead load, a name such as "Crane" is one more load, unless some case is named as a combination."""
    has_weight = any(case.kind == "load case" and _DEAD.match(case.name) for case in cases)
    return has_weight and not any(case.kind == "ULS" or _COMBINED.search(case.name) for case in cases)


def kind_of(name: str, is_combination: bool | None) -> Kind:
    """For a table that states no limit states. `is_combination` is what the table says, if anything.

    What it calls a load case is one, such as "Wind ULS", unless the name is nothing but a numbered limit state.
    """
    state = limit_state_in(name)
    if state and (is_combination is not False or _NUMBERED_STATE.fullmatch(name)):
        return state
    if is_combination is None:
        is_combination = not looks_like_a_load_case(name)
    return "unknown" if is_combination else "load case"


def with_envelopes_named(cases: list[Case]) -> list[Case]:
    """Flag the cases called an envelope, and make one envelope of pairs such as "ULS max" and "ULS min"."""
    halves: dict[str, set[str]] = {}
    bases = {}
    for case in cases:
        match = _EXTREME.fullmatch(case.name)
        # "Wind X+" and "Wind X-" are two directions, and "My max" is one set of forces that act together.
        if (
            match
            and not _COMPONENT.fullmatch(match[1])
            and (match[2] or match[1].upper() in ("ULS", "SLS", "ELU", "ELS"))
        ):
            bases[case.name] = match[1]
            halves.setdefault(match[1], set()).add((match[2] or match[3]).casefold())
    return [
        replace(case, name=bases[case.name], envelope=True)
        if len(halves.get(bases.get(case.name, ""), ())) > 1
        else replace(case, envelope=case.envelope or bool(_ENVELOPE.search(case.name)))
        for case in cases
    ]


def natural_order(name: str) -> tuple[tuple[str, ...], str]:
    """Sorts ULS2 before ULS10."""
    return tuple(part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)), name
