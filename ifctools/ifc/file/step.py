"""The text of an IFC file: unpacked, and checked against the grammar of ISO 10303-21.

IfcOpenShell's parser passes over much that is not valid, so a damaged file would look like a smaller, whole one.
"""

import codecs
import re
import zipfile
import zlib
from pathlib import Path

from ifctools.errors import InputError
from ifctools.limits import MAX_UNPACKED_BYTES, require_readable, require_unpackable

EXPORT_AGAIN = "Export the model again, or restore the file from a copy"
_DEEPEST_LIST = 6  # IFC itself needs 4
_SNIFFED = 65536

_GAP = rb"\s*+(?:/\*.*?\*/\s*+)*+"
_STRING = rb"'(?:[^'\\]++|''|\\\\|\\S\\'(?![,)])|\\)*+'"
_NUMBER = rb"[-+]?+\d++(?:\.\d*+)?+(?:[Ee][-+]?+\d++)?+"
_ATOM = rb"#\d++|[$*]|" + _NUMBER + rb"|" + _STRING + rb"|\.\w++\.|\"[0-9A-Fa-f]*+\""


def _list_pattern(depth: int, gap: bytes) -> bytes:
    value = _ATOM + (rb"|(?:[A-Za-z]\w*+" + gap + rb")?+" + _list_pattern(depth - 1, gap) if depth else b"")
    return rb"\(" + gap + rb"(?:(?>" + value + rb")" + gap + rb"(?:," + gap + rb"(?!\))|(?=\))))*+\)"


def _instance_pattern(gap: bytes) -> bytes:
    return gap.join((rb"#\d++", rb"=", rb"[A-Za-z]\w*+", _list_pattern(_DEEPEST_LIST, gap), rb";"))


_START = re.compile(_GAP + rb"ISO-10303-21\s*;", re.DOTALL)
_DATA = re.compile(rb"ENDSEC" + _GAP + rb";" + _GAP + rb"DATA" + _GAP + rb";", re.DOTALL)
_SPACE = re.compile(_GAP, re.DOTALL)
_COMPACT_INSTANCES = re.compile(rb"(?:\s*+" + _instance_pattern(b"").replace(b"=", b"= ?+", 1) + rb"){0,10000}+")
_INSTANCES = re.compile(rb"(?:" + _GAP + _instance_pattern(_GAP) + rb"){1,20}+", re.DOTALL)
_END = re.compile(_GAP + rb"ENDSEC" + _GAP + rb";" + _GAP + rb"END-ISO-10303-21\s*;?" + _GAP + rb"[\s\0\x1a]*\Z", re.S)
_STRING_OR_COMMENT = re.compile(_STRING + rb"|/\*.*?\*/", re.DOTALL)
_ESCAPE = r"\\\\|\\S\\.|\\P[A-I]\\|\\X\\[0-9A-F]{2}|\\X2\\(?:[0-9A-F]{4})+\\X0\\|\\X4\\(?:[0-9A-F]{8})+\\X0\\"
_ESCAPED_OR_RAW = re.compile(rf"({_ESCAPE})|\\|[^\x00-\x7f]")
_ESCAPES = re.compile(_ESCAPE.encode())
_OTHER_FORMATS = {
    b"<": "an XML or HTML file (ifcXML is not read)",
    b"%PDF": "a PDF file",
    b"\xd0\xcf\x11\xe0": "a Revit or Office file",
    b"AC10": "a DWG drawing",
    b"version https://git-lfs": "a Git LFS pointer (run git lfs pull)",
}


def read_step_bytes(path: Path) -> bytes:
    """The file's own text, unzipped and without a byte-order mark. Raises InputError if it is not STEP text."""
    require_readable(path, "IFC model")
    with path.open("rb") as stream:
        head = stream.read(_SNIFFED)
    if head.startswith(b"PK"):
        return _decoded(_unzipped(path))
    _require_step(head, path)
    return _decoded(path.read_bytes())


def _decoded(data: bytes) -> bytes:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def _require_step(head: bytes, path: Path) -> None:
    head = _decoded(head)
    if not _START.match(head):
        kinds = (kind for start, kind in _OTHER_FORMATS.items() if head.lstrip().startswith(start))
        cause = f"this is {next(kinds, 'not an IFC file')}: it does not start with ISO-10303-21"
        raise InputError(path, cause, "Export the model as IFC (.ifc or .ifczip)")


def _unzipped(path: Path) -> bytes:
    require_unpackable(path, "IFC model")
    try:
        with zipfile.ZipFile(path) as archive:
            entries = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(entries) != 1:
                cause = f"the archive holds {len(entries) or 'no'} .ifc files"
                raise InputError(path, cause, "Give an .ifc file, or an .ifczip with one model in it")
            # Only deflate is unpacked in bounded steps, and it is the only method that the ifcZIP agreement allows.
            if entries[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(path, "the archive uses an unusual compression", "Unpack it and give the .ifc file")
            with archive.open(entries[0]) as stream:
                head = stream.read(_SNIFFED)
                _require_step(head, path)
                return head + stream.read(min(entries[0].file_size, MAX_UNPACKED_BYTES))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(path, "the archive is damaged or has a password", EXPORT_AGAIN) from error


def require_valid_syntax(data: bytes, path: Path) -> None:
    """Refuse text that is cut off, or that has anything but well-formed instances in its data section."""
    if b"END-ISO-10303-21" not in data[-_SNIFFED:]:
        raise InputError(path, "the file is cut off: it does not end with END-ISO-10303-21", EXPORT_AGAIN)
    section = _DATA.search(data, 0, 16 * _SNIFFED)
    if section is None:
        raise InputError(path, "the header is damaged, or no DATA section follows it", EXPORT_AGAIN)
    position, previous = section.end(), -1
    while position > previous:
        previous = position
        for pattern in (_COMPACT_INSTANCES, _INSTANCES):  # most exporters write no spaces, which is faster to check
            position = match.end() if (match := pattern.match(data, position)) else position
    if not _END.match(data, position):
        position = match.end() if (match := _SPACE.match(data, position)) else position
        excerpt = data[position : position + 60].split(b"\n")[0].strip().decode("latin-1")
        raise InputError(path, f"syntax error in {excerpt!a}", EXPORT_AGAIN, line_at(data, position))


def line_at(data: bytes, position: int) -> str:
    number = data.count(b"\n", 0, position) + 1
    return f"line {number}"


def with_escaped_text(data: bytes) -> bytes:
    """Escape the bare accents and backslashes that some exporters write, and that the parser drops or refuses."""
    if data.isascii() and (b"\\" not in data or b"\\" not in _ESCAPES.sub(b"", data)):
        return data
    return _STRING_OR_COMMENT.sub(_escaped_string, data)


def _escaped_string(match: re.Match[bytes]) -> bytes:
    raw = match[0]
    if raw.isascii() and b"\\" not in raw:
        return raw
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
    return _ESCAPED_OR_RAW.sub(_escaped_character, text).encode()


def _escaped_character(match: re.Match[str]) -> str:
    if match[1]:
        return match[1] if match[1].isascii() else "?"
    if match[0] == "\\":
        return "\\\\"
    code = ord(match[0])
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"
