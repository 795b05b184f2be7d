"""The common forms of IfcOpenShell's selector syntax, for the members of a workbook."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ifctools.model.elements import Member
from ifctools.saf.workbook import key

_FACET = re.compile(
    r"""\s*(?:
        (?P<attribute>[\w .]+?)\s*(?P<negated>!?)(?P<contains>\*?)=\s*
            (?:/(?P<pattern>(?:\\.|[^/\\])*)/|"(?P<quoted>[^"]*)"|(?P<plain>[^,+"/=][^,+"=]*?))
        |(?P<excluded>!?)\s*(?P<word>[^,+=!"\s][^,+=!"]*?)
    )\s*(?P<separator>[,+]|$)""",
    re.VERBOSE,
)
_EVERYTHING = {
    f"ifc{name}" for name in ("root", "product", "element", "builtelement", "buildingelement", "structuralmember")
} | {"ifcstructuralcurvemember"}
_SYNONYMS = {
    "globalid": "id",
    "tag": "name",
    "objecttype": "type",
    "predefinedtype": "type",
    "crosssection": "section",
    "profile": "section",
}


@dataclass(frozen=True)
class SafSource:
    """`attributes` holds each member's type, layer, section and material, by its id."""

    members: Sequence[Member]
    attributes: Mapping[str, Mapping[str, tuple[str, ...]]]

    def select(self, selector: str) -> frozenset[str]:
        """Classes, ids and names add members, comparisons filter them, and + joins two selections."""
        selected: set[str] = set()
        group: set[str] | None = None
        position = 0
        while True:
            facet = _FACET.match(selector, position)
            if facet is None:
                raise ValueError(
                    f"unexpected {selector[position:].strip()!r}" if selector[position:] else "it is cut off"
                )
            if facet["word"] and not facet["excluded"]:
                group = (group or set()) | self._named(facet["word"])
            else:
                group = set(self.attributes) if group is None else group
                group = group - self._named(facet["word"]) if facet["word"] else group & self._compared(facet)
            if facet["separator"] != ",":
                selected, group = selected | group, None
            if not facet["separator"]:
                return frozenset(selected)
            position = facet.end()

    def property_set(self, name: str) -> Mapping[str, Mapping[str, object]]:
        """A workbook has none."""
        return {}

    def _named(self, word: str) -> set[str]:
        if word.casefold() in _EVERYTHING:
            return set(self.attributes)
        return {m.id for m in self.members if word in (m.id, m.name) or word.casefold() == m.ifc_class.casefold()}

    def _compared(self, facet: re.Match[str]) -> set[str]:
        attribute = _SYNONYMS.get(key(facet["attribute"]), key(facet["attribute"]))
        if attribute not in ("id", "name", "type", "layer", "section", "material"):
            raise ValueError(f"a SAF member has Name, Id, Type, Layer, Section and material, not {facet['attribute']}")
        text = facet["plain"] or facet["quoted"] or ""
        literal = f".*{re.escape(text)}" if facet["contains"] else rf"{re.escape(text)}\Z"
        try:
            pattern = re.compile(literal if facet["pattern"] is None else facet["pattern"])
        except re.error as error:
            raise ValueError(f"/{facet['pattern']}/ is not a regular expression ({error})") from None
        texts = {m.id: {"id": (m.id,), "name": (m.name,), **self.attributes[m.id]}[attribute] for m in self.members}
        return {id_ for id_, values in texts.items() if any(map(pattern.match, values)) != bool(facet["negated"])}
