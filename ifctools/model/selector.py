"""The selector syntax of IfcOpenShell, parsed and applied alike for every kind of model.

Ids, names and classes add elements, "!" takes them away, comparisons narrow what is there, and "+" joins two groups.
"""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import NamedTuple, Protocol, TypeVar

Key = TypeVar("Key", bound=Hashable)

_QUOTED = r'"(?:\\.|[^"\\])*"'
_PATTERN = r"/(?:\\.|[^/\\])+/"
_WORD = r'[^,+=<>!"\s](?:[^,+=<>!"]*[^,+=<>!"\s])?'
_PLUS_IN_VALUE = r"(?<!\s)\+(?!\s+[^\s,+]|!|Ifc|[^,+]*=)"  # as in Name=HEA200+PL10
_COMMENT = re.compile(rf"({_QUOTED})|/\*.*?\*/", re.DOTALL)
_FACET = re.compile(
    rf"""\s*(?:
        (?P<excluded>!?)\s*(?P<word>{_QUOTED}|{_WORD})
        |(?P<attribute>(?:query:\s*)?(?:{_QUOTED}|{_PATTERN}|[^,.+=<>!*"\s][^,.+=<>!*]*)
            (?:\s*\.\s*(?:{_QUOTED}|{_PATTERN}|[^,=<>!*]+))?)
         \s*(?P<negated>!?)\s*(?P<operator>\*=|[<>]=?|=)\s*
         (?:(?P<pattern>{_PATTERN})|(?P<quoted>{_QUOTED})|(?P<plain>[^,=\s](?:[^,+=]|{_PLUS_IN_VALUE})*))
    )\s*(?P<separator>[,+]|\Z)""",
    re.VERBOSE,
)


class Word(NamedTuple):
    """An id, a name or a class."""

    text: str
    excluded: bool


class Comparison(NamedTuple):
    """`value` is None for NULL."""

    attribute: str
    negated: bool
    operator: str
    value: str | bool | re.Pattern[str] | None

    @property
    def is_of_text(self) -> bool:
        return self.operator in ("=", "*=") and isinstance(self.value, str | re.Pattern)

    def narrow(self, among: Set[Key], by_text: Mapping[str, Set[Key]]) -> set[Key]:
        """For a comparison of text. `by_text` has the elements by their values of the attribute."""
        value = self.value
        if isinstance(value, re.Pattern):
            texts = list(filter(value.match, by_text))
        else:
            texts = [str(value)] if self.operator == "=" else [text for text in by_text if str(value) in text]
        matching = {key for text in texts for key in by_text.get(text, ()) if key in among}
        return set(among - matching) if self.negated else matching


class Selectable(Protocol[Key]):
    """What a file must answer for a selector to be applied to it. It raises ValueError for what it cannot."""

    @property
    def everything(self) -> Set[Key]: ...

    @property
    def by_id(self) -> Mapping[str, Set[Key]]: ...

    def named(self, word: str) -> Set[Key]:
        """The elements of a class, or with a name."""

    def passing(self, comparison: Comparison, among: Set[Key]) -> set[Key]: ...


def pick(selector: str, elements: Selectable[Key]) -> set[Key]:
    """Raises ValueError if the selector is malformed. A list of ids is taken as it is, whatever signs they hold."""
    for ids in ([selector.strip()], [part.strip() for part in selector.split(",")]):
        if all(element_id in elements.by_id for element_id in ids):
            return {key for element_id in ids for key in elements.by_id[element_id]}
    return {key for group in _groups(selector) for key in _picked_by(group, elements)}


def listing(ids: Iterable[str], without: Iterable[str] = ()) -> str:
    """A selector for ids, which in a workbook are free text."""
    return ", ".join((*map(_as_word, ids), *(f"!{_as_word(other)}" for other in without)))


def _as_word(text: str) -> str:
    plain = re.fullmatch(_WORD, text) and "/*" not in text
    return text if plain else '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def _picked_by(group: list[Word | Comparison], elements: Selectable[Key]) -> Set[Key]:
    """A group starts from all elements if it begins with a comparison, or adds none."""
    adds = any(isinstance(facet, Word) and not facet.excluded for facet in group)
    chosen: set[Key] | None = set() if adds and isinstance(group[0], Word) else None
    for facet in group:
        if isinstance(facet, Comparison):
            chosen = elements.passing(facet, elements.everything if chosen is None else chosen)
            continue
        chosen = set(elements.everything) if chosen is None else chosen
        change = chosen.difference_update if facet.excluded else chosen.update
        change(elements.by_id.get(facet.text) or elements.named(facet.text))
    return chosen or set()


def _groups(selector: str) -> Iterator[list[Word | Comparison]]:
    text = _COMMENT.sub(lambda found: found[1] or " " * len(found[0]), selector).rstrip()
    group, position = [], 0
    while facet := _FACET.match(text, position):
        group.append(_word(facet) if facet["word"] else _comparison(facet))
        position = facet.end()
        if facet["separator"] != ",":
            yield group
            group = []
            if position == len(text):
                return
    raise ValueError(f"it is malformed near character {position + 1}")


def _word(facet: re.Match[str]) -> Word:
    word = facet["word"]
    return Word(re.sub(r'\\(["\\])', r"\1", word[1:-1]) if word[0] == '"' else word, bool(facet["excluded"]))


def _comparison(facet: re.Match[str]) -> Comparison:
    value: str | bool | re.Pattern[str] | None
    if facet["pattern"]:
        try:
            value = re.compile(facet["pattern"][1:-1])
        except re.error as error:
            raise ValueError(f"{facet['pattern']} is not a regular expression ({error})") from error
    elif facet["quoted"]:
        value = facet["quoted"][1:-1].replace('\\"', '"')
    else:
        plain = facet["plain"].rstrip()
        value = {"NULL": None, "TRUE": True, "FALSE": False}.get(plain, plain)
    return Comparison(facet["attribute"].strip(), bool(facet["negated"]), facet["operator"], value)
