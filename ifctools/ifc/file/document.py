"""Open an IFC file with IfcOpenShell, and judge what its parser could not take in."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell
from ifcopenshell import ifcopenshell_wrapper

from ifctools.errors import InputError
from ifctools.ifc.file.entities import MALFORMED, File, describe
from ifctools.ifc.file.step import EXPORT_AGAIN, line_at, read_step_bytes, require_valid_syntax, with_escaped_text
from ifctools.model.elements import Finding

SCHEMAS = "IFC2X3", "IFC4", "IFC4X3_ADD2"
_READ_AS = {"IFC2X": "IFC2X3", "IFC4X": "IFC4X3_ADD2", "IFC4": "IFC4"}  # by the start of any other label
_LABEL = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'")
_STANDARD_CASE = re.compile(rb"(=\s*IFC(?:BEAM|COLUMN|MEMBER|PLATE|SLAB|OPENING))STANDARDCASE(?=\s*\()")
_INSTANCE = re.compile(rb"#(\d+)\s*=")

_UNKNOWN_CLASS = re.compile(r"Entity with name '(\w+)' not found .* offset (\d+)")
_MISSING = re.compile(r"Instance reference #(\d+) used by instance #(\d+)")
_OFFSET = re.compile(r"offset (\d+)")
# Exporters often write the optional attributes of another edition, or leave a GlobalId unset.
_HARMLESS_MESSAGES = re.compile(r"Expected \d+ attribute values|Requested type <string>|GlobalId|for header entity")
_BAD_LITERAL = re.compile(r"enumeration literal|boolean|logical", re.IGNORECASE)
_APPEARANCE = re.compile(r"Style|Presentation|Colour|Texture|OwnerHistory|Person|Organization|Address|Application")


@dataclass(frozen=True, slots=True)
class Document:
    file: File
    label: str  # the schema that the header names
    exporter: str
    findings: tuple[Finding, ...]
    damaged: dict[int, str]  # by STEP id of a product: the entity in its shape or placement that was not read whole


def open_document(path: Path) -> Document:
    """Raises InputError for a file that is not whole."""
    data = read_step_bytes(path)
    require_valid_syntax(data, path)
    data, label, schema = _relabelled(with_escaped_text(data), path)
    file, messages = _parsed(data, path)
    log = _ParserLog(file, data, path, draft=label != schema)
    for message in messages:
        log.judge(message)
    return Document(file, label, _exporter(file), log.findings(label, schema), log.damaged_products())


def _relabelled(data: bytes, path: Path) -> tuple[bytes, str, str]:
    """IfcOpenShell knows three schemas. The entities that steelwork uses are the same in their drafts."""
    match = _LABEL.search(data)
    label = match[1].decode("latin-1").strip().upper()[:40] if match else ""
    schema = next((known for start, known in _READ_AS.items() if label.startswith(start)), None)
    if match is None or schema is None:
        cause = f"its schema is {label}, not IFC" if label else "the header names no schema"
        raise InputError(path, cause, "Export the model as IFC2X3, IFC4 or IFC4X3")
    if match[1] != schema.encode():
        data = data[: match.start(1)] + schema.encode() + data[match.end(1) :]
    if schema == "IFC4X3_ADD2" and b"STANDARDCASE" in data:
        data = _STANDARD_CASE.sub(lambda m: b"=IFCOPENINGELEMENT" if m[1].endswith(b"OPENING") else m[1], data)
    return data, label, schema


def _parsed(data: bytes, path: Path) -> tuple[File, list[str]]:
    logger = ifcopenshell_wrapper.logger()
    logger.output_format(logger.FMT_INMEMORY)
    file = None
    try:
        with tempfile.TemporaryDirectory() as folder:  # only a file on disk is parsed with a log of its own
            copy = Path(folder) / "model.ifc"
            copy.write_bytes(data)
            file = ifcopenshell.open(copy, logger=logger)
    except OSError as error:
        cause = f"a working copy cannot be written ({error.strerror})"
        raise InputError(path, cause, "Free some space in the temporary folder") from error
    except (ifcopenshell.Error, RuntimeError):
        pass
    messages = [m.message for m in logger.log_messages() if m.severity >= logger.LOG_WARNING]
    if file is None:
        raise _syntax_error(messages[-1] if messages else "the header is damaged", data, path)
    file.parser_log = logger  # the file goes on logging to it, so it must live as long
    return file, messages


def _syntax_error(message: str, data: bytes, path: Path) -> InputError:
    offset = _OFFSET.search(message)
    if token := re.match(r"token (\S{1,40})", message):
        message = f"{token[1]} is not a finite number or a valid name"
    elif "ggregate" in message:
        message = "a list mixes values of different kinds"
    elif twice := re.match(r"Overwriting instance with name (#\d+)", message):
        message = f"{twice[1]} is defined twice"
    place = line_at(data, int(offset[1])) if offset else ""
    return InputError(path, f"syntax error: {message[:200]}", EXPORT_AGAIN, place)


def _exporter(file: File) -> str:
    names = [f"{app.ApplicationFullName or ''}" for app in file.by_type("IfcApplication")[:1]]
    try:
        header = file.header.file_name
        names += [header.originating_system, header.preprocessor_version]
    except MALFORMED:
        pass
    return next((name.strip() for name in names if isinstance(name, str) and name.strip()), "")


def is_ifc_class(name: str) -> bool:
    for schema in SCHEMAS:
        try:
            ifcopenshell.schema_by_name(schema).declaration_by_name(name)
        except RuntimeError:
            continue
        return True
    return False


class _ParserLog:
    """Sorts the parser's complaints into those that refuse the file, spoil an element, or change nothing."""

    def __init__(self, file: File, data: bytes, path: Path, draft: bool) -> None:
        self._file, self._data, self._path, self._draft = file, data, path, draft
        self._unknown: dict[int, str] = {}  # class of each instance that the schema does not have
        self._unknown_classes: set[str] = set()
        self._incomplete: set[int] = set()
        self._loose_ends: set[int] = set()

    def judge(self, message: str) -> None:
        if match := _UNKNOWN_CLASS.match(message):
            self._unknown_class(match[1], int(match[2]))
        elif match := _MISSING.match(message):
            self._missing(int(match[1]), int(match[2]))
        elif _BAD_LITERAL.search(message) and (match := _OFFSET.search(message)):
            self._incomplete.add(self._instance_at(int(match[1])))
        elif not _HARMLESS_MESSAGES.search(message):
            raise _syntax_error(message, self._data, self._path)

    def _instance_at(self, offset: int) -> int:
        while (offset := self._data.rfind(b"#", 0, offset)) >= 0:
            if match := _INSTANCE.match(self._data, offset):
                return int(match[1])
        return 0

    def _unknown_class(self, name: str, offset: int) -> None:
        if name in self._unknown_classes:
            return
        if not (self._draft or is_ifc_class(name)):
            raise InputError(self._path, f"{name} is not an IFC class", EXPORT_AGAIN, line_at(self._data, offset))
        self._unknown_classes.add(name)
        # The parser does not report every instance.
        written = re.findall(rb"#(\d+)\s*=\s*" + name.encode() + rb"\s*\(", self._data, re.IGNORECASE)
        instances = {self._instance_at(offset), *map(int, written)}
        self._unknown |= dict.fromkeys(instances, name)
        self._incomplete |= instances

    def _missing(self, target: int, user: int) -> None:
        self._incomplete.add(user)
        if target in self._unknown or user in self._unknown:
            return
        entity = self._file.by_id(user)
        if not _APPEARANCE.search(entity.is_a()):
            cause = f"the file is not whole: {describe(entity)} refers to #{target}, which is missing"
            raise InputError(self._path, cause, EXPORT_AGAIN)
        self._loose_ends.add(target)

    def findings(self, label: str, schema: str) -> tuple[Finding, ...]:
        findings = []
        if self._draft and label != "IFC4X3":
            message = f"The file is labelled {label} and was read as {schema}. Nothing needs to be done."
            findings.append(Finding("schema-read-as-another", message, severity="note"))
        if self._unknown:
            classes = ", ".join(sorted(set(self._unknown.values()))[:8])
            message = (
                f"{len(self._unknown)} entities are not part of {schema} and were passed over ({classes}). "
                "If they are steelwork, export the model as IFC2X3, IFC4 or IFC4X3_ADD2."
            )
            findings.append(Finding("entities-not-read", message))
        if self._loose_ends:
            message = (
                f"Styles or owner data refer to {len(self._loose_ends)} missing entities, such as "
                f"#{min(self._loose_ends)}. The steelwork does not use them. Export the model again to mend the file."
            )
            findings.append(Finding("dangling-reference", message, severity="note"))
        return tuple(findings)

    def damaged_products(self) -> dict[int, str]:
        damaged: dict[int, str] = {}
        seen: set[int] = set()
        for number in sorted(self._incomplete):
            try:
                culprit = self._file.by_id(number)
            except RuntimeError:
                continue
            waiting = [] if culprit.is_a("IfcRoot") else [culprit]
            while waiting:
                entity = waiting.pop()
                if entity.is_a("IfcProduct"):
                    damaged.setdefault(entity.id(), describe(culprit))
                elif entity.id() not in seen and _shapes_products(entity):
                    seen.add(entity.id())
                    waiting += self._file.get_inverse(entity)
        return damaged


def _shapes_products(entity: ifcopenshell.entity_instance) -> bool:
    return not (entity.is_a("IfcRoot") or entity.is_a("IfcRepresentationContext") or _APPEARANCE.search(entity.is_a()))
