"""Answer the project file's questions about an IFC file: what a selector picks, and what a property set holds."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from functools import cached_property

from ifctools.ifc.file.document import is_ifc_class
from ifctools.ifc.file.entities import MALFORMED, Entity, File, entities_at, text_at
from ifctools.ifc.file.properties import Properties
from ifctools.model.selector import Comparison, pick

_ATTRIBUTES = {"Id": 0, "GlobalId": 0, "Name": 2, "Description": 3, "ObjectType": 4, "Tag": 7}
_WHOLES = ("IfcRelAggregates", 4, 5), ("IfcRelNests", 4, 5), ("IfcRelContainedInSpatialStructure", 5, 4)
_ID = re.compile(r"[0-3][\w$]{21}(?:#\d+)?|#\d+")
_BY_WHOLES = "location", "parent", "query:"


class IfcSource:
    """Ids, classes, names and tags are looked up in indexes. IfcOpenShell makes the other comparisons."""

    def __init__(
        self,
        file: File,
        properties: Properties,
        ids: dict[int, str],
        girder_of: dict[int, str],
        lengths: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        """`ids` has the elements' ids by STEP id, and `girder_of` the girder that a plate became a part of.

        `lengths` has the ids of the straight members that stand for a bent element.
        """
        self._file, self._properties, self._ids, self._girder_of = file, properties, ids, girder_of
        self._lengths = lengths or {}
        self._selected: dict[str, frozenset[str]] = {}
        self._classes: dict[str, frozenset[int]] = {}
        self._values: dict[str, dict[str, set[int]]] = {}

    def with_ids(self, ids: Mapping[int, str]) -> "IfcSource":
        """The same file, with the ids of further elements."""
        return IfcSource(self._file, self._properties, {**self._ids, **ids}, self._girder_of, self._lengths)

    def select(self, selector: str) -> frozenset[str]:
        """A girder is picked with any of its plates, and a bent element with all its lengths."""
        if selector not in self._selected:
            named, lengths = set(map(str.strip, selector.split(","))), self._lengths
            if named <= {key for own in lengths.values() for key in own}:
                return frozenset(named)
            ids = (self._girder_of.get(number) or self._id(number) for number in pick(selector, self))
            self._selected[selector] = frozenset(key for own in ids for key in lengths.get(own, (own,)))
        return self._selected[selector]

    def property_set(self, name: str) -> Mapping[str, Mapping[str, object]]:
        """A girder without the set has that of its first plate with one."""
        if not any(text_at(found, 2).casefold() == name.casefold() for found in self._file.by_type("IfcPropertySet")):
            return {}
        found = {n: values for n in self._products if (values := self._properties.merged(n, name))}
        of_plates = {self._girder_of[number]: found[number] for number in reversed(found) if number in self._girder_of}
        by_id = of_plates | {self._id(number): values for number, values in found.items()}
        return by_id | {key: by_id[whole] for whole, own in self._lengths.items() if whole in by_id for key in own}

    @cached_property
    def _products(self) -> dict[int, Entity]:
        return {entity.id(): entity for entity in self._file.by_type("IfcProduct")}

    @property
    def everything(self) -> Set[int]:
        return self._products.keys()

    @cached_property
    def by_id(self) -> dict[str, set[int]]:
        """A GlobalId that is repeated picks all its holders, and an id with a suffix picks one."""
        numbers = defaultdict(set)
        for number, entity in self._products.items():
            numbers[text_at(entity, 0)].add(number)
        for number, element_id in self._ids.items():
            for key in (element_id, *self._lengths.get(element_id, ())):
                numbers[key].add(number)
        return {element_id: found for element_id, found in numbers.items() if element_id}

    @cached_property
    def _contains_itself(self) -> bool:
        """IfcOpenShell would follow such a cycle forever."""
        links = [
            (whole.id(), part.id())
            for kind, whole_at, parts_at in _WHOLES
            for rel in self._file.by_type(kind)
            for whole in entities_at(rel, whole_at)
            for part in entities_at(rel, parts_at)
        ]
        import networkx as nx

        return not nx.is_directed_acyclic_graph(nx.DiGraph(links))

    def _id(self, number: int) -> str:
        return self._ids.get(number) or text_at(self._products[number], 0)

    def named(self, word: str) -> Set[int]:
        if word in self._classes or is_ifc_class(word):
            return self._of_class(word)
        found = self._index("Name").get(word, set())
        if found or _ID.fullmatch(word):
            return found
        raise ValueError(f"{word} is not an IFC class, nor the GlobalId or name of an element")

    def passing(self, comparison: Comparison, among: Set[int]) -> set[int]:
        if comparison.is_of_text and comparison.attribute in _ATTRIBUTES:
            return comparison.narrow(among, self._index(comparison.attribute))
        return self._by_library(comparison, among)

    def _of_class(self, name: str) -> frozenset[int]:
        if name not in self._classes:
            try:
                entities = self._file.by_type(name)
            except RuntimeError:  # a class of another schema
                entities = ()
            self._classes[name] = frozenset(entity.id() for entity in entities) & frozenset(self._products)
        return self._classes[name]

    def _index(self, attribute: str) -> dict[str, set[int]]:
        if attribute not in self._values:
            values = defaultdict(set)
            for number, entity in self._products.items():
                if attribute != "Tag" or entity.is_a("IfcElement"):
                    values[entity.get_argument(_ATTRIBUTES[attribute])].add(number)
            self._values[attribute] = {value: found for value, found in values.items() if isinstance(value, str)}
        return self._values[attribute]

    def _by_library(self, comparison: Comparison, among: Set[int]) -> set[int]:
        from ifcopenshell.util import selector as library  # compiling its grammars takes a while

        if comparison.attribute.startswith(_BY_WHOLES) and self._contains_itself:
            raise ValueError("the file has an assembly or a storey that contains itself")
        text = f"{comparison.attribute}{'!' * comparison.negated}{comparison.operator}{_spelt(comparison.value)}"
        try:
            library.filter_elements_grammar.parse(text)
        except library.lark.LarkError as error:
            raise ValueError(f"it is malformed at {comparison.attribute}") from error
        try:
            entities = library.filter_elements(self._file, text, {self._products[n] for n in among}) if among else ()
        except (library.lark.LarkError, *MALFORMED) as error:
            raise ValueError(f"it cannot be applied to this file ({getattr(error, 'orig_exc', error)})") from error
        return {entity.id() for entity in entities}


def _spelt(value: str | bool | re.Pattern[str] | None) -> str:
    if isinstance(value, re.Pattern):
        return f"/{value.pattern}/"
    if isinstance(value, str):
        return '"' + value.replace('"', '\\"') + '"'
    return "NULL" if value is None else str(value).upper()
