"""Find the members that a table's labels name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.questions import Code, OpenPoint
from ifctools.forces.logbook import Logbook
from ifctools.forces.matching.mapping import read_mapping
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Member
from ifctools.model.force_table import ForceTable
from ifctools.model.model import Model
from ifctools.project.forces import Piece
from ifctools.project.schema import Project


@dataclass(frozen=True, slots=True)
class Target:
    """Where the rows of one label go."""

    members: tuple[int, ...] = ()
    start: float | None = None  # the member's x at the label's x = 0, if the project file gives it
    reversed: bool = False
    direct: bool = True  # the label is the member's own name, so that it stands for all of it


def folded(name: str) -> str:
    """Whatever letter case, spacing and a spreadsheet's "12.0" do to a name."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(unicodedata.normalize("NFKC", name).casefold().split()))


@dataclass
class Names:
    model: Model

    def _index(self, names: Callable[[Member], Iterable[str]]) -> dict[str, list[int]]:
        index = defaultdict(list)
        for i, member in enumerate(self.model.members):
            for name in dict.fromkeys(names(member)):
                index[name].append(i)
        return index

    @cached_property
    def exact(self) -> dict[str, list[int]]:
        return self._index(lambda m: (name.strip() for name in (m.tag, *m.marks, m.name)))

    @cached_property
    def loose(self) -> dict[str, list[int]]:
        return self._index(lambda m: map(folded, (m.id, m.tag, *m.marks, m.name)))

    def find(self, label: str) -> list[int]:
        """A GlobalId decides. Tags, marks and names rank alike, so that a clash between them is not hidden."""
        if label in self.model.index:
            return [self.model.index[label]]
        return self.exact.get(label) or self.loose.get(folded(label), []) if label else []


class _Named(NamedTuple):
    """The members that a label names. `piece` is None if it is their own name."""

    members: list[int]
    piece: Piece | None
    clash: bool = False  # the program's running number is one member's tag, and its label another's name


def _by_name(spellings: tuple[str, ...], names: Names) -> _Named:
    """The label comes first among its spellings."""
    found, by_alias = names.find(spellings[0]), next(filter(None, map(names.find, spellings[1:])), [])
    if not found:
        return _Named(by_alias, Piece(member=""))
    clash = spellings[0].isdecimal() and len(by_alias) == 1 and by_alias[0] not in found
    return _Named(found + by_alias if clash else found, None, clash)


def _target(spellings: tuple[str, ...], named: _Named, model: Model, shared: bool, log: Logbook) -> Target:
    label, piece, ids = spellings[0], named.piece, [model.members[member].id for member in named.members]
    if named.clash or (len(ids) > 1 and not shared):
        text = (
            f"{' = '.join(spellings) if named.clash else label!r} in the force table is ambiguous: it names {len(ids)} "
            "members, so its rows are not used. Use GlobalIds or a mapping, or set shared_labels = true under "
            "[force_table] if the rows apply to each"
        )
        log.ask(ids, OpenPoint(Code.FORCES_UNMATCHED, text))
        log.find("ambiguous-label", f"{text}.", ids)
        return Target()
    if len(ids) > 1:
        log.assume(ids, f"the rows of {label!r} apply to all {len(ids)} members of that name")
    if piece is None:
        return Target(tuple(named.members))
    log.assume(ids, f"forces of {label!r} in the force table")
    start = None if piece.start_m is None else piece.start_m * 1000
    return Target(tuple(named.members), start, piece.reversed, direct=False)


def match_labels(table: ForceTable, model: Model, project: Project, log: Logbook) -> list[Target]:
    """A target for each label. Findings and open points go to `log`."""
    names, mapping = Names(model), read_mapping(project)
    loose = {folded(label): label for label in mapping}
    targets, used, unmatched = [], set(), []
    for i, label in enumerate(table.labels):
        spellings = (label, *table.aliases.get(label, ()))
        key = (next((s for s in spellings if s in mapping), None) or loose.get(folded(label))) if mapping else None
        used.add(key)
        named = _by_name(spellings, names) if key is None else _Named(names.find(mapping[key].member), mapping[key])
        if not named.members:
            unmatched.append(i)
        targets.append(_target(spellings, named, model, project.force_table.shared_labels, log))
    _report_unmatched(table, unmatched, log)
    if unused := [label for label in mapping if label not in used]:
        message = f"The member mapping names {some_names(unused)}, which the force table lacks. Correct or remove it."
        log.find("mapping-matches-nothing", message)
    return targets


def _report_unmatched(table: ForceTable, unmatched: list[int], log: Logbook) -> None:
    if unmatched:
        count = int(np.bincount(table.label, minlength=len(table.labels))[unmatched].sum())
        names = [table.labels[i] for i in unmatched]
        encoding = "" if "".join(names).isascii() else ' If the letters are garbled, set encoding = "cp1250" or such.'
        message = (
            f"{count} of the rows of {table.source} match no steel member: {some_names(names)}. Use a GlobalId, tag, "
            f"mark or name, or map them in [force_table.members].{encoding}"
        )
        log.find("unmatched-rows", message)
