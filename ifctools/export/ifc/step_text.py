"""Add instances to the text of an IFC file and take some out, leaving every other byte as it is.

Going through a parser would renumber or reformat entities, and would lose those of schemas that it does not know.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import ifcopenshell.guid

_STRING = rb"'(?:[^'\\]++|''|\\\\|\\S\\'(?![,)])|\\)*+'"
_COMMENT = rb"/\*.*?\*/"
_BODY = rb"(?:[^;'/]++|" + _STRING + rb"|" + _COMMENT + rb"|/)*+"
_INSTANCE = re.compile(rb"#(\d+)\s*=\s*(\w+)(" + _BODY + rb");[ \t]*\r?\n?|" + _STRING + rb"|" + _COMMENT, re.DOTALL)
_REFERENCE = re.compile(rb"#(\d+)|" + _STRING + rb"|" + _COMMENT, re.DOTALL)
_NUMBERED = re.compile(rb"#(\d{1,18}+(?=\s*=)|\d{1,9}+(?=\s*[,)]))")
_TAIL = rb"(?:[\s;\0\x1a]|" + _COMMENT + rb")*+\Z"
_END = re.compile(rb"ENDSEC(?:\s|" + _COMMENT + rb")*;(?:\s|" + _COMMENT + rb")*END-ISO-10303-21" + _TAIL, re.DOTALL)
_NOT_PLAIN = re.compile(r"[^ -~]")
_LINES_AT_ONCE = 1000


@dataclass(frozen=True, slots=True)
class Instance:
    id: int
    type: bytes  # upper case
    body: bytes
    span: tuple[int, int]

    @property
    def references(self) -> list[int]:
        return [int(number) for number in _REFERENCE.findall(self.body) if number]

    @property
    def strings(self) -> list[bytes]:
        return [text[1:-1] for text in re.findall(_STRING, self.body)]


def instances(data: bytes) -> list[Instance]:
    return [Instance(int(m[1]), m[2].upper(), m[3], m.span()) for m in _INSTANCE.finditer(data) if m[1]]


def without(data: bytes, found: list[Instance], roots: Iterable[Instance], owned: Iterable[bytes]) -> bytes:
    """Remove the roots, and then the instances of the `owned` types, as far as nothing else refers to them."""
    kinds, by_id = set(owned), {instance.id: instance for instance in found}
    uses = Counter(number for instance in found for number in instance.references)
    gone = [root for root in roots if not uses[root.id]]
    for instance in gone:
        for number in instance.references:
            uses[number] -= 1
            if uses[number] == 0 and number in by_id and by_id[number].type in kinds:
                gone.append(by_id[number])
    cuts = [0, *(position for span in sorted({instance.span for instance in gone}) for position in span), len(data)]
    return b"".join(data[a:b] for a, b in zip(cuts[::2], cuts[1::2], strict=True))


@lru_cache(maxsize=4096)
def string(text: str) -> str:
    text = text.replace("\\", "\\\\").replace("'", "''")
    return "'" + _NOT_PLAIN.sub(_escape, text) + "'"


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    code = 0xFFFD if code == 0 or 0xD800 <= code < 0xE000 else code
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"


def real(value: float) -> str:
    digits, mark, exponent = repr(float(value)).upper().partition("E")
    return f"{digits}{'' if '.' in digits else '.'}{mark}{exponent}"


def global_id(seed: str) -> str:
    """The same seed gives the same GlobalId in every run."""
    return ifcopenshell.guid.compress(hashlib.sha256(seed.encode(errors="replace")).hexdigest()[:32])


class Appendix:
    """New instances for the end of a file's data section.

    They are numbered above every reference too: one to a missing instance must not come to mean a new one.
    """

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._next = max((int(match[1]) for match in _NUMBERED.finditer(data)), default=0) + 1
        self._lines: list[str] = []
        self._shared: dict[str, str] = {}

    def add(self, text: str) -> str:
        """`text` is such as "IFCPERSON($,'A',$,$,$,$,$,$)". Returns the reference to it."""
        reference = f"#{self._next}"
        self._next += 1
        self._lines.append(f"{reference}={text};")
        return reference

    def share(self, text: str) -> str:
        """As `add`, but equal instances are written once."""
        return self._shared.get(text) or self._shared.setdefault(text, self.add(text))

    def chunks(self) -> Iterator[bytes | memoryview]:
        """The whole file."""
        end, *_ = _END.finditer(self._data, max(len(self._data) - 2**17, 0))
        newline = "\r\n" if b"\r\n" in self._data[:200] else "\n"
        view = memoryview(self._data)
        yield view[: end.start()]
        for first in range(0, len(self._lines), _LINES_AT_ONCE):
            yield newline.join([*self._lines[first : first + _LINES_AT_ONCE], ""]).encode("ascii")
        yield view[end.start() :]
