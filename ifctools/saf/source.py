"""Answer the project file's questions about a workbook: which members a selector picks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set

from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.model.selector import Comparison, pick
from ifctools.saf.workbook import key

_ABOVE_EVERY_MEMBER = (
    "ifcroot", "ifcproduct", "ifcelement", "ifcbuiltelement", "ifcbuildingelement", "ifcstructuralmember",
    "ifcstructuralcurvemember",
)  # fmt: skip
_SYNONYMS = {
    "globalid": "id",
    "tag": "name",
    "objecttype": "type",
    "predefinedtype": "type",
    "crosssection": "section",
    "profile": "section",
}


def unposed_members(model: Model) -> frozenset[str]:
    """The ids of those whose section may as well be mirrored, for want of a form code."""
    return model.source.unposed if isinstance(model.source, SafSource) else frozenset()


class SafSource:
    def __init__(
        self, members: Sequence[Member], attributes: Mapping[str, Mapping[str, tuple[str, ...]]], unposed: Set[str]
    ) -> None:
        """`attributes` holds each member's type, layer, section and material, by its id."""
        self.unposed = frozenset(unposed)
        self._index: dict[str, dict[str, set[str]]] = {
            attribute: defaultdict(set) for attribute in ("id", "name", "type", "layer", "section", "material")
        }
        self.everything, self.by_id = {member.id for member in members}, self._index["id"]
        self._classes = defaultdict(set, dict.fromkeys(_ABOVE_EVERY_MEMBER, self.everything))
        for member in members:
            self._classes[member.ifc_class.casefold()].add(member.id)
            for attribute, texts in {"id": (member.id,), "name": (member.name,), **attributes[member.id]}.items():
                for text in texts:
                    self._index[attribute][text].add(member.id)

    def select(self, selector: str) -> frozenset[str]:
        return frozenset(pick(selector, self))

    def property_set(self, name: str) -> Mapping[str, Mapping[str, object]]:
        """A workbook has none."""
        return {}

    def named(self, word: str) -> Set[str]:
        return self._classes.get(word.casefold()) or self._index["name"].get(word, set())

    def passing(self, comparison: Comparison, among: Set[str]) -> set[str]:
        attribute = key(comparison.attribute)
        index = self._index.get(_SYNONYMS.get(attribute, attribute))
        if index is None:
            raise ValueError(
                f"a SAF member has Name, Id, Type, Layer, Section and material, not {comparison.attribute}"
            )
        if comparison.value is None:
            comparison = comparison._replace(operator="=", value="")
        if not comparison.is_of_text:
            raise ValueError(f"{comparison.attribute} is text in a workbook, and is compared with =, != or *=")
        return comparison.narrow(among, index)
