"""What the project file and the model's property sets say about each joint."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from pydantic import ValidationError

from ifctools.joints.face import SIDES
from ifctools.model.elements import Finding
from ifctools.model.end_joint import End
from ifctools.model.model import Measure, Model
from ifctools.model.selection import matches_nothing, select
from ifctools.project.joints import JointValues
from ifctools.project.schema import Project

PROPERTY_SET = "EC3_Joint"
_RIVALS = {"weld": ("throat_mm", "flange_throat_mm"), "throat_mm": ("weld",)}


@dataclass(frozen=True, slots=True)
class _Entry:
    values: JointValues
    source: str
    sides: tuple[End, ...]
    to: frozenset[str] | None
    fault: str = ""  # why a property set cannot be used


@dataclass(frozen=True, slots=True)
class Said:
    """The last value given for each key, and where it was given."""

    values: JointValues = field(default_factory=JointValues)
    sources: Mapping[str, str] = field(default_factory=dict)
    to: frozenset[str] | None = None
    faults: tuple[str, ...] = ()


class RuleBook:
    """Property sets come first, then the rules in their order. The later one wins, key by key."""

    def __init__(self, model: Model, project: Project) -> None:
        self._entries: list[_Entry] = []
        self._of: dict[str, list[int]] = defaultdict(list)
        self._merged: dict[tuple[int, ...], Said] = {}
        self._findings: list[Finding] = []
        self._unused: dict[int, str] = {}
        self._read_property_sets(model)
        known = model.index.keys() | {part.id for part in model.parts} if project.joints else set()
        for number, rule in enumerate(project.joints, start=1):
            place = f"[[joints]] {number}"
            ids = select(model, rule.select, project, place) & known
            to = None if rule.to is None else select(model, rule.to, project, place) & known
            if not ids or to == frozenset():
                self._findings.append(matches_nothing(str(rule.to) if ids else rule.select, place))
                continue
            if rule.design is None:
                self._unused[len(self._entries)] = place
            self._add(_Entry(rule, f"project file, {place}", SIDES if rule.at == "both" else (rule.at,), to), ids)

    def _add(self, entry: _Entry, ids: Iterable[str]) -> None:
        for element in ids:
            self._of[element].append(len(self._entries))
        self._entries.append(entry)

    def _read_property_sets(self, model: Model) -> None:
        holders: dict[tuple[End, tuple[tuple[str, object], ...]], list[str]] = defaultdict(list)
        for element, properties in model.source.property_set(PROPERTY_SET).items():
            for side in SIDES:
                if given := tuple(_for_side(properties, side).items()):
                    holders[side, given].append(element)
        source = f"property set {PROPERTY_SET}"
        for (side, given), ids in holders.items():
            try:
                values = JointValues.model_validate(dict(given))
                to = None if values.to is None else model.source.select(values.to)
                self._add(_Entry(values, source, (side,), to), ids)
            except ValueError as error:
                fault = f"the {source} cannot be used ({_cause(error)}): correct it in the model"
                self._add(_Entry(JointValues(), source, (side,), None, fault), ids)
                self._findings.append(Finding("joint-properties-invalid", f"T{fault[1:]}.", tuple(ids)))

    def described(self, key: str = "kind") -> Iterator[tuple[str, End]]:
        """The element ends for which this key is given."""
        for element, numbers in self._of.items():
            sides = {side for i in numbers if getattr(self._entries[i].values, key) for side in self._entries[i].sides}
            yield from ((element, side) for side in SIDES if side in sides)

    def about(
        self, ends: Iterable[tuple[str, End]], parts: Iterable[str], others: Collection[str], *, used: bool = True
    ) -> Said:
        """For the joint of these member ends and parts. A rule with `to` needs one of the `others`."""
        numbers = {i for member, side in ends for i in self._of.get(member, ()) if side in self._entries[i].sides}
        numbers.update(i for part in parts for i in self._of.get(part, ()))
        key = tuple(i for i in sorted(numbers) if (to := self._entries[i].to) is None or not to.isdisjoint(others))
        for number in key if used else ():
            self._unused.pop(number, None)
        if key not in self._merged:
            self._merged[key] = _merge([self._entries[i] for i in key])
        return self._merged[key]

    def gives(self, element: str, key: str) -> bool:
        """Whether this key is given for any joint of the element."""
        return any(getattr(self._entries[i].values, key) is not None for i in self._of.get(element, ()))

    def findings(self) -> list[Finding]:
        """Complete once every joint has been asked about."""
        message = (
            "{} applies to no joint. Select the supported member or a part of the joint, "
            "and give a kind if the model has no parts there."
        )
        return self._findings + [Finding("joint-rule-unused", message.format(place)) for place in self._unused.values()]


def _for_side(properties: Mapping[str, object], side: End) -> dict[str, object]:
    """A name that begins with start_ or end_ holds at that end only. Empty properties say nothing."""
    both, own = {}, {}
    for name, value in properties.items():
        key, plain = name.strip().casefold(), _plain(value)
        prefix, _, rest = key.partition("_")
        if plain is None or plain == "":
            continue
        if prefix == side:
            own[rest] = plain
        elif prefix not in SIDES:
            both[key] = plain
    return both | own


def _plain(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_plain, value))
    return value.value if isinstance(value, Measure) else value


def _cause(error: ValueError) -> str:
    if not isinstance(error, ValidationError):
        return f"to: {error}"
    first = error.errors()[0]
    cause = "no such property" if first["type"] == "extra_forbidden" else first["msg"].removeprefix("Value error, ")
    return ": ".join((*map(str, first["loc"][:1]), cause))


def _merge(entries: list[_Entry]) -> Said:
    values: dict[str, object] = {}
    sources: dict[str, str] = {}
    for entry in entries:
        given = {key: value for key in JointValues.model_fields if (value := getattr(entry.values, key)) is not None}
        for key in given:
            for rival in _RIVALS.get(key, ()) if given[key] != "fillet" else ():
                values.pop(rival, None)
        values |= given
        sources |= dict.fromkeys(given, entry.source)
    to = next((entry.to for entry in reversed(entries) if entry.to is not None), None)
    faults = tuple(entry.fault for entry in entries if entry.fault)
    return Said(JointValues().model_copy(update=values), sources, to, faults)
