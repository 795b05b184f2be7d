"""Answer the project file's questions about an IFC file: what a selector picks, and what a property set holds."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from ifctools.ifc.file.document import is_ifc_class
from ifctools.ifc.file.entities import MALFORMED, Entity, File, entities_at, text_at
from ifctools.ifc.file.properties import Properties

_ATTRIBUTES = {"Name": 2, "Description": 3, "ObjectType": 4, "Tag": 7}
_WHOLES = ("IfcRelAggregates", 4, 5), ("IfcRelNests", 4, 5), ("IfcRelContainedInSpatialStructure", 5, 4)
_FACET = re.compile(
    r"""\s*(?:(?P<guid>[0-3][\w$]{21}(?:\#\d+)?|\#\d+)|(?P<ifc_class>Ifc\w+)|(?P<attribute>Name|Description|ObjectType|Tag)
    \s*=\s*(?:/(?P<pattern>[^/*][^/]*)/|"(?P<quoted>[^"\\]*)"|(?!NULL|TRUE|FALSE)(?P<plain>[\w-]+)))\s*(?:,(?!\s*$)|$)""",
    re.VERBOSE,
)


class IfcSource:
    """Ids, classes and tests of a name or tag are answered from indexes; other selectors by IfcOpenShell."""

    def __init__(self, file: File, properties: Properties, ids: dict[int, str], girder_of: dict[int, str]) -> None:
        """`ids` has the elements' ids by STEP id, and `girder_of` the girder that a plate became a part of."""
        self._file, self._properties, self._ids, self._girder_of = file, properties, ids, girder_of
        self._selected: dict[str, frozenset[str]] = {}
        self._classes: dict[str, frozenset[int]] = {}
        self._values: dict[str, dict[str, set[int]]] = {}

    def select(self, selector: str) -> frozenset[str]:
        """A girder is picked with any of its plates."""
        if selector not in self._selected:
            numbers = self._by_id.get(selector.strip()) or self._by_index(selector)
            numbers = self._by_library(selector) if numbers is None else numbers
            girders = (self._girder_of[number] for number in numbers if number in self._girder_of)
            self._selected[selector] = frozenset((*map(self._id, numbers), *girders))
        return self._selected[selector]

    def property_set(self, name: str) -> Mapping[str, Mapping[str, object]]:
        """A girder without the set has that of its first plate with one."""
        if not any(text_at(found, 2).casefold() == name.casefold() for found in self._file.by_type("IfcPropertySet")):
            return {}
        found = {n: values for n in self._products if (values := self._properties.merged(n, name))}
        of_plates = {self._girder_of[number]: found[number] for number in reversed(found) if number in self._girder_of}
        return of_plates | {self._id(number): values for number, values in found.items()}

    @cached_property
    def _products(self) -> dict[int, Entity]:
        return {entity.id(): entity for entity in self._file.by_type("IfcProduct")}

    @cached_property
    def _by_id(self) -> dict[str, set[int]]:
        """A GlobalId that is repeated picks all its holders, and an id with a suffix picks one."""
        numbers = defaultdict(set)
        for number, entity in self._products.items():
            numbers[text_at(entity, 0)].add(number)
        for number, element_id in self._ids.items():
            numbers[element_id].add(number)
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

    def _by_index(self, selector: str) -> Iterable[int] | None:
        """None if the selector has other facets. Ids and classes add to the selection, and tests narrow it."""
        facets, position = [], 0
        while facet := _FACET.match(selector, position):
            facets.append(facet)
            position = facet.end()
        if not facets or position < len(selector):
            return None
        chosen: frozenset[int] | None = None
        for facet in facets:
            if facet["attribute"]:
                passing = self._passing(facet)
                chosen = passing if chosen is None else chosen & passing
            else:
                more = self._of_class(facet["ifc_class"]) if facet["ifc_class"] else self._by_id.get(facet["guid"], ())
                chosen = chosen.union(more) if chosen else frozenset(more)
        return chosen

    def _of_class(self, name: str) -> frozenset[int]:
        if name not in self._classes:
            if not is_ifc_class(name):
                raise ValueError(f"{name} is not an IFC class")
            try:
                entities = self._file.by_type(name)
            except RuntimeError:  # a class of another schema
                entities = ()
            self._classes[name] = frozenset(entity.id() for entity in entities) & frozenset(self._products)
        return self._classes[name]

    def _passing(self, facet: re.Match[str]) -> frozenset[int]:
        attribute = facet["attribute"]
        if attribute not in self._values:
            values = defaultdict(set)
            for number, entity in self._products.items():
                if attribute != "Tag" or entity.is_a("IfcElement"):
                    values[entity.get_argument(_ATTRIBUTES[attribute])].add(number)
            self._values[attribute] = {value: found for value, found in values.items() if isinstance(value, str)}
        index = self._values[attribute]
        if facet["pattern"] is None:
            return frozenset(index.get(facet["plain"] or facet["quoted"], ()))
        try:
            matches = re.compile(facet["pattern"]).match
        except re.error as error:
            raise ValueError(f"/{facet['pattern']}/ is not a regular expression ({error})") from error
        return frozenset(number for value in filter(matches, index) for number in index[value])

    def _by_library(self, selector: str) -> set[int]:
        from ifcopenshell.util import selector as library  # compiling its grammars takes a while

        try:
            tree = library.filter_elements_grammar.parse(selector)
        except library.lark.LarkError as error:
            raise ValueError(f"it is malformed near character {max(getattr(error, 'column', 1), 1)}") from error
        for node in tree.find_data("ifc_class"):
            self._of_class(str(node.children[0]))
        if any(node.data in ("location", "parent", "query") for node in tree.iter_subtrees()) and self._contains_itself:
            raise ValueError("the file has an assembly or a storey that contains itself")
        try:
            entities = library.filter_elements(self._file, selector)
        except (library.lark.LarkError, *MALFORMED) as error:
            raise ValueError(f"it cannot be applied to this file ({getattr(error, 'orig_exc', error)})") from error
        return {entity.id() for entity in entities} & self._products.keys()
